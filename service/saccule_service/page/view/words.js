// A result's figures in plain words.

export const CAUSE_NAMES = { turning: "Turning", acceleration: "Acceleration", lag: "Lag" };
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
const LEAST_USABLE_SHARE = 0.8;
const DOUBTS = {
  low_sample_rate: "its samples are too far apart",
  frozen_sensor: "a sensor was frozen",
};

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

/** Why the recording may have missed motion, so that its figures could be too low. */
export function doubt({ input, virtual_input: virtual, warnings }) {
  const usable = Math.min(input.usable_share ?? 1, virtual?.usable_share ?? 1);
  if (usable < LEAST_USABLE_SHARE)
    return `only ${Math.round(100 * usable)}\u00a0% of it was usable`;
  return warnings.map(({ code }) => DOUBTS[code]).find(Boolean);
}

/** Too short to stand for a whole journey. */
export function isBrief({ summary }) {
  return summary.duration_s < 60;
}

/** What sets this rider apart from the default one, as short phrases. */
export function riderTraits(rider, isVirtual) {
  const { susceptibility_percentile: percentile, head_offset_m: seat, ratings } = rider;
  const offset = seat && [..."xyz"].map((axis) => seat[axis] ?? 0);
  return [
    rider.view === "outside" && "a view outside",
    rider.cues && "told of motion ahead",
    percentile && `susceptibility percentile ${percentile}`,
    offset?.some(Boolean) && `seated at (${offset.join(", ")}) m`,
    rider.self_moved === !isVirtual && (isVirtual ? "in a vehicle" : "moving by themselves"),
    ratings?.length && `${ratings.length} rating${ratings.length > 1 ? "s" : ""}`,
    rider.profile && "a saved profile",
  ].filter(Boolean);
}

/** Whether the answer is for one person, and not for anyone. */
export function isPersonal({ rider, summary }) {
  return Boolean(rider.susceptibility_percentile || summary.rider_profile.ratings);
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
