// The answer for a ride in a vehicle, in plain words, before any chart.

import { el } from "../dom.js";
import { duration, percent } from "../format.js";
import { plainly } from "./messages.js";
import { calibrationWords, doubts, howMany, isBrief, isPersonal, miscWords, riderWords } from "./words.js";

const MARKS_MIN = [30, 60, 120];
const CALM_PERCENT = 10;

function rangeBadge({ extrapolation }) {
  return extrapolation
    ? el("span.badge.caution", {}, "Extrapolation")
    : el("span.badge.good", {}, "Within the human data");
}

export function doubtNote(result) {
  const items = doubts(result).map(({ message }) => el("li", {}, plainly(message)));
  const list = el("ul", { "aria-label": "Doubts" }, items);
  return items.length > 0 && el("aside.cautions.doubts", {}, el("b", {}, "This answer is in doubt"), list);
}

export function calibrationNote(result) {
  const words = calibrationWords(result);
  return words && el("p.note", {}, words);
}

export function answerCard({ extrapolation, extrapolation_reasons: reasons, vr }, ...parts) {
  const lead = vr
    ? "What this answer rests on"
    : "This ride is unlike those that the model was fitted to, so the figures are less sure.";
  const items = reasons.map(({ message }) => el("li", {}, plainly(message)));
  const caveats = el("aside.cautions", {}, el("b", {}, lead), el("ul", {}, items));
  return el("section.card.answer", { "aria-label": "The answer" }, parts, extrapolation && caveats);
}

/** The end of the ride and the outlook's marks, in order of time. */
function marks({ outlook, duration_s: rideS, nausea_percent: nausea, msi_percent: vomiting }) {
  const fixed = MARKS_MIN.map((minutes) => ({
    seconds: 60 * minutes,
    nausea: outlook[`nausea_percent_${minutes}_min`],
    vomiting: outlook[`msi_percent_${minutes}_min`],
  }));
  const end = { seconds: rideS, nausea, vomiting, isEnd: true };
  return [end, ...fixed.filter(({ seconds }) => seconds !== rideS)].sort(
    (a, b) => a.seconds - b.seconds,
  );
}

function crowd({ nausea, vomiting }) {
  const kind = (place) => (place < vomiting ? ".vomits" : place < nausea ? ".nauseous" : "");
  const people = Array.from({ length: 100 }, (_, place) => el(`i${kind(place + 0.5)}`));
  const label = `Of 100 riders, ${Math.round(nausea)} feel nausea, and ${Math.round(vomiting)} of those vomit.`;
  return el(
    "div.hundred",
    {},
    el("div.crowd", { "aria-hidden": true }, people),
    el("p.note", {}, label),
  );
}

function headline(result, mark) {
  const { summary } = result;
  const ride = duration(summary.duration_s);
  if (doubts(result).length && mark.nausea < CALM_PERCENT) {
    const unsure = el("p.verdict", {}, "This recording cannot show that the ride is calm");
    return el("div", {}, unsure, doubtNote(result), calibrationNote(result));
  }
  const when = mark.isEnd ? "on this ride" : "within an hour";
  const verdict = [el("strong", {}, howMany(mark.nausea)), ` would feel nausea ${when}`];
  const basis = mark.isEnd
    ? `The ride lasts ${ride}.`
    : `That is if this ride of ${ride} went on in the same way.`;
  const brief = `A real hour is seldom like any ${ride} of it. Send some minutes for a surer answer.`;
  return el(
    "div",
    {},
    el("p.verdict", {}, verdict),
    intervalWords(summary, mark),
    el("p", {}, `${basis} ${howMany(mark.vomiting)} would vomit.`),
    doubtNote(result),
    isBrief(result) && el("p.cautions", {}, brief),
    el("p", {}, symptoms(result)),
    el("p.actions.note", {}, rangeBadge(summary), riderWords(result)),
    calibrationNote(result),
  );
}

export function intervalWords({ outlook: { nausea_interval_percent_60_min: interval } }, { seconds }) {
  if (!interval) return null; // an earlier release gave none
  const [low, high] = [interval.low, interval.high].map((value) => value.toFixed(value < 10 ? 1 : 0));
  const range = interval.high < 0.1 ? "under 0.1" : `${low} to ${high}`;
  const lead = seconds === 3600 ? "The 90\u00a0% interval is " : "Within an hour, the 90\u00a0% interval is ";
  const covers = el("span.note", {}, " It covers the model's error for a group of such riders.");
  return el("p.interval", {}, lead, el("b", {}, `${range}\u00a0%`), ".", covers);
}

function symptoms(result) {
  const { misc, peak_misc: peak, misc_interval: band, outlook, duration_s: rideS } = result.summary;
  const who = isPersonal(result) ? "This rider" : "A typical rider";
  const nauseaS = 60 * outlook.minutes_to_nausea;
  return [
    `${who} ends at `,
    el("b.misc", {}, `MISC ${misc.toFixed(1)}`),
    ` on a scale to 10, which is "${miscWords(misc)}". `,
    `9 in 10 would be between ${band.low.toFixed(1)} and ${band.high.toFixed(1)}.`,
    peak - misc >= 0.5 && ` The peak was ${peak.toFixed(1)}.`,
    nauseaS && ` Nausea ${nauseaS <= rideS ? "begins" : "would begin"} after ${duration(nauseaS)}.`,
  ];
}

function outlookTable(summary, all, led) {
  const row = (mark) => {
    const note = mark.isEnd ? "(the end)" : mark.seconds > summary.duration_s && "(projected)";
    const when = el("th", { scope: "row" }, duration(mark.seconds), " ", el("span.note", {}, note));
    const shares = [mark.nausea, mark.vomiting].map((value) => el("td", {}, percent(value)));
    return el(mark === led ? "tr.led" : "tr", {}, when, shares);
  };
  const head = ["After", "Nausea", "Vomiting"].map((name) => el("th", { scope: "col" }, name));
  const { low, high } = summary.msi_interval_percent;
  const interval = high < 0.1 ? "all under 0.1\u00a0%" : `${low.toFixed(1)} to ${percent(high)}`;
  return el(
    "div",
    {},
    el("table.outlook", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, all.map(row))),
    el("p.note", {}, `Vomiting at the end, 90\u00a0% interval: ${interval}.`),
  );
}

export function answer(result) {
  const { summary } = result;
  const all = marks(summary);
  const led = all.find(({ seconds }) => seconds === Math.max(summary.duration_s, 3600));
  const picture = !doubts(result).length && crowd(led);
  return answerCard(summary, headline(result, led), picture, outlookTable(summary, all, led));
}
