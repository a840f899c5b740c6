// Where the dose came from: axes, frequencies and the worst stretches.

import { button, card, el } from "../dom.js";
import { AXIS_NAMES, clock, share } from "../format.js";

function bar(label, fraction, fullScale = 1) {
  const decimals = fullScale < 0.01 ? 2 : fullScale < 0.1 ? 1 : 0; // 10 s are little of a day
  const length = el("span", { style: { width: `${(100 * fraction) / fullScale}%` } });
  return [el("span", {}, label), el("span.bar", {}, length), el("b", {}, share(fraction, decimals))];
}

function bandName({ from_hz: from, to_hz: to }) {
  if (to === null) return `Over ${from} Hz`;
  return from ? `${from} to ${to} Hz` : `Under ${to} Hz`;
}

export function causes({ dose_share: shares, worst_stretches: stretches }, onStretch) {
  const row = (label, fraction) => el("div.share", {}, bar(label, fraction));
  const axes = Object.entries(AXIS_NAMES).map(([axis, name]) =>
    row(`${name} (${axis})`, shares.by_axis[axis]),
  );
  const bands = shares.by_band.map((band) => row(bandName(band), band.share));
  const worst = stretches.map((stretch, place) => {
    const when = [el("span.rank", {}, String(place + 1)), `From ${clock(stretch.start_s)}`];
    return button(bar(when, stretch.share, stretches[0].share), () => onStretch(stretch), {
      className: "share stretch",
      title: `Mostly ${AXIS_NAMES[stretch.axis].toLowerCase()}. Show it in the charts.`,
    });
  });
  return el(
    "div.columns",
    {},
    card("Dose by axis", axes),
    card("Dose by frequency", bands),
    card("Worst 10 s stretches", worst.length ? worst : el("p.note", {}, "None stands out.")),
  );
}
