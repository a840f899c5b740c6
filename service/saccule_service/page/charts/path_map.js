// A ride's path from above, coloured by the dose that each second adds. It has no map tiles.

import { el, svg } from "../dom.js";
import { extent, nearestPlace } from "./series.js";

const [SIDE, MARGIN] = [400, 36];
const PIN = { radius: 9, reaches: [20, 32], directions: 12, clearance: 20 };
const COLOURS = 4; // --dose-0 and on, in style.css
const SHADES = 24;
const LEAST_SPAN_M = 0.5;
const LEAST_TOP_NATS = 0.1; // so that a calm ride does not get the colour of a rough one
const TOP_QUANTILE = 0.98; // so that one jolt does not wash out the rest
const METRES_PER_DEG = 111_195;

/** A function from a place to metres [right, up], near `origin`. North is up, or in VR forward. */
function projection(origin, isVirtual) {
  if (!("latitude_deg" in origin)) return ({ x, y }) => (isVirtual ? [-y, x] : [x, y]);
  const shrink = Math.cos((origin.latitude_deg * Math.PI) / 180);
  return ({ latitude_deg: latitude, longitude_deg: longitude }) => [
    METRES_PER_DEG * shrink * (((longitude - origin.longitude_deg + 540) % 360) - 180),
    METRES_PER_DEG * (latitude - origin.latitude_deg),
  ];
}

/** The path to draw, or null if the ride has none or goes nowhere. A window with no fix is null. */
export function pathOf({ summary, windows, start_place: start }) {
  const { x, y } = windows.camera_position ?? {}; // all that an earlier release stored
  const columns = Object.entries(windows.place ?? (x?.length ? { x, y } : {}));
  if (!columns.length) return null;
  const places = windows.end_s.map((_, row) =>
    columns[0][1][row] === null ? null : Object.fromEntries(columns.map(([name, all]) => [name, all[row]])),
  );
  const origin = start ?? places.find(Boolean);
  if (!origin) return null;
  const project = projection(origin, Boolean(summary.vr));
  const points = [origin, ...places].map((place) => place && project(place));
  const box = [0, 1].map((axis) => extent(points.filter(Boolean).map((point) => point[axis])));
  const span = Math.max(...box.map(([low, high]) => high - low));
  const dose = windows.conflict_nats;
  return span < LEAST_SPAN_M ? null : { points, box, span, dose, project, isOnGlobe: "latitude_deg" in origin };
}

/** One scale of length and one of colour for paths that stand side by side. */
export function sharedScale(paths) {
  const doses = Float64Array.from(paths.flatMap(({ dose }) => dose)).sort();
  const top = Math.max(doses[Math.floor(TOP_QUANTILE * (doses.length - 1))], LEAST_TOP_NATS);
  const span = Math.max(...paths.map((each) => each.span));
  const tallest = Math.max(...paths.map(({ box: [, [low, high]] }) => high - low));
  const height = Math.round(2 * MARGIN + (SIDE - 2 * MARGIN) * Math.max(tallest / span, 0.4));
  return { span, height, topNats: Number(top.toPrecision(2)) };
}

function shade(fraction) {
  const along = fraction * (COLOURS - 1);
  const from = Math.min(Math.floor(along), COLOURS - 2);
  return `color-mix(in oklch, var(--dose-${from}), var(--dose-${from + 1}) ${100 * (along - from)}%)`;
}

export function doseKey({ topNats }) {
  const sample = (fraction) => {
    const patch = el("span.swatch", { style: { background: shade(fraction) } });
    return el("span", {}, patch, `${Number((fraction * topNats).toPrecision(2))}`, fraction === 1 && " or more");
  };
  return el("p.note.dose-key", {}, el("span", {}, "Dose per second, in nats"), [0, 1 / 3, 2 / 3, 1].map(sample));
}

/** One line for each shade, with the worst on top. */
function lines(points, dose, topNats) {
  const byShade = Array.from({ length: SHADES + 1 }, () => new Set());
  dose.forEach((nats, row) => {
    const [from, to] = [points[row], points[row + 1]];
    if (to) byShade[Math.round(SHADES * Math.min(nats / topNats, 1))].add(`M${from ?? to}L${to}`);
  });
  return byShade.map((steps, place) =>
    svg("path.way", { d: [...steps].join(""), style: { stroke: shade(place / SHADES) } }),
  );
}

