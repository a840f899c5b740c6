// The live view of any open stream. It only reads, so it cannot disturb the stream.

import { el } from "../dom.js";
import { duration } from "../format.js";
import { addPoint, digest, liveView } from "./live_view.js";
import { Refusal, call, pause } from "./streams.js";

const POLL_S = 1;
const QUIET_S = 10;
const NOT_FOUND =
  "There is no such open stream. It may have been closed or have expired, and a server with " +
  "API keys shows it only to the key that opened it.";

export function watchLink(id) {
  return `${location.href.split("#")[0]}#${new URLSearchParams({ stream: id })}`;
}

export function watchedId(address) {
  return new URLSearchParams(address.split("#")[1]).get("stream");
}

async function follow(id, view, say) {
  const course = [];
  let changed = { n: null, atMs: 0 };
  try {
    for (; ; await pause(POLL_S)) {
      const stream = await call("GET", `/${encodeURIComponent(id)}`, { onWait: say });
      if (stream.next_n !== changed.n) changed = { n: stream.next_n, atMs: Date.now() };
      const latest = digest(stream);
      const band = latest?.misc_interval;
      if (latest) addPoint(course, [latest.duration_s, latest.misc, band.low, band.high]);
      view.show(latest, course);
      const quietS = (Date.now() - changed.atMs) / 1000;
      say(quietS < QUIET_S ? "Live." : `It has had no samples for ${duration(quietS)}.`);
    }
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 404)) say(error.message);
    else say(changed.n === null ? NOT_FOUND : "The stream has ended. This is its last state.");
  }
}

export function watchScreen(id) {
  const view = liveView();
  const status = el("p.status", { role: "status" });
  view.show(null);
  follow(id, view, (text) => status.textContent === text || (status.textContent = text));
  return [
    el(
      "section.card",
      {},
      el("div.line", {}, el("h2", {}, "Watching a stream"), el("a", { href: "#" }, "Back")),
      el("p.note", {}, el("code", {}, id)),
      status,
    ),
    view.element,
  ];
}
