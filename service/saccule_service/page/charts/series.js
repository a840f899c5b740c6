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

/** The lowest and the highest value, or nothing for an empty list. */
export function extent(values) {
  if (!values.length) return [];
  return [Math.min, Math.max].map((pick) => values.reduce((kept, value) => pick(kept, value)));
}

/**
 * The points that draw a line from `from` to `to`. Where many share one of the `pixels`, its lowest
 * and highest stand for them, so that a short jolt still shows in a long ride.
 */
export function thinned(x, y, [from, to], pixels) {
  const first = Math.max(nearestPlace(x, from) - 1, 0);
  const end = Math.min(nearestPlace(x, to) + 2, y.length);
  const step = Math.ceil((end - first) / pixels);
  const kept = new Set();
  for (let start = first; start < end; start += step) {
    let [low, high] = [start, start];
    for (let place = start + 1; place < Math.min(start + step, end); place++) {
      if (y[place] < y[low]) low = place;
      if (y[place] > y[high]) high = place;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return { x: Array.from(kept, (place) => x[place]), y: Array.from(kept, (place) => y[place]) };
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

/** The name of a colour in style.css. They repeat after twelve. */
export function rideColour(number) {
  return `ride-${number % 12}`;
}