function ruler(span, height) {
  const power = 10 ** Math.floor(Math.log10(span / 3));
  const metres = [5, 2, 1].map((factor) => factor * power).find((each) => each <= span / 3);
  const length = (metres / span) * (SIDE - 2 * MARGIN);
  const label = metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${metres / 1000} km`;
  return [
    svg("path.ruler", { d: `M10 ${height - 14}v4h${length}v-4` }),
    svg("text", { x: 16 + length, y: height - 8 }, label),
  ];
}

/** The spot near a place that has the most room, so that a number hides neither the path nor another. */
function spotBeside([x, y], path, pins) {
  const near = path.filter((at) => at && Math.hypot(at[0] - x, at[1] - y) < 3 * PIN.clearance);
  const gap = (spot, others) =>
    others.reduce((least, at) => Math.min(least, Math.hypot(at[0] - spot[0], at[1] - spot[1])), Infinity);
  const spots = PIN.reaches.flatMap((reach) =>
    Array.from({ length: PIN.directions }, (_, step) => {
      const angle = (2 * Math.PI * step) / PIN.directions;
      return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
    }),
  );
  const room = spots.map((spot) => Math.min(gap(spot, near) + 4, gap(spot, pins), PIN.clearance));
  return spots[room.indexOf(Math.max(...room))];
}

function pin(place, spot, label) {
  const mark = svg("g", { transform: `translate(${spot})` }, svg("circle", { r: PIN.radius }), svg("text", {}, label));
  return svg("g.pin", {}, svg("path", { d: `M${place}L${spot}` }), mark);
}

export class PathMap {
  #times;
  #points;
  #here = svg("circle.here", { r: 0 });

  /** `onPick(seconds)` hears a click on the path, and `onStretch(stretch)` one on a number. */
  constructor({ name, result: { summary, windows } }, path, { span, height, topNats }, onPick, onStretch = onPick) {
    const perMetre = (SIDE - 2 * MARGIN) / span;
    const onScreen = (point) =>
      point?.map((metres, axis) => {
        const fromMiddle = metres - (path.box[axis][0] + path.box[axis][1]) / 2;
        return Number((axis ? height / 2 - perMetre * fromMiddle : SIDE / 2 + perMetre * fromMiddle).toFixed(1));
      });
    [this.#times, this.#points] = [[0, ...windows.end_s], path.points.map(onScreen)];
    const taken = [[this.#points[0][0], this.#points[0][1] + 16]]; // by the word "Start"
    const pins = summary.worst_stretches.flatMap((stretch, rank) => {
      const at = stretch.place ? onScreen(path.project(stretch.place)) : this.#at((stretch.start_s + stretch.end_s) / 2);
      const onclick = (event) => (event.stopPropagation(), onStretch(stretch));
      if (!at) return [];
      taken.push(spotBeside(at, this.#points, taken));
      return Object.assign(pin(at, taken.at(-1), `${rank + 1}`), { onclick });
    });
    this.element = svg(
      "svg.map",
      { viewBox: `0 0 ${SIDE} ${height}`, role: "img", "aria-label": `The path of ${name}, from above` },
      lines(this.#points, path.dose, topNats),
      svg(
        "g.origin",
        { transform: `translate(${this.#points[0]})` },
        svg("circle", { r: 5 }),
        svg("text", { y: 16 }, "Start"),
      ),
      this.#here,
      pins.reverse(),
      ruler(span, height),
      path.isOnGlobe && svg("text", { x: SIDE - 32, y: height - 8 }, "↑ N"),
    );
    this.element.onclick = ({ clientX, clientY }) => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.element.getScreenCTM().inverse());
      const away = this.#points.map((point) => (point ? Math.hypot(point[0] - x, point[1] - y) : Infinity));
      onPick(this.#times[away.indexOf(extent(away)[0]) - 1] ?? 0);
    };
  }

  showSecond(second) {
    const point = this.#at(second + 1);
    const [cx, cy] = point ?? [0, 0];
    Object.entries({ cx, cy, r: point ? 8 : 0 }).forEach((entry) => this.#here.setAttribute(...entry));
  }

  #at(seconds) {
    return this.#points[nearestPlace(this.#times, seconds)];
  }
}
