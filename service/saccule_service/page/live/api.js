// Calls to the service. Addresses are relative, so the page also works under a proxy's prefix.

import { askForKey, storedKey } from "./key.js";

const MOST_TRIES = 6;
const MOST_BATCH_RIDES = 100; // each ride's windows are held in the tab

/** One that `isFinal` is a prediction's outcome, which asking again would not change. */
export class Problem extends Error {
  constructor({ status = 0, code = "", detail, columns = null, choices = null, isFinal = false }) {
    super(detail);
    Object.assign(this, { status, code, columns, choices, isFinal });
  }
}

/** XMLHttpRequest, since fetch does not tell how much of an upload has gone. */
function exchange(method, path, { body, prefer, signal, onSent }, key) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    const abort = () => request.abort();
    request.open(method, path);
    if (key) request.setRequestHeader("Authorization", `Bearer ${key}`);
    if (prefer) request.setRequestHeader("Prefer", prefer);
    if (onSent) request.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
    signal?.addEventListener("abort", abort);
    request.onloadend = () => {
      signal?.removeEventListener("abort", abort);
      if (signal?.aborted) reject(signal.reason);
      else resolve(request);
    };
    request.send(body);
  });
}

function problemOf({ status, response }) {
  if (response?.detail) return new Problem(response);
  const detail = status
    ? `The answer, with status ${status}, is not Saccule's. Check any proxy before the server.`
    : "The server did not answer. Check that it is running, and that the file has not changed " +
      "since you chose it.";
  return new Problem({ status, detail });
}

async function call(method, path, options = {}) {
  for (let tries = 1; ; ) {
    const key = storedKey();
    const answer = await exchange(method, path, options, key);
    const { status } = answer;
    if (status === 204 || (status >= 200 && status < 300 && answer.response)) return answer.response;
    if (status === 401) {
      options.onWait?.("Waiting for an API key");
      await askForKey(key);
      continue;
    }
    const mayPass = [429, 503].includes(status) || (status === 0 && method === "GET");
    if (!mayPass || tries++ === MOST_TRIES) throw problemOf(answer);
    const waitS = Number(answer.getResponseHeader("Retry-After")) || 1;
    options.onWait?.(`The server is ${status ? "busy" : "not answering"}. Trying again in ${waitS} s`);
    await new Promise((resolve) => setTimeout(resolve, 1000 * waitS));
  }
}

/** `body` is a form, or a Blob of JSON. The motion is kept, for the sake of `detail`. */
export function submit(body, options) {
  return call("POST", "v1/predictions?keep_motion=true", { ...options, body, prefer: "respond-async" });
}

/** Gives the batch's items. */
export async function submitBatch(body, options) {
  const { id, total, items } = await call("POST", `v1/batches?limit=${MOST_BATCH_RIDES}`, { ...options, body });
  if (total <= MOST_BATCH_RIDES) return items;
  await call("DELETE", `v1/batches/${id}`);
  const detail =
    `These are ${total} rides, and the page compares up to ${MOST_BATCH_RIDES}. ` +
    'Use "saccule compare" for all of them.';
  throw new Problem({ status: 413, detail });
}

export function json(object) {
  return new Blob([JSON.stringify(object)], { type: "application/json" });
}

/** Gives each ride's `name`, its files' `places` among the paths, and the name of its `head` log. */
export function ridesAmong(paths) {
  return call("POST", "page/rides", { body: json({ paths }) });
}

export function compare(items) {
  return call("POST", "v1/comparisons", { body: json({ items }) });
}

export function geojson(id) {
  return call("GET", `v1/predictions/${id}/windows.geojson`);
}

export function poll(id, options) {
  return call("GET", `v1/predictions/${id}`, { ...options, prefer: "wait=0.5" });
}

export function forget(id) {
  return call("DELETE", `v1/predictions/${id}`);
}

export function detail(id, fromS, toS, signal) {
  return call("GET", `v1/predictions/${id}/detail?start_s=${fromS}&end_s=${toS}`, { signal });
}

let models = null;

/** The calibration that the server uses for a request that sends none, or null. */
export async function defaultCalibration() {
  models ??= call("GET", "v1/models").catch(() => null);
  return (await models)?.calibration ?? null;
}
