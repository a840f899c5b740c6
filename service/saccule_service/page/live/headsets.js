// Questions about logs from a headset, which the server raises by its warnings.

import { button, el, field, folded } from "../dom.js";
import { hasWarning } from "../view/words.js";
import { fileSource, redeclared } from "./sources.js";

const TRACKED_HEAD = ["head_log_alone", "head_in_camera"];
const MOST_DURATION_GAP = 0.1;

/** Buttons that answer the result's warning, if it has one that asks. */
export function headQuestion(job, result) {
  const { head, camera } = job.source.logs;
  if (hasWarning(result, "head_log_alone")) {
    return button("Send it as a VR camera's path", () => job.resend(fileSource({ camera: head })));
  }
  if (!hasWarning(result, "head_in_camera")) return null;
  const answer = (label, isIncluded) =>
    button(label, () =>
      job.resend(redeclared(job.source, "camera", { ...camera.declared, includes_head: isIncluded })),
    );
  return el(
    "div.question",
    { role: "group", "aria-label": "The head's movement" },
    el("b", {}, "Does this path include the player's own head movement?"),
    el("div.actions", {}, answer("Yes, it follows a headset", true), answer("No, the game alone moves it", false)),
  );
}

/** With the head's own log, nothing has to be estimated from the camera's. */
function paired(camera, head) {
  const declared = { ...camera.declared, includes_head: undefined };
  return fileSource({ camera: { ...camera, declared }, head });
}

export function headChooser(job) {
  const input = el("input", { type: "file", multiple: true });
  input.onchange = () => job.resend(paired(job.source.logs.camera, { files: [...input.files] }));
  const why = "With it, the head's own movement is known and not estimated, and lag can be measured.";
  return folded(
    "Add the head's own log",
    el("div.form", {}, el("p.note", {}, why), field("The head's log", input)),
  );
}

const logOf = ({ source: { logs } }) => logs.camera ?? logs.head;

/** [camera, head] for the jobs whose names the server paired. */
function pairsByName(jobs) {
  return jobs.flatMap((camera) => {
    const head = jobs.find((each) => logOf(each).name === logOf(camera).headName);
    return head ? [[camera, head]] : [];
  });
}

/** Logs that were dropped with one that moves like a tracked head, and last about as long. */
function likelySession(jobs) {
  const finished = jobs.filter(({ result }) => result);
  const tracked = finished.filter(({ result }) => TRACKED_HEAD.some((code) => hasWarning(result, code)));
  const isAsLong = (a, b) =>
    Math.abs(a.result.summary.duration_s / b.result.summary.duration_s - 1) < MOST_DURATION_GAP;
  const sessions = tracked.map((one) => [
    one,
    ...finished.filter((other) => other !== one && other.drop === one.drop && isAsLong(one, other)),
  ]);
  return sessions.find(({ length }) => length > 1);
}

/** A card that offers to pair cameras' logs with the head's, or null. `onApart()` hears a refusal. */
export function pairingOffer(jobs, onApart) {
  const lone = jobs.filter(
    ({ source, staysAlone }) => !staysAlone && source?.logs && !(source.logs.head && source.logs.camera),
  );
  const named = pairsByName(lone);
  const session = named.length ? [...new Set(named.flat())] : likelySession(lone);
  if (!session) return null;
  const which = el("select", {}, session.map(({ name }) => el("option", {}, name)));
  function pair() {
    const head = session[which.selectedIndex];
    const pairs = named.length ? named : session.filter((job) => job !== head).map((job) => [job, head]);
    const sources = pairs.map(([camera, its]) => paired(logOf(camera), logOf(its)));
    pairs.forEach(([camera], place) => camera.resend(sources[place], camera.options, pairs.length === 1));
    new Set(pairs.map(([, its]) => its)).forEach((job) => job.close());
  }
  function keepApart() {
    session.forEach((job) => (job.staysAlone = true));
    onApart();
  }
  const said = ([camera, head]) => el("li", {}, el("bdi", {}, camera.name), " with ", el("bdi", {}, head.name));
  return el(
    "section.card",
    { "aria-label": "Pair the logs" },
    el("h3", {}, "Are these a VR camera's path and the player's head?"),
    el("p", {}, "If they are scored apart, the player's own movement counts as the game's."),
    named.length ? el("ul.findings", {}, named.map(said)) : field("The head's log is", which),
    el("div.actions", {}, button("Pair them", pair, { className: "primary" }), button("Keep them apart", keepApart)),
  );
}
