// Calls on streams. They are repeated for as long as the network is down, or a key is wanted.

import { askForKey, storedKey } from "../live/key.js";

const PATIENCE_MS = 40_000;
const LONGEST_WAIT_S = 8;

/** A refusal that the same call would meet again. */
export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** It ends early when the network comes back. */
export function pause(seconds) {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      removeEventListener("online", end);
      resolve();
    };
    const timer = setTimeout(end, 1000 * seconds);
    addEventListener("online", end);
  });
}

/** The status is 0 if nothing came, or if what came is a proxy's or a hotspot's own page. */
export async function exchange(method, path, body) {
  const key = storedKey();
  try {
    const response = await fetch(`v1/streams${path}`, {
      method,
      headers: { "Content-Type": "application/json", ...(key && { Authorization: `Bearer ${key}` }) },
      body: body && JSON.stringify(body),
      cache: "no-store",
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    const answer = await response.json();
    return { status: answer.id || answer.code ? response.status : 0, answer, key };
  } catch {
    return { status: 0 };
  }
}

/** `onWait` is told why there is no answer yet. */
export async function call(method, path, { body, onWait, signal }) {
  for (let waitS = 1; ; waitS = Math.min(2 * waitS, LONGEST_WAIT_S)) {
    signal?.throwIfAborted();
    const { status, answer, key } = await exchange(method, path, body);
    signal?.throwIfAborted();
    if (status >= 200 && status < 300) return answer;
    if (status === 401) {
      onWait("The server wants an API key.");
      await askForKey(key);
    } else if (status === 0 || status === 429 || status >= 500) {
      onWait(status ? answer.detail : "The server cannot be reached.");
      await pause(answer?.retry_after_s ?? waitS);
    } else {
      throw new Refusal(status, answer.detail);
    }
  }
}
