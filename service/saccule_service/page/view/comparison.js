// Rides side by side: by nausea, or by FMS if all of them are VR.

import { PathMap, fmsKey, pathSpan } from "../charts/path_map.js";
import { running } from "../charts/series.js";
import { TimeAxis } from "../charts/time_axis.js";
import { button, card, el, swatch } from "../dom.js";
import { AXIS_NAMES, duration, percent } from "../format.js";
import { rangeBadge } from "./answer.js";
import { downloadButtons } from "./downloads.js";
import { heading } from "./ride.js";
import { FMS_CHART, MISC_CHART } from "./timeline.js";
import { comfortBadge, lag, mainCause } from "./vr_answer.js";
import { CAUSE_NAMES, doubt, howMany, isBrief, largest } from "./words.js";

const MOST_MAPS = 6;
const MOST_LINES = 12;
const BRIEF = " For a ride of under a minute that figure only says how rough those seconds were.";
const atAnHour = ({ summary }) => summary.outlook.nausea_percent_60_min;
const meanFms = ({ summary }) => summary.vr.fms_mean;

const VEHICLES = {
  score: atAnHour,
  said: (result) => `${howMany(atAnHour(result)).toLowerCase()} would feel nausea within an hour`,
  short: (result) => howMany(atAnHour(result)).toLowerCase(),
  note: "Ranked by the nausea at one hour, so that rides of any length compare.",
  columns: {
    "Nausea at 1 h": (result) => el("b", {}, percent(atAnHour(result))),
    "Vomiting at 1 h": ({ summary }) => percent(summary.outlook.msi_percent_60_min),
    Duration: ({ summary }) => duration(summary.duration_s),
    "Nausea at its end": ({ summary }) => percent(summary.nausea_percent),
    "Peak MISC": ({ summary }) => summary.peak_misc.toFixed(1),
    Mostly: ({ summary: { vr, dose_share: dose } }) =>
      vr ? `${CAUSE_NAMES[largest(vr.share_by_cause)]} in VR` : AXIS_NAMES[largest(dose.by_axis)],
    Range: ({ summary }) => rangeBadge(summary),
  },
  charts: {
    misc: { ...MISC_CHART, yRange: null, fromZero: true, leastSpan: 1 },
    conflict_nats: { title: "Conflict", unit: "nats", height: 180, fromZero: true },
  },
};
const LEVELS = {
  score: meanFms,
  said: (result) =>
    `players would rate their sickness ${meanFms(result).toFixed(1)} of 20 on average`,
  short: (result) => meanFms(result).toFixed(1),
  note: "Ranked by the mean FMS, a rating of sickness from 0 to 20.",
  columns: {
    Comfort: comfortBadge,
    "Mean FMS": (result) => el("b", {}, meanFms(result).toFixed(1)),
    "Peak FMS": ({ summary }) => summary.vr.fms_peak.toFixed(1),
    Mostly: ({ summary }) => CAUSE_NAMES[mainCause(summary.vr)] ?? "–",
    Lag: ({ summary }) => lag(summary.vr),
    Duration: ({ summary }) => duration(summary.duration_s),
  },
  charts: { fms: { ...FMS_CHART, leastSpan: 2 } },
};
const CSV_COLUMNS = {
  duration_s: (summary) => summary.duration_s,
  msi_percent: (summary) => summary.msi_percent,
  msi_low_percent: (summary) => summary.msi_interval_percent.low,
  msi_high_percent: (summary) => summary.msi_interval_percent.high,
  msi_percent_60_min: (summary) => summary.outlook.msi_percent_60_min,
  iso2631_msi_percent: (summary) => summary.baselines.iso2631_msi_percent,
  svc_msi_percent: (summary) => summary.baselines.svc_msi_percent,
  extrapolation: (summary) => summary.extrapolation,
  nausea_percent: (summary) => summary.nausea_percent,
  nausea_percent_60_min: (summary) => summary.outlook.nausea_percent_60_min,
  peak_misc: (summary) => summary.peak_misc,
  fms_mean: (summary) => summary.vr?.fms_mean,
  fms_peak: (summary) => summary.vr?.fms_peak,
  comfort: (summary) => summary.vr?.comfort,
};

