// Rides side by side.

import { TimeAxis } from "../charts/time_axis.js";
import { button, el, swatch } from "../dom.js";
import { AXIS_NAMES, duration, percent } from "../format.js";
import { interval, rangeBadge } from "./answer.js";
import { downloadButtons } from "./downloads.js";
import { heading } from "./ride.js";
import { middles, running } from "../charts/series.js";

const atAnHour = (summary) => summary.outlook.msi_percent_60_min;
const COLUMNS = {
  "MSI at 1 h": (summary) => el("b", {}, percent(atAnHour(summary))),
  Duration: (summary) => duration(summary.duration_s),
  "MSI at its end": (summary) => [percent(summary.msi_percent), el("small", {}, interval(summary))],
  "ISO 2631-1": (summary) => percent(summary.baselines.iso2631_msi_percent),
  SVC: (summary) => percent(summary.baselines.svc_msi_percent),
  Mostly: (summary) => AXIS_NAMES[mainAxis(summary)],
  Range: rangeBadge,
};
const CSV_COLUMNS = {
  duration_s: (summary) => summary.duration_s,
  msi_percent: (summary) => summary.msi_percent,
  msi_low_percent: (summary) => summary.msi_interval_percent.low,
  msi_high_percent: (summary) => summary.msi_interval_percent.high,
  msi_percent_60_min: atAnHour,
  iso2631_msi_percent: (summary) => summary.baselines.iso2631_msi_percent,
  svc_msi_percent: (summary) => summary.baselines.svc_msi_percent,
  extrapolation: (summary) => summary.extrapolation,
};

function mainAxis({ dose_share: { by_axis: shares } }) {
  return ["z", "y", "x"].reduce((best, axis) => (shares[axis] > shares[best] ? axis : best));
}

function cells(columns, { result }) {
  return Object.values(columns).map((cell) => cell(result.summary));
}

function table(ranked, onOpen) {
  const head = ["Ride", ...Object.keys(COLUMNS)].map((name) => el("th", { scope: "col" }, name));
  const row = (ride) => {
    const name = [swatch(ride.colour), el("bdi", {}, ride.name)];
    const open = button(name, () => onOpen(ride), { className: "link" });
    const figures = cells(COLUMNS, ride).map((cell) => el("td", {}, cell));
    return el("tr", {}, el("th", { scope: "row" }, open), figures);
  };
  const whole = el("table", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, ranked.map(row)));
  return el("div.scrolls", { tabIndex: 0, role: "group", "aria-label": "The rides' figures" }, whole);
}

function verdict(ranked) {
  const [best, worst] = [ranked[0], ranked.at(-1)];
  const [low, high] = [best, worst].map(({ result }) => percent(atAnHour(result.summary)));
  const named = ({ name }) => el("b", {}, el("bdi", {}, name));
  if (low === high) return `After an hour, each of these would have an MSI of ${low}.`;
  return [named(best), ` is the gentlest: ${low} after an hour, against ${high} for `, named(worst), "."];
}

function charts(rides) {
  const time = new TimeAxis(Math.max(...rides.map(({ result }) => result.summary.duration_s)));
  const lines = (points) =>
    rides.map(({ name, colour, result }) => ({ label: name, colour, ...points(result.windows) }));
  time
    .add({ title: "MSI", unit: "%", height: 220, fromZero: true, leastSpan: 0.1 })
    .show(lines((windows) => ({ ...running(windows, "msi_percent"), width: 2 })));
  time
    .add({ title: "Conflict", unit: "nats", height: 180, fromZero: true })
    .show(lines((windows) => ({ x: middles(windows), y: windows.conflict_nats, opacity: 0.75 })));
  const toolbar = el("div.toolbar", {}, el("h3", {}, "Over time"), time.controls);
  return el("section.card", { "aria-label": "Over time" }, toolbar, time.element);
}

export function comparison(rides, onOpen, actions) {
  const ranked = [...rides].sort((a, b) => atAnHour(a.result.summary) - atAnHour(b.result.summary));
  const downloads = downloadButtons(
    "comparison",
    () => [
      ["name", ...Object.keys(CSV_COLUMNS)],
      ...ranked.map((ride) => [ride.name, ...cells(CSV_COLUMNS, ride)]),
    ],
    () => ranked.map(({ name, result }) => ({ name, summary: result.summary })),
  );
  return [
    heading(`${rides.length} rides side by side`, downloads, actions),
    el(
      "section.card",
      { "aria-label": "Ranking" },
      el("p.plain", {}, verdict(ranked)),
      table(ranked, onOpen),
      el("p.note", {}, "Ranked by the MSI at one hour, so that rides of any length compare."),
    ),
    charts(rides),
  ];
}
