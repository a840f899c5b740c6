// A result's figures in plain words.

import { AXIS_NAMES } from "../format.js";

export const CAUSE_NAMES = { turning: "Turning", acceleration: "Acceleration", travel: "Travel", lag: "Lag" };
const MISC_WORDS = [
  "no symptoms",
  "uneasy",
  "vague symptoms",
  "slight symptoms",
  "clear symptoms",
  "severe symptoms",
  "slight nausea",
  "clear nausea",
  "severe nausea",
  "retching",
  "vomiting",
];

/** In the same words as `saccule predict`. */
export function howMany(percent) {
  if (percent < 1) return "Fewer than 1 in 100";
  if (percent >= 95) return "Nearly all";
  if (percent > 27) return `About ${Math.round(percent / 10)} in 10`;
  const among = Math.round(100 / percent);
  return `About 1 in ${among < 15 ? among : 5 * Math.round(among / 5)}`;
}

export function miscWords(misc) {
  return MISC_WORDS[Math.round(misc)];
}

/** The name with the largest share. */
export function largest(shares) {
  return Object.keys(shares).reduce((best, name) => (shares[name] > shares[best] ? name : best));
}

export function hasWarning({ warnings }, code) {
  return warnings.some((each) => each.code === code);
}

/** The warnings that could change the answer by much. An earlier release marked none. */
export function doubts({ summary, warnings }) {
  return warnings.filter(({ code }) => summary.doubts?.includes(code));
}

/** Where forward is unknown, x and y are only two directions in the horizontal plane. */
export function axisNames(result) {
  return hasWarning(result, "forward_unknown") ? { ...AXIS_NAMES, x: "Horizontal", y: "Horizontal" } : AXIS_NAMES;
}

/** As `axisNames`, but each is different. */
export function axisLabels(result) {
  const names = axisNames(result);
  return names.x === names.y ? { ...names, x: `${names.x} x`, y: `${names.y} y` } : names;
}

/** The dose's shares by the name of the direction. */
export function axisShares(result) {
  const shares = {};
  for (const [axis, name] of Object.entries(axisNames(result))) {
    shares[name] = (shares[name] ?? 0) + result.summary.dose_share.by_axis[axis];
  }
  return shares;
}

/** Too short to stand for a whole journey. */
export function isBrief({ summary }) {
  return summary.duration_s < 60;
}

/** What sets this rider apart from the default one, as short phrases. */
function riderTraits(rider, isVirtual) {
  const { susceptibility_percentile: percentile, head_offset_m: seat, ratings } = rider;
  const offset = seat && [..."xyz"].map((axis) => seat[axis] ?? 0);
  return [
    rider.view === "outside" && "a view outside",
    rider.cues && "warned of motion ahead",
    percentile && `susceptibility percentile ${percentile}`,
    typeof rider.mssq === "number" && `MSSQ score ${rider.mssq}`,
    offset?.some(Boolean) && `seated at (${offset.join(", ")}) m`,
    rider.self_moved === !isVirtual && (isVirtual ? "in a vehicle" : "moving by themselves"),
    ratings?.length && `${ratings.length} rating${ratings.length > 1 ? "s" : ""}`,
    rider.profile && "a saved profile",
  ].filter(Boolean);
}

/** The same for a request's options. */
export function optionTraits({ rider, calibration }, isVirtual) {
  const study = [calibration && "calibrated", rider.condition && `condition ${rider.condition}`];
  return [...riderTraits(rider, isVirtual), ...study.filter(Boolean)];
}

/** Whether the answer is for one person, and not for anyone. */
export function isPersonal({ rider, summary }) {
  return Boolean(rider.susceptibility_percentile || typeof rider.mssq === "number" || summary.rider_profile.ratings);
}

export function riderWords(result) {
  const { rider, summary } = result;
  const isInCabin = !summary.vr && rider.view === "cabin";
  const profile = summary.rider_profile.ratings > rider.ratings.length; // the result has no copy of it
  const traits = [
    isInCabin && "no view outside",
    ...riderTraits({ ...rider, profile }, Boolean(summary.vr)),
  ];
  const listed = traits.filter(Boolean).join(", ");
  return `For ${isPersonal(result) ? "people like this rider" : "adults in general"}${listed && ` (${listed})`}.`;
}

/** An earlier release stored no symptoms. */
export function isOutdated({ result }) {
  return !result.windows.misc?.length;
}

export function calibrationWords({ summary: { calibration } }) {
  if (!calibration) return null;
  const { name, condition } = calibration;
  return `Calibrated on the study "${name}"${condition ? `, in the condition "${condition}"` : ""}.`;
}
