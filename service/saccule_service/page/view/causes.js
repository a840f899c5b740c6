// What made the conflict, and when: in a vehicle by axis and frequency, and in VR by its kind.

import { doseKey } from "../charts/path_map.js";
import { button, card, el } from "../dom.js";
import { clock, share } from "../format.js";
import { CAUSE_NAMES, axisNames, axisShares, largest } from "./words.js";

function bar(label, fraction, fullScale = 1) {
  const decimals = fullScale < 0.01 ? 2 : fullScale < 0.1 ? 1 : 0; // 10 s are little of a day
  const length = el("span", { style: { width: `${(100 * fraction) / fullScale}%` } });
  return [
    el("span", {}, label),
    el("span.bar", {}, length),
    el("b", {}, share(fraction, decimals)),
  ];
}

function group(title, rows) {
  return el("div.shares", { role: "group", "aria-label": title }, el("h4", {}, title), rows);
}

function shares(title, named) {
  return group(
    title,
    named.map(([label, fraction]) => el("div.share", {}, bar(label, fraction))),
  );
}

function bandName({ from_hz: from, to_hz: to }) {
  if (to === null) return `Over ${from} Hz`;
  return from ? `${from} to ${to} Hz` : `Under ${to} Hz`;
}

function period({ from_hz: from, to_hz: to }) {
  const [longest, shortest] = [from, to].map((hz) => Number((1 / hz).toPrecision(2)));
  if (to === null) return `under ${longest}\u00a0s`;
  return from ? `${shortest} to ${longest}\u00a0s` : `over ${shortest}\u00a0s`;
}

function worst(result, onStretch) {
  const stretches = result.summary.worst_stretches;
  const rows = stretches.map((stretch, place) => {
    const why = CAUSE_NAMES[stretch.cause] ?? axisNames(result)[stretch.axis];
    const label = [el("span.rank", {}, String(place + 1)), `${clock(stretch.start_s)} · ${why}`];
    return button(bar(label, stretch.share, stretches[0].share), () => onStretch(stretch), {
      className: "share stretch",
      title: "Show it in the charts",
    });
  });
  return group("Worst 10 s stretches", rows.length ? rows : el("p.note", {}, "None stands out."));
}

function vehicleCauses(result) {
  const { dose_share: dose, outlook } = result.summary;
  const byAxis = axisShares(result);
  const axis = largest(byAxis);
  const band = dose.by_band[largest(dose.by_band.map((each) => each.share))];
  const words = [
    el("b", {}, `${share(byAxis[axis])} comes from ${axis.toLowerCase().replaceAll(" ", "-")} motion.`),
    ` What counts most is motion that takes ${period(band)} to swing there and back.`,
  ];
  const isGentle = outlook.nausea_percent_120_min < 0.1 && !result.summary.doubts?.length;
  return {
    lead: el("p", {}, isGentle ? "The ride is so gentle that these shares matter little." : words),
    lists: [
      shares("By axis", Object.entries(byAxis)),
      shares("By frequency", dose.by_band.map((each) => [bandName(each), each.share])),
    ],
  };
}

function vrCauses({ share_by_cause: byCause }, hasMap) {
  const kinds = Object.entries(CAUSE_NAMES).filter(([cause]) => cause in byCause);
  const noMap = "There is no map, since the camera's position is not given or stays within half a metre.";
  return {
    lead: !hasMap && el("p.note", {}, noMap),
    lists: shares("By cause", kinds.map(([cause, label]) => [label, byCause[cause]])),
  };
}

/** `map` and its `scale` are null for a ride with no path. */
export function causes(result, map, scale, onStretch) {
  const { vr } = result.summary;
  const { lead, lists } = vr ? vrCauses(vr, Boolean(map)) : vehicleCauses(result);
  const stretches = worst(result, onStretch);
  if (!map) return card(vr ? "Where and why" : "The cause", lead, el("div.columns", {}, lists, stretches));
  const help = "The numbers are the worst stretches. Click the path to choose that second.";
  const picture = el("div.mapped", {}, map.element, doseKey(scale), el("p.note", {}, help));
  const beside = vr ? el("div.stack", {}, stretches, lists) : [stretches, lists];
  return card("Where and why", lead, el("div.columns.halves", {}, picture, beside));
}
