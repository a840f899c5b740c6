// A result's windows as series.

/** The place in a rising list whose value is nearest. */
export function nearestPlace(rising, value) {
  let [low, high] = [0, rising.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] + rising[middle + 1] <= 2 * value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A window's mean is drawn at its middle. */
export function middles({ end_s: ends }) {
  return Float64Array.from(ends, (end, place) => (end + (ends[place - 1] ?? 0)) / 2);
}

/** A running figure is drawn at each window's end, from nothing at the start. */
export function running(windows, column) {
  return { x: [0].concat(windows.end_s), y: [0].concat(windows[column]) };
}

/** The band of two standard deviations about a mean, which holds 95 % of a belief. */
export function band(x, mean, sd, colour) {
  const edge = (sds) => Float64Array.from(sd, (each, place) => (mean?.[place] ?? 0) + sds * each);
  return { x, low: edge(-2), high: edge(2), colour, opacity: 0.22 };
}

/** The whole second, within a stretch, that holds the most conflict. */
export function worstSecond(windows, { start_s: from, end_s: to }) {
  const x = middles(windows);
  const at = (second) => windows.conflict_nats[nearestPlace(x, second + 0.5)];
  let worst = from;
  for (let second = from + 1; second < to; second++) if (at(second) > at(worst)) worst = second;
  return worst;
}
