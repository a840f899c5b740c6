// The answer in plain words, before any chart.

import { el, facts } from "../dom.js";
import { duration, percent } from "../format.js";

function people(msiPercent) {
  if (msiPercent < 0.1) return "Fewer than 1 in 1,000 people";
  if (msiPercent < 0.95) return `About ${Math.round(10 * msiPercent)} in 1,000 people`;
  return `About ${Math.round(msiPercent)} in 100 people`;
}

export function interval({ msi_interval_percent: { low, high } }) {
  return high < 0.1 ? "all under 0.1\u00a0%" : `${low.toFixed(1)} to ${percent(high)}`;
}

export function rangeBadge({ extrapolation }) {
  return extrapolation
    ? el("span.badge.caution", {}, "Extrapolation")
    : el("span.badge.good", {}, "Within the human data");
}

function headline(summary) {
  return el(
    "div.headline",
    {},
    el("h3", {}, "Motion sickness incidence (MSI)"),
    el("p.big", {}, el("strong.msi", {}, percent(summary.msi_percent)), rangeBadge(summary)),
    el(
      "p.plain",
      {},
      `${people(summary.msi_percent)} would have vomited by the end of this ride of `,
      `${duration(summary.duration_s)}.`,
    ),
    el("p.note", {}, `90\u00a0% interval: ${interval(summary)}, for adults not used to the motion.`),
  );
}

function caveats({ extrapolation, extrapolation_reasons: reasons }) {
  const lead = "This ride is unlike those in the human data, and the interval does not allow for that.";
  const items = reasons.map(({ message }) => el("li", {}, message));
  return extrapolation && el("aside.cautions", {}, el("b", {}, lead), el("ul", {}, items));
}

function outlook({ outlook, duration_s: rideS }) {
  const marks = [30, 60, 120].map((minutes) => [
    duration(60 * minutes),
    el("b", {}, percent(outlook[`msi_percent_${minutes}_min`])),
    el("small", {}, 60 * minutes <= rideS ? "within the ride" : "projected"),
  ]);
  const alarmS = 60 * outlook.minutes_to_10_percent;
  const alarm = !alarmS
    ? "It would never reach 10\u00a0%."
    : `It ${alarmS <= rideS ? "passed" : "would pass"} 10\u00a0% after ${duration(alarmS)}.`;
  const title = rideS >= 7200 ? "Along the way" : "If the ride goes on like this";
  return el("div", {}, el("h3", {}, title), facts(marks, "tiles"), el("p.note", {}, alarm));
}

function standards({ baselines, msdv }) {
  const tile = (name, value, note) => [name, el("b", {}, value), el("small", {}, note)];
  const tiles = [
    tile("ISO 2631-1", percent(baselines.iso2631_msi_percent), "vertical only"),
    tile("SVC", percent(baselines.svc_msi_percent), "all six axes"),
    tile("SVC's MISC", baselines.svc_misc.toFixed(1), "from 0 to 10"),
  ];
  const doses = Object.entries(msdv).map(([axis, dose]) => `${axis} ${dose.toFixed(1)}`);
  return el(
    "div",
    {},
    el("h3", {}, "Standard models, on the same ride"),
    facts(tiles, "tiles"),
    el("p.note", {}, `ISO dose (MSDV): ${doses.join(", ")} m/s`, el("sup", {}, "1.5")),
  );
}

export function answer(summary) {
  const parts = [headline, outlook, standards, caveats].map((part) => part(summary));
  return el("section.card.answer", { "aria-label": "The answer" }, parts);
}
