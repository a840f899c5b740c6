// A chart under its title and its key. uPlot draws it.

import { el, fill, swatch } from "../dom.js";
import { clock, figure } from "../format.js";
import { nearestPlace } from "./series.js";

const CLOCK_STEPS_S = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];
const CLOCK_AXIS = {
  incrs: [...CLOCK_STEPS_S, ...[2, 4, 6, 12, 24, 168].map((hours) => 3600 * hours)],
  values: (plot, ticks, axis, space, step) => ticks.map((tick) => clock(tick, step < 1 ? 1 : 0)),
};

export class Figure {
  /** Covers the space between the axes, to hear the pointer. */
  area = el("div.plot-area");
  #key = el("span.key");
  #readAt = el("span");
  #readouts = [];
  #box;
  #options;
  #plot = null;

  /**
   * `range()` gives the x range. The y range is `yRange`, or fits what is in view, over at least
   * `leastSpan`. `under(frame)` and `over(frame)` draw whatever is not a series. The key gives
   * values to `decimals`, or else to three digits.
   */
  constructor({ title, unit, ...options }) {
    this.#options = { label: `${title}, ${unit}`, xAxis: CLOCK_AXIS, leastSpan: 0.01, ...options };
    this.#box = el("div.plot", { style: { height: `${options.height}px` } }, this.area);
    const heading = el("span.title", {}, title, " ", el("span.unit", {}, unit));
    this.element = el("figure", {}, el("figcaption", {}, heading, this.#key), this.#box);
    this.#box.addEventListener("recolour", () => this.redraw());
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#box);
  }

  /**
   * Each series has `x`, a `colour` named in style.css, and either `y` or, for a band, `low` and
   * `high`. Those with a `label` appear in the key. A line may be `isFilled`, or `isDots`.
   */
  show(series) {
    this.#readouts = series.filter((each) => each.label).map((each) => [each, el("b")]);
    const entry = ([{ colour, opacity, label }, value]) =>
      el("span", {}, swatch(colour, opacity), el("bdi", {}, label), value);
    fill(this.#key, this.#readAt, this.#readouts.map(entry));
    const lines = series.flatMap((each) =>
      each.y ? each : [{ ...each, y: each.high, width: 0 }, { ...each, y: each.low, width: 0 }],
    );
    const [{ x }] = lines;
    const data = lines.every((line) => line.x === x)
      ? [x, ...lines.map(({ y }) => y)]
      : uPlot.join(lines.map((line) => [line.x, line.y]));
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#settings(lines), data, this.#box);
    this.#plot.ctx.canvas.role = "img";
    this.#plot.ctx.canvas.ariaLabel = this.#options.label;
    return this;
  }

  redraw() {
    const [min, max] = this.#options.range();
    this.#plot?.setScale("x", { min, max });
  }

  /** Put each line's value at this x in the key. */
  read(at) {
    this.#readAt.textContent = at === null ? "" : `At ${clock(Math.floor(at))}`;
    const { decimals } = this.#options;
    const written = (value) => (decimals ? value.toFixed(decimals) : figure(value));
    for (const [{ x, y, isDots }, value] of this.#readouts) {
      const lastStep = x.at(-1) - (x.at(-2) ?? 0);
      const hasValue = y && !isDots && at !== null && at <= x.at(-1) + lastStep;
      value.textContent = hasValue ? written(y[nearestPlace(x, at)]) : "";
    }
  }

  /** The x under a pointer event. */
  xAt({ clientX }) {
    const { left, width } = this.area.getBoundingClientRect();
    return this.#plot.posToVal(Math.min(Math.max(clientX - left, 0), width), "x");
  }

  #size() {
    return { width: Math.max(this.#box.clientWidth, 100), height: this.#options.height };
  }

  #settings(lines) {
    const { range, xAxis, yRange, fromZero, leastSpan, under, over } = this.#options;
    const fit = (plot, low, high) => {
      const half = Math.max(1.12 * (high - low), leastSpan) / 2;
      if (fromZero) return [0, Math.max(1.12 * high, leastSpan)];
      return [(low + high) / 2 - half, (low + high) / 2 + half];
    };
    const rule = { stroke: () => colour("rule"), width: 1, size: 5 };
    const axis = { stroke: () => colour("faint"), font: "11px sans-serif", gap: 2, ticks: rule };
    const style = ({ colour: name, opacity = 1, width = 1.5, isFilled, isDots, x }) => ({
      stroke: () => colour(name, opacity),
      fill: isFilled ? () => colour(name, 0.14) : undefined,
      // One window makes no line.
      points: { show: Boolean(isDots || (width && x.length === 1)), size: 8, fill: () => colour(name) },
      pxAlign: x.length > 2000, // only then does uPlot thin a line to its pixels
      width: isDots ? 0 : width,
    });
    const band = ({ y, high, colour: name, opacity }, place) =>
      y === high ? { series: [place + 1, place + 2], fill: () => colour(name, opacity) } : [];
    return {
      ...this.#size(),
      padding: [8, 22, 0, 0], // with the axes' sizes, the inset of .plot-area
      axes: [
        { ...axis, ...xAxis, size: 22, space: 70, grid: { show: false } },
        { ...axis, size: 48, space: Math.min(this.#options.height / 7, 30), grid: rule },
      ],
      scales: { x: { time: false, range }, y: { range: yRange ?? fit } },
      series: [{}, ...lines.map(style)],
      bands: lines.flatMap(band),
      cursor: { show: false },
      legend: { show: false },
      hooks: { drawAxes: [painter(under)], draw: [painter(over)] },
    };
  }
}

function colour(name, opacity = 1) {
  const solid = getComputedStyle(document.body).getPropertyValue(`--${name}`);
  return `color-mix(in srgb, ${solid} ${100 * opacity}%, transparent)`;
}

/** A hook that calls `paint` with a pen that counts CSS pixels from the top left of the axes. */
function painter(paint) {
  return (plot) => {
    const { ctx: pen, bbox } = plot;
    const [x, y] = ["x", "y"].map((scale) => (value) => plot.valToPos(value, scale));
    pen.save();
    pen.clip(new Path2D(`M${bbox.left} ${bbox.top}h${bbox.width}v${bbox.height}H${bbox.left}z`));
    pen.translate(bbox.left, bbox.top);
    pen.scale(uPlot.pxRatio, uPlot.pxRatio);
    Object.assign(pen, { font: "11px sans-serif", textAlign: "center" });
    paint?.({ pen, x, y, colour, width: bbox.width / uPlot.pxRatio, height: bbox.height / uPlot.pxRatio });
    pen.restore();
  };
}

/** A stripe over the whole height, wide enough to see at any zoom. */
export function drawStripe({ pen, height, x }, from, to, name, leastPx = 5) {
  pen.fillStyle = colour(name);
  pen.fillRect(x(from), 0, Math.max(x(to) - x(from), leastPx), height);
}

/** A dashed line across the chart, with its meaning above it. */
export function drawLevel({ pen, width, y }, value, label) {
  Object.assign(pen, { fillStyle: colour("faint"), textAlign: "left" });
  for (let at = 0; at < width; at += 8) pen.fillRect(at, y(value) - 0.5, 4, 1);
  pen.fillText(label, 6, y(value) - 8);
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  document.querySelectorAll(".plot").forEach((each) => each.dispatchEvent(new Event("recolour")));
});
