// The part of a series that is in view, in no more points than there are pixels.

const FEW_POINTS = 1000; // quick enough to stroke, however close they stand

/** The first place in a rising list whose value is at least `value`. */
export function placeOf(rising, value) {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function nearestPlace(rising, value) {
  const after = Math.min(placeOf(rising, value), rising.length - 1);
  return after && value - rising[after - 1] < rising[after] - value ? after - 1 : after;
}

/**
 * A series is {x, y}, or {x, low, high} for a band. Where points crowd, each column keeps its
 * lowest and its highest, so a peak of one window still shows in a whole day.
 */
export function outline({ x, y, low = y, high = y }, from, to, columns) {
  // A ride of one window has no neighbour to draw a line to.
  if (x.length === 1) return { x: [0, 2 * x[0]], low: [low[0], low[0]], high: [high[0], high[0]] };
  const begin = Math.max(placeOf(x, from) - 1, 0);
  const end = Math.min(placeOf(x, to) + 1, x.length);
  const pixels = end > begin ? (columns * (x[end - 1] - x[begin])) / (to - from) : 0;
  const isFew = end - begin <= FEW_POINTS;
  const stride = isFew ? 1 : Math.ceil((end - begin) / Math.max(pixels, 1));
  const found = { x: [], low: [], high: [], isCrowded: stride > 1 };
  for (let first = begin; first < end; first += stride) {
    const last = Math.min(first + stride, end) - 1;
    let [least, most] = [low[first], high[first]];
    for (let place = first + 1; place <= last; place++) {
      if (low[place] < least) least = low[place];
      if (high[place] > most) most = high[place];
    }
    found.x.push((x[first] + x[last]) / 2);
    found.low.push(least);
    found.high.push(most);
  }
  return found;
}