function opener(ride, onOpen) {
  return button([swatch(ride.colour), el("bdi", {}, ride.name)], () => onOpen(ride), {
    className: "link",
  });
}

function table(ranked, { columns }, onOpen) {
  const head = ["Ride", ...Object.keys(columns)].map((name) => el("th", { scope: "col" }, name));
  const row = (ride) => {
    const why = doubt(ride.result);
    const name = [opener(ride, onOpen), why && el("small", {}, `May be too low: ${why}`)];
    const figures = Object.values(columns).map((cell) => el("td", {}, cell(ride.result)));
    return el("tr", {}, el("th", { scope: "row" }, name), figures);
  };
  const whole = el(
    "table",
    {},
    el("thead", {}, el("tr", {}, head)),
    el("tbody", {}, ranked.map(row)),
  );
  return el(
    "div.scrolls",
    { tabIndex: 0, role: "group", "aria-label": "The rides' figures" },
    whole,
  );
}

function verdict(ranked, { said, short }) {
  const [best, worst] = [ranked[0], ranked.at(-1)];
  const named = ({ name }) => el("b", {}, el("bdi", {}, name));
  if (doubt(best.result))
    return [named(best), ` scores lowest, but it may not be calm: ${doubt(best.result)}.`];
  if (short(best.result) === short(worst.result))
    return `These are much alike: ${said(best.result)}.`;
  return [
    named(best),
    ` is the gentlest: ${said(best.result)}, against ${short(worst.result)} for `,
    named(worst),
    ".",
  ];
}

/** All to one scale. */
function maps(rides, onOpen) {
  const moving = rides.filter(({ result }) => pathSpan(result.windows)).slice(0, MOST_MAPS);
  const span = Math.max(...moving.map(({ result }) => pathSpan(result.windows)));
  const map = (ride) =>
    el("div.mapped", {}, opener(ride, onOpen), new PathMap(ride, span, () => onOpen(ride)).element);
  return (
    moving.length > 0 &&
    card("The paths from above", el("div.columns", {}, moving.map(map)), fmsKey())
  );
}

function charts(ranked, kind) {
  const rides = ranked.slice(-MOST_LINES);
  const time = new TimeAxis(Math.max(...rides.map(({ result }) => result.summary.duration_s)));
  for (const [column, chart] of Object.entries(kind.charts)) {
    const line = ({ name, colour, result }) => ({
      label: name,
      colour,
      width: 2,
      ...running(result.windows, column),
    });
    time.add(chart).show(rides.map(line));
  }
  const note = ranked.length > MOST_LINES && el("p.note", {}, `These are the worst ${MOST_LINES}.`);
  const toolbar = el("div.toolbar", {}, el("h3", {}, "Over time"), time.controls);
  return el("section.card", { "aria-label": "Over time" }, toolbar, time.element, note);
}

export function comparison(rides, onOpen, actions) {
  const isVirtual = rides.every(({ result }) => result.summary.vr);
  const kind = isVirtual ? LEVELS : VEHICLES;
  const ranked = [...rides].sort((a, b) => kind.score(a.result) - kind.score(b.result));
  const row = ({ name, result }) => [
    name,
    ...Object.values(CSV_COLUMNS).map((cell) => cell(result.summary)),
  ];
  const downloads = downloadButtons(
    "comparison",
    () => [["name", ...Object.keys(CSV_COLUMNS)], ...ranked.map(row)],
    () => ranked.map(({ name, result }) => ({ name, summary: result.summary })),
  );
  return [
    heading(`${rides.length} rides side by side`, downloads, actions),
    el(
      "section.card",
      { "aria-label": "Ranking" },
      el("p.plain", {}, verdict(ranked, kind)),
      table(ranked, kind, onOpen),
      el("p.note", {}, kind.note, !isVirtual && rides.some(({ result }) => isBrief(result)) && BRIEF),
    ),
    charts(ranked, kind),
    isVirtual && maps(rides, onOpen),
  ];
}
