// Round values to mark on an axis, as [value, label].

import { clock } from "../format.js";

const CLOCK_STEPS_S = [
  0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600,
];

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

export function numberTicks(low, high, most) {
  const step = roundStep((high - low) / most);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return multiples(step, low, high).map((value) => [value, value.toFixed(decimals)]);
}

export function clockTicks(from, to, most) {
  const least = (to - from) / most;
  const step = CLOCK_STEPS_S.find((each) => each >= least) ?? Math.ceil(least / 43200) * 43200;
  return multiples(step, from, to).map((value) => [value, clock(value, step < 1 ? 1 : 0)]);
}
