// The answer for a VR ride: its comfort class, its FMS and their cause.

import { el, facts } from "../dom.js";
import { clock, share } from "../format.js";
import { answerCard, calibrationNote, doubtNote, intervalWords } from "./answer.js";
import { CAUSE_NAMES, doubts, hasWarning, howMany, largest } from "./words.js";

const COMFORT = {
  comfortable: { name: "Comfortable", tone: "good" },
  moderate: { name: "Moderate", tone: "caution" },
  intense: { name: "Intense", tone: "bad" },
};
const CLASSES =
  "Comfortable is a mean FMS under 2 and a peak under 5. Intense is a mean of 5 or a peak of 10, " +
  "or more. These classes are Saccule's, and no store's rating.";
const ESTIMATED = "This is an estimate, since the player's own movement was worked out from the camera's path.";
const CAUSE_WORDS = {
  turning: "turning that the eyes see and the head does not make",
  acceleration: "changes of speed that the eyes see and the body does not feel",
  travel: "steady movement through the scene while the body stays still",
  lag: "a scene that lags behind the head",
};

export function comfortBadge(result) {
  const { comfort } = result.summary.vr;
  const isUnsure = comfort === "comfortable" && doubts(result).length > 0;
  const { name, tone } = isUnsure ? { name: "Cannot tell", tone: "caution" } : COMFORT[comfort];
  return el(`span.badge.${tone}`, {}, name);
}

/** Null where there is too little conflict for its cause to matter. */
export function mainCause({ fms_peak: peak, share_by_cause: shares }) {
  return peak >= 0.5 ? largest(shares) : null;
}

export function lag({ lag_ms: ms }) {
  return ms === null ? "–" : `${Math.round(ms)}\u00a0ms`;
}

export function vrAnswer(result) {
  const { summary, windows } = result;
  const { vr } = summary;
  const [mean, peak] = [vr.fms_mean, vr.fms_peak].map((value) => value.toFixed(1));
  const highest = windows.fms.reduce((most, fms) => Math.max(most, fms));
  const peakS = windows.end_s[windows.fms.indexOf(highest)];
  const cause = mainCause(vr);
  const [nausea, when] =
    summary.duration_s > 3600
      ? [summary.nausea_percent, "by its end"]
      : [summary.outlook.nausea_percent_60_min, "within an hour of this"];
  const rating = `Players would rate their sickness ${mean} of 20 on average, and ${peak} at its worst.`;
  const why = cause && `${share(vr.share_by_cause[cause])} of the cause is `;
  const words = el(
    "div",
    {},
    el("p.verdict", {}, comfortBadge(result)),
    el("p.plain", {}, rating),
    why && el("p", {}, why, el("b", {}, CAUSE_WORDS[cause]), "."),
    hasWarning(result, "head_estimated") && el("p", {}, ESTIMATED),
    doubtNote(result),
    el("p", {}, `${howMany(nausea)} would feel nausea ${when}.`),
    intervalWords(summary, { seconds: Math.max(summary.duration_s, 3600) }),
    calibrationNote(result),
  );
  const tile = (name, value, note) => [name, el("b", {}, value), el("small", {}, note)];
  const tiles = [
    tile("Mean FMS", mean, "from 0 to 20"),
    tile("Peak FMS", peak, `at ${clock(peakS)}`),
    tile(CAUSE_NAMES.lag, lag(vr), vr.lag_ms === null ? "not measured" : "behind the head"),
  ];
  return answerCard(
    summary,
    words,
    el("div", {}, facts(tiles, "tiles"), el("p.note", {}, CLASSES)),
  );
}
