// A canvas with axes, which draws series and keeps itself sharp at any size.

import { el } from "../dom.js";
import { outline } from "./outline.js";
import { clockTicks, numberTicks } from "./ticks.js";

const MARGIN = { left: 48, right: 14, top: 8, bottom: 22 };

export class Plot {
  /** Each has `x`, a `colour` named in style.css, and either `y` or `low` and `high`. */
  series = [];
  #options;
  #canvas;
  #isDue = false;

  /**
   * `range()` gives the x range. The y range fits what is in view, over at least `leastSpan`.
   * `under(frame)` and `over(frame)` draw whatever is not a series.
   */
  constructor(options) {
    this.#options = { xTicks: clockTicks, yTicks: numberTicks, leastSpan: 0.01, ...options };
    this.#canvas = el("canvas", { role: "img", "aria-label": options.label });
    const inset = ["top", "right", "bottom", "left"].map((side) => `${MARGIN[side]}px`).join(" ");
    this.area = el("div.plot-area", { style: { inset } });
    const style = { height: `${options.height}px` };
    this.element = el("div.plot", { style }, this.#canvas, this.area);
    this.#canvas.addEventListener("recolour", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.#draw();
    });
  }

  /** The x under a pointer event. */
  xAt({ clientX }) {
    const { left, width } = this.area.getBoundingClientRect();
    const [from, to] = this.#options.range();
    return from + (to - from) * Math.min(Math.max((clientX - left) / width, 0), 1);
  }

  #draw() {
    const width = this.element.clientWidth - MARGIN.left - MARGIN.right;
    const height = this.element.clientHeight - MARGIN.top - MARGIN.bottom;
    if (width <= 0) return;
    const [from, to] = this.#options.range();
    const outlines = this.series.map((series) => outline(series, from, to, width));
    const [low, high] = this.#options.yRange ?? this.#fit(outlines);
    const styles = getComputedStyle(this.element);
    const frame = {
      pen: this.#freshPen(styles),
      width,
      height,
      x: (value) => ((value - from) / (to - from)) * width,
      y: (value) => ((high - value) / (high - low)) * height,
      colour: (name) => styles.getPropertyValue(`--${name}`),
    };
    const xTicks = this.#options.xTicks(from, to, Math.max(width / 80, 3));
    drawAxes(frame, xTicks, this.#options.yTicks(low, high, Math.max(height / 24, 4)));
    frame.pen.beginPath();
    frame.pen.rect(0, -1, width, height + 2);
    frame.pen.clip();
    this.#options.under?.(frame);
    this.series.forEach((series, place) => drawSeries(frame, series, outlines[place]));
    this.#options.over?.(frame);
  }

  #freshPen(styles) {
    this.#canvas.width = Math.round(this.element.clientWidth * devicePixelRatio);
    this.#canvas.height = Math.round(this.element.clientHeight * devicePixelRatio);
    const pen = this.#canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(MARGIN.left, MARGIN.top);
    return Object.assign(pen, { font: `11px ${styles.fontFamily}`, lineJoin: "bevel" });
  }

  #fit(outlines) {
    const low = Math.min(...outlines.map((each) => Math.min(...each.low)));
    const high = Math.max(...outlines.map((each) => Math.max(...each.high)));
    const { fromZero, leastSpan } = this.#options;
    if (fromZero) return [0, Math.max(1.12 * high, leastSpan)];
    const half = Math.max(1.12 * (high - low), leastSpan) / 2;
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  }
}

function drawAxes({ pen, width, height, x, y, colour }, xTicks, yTicks) {
  pen.fillStyle = colour("rule");
  for (const [value] of yTicks) pen.fillRect(0, Math.round(y(value)), width, 1);
  for (const [value] of xTicks) pen.fillRect(Math.round(x(value)), height, 1, 5);
  pen.fillRect(0, height, width, 1);
  Object.assign(pen, { fillStyle: colour("faint"), textAlign: "right", textBaseline: "middle" });
  for (const [value, label] of yTicks) pen.fillText(label, -7, y(value));
  pen.textAlign = "center";
  for (const [value, label] of xTicks) {
    const furthest = width + MARGIN.right - pen.measureText(label).width / 2;
    pen.fillText(label, Math.min(x(value), furthest), height + 14);
  }
}

/** Upright bars that touch their neighbours: many times quicker than stroking a zigzag. */
function drawCrowdedLine({ pen, x, y }, { x: at, low, high }) {
  const width = Math.max(x(at[1] ?? at[0]) - x(at[0]), pen.lineWidth);
  at.forEach((middle, place) => {
    const top = y(Math.max(high[place], low[place - 1] ?? -Infinity));
    const bottom = y(Math.min(low[place], high[place - 1] ?? Infinity));
    pen.fillRect(x(middle) - width / 2, top - pen.lineWidth / 2, width, bottom - top + pen.lineWidth);
  });
}

function drawSeries(frame, series, seen) {
  const { pen, height, x, y, colour } = frame;
  const path = new Path2D();
  const last = seen.x.length - 1;
  const trace = (values, place) => path.lineTo(x(seen.x[place]), y(values[place]));
  pen.save();
  pen.strokeStyle = pen.fillStyle = colour(series.colour);
  pen.globalAlpha = series.opacity ?? 1;
  pen.lineWidth = series.width ?? 1.5;
  for (let place = 0; place <= last; place++) trace(seen.high, place);
  if (!series.y) {
    for (let place = last; place >= 0; place--) trace(seen.low, place);
    pen.fill(path);
  } else if (seen.isCrowded) {
    drawCrowdedLine(frame, seen);
  } else {
    pen.stroke(path);
  }
  if (series.isFilled) {
    const beneath = new Path2D();
    beneath.moveTo(x(seen.x[0]), height);
    seen.x.forEach((at, place) => beneath.lineTo(x(at), y(seen.low[place])));
    beneath.lineTo(x(seen.x[last]), height);
    pen.globalAlpha = 0.14;
    pen.fill(beneath);
  }
  pen.restore();
}

/** A stripe over the whole height, wide enough to see at any zoom. */
export function drawStripe({ pen, height, x, colour }, from, to, name, leastPx = 5) {
  pen.fillStyle = colour(name);
  pen.fillRect(x(from), 0, Math.max(x(to) - x(from), leastPx), height);
}

/** The band of two standard deviations about a mean, which holds 95 % of a belief. */
export function band(x, mean, sd, colour) {
  const edge = (sds) => Float64Array.from(sd, (each, place) => (mean?.[place] ?? 0) + sds * each);
  return { x, low: edge(-2), high: edge(2), colour, opacity: 0.22 };
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  document.querySelectorAll("canvas").forEach((each) => each.dispatchEvent(new Event("recolour")));
});
