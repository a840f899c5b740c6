// A ride's path from above, coloured by the dose that each second adds. It has no map tiles.

import { el, svg } from "../dom.js";
import { extent, nearestPlace } from "./series.js";

const [SIDE, MARGIN] = [400, 30];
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
  return { span: Math.max(...paths.map(({ span }) => span)), topNats: Number(top.toPrecision(2)) };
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

function ruler(span) {
  const power = 10 ** Math.floor(Math.log10(span / 3));
  const metres = [5, 2, 1].map((factor) => factor * power).find((each) => each <= span / 3);
  const length = (metres / span) * (SIDE - 2 * MARGIN);
  const label = metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${metres / 1000} km`;
  return [
    svg("path.ruler", { d: `M10 ${SIDE - 14}v4h${length}v-4` }),
    svg("text", { x: 16 + length, y: SIDE - 8 }, label),
  ];
}

/** A numbered mark stands beside its place, so that it does not hide the colour there. */
function pin([x, y], label, taken) {
  const spots = [1, 3, 5, 7, 0, 2, 4, 6].map((eighth) =>
    [Math.sin, Math.cos].map((part) => 20 * part((eighth * Math.PI) / 4)),
  );
  const isFree = ([right, up]) => taken.every((at) => Math.hypot(at[0] - x - right, at[1] - y + up) > 19);
  const [right, up] = spots.find(isFree) ?? spots[0];
  taken.push([x + right, y - up]);
  const mark = svg("g", { transform: `translate(${right},${-up})` }, svg("circle", { r: 9 }), svg("text", {}, label));
  return svg("g.pin", { transform: `translate(${x},${y})` }, svg("path", { d: `M0 0L${right} ${-up}` }), mark);
}

export class PathMap {
  #times;
  #points;
  #here = svg("circle.here", { r: 0 });

  /** `onPick(seconds)` hears a click on the path, and `onStretch(stretch)` one on a number. */
  constructor({ name, result: { summary, windows } }, path, { span, topNats }, onPick, onStretch = onPick) {
    const perMetre = (SIDE - 2 * MARGIN) / span;
    const onScreen = (point) =>
      point?.map((metres, axis) => {
        const fromMiddle = metres - (path.box[axis][0] + path.box[axis][1]) / 2;
        return Number((SIDE / 2 + (axis ? -perMetre : perMetre) * fromMiddle).toFixed(1));
      });
    [this.#times, this.#points] = [[0, ...windows.end_s], path.points.map(onScreen)];
    const taken = [];
    const pins = summary.worst_stretches.flatMap((stretch, rank) => {
      const at = stretch.place ? onScreen(path.project(stretch.place)) : this.#at((stretch.start_s + stretch.end_s) / 2);
      const onclick = (event) => (event.stopPropagation(), onStretch(stretch));
      return at ? Object.assign(pin(at, `${rank + 1}`, taken), { onclick }) : [];
    });
    this.element = svg(
      "svg.map",
      { viewBox: `0 0 ${SIDE} ${SIDE}`, role: "img", "aria-label": `The path of ${name}, from above` },
      lines(this.#points, path.dose, topNats),
      svg(
        "g.origin",
        { transform: `translate(${this.#points[0]})` },
        svg("circle", { r: 5 }),
        svg("text", { y: 16 }, "Start"),
      ),
      this.#here,
      pins.reverse(),
      ruler(span),
      path.isOnGlobe && svg("text", { x: SIDE - 32, y: SIDE - 8 }, "↑ N"),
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
