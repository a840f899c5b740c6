// A result's windows as series.

import { placeOf } from "../charts/outline.js";

/** A window's mean is drawn at its middle. */
export function middles({ end_s: ends }) {
  return Float64Array.from(ends, (end, place) => (end + (ends[place - 1] ?? 0)) / 2);
}

/** A running figure is drawn at each window's end, from nothing at the start. */
export function running(windows, column) {
  return { x: [0].concat(windows.end_s), y: [0].concat(windows[column]) };
}

/** The whole second, within a stretch, that holds the most conflict. */
export function worstSecond(windows, { start_s: from, end_s: to }) {
  const { end_s: ends, conflict_nats: conflict } = windows;
  const at = (second) => conflict[Math.min(placeOf(ends, second + 0.5), ends.length - 1)];
  let worst = from;
  for (let second = from + 1; second < to; second++) if (at(second) > at(worst)) worst = second;
  return worst;
}
