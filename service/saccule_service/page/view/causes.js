// What made the conflict, and when: in a vehicle by axis and frequency, and in VR by its kind.

import { fmsKey } from "../charts/path_map.js";
import { button, card, el } from "../dom.js";
import { AXIS_NAMES, clock, share } from "../format.js";
import { CAUSE_NAMES, largest } from "./words.js";

const MOTION_NAMES = { x: "fore-and-aft", y: "side-to-side", z: "up-and-down" };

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

function worst(stretches, onStretch) {
  const rows = stretches.map((stretch, place) => {
    const why = CAUSE_NAMES[stretch.cause] ?? AXIS_NAMES[stretch.axis];
    const label = [el("span.rank", {}, String(place + 1)), `${clock(stretch.start_s)} · ${why}`];
    return button(bar(label, stretch.share, stretches[0].share), () => onStretch(stretch), {
      className: "share stretch",
      title: "Show it in the charts",
    });
  });
  return group("Worst 10 s stretches", rows.length ? rows : el("p.note", {}, "None stands out."));
}

export function causes({ dose_share: dose, worst_stretches: stretches, outlook }, onStretch) {
  const axis = largest(dose.by_axis);
  const band = dose.by_band[largest(dose.by_band.map((each) => each.share))];
  const words = [
    el("b", {}, `${share(dose.by_axis[axis])} comes from ${MOTION_NAMES[axis]} motion.`),
    ` What counts most is motion that takes ${period(band)} to swing there and back.`,
  ];
  const isGentle = outlook.nausea_percent_120_min < 0.1;
  const axes = Object.entries(AXIS_NAMES).map(([name, label]) => [
    `${label} (${name})`,
    dose.by_axis[name],
  ]);
  return card(
    "The cause",
    el("p", {}, isGentle ? "The ride is so gentle that these shares matter little." : words),
    el(
      "div.columns",
      {},
      shares("By axis", axes),
      shares(
        "By frequency",
        dose.by_band.map((each) => [bandName(each), each.share]),
      ),
      worst(stretches, onStretch),
    ),
  );
}

/** `map` is null for a camera that goes nowhere. */
export function vrCauses({ vr, worst_stretches: stretches }, map, onStretch) {
  const kinds = Object.entries(CAUSE_NAMES).map(([cause, label]) => [
    label,
    vr.share_by_cause[cause],
  ]);
  const note = map
    ? "The map shows the camera's path from above. The numbers are the worst " +
      "stretches. Click the path to choose that second."
    : "There is no map, since the camera's position is not given or stays within half a metre.";
  const lists = [worst(stretches, onStretch), shares("By cause", kinds), el("p.note", {}, note)];
  const picture = map && el("div.mapped", {}, map.element, fmsKey());
  return card(
    "Where and why",
    el("div.columns", {}, picture, map ? el("div.stack", {}, lists) : lists),
  );
}
