// Rides side by side. The verdict, the figures and the order are all the engine's.

import { card, el, scrollingTable } from "../dom.js";
import { duration, figure, percent, units } from "../format.js";
import { downloadButtons } from "./downloads.js";
import { inOrder, journeys, opener } from "./journeys.js";
import { plainly } from "./messages.js";
import { heading } from "./ride.js";
import { variantNotes, variantsTable } from "./variants.js";
import { comfortBadge, lag, mainCause } from "./vr_answer.js";
import { CAUSE_NAMES, axisShares, doubts, isBrief, largest } from "./words.js";

const BRIEF = "For a ride of under a minute, the hour's figure only says how rough those seconds were.";

// Each column has the field of the summary that it shows. The one that ranks the rides goes first.
const VEHICLE_COLUMNS = [
  ["Nausea at 1 h", ({ summary }) => percent(summary.outlook.nausea_percent_60_min), "outlook.nausea_percent_60_min"],
  ["Nausea at its end", ({ summary }) => percent(summary.nausea_percent), "nausea_percent"],
  ["Duration", ({ summary }) => duration(summary.duration_s), "duration_s"],
  ["Vomiting at 1 h", ({ summary }) => percent(summary.outlook.msi_percent_60_min), "outlook.msi_percent_60_min"],
  ["Peak MISC", ({ summary }) => summary.peak_misc.toFixed(1), "peak_misc"],
  ["Mostly", mostly],
];
const VR_COLUMNS = [
  ["Mean FMS", ({ summary }) => summary.vr.fms_mean.toFixed(1), "vr.fms_mean"],
  ["Comfort", comfortBadge],
  ["Peak FMS", ({ summary }) => summary.vr.fms_peak.toFixed(1), "vr.fms_peak"],
  ["Mostly", ({ summary }) => CAUSE_NAMES[mainCause(summary.vr)] ?? "–"],
  ["Lag", ({ summary }) => lag(summary.vr)],
  ["Duration", ({ summary }) => duration(summary.duration_s), "duration_s"],
];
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
  doubts: (summary) => summary.doubts?.join(" "),
};

function mostly(result) {
  const { vr } = result.summary;
  return vr ? `${CAUSE_NAMES[largest(vr.share_by_cause)]} in VR` : largest(axisShares(result));
}

/** Badges stand under the name, which stays in view on a phone while the figures scroll. */
function rankingTable(ranked, { key, label, unit }, isVirtual, onOpen) {
  const usual = isVirtual ? VR_COLUMNS : VEHICLE_COLUMNS;
  const other = [label, (_, value) => `${figure(value)} ${units(unit)}`];
  const deciding = usual.find(([, , field]) => field === key) ?? other;
  const columns = [deciding, ...usual.filter((column) => column !== deciding)];
  const row = (ride) => {
    const { result } = ride;
    const why = doubts(result).map(({ message }) => message);
    const name = [
      opener(ride, onOpen),
      !isVirtual && result.summary.extrapolation && el("span.badge.caution", {}, "Extrapolation"),
      why.length > 0 && el("span.badge.bad", { title: why.join(" ") }, "In doubt"),
    ];
    const cells = columns.map(([, cell], place) => el(place ? "span" : "b", {}, cell(result, ride.value)));
    return [el("div.named", {}, name), ...cells];
  };
  const head = ["Ride", ...columns.map(([title]) => title)];
  return scrollingTable("The rides' figures", head, ranked.map(row), "ranking");
}

export function leftOut(items) {
  const item = ({ name, reason }) => el("li", {}, el("b", {}, el("bdi", {}, name)), ": ", plainly(reason));
  const list = el("ul", { "aria-label": "Left out" }, items.map(item));
  return items.length > 0 && el("aside.cautions", {}, el("b", {}, "Left out of the comparison"), list);
}

function downloads(ranked) {
  const row = ({ name, group, pair, result }) => [
    name,
    ...Object.values(CSV_COLUMNS).map((cell) => cell(result.summary)),
    group,
    pair,
  ];
  return downloadButtons(
    "comparison",
    () => [["name", ...Object.keys(CSV_COLUMNS), "group", "pair"], ...ranked.map(row)],
    () => ranked.map(({ name, group, pair, result }) => ({ name, group, pair, summary: result.summary })),
  );
}

/** `comparison` is the engine's, and its indices count `rides`. */
export function comparisonView(rides, comparison, onOpen, actions) {
  const { verdict, notes, figures, has_variants: hasVariants } = comparison;
  const ranked = inOrder(rides, comparison);
  const open = ({ index }) => onOpen(rides[index]);
  const isVirtual = rides.every(({ result }) => result.summary.vr);
  const brief = !isVirtual && rides.some(({ result }) => isBrief(result)) && BRIEF;
  const table = rankingTable(ranked, figures[0], isVirtual, open);
  return [
    heading(`${rides.length} rides side by side`, downloads(ranked), actions),
    el(
      "section.card",
      { "aria-label": "The verdict" },
      el("p.finding", {}, verdict),
      hasVariants && variantNotes(comparison),
      leftOut(comparison.left_out),
      hasVariants ? variantsTable(comparison) : table,
      [...notes, brief].filter(Boolean).map((note) => el("p.note", {}, note)),
    ),
    ranked.length > 0 && journeys(ranked, comparison, open),
    hasVariants && card("Every ride, the most sickening first", table),
  ];
}
