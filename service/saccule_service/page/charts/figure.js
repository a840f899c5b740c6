// A chart under its title and its key. Plotly draws the axes and the series.

import { el, fill, swatch } from "../dom.js";
import { clock, figure } from "../format.js";
import { chartLibrary } from "./library.js";
import { extent, nearestPlace, thinned } from "./series.js";

const CLOCK_STEPS_S = [
  ...[0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800],
  ...[1, 2, 4, 6, 12, 24, 168].map((hours) => 3600 * hours),
];
const LEAST_TICK_GAP_PX = 70;
const MARGIN_PX = { t: 8, r: 22, b: 22, l: 48 }; // the inset of .plot-area in style.css
const FONT = { family: "sans-serif", size: 11 };

export class Figure {
  /** Covers the space between the axes, to hear the pointer. */
  area = el("div.plot-area");
  #key = el("span.key");
  #readAt = el("span");
  #readouts = [];
  #series = [];
  #plot = el("div.drawing");
  #layers = { under: el("canvas"), over: el("canvas") };
  #box;
  #options;
  #drawn = null; // the view that Plotly last drew

  /**
   * `range()` gives the x range, which is in seconds unless `xAxis` has Plotly's settings for
   * another. The y range is `yRange`, or fits what is in view, over at least `leastSpan`.
   * `under(frame)` and `over(frame)` draw whatever is not a series. The key gives values to
   * `decimals`, or else to three digits.
   */
  constructor({ title, unit, ...options }) {
    this.#options = { leastSpan: 0.01, ...options };
    const { under, over } = this.#layers;
    this.#box = el(
      "div.plot",
      { role: "img", "aria-label": `${title}, ${unit}`, style: { height: `${options.height}px` } },
      [options.under && under, this.#plot, options.over && over, this.area],
    );
    const heading = el("span.title", {}, title, " ", el("span.unit", {}, unit));
    this.element = el("figure", {}, el("figcaption", {}, heading, this.#key), this.#box);
    this.#box.addEventListener("recolour", () => this.show(this.#series));
    new ResizeObserver(() => this.redraw()).observe(this.#box);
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
    [this.#series, this.#drawn] = [series, null];
    this.redraw();
    return this;
  }

  /** Many calls in a row cost one drawing, and each chart's is a task of its own. */
  async redraw() {
    if (this.#box.ariaBusy === "true") return;
    this.#box.ariaBusy = true;
    const plotly = await chartLibrary().catch(() => null);
    await new Promise((resolve) => setTimeout(resolve));
    this.#box.ariaBusy = false;
    if (!plotly) fill(this.#plot, el("p.note", {}, "The chart library did not load. Reload the page."));
    else if (this.#box.clientWidth) this.#draw(plotly);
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
    const [from, to] = this.#options.range();
    return from + (to - from) * Math.min(Math.max((clientX - left) / width, 0), 1);
  }

  #draw(plotly) {
    const { clientWidth: width, clientHeight: height } = this.area;
    const xRange = this.#options.range();
    const view = `${width} ${xRange}`;
    if (this.#drawn?.view !== view) {
      const lines = this.#series.flatMap((each) => traces(each, xRange, width));
      this.#drawn = { view, yRange: this.#options.yRange ?? this.#fitted(lines) };
      plotly.react(this.#plot, lines, this.#layout(xRange, width), { staticPlot: true });
    }
    const [x, y] = [scale(xRange, 0, width), scale(this.#drawn.yRange, height, 0)];
    for (const [name, canvas] of Object.entries(this.#layers)) {
      this.#options[name]?.({ pen: clearedPen(canvas, width, height), x, y, colour, width, height });
    }
  }

  #fitted(lines) {
    const { fromZero, leastSpan } = this.#options;
    const [low = 0, high = 0] = extent(lines.flatMap(({ y }) => y));
    if (fromZero) return [0, Math.max(1.12 * high, leastSpan)];
    const half = Math.max(1.12 * (high - low), leastSpan) / 2;
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  }

  #layout(xRange, width) {
    const { xAxis = clockTicks(xRange, width), height } = this.#options;
    const rule = colour("rule");
    const axis = { type: "linear", zeroline: false, ticks: "outside", ticklen: 4, tickcolor: rule };
    const nticks = Math.max(Math.round(height / 28), 4);
    return {
      width: this.#box.clientWidth,
      height,
      margin: { ...MARGIN_PX, autoexpand: false },
      font: { ...FONT, color: colour("faint") },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      showlegend: false,
      xaxis: { ...axis, ...xAxis, range: xRange, showgrid: false },
      yaxis: { ...axis, range: [...this.#drawn.yRange], gridcolor: rule, nticks, tickformat: "~r" },
    };
  }
}

/** Plotly's traces for the part of a series that is in view. A band takes two. */
function traces(series, range, width) {
  const { x, y, low, high, colour: name, opacity = 1, width: stroke = 1.5 } = series;
  const line = (values, style) => ({ ...thinned(x, values, range, width), mode: "lines", ...style });
  const color = colour(name, opacity);
  if (!y) {
    const edge = { line: { width: 0 } };
    return [line(low, edge), line(high, { ...edge, fill: "tonexty", fillcolor: color })];
  }
  // One window makes no line.
  if (series.isDots || x.length === 1) return { x: [...x], y: [...y], mode: "markers", marker: { color, size: 8 } };
  const filling = series.isFilled && { fill: "tozeroy", fillcolor: colour(name, 0.14) };
  return line(y, { line: { color, width: stroke, simplify: false }, ...filling });
}

function clockTicks([from, to], width) {
  const least = ((to - from) * LEAST_TICK_GAP_PX) / width;
  const step = CLOCK_STEPS_S.find((each) => each >= least) ?? CLOCK_STEPS_S.at(-1);
  const [first, last] = [Math.ceil(from / step - 1e-6), Math.floor(to / step + 1e-6)];
  const tickvals = Array.from({ length: last - first + 1 }, (_, place) => (first + place) * step);
  return { tickvals, ticktext: tickvals.map((tick) => clock(tick, step < 1 ? 1 : 0)) };
}

function scale([from, to], start, end) {
  return (value) => start + ((end - start) * (value - from)) / (to - from);
}

/** The colours in style.css are hexadecimal, and one that is used with an opacity has six digits. */
function colour(name, opacity = 1) {
  const solid = getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
  return opacity < 1 ? solid + Math.round(255 * opacity).toString(16).padStart(2, "0") : solid;
}

/** A pen that counts CSS pixels from the top left of the axes. */
function clearedPen(canvas, width, height) {
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const font = `${FONT.size}px ${FONT.family}`;
  return Object.assign(pen, { font, textAlign: "center", textBaseline: "middle" });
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
