// Stream a WebXR session's poses to Saccule. The server needs the page's origin in
// SACCULE_CORS_ORIGINS.
//
//   const stream = await PoseStream.open("https://saccule.example", {
//     apiKey,
//     onUpdate: showFms(document.querySelector("output")),
//   });
//
//   // In each animation frame. `roomSpace` is the session's "local-floor" space, and `worldSpace`
//   // the offset space that the game moves to carry the player about.
//   stream.add(time, frame.getViewerPose(roomSpace), frame.getViewerPose(worldSpace));
//
//   const { summary } = await stream.close();

const CHUNK_S = 0.5;
const MOST_TRIES = 6;
const POSES = { frame: "openxr", position_unit: "m" }; // WebXR's axes are OpenXR's

/** An `onUpdate` that shows the FMS now, from 0 to 20. A game could narrow its view as it rises. */
export function showFms(element) {
  return ({ windows, summary }) => {
    element.textContent = `FMS ${windows.fms.at(-1).toFixed(1)} of 20; ${summary.vr.comfort} so far`;
  };
}

export class PoseStream {
  #url;
  #options;
  #frames = [];
  #lastS = -Infinity;
  #nextN = 0;
  #sending = null;
  #failure = null;

  /** `onUpdate` hears each answer with new windows. `onError` hears what ended the stream. */
  static async open(server, { apiKey, onUpdate = () => {}, onError = console.error } = {}) {
    const streams = `${server.replace(/\/$/, "")}/v1/streams`;
    const { id } = await call("POST", streams, apiKey, { motion: POSES, virtual_motion: POSES });
    return new PoseStream(`${streams}/${id}`, { apiKey, onUpdate, onError });
  }

  constructor(url, options) {
    [this.#url, this.#options] = [url, options];
  }

  /** Takes two XRViewerPoses, which are null while tracking is lost. It never waits or throws. */
  add(timeMs, headPose, cameraPose) {
    const timeS = timeMs / 1000;
    if (!headPose || !cameraPose || timeS <= this.#lastS || this.#failure) return;
    this.#lastS = timeS;
    this.#frames.push({ timeS, head: copied(headPose), camera: copied(cameraPose) });
    // One chunk is under way at a time, so a slow network makes chunks longer and loses nothing.
    if (!this.#sending && timeS - this.#frames[0].timeS >= CHUNK_S) this.#send();
  }

  /** The last windows and the final summary. It rejects if any poses were not delivered. */
  async close() {
    while (this.#sending) await this.#sending;
    if (this.#frames.length && !this.#failure) await this.#send();
    const last = call("DELETE", this.#url, this.#options.apiKey);
    if (!this.#failure) return last;
    await Promise.allSettled([last]);
    throw this.#failure;
  }

  #send() {
    const { apiKey, onUpdate, onError } = this.#options;
    const frames = this.#frames.splice(0);
    const body = { motion: asMotion(frames, "head"), virtual_motion: asMotion(frames, "camera") };
    this.#sending = call("PUT", `${this.#url}/chunks/${this.#nextN++}`, apiKey, body)
      .then((update) => update.windows.end_s.length && onUpdate(update))
      .catch((error) => onError((this.#failure = error)))
      .finally(() => (this.#sending = null));
    return this.#sending;
  }
}

/** An engine may reuse a pose's objects in the next frame. */
function copied({ transform }) {
  const point = ({ x, y, z, w }) => ({ x, y, z, w });
  return { position: point(transform.position), orientation: point(transform.orientation) };
}

function asMotion(frames, whose) {
  const columns = (part, axes) =>
    Object.fromEntries([...axes].map((axis) => [axis, frames.map((each) => each[whose][part][axis])]));
  return {
    time_s: frames.map(({ timeS }) => timeS),
    position: columns("position", "xyz"),
    orientation: columns("orientation", "wxyz"),
  };
}

/** A busy server is asked again. So is a silent one for a chunk, which counts only once. */
async function call(method, url, apiKey, body) {
  const headers = { "Content-Type": "application/json" };
  if (apiKey) headers.Authorization = `Bearer ${apiKey}`;
  for (let tries = 1; ; tries++) {
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) }).catch(() => null);
    if (response?.ok) return response.json();
    const mayPass = response ? [429, 503].includes(response.status) : method === "PUT";
    if (!mayPass || tries === MOST_TRIES) throw new Error(await causeOf(response, url));
    const waitS = Number(response?.headers.get("Retry-After")) || 0.25 * tries;
    await new Promise((resolve) => setTimeout(resolve, 1000 * waitS));
  }
}

async function causeOf(response, url) {
  if (!response) return `${url} did not answer. Check the address, and SACCULE_CORS_ORIGINS.`;
  const problem = await response.json().catch(() => ({}));
  return problem.detail ?? `${url} answered ${response.status}. Check the address, and any proxy.`;
}
