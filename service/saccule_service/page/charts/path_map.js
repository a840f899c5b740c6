// A VR camera's path from above, coloured by FMS. The world's x is up, and its y left.

import { el, svg } from "../dom.js";
import { nearestPlace, worstSecond } from "./series.js";

const [SIDE, MARGIN] = [400, 30];
// The bounds of the comfort classes, each with a colour in style.css. All maps share them.
const STOPS_FMS = [0, 2, 5, 10];
const TOP_FMS = STOPS_FMS.at(-1);
const SHADES_PER_FMS = 4;
const LEAST_SPAN_M = 0.5;

function shade(fms) {
  const next = Math.max(
    STOPS_FMS.findIndex((stop) => stop >= fms),
    1,
  );
  const [from, to] = [STOPS_FMS[next - 1], STOPS_FMS[next]];
  return `color-mix(in oklch, var(--fms-${from}), var(--fms-${to}) ${(100 * (fms - from)) / (to - from)}%)`;
}

function ends(values) {
  return [Math.min, Math.max].map((pick) => values.reduce((kept, value) => pick(kept, value)));
}

/** The longer side, in m, of the box that holds the path. It is 0 for one that goes nowhere. */
export function pathSpan({ camera_position: path }) {
  if (!path?.x.length) return 0;
  const span = Math.max(...[path.x, path.y].map(ends).map(([low, high]) => high - low));
  return span < LEAST_SPAN_M ? 0 : span;
}

/** One line for each shade, with the worst on top. */
function lines(points, fms) {
  const byShade = Array.from({ length: SHADES_PER_FMS * TOP_FMS + 1 }, () => []);
  points.forEach((point, place) => {
    byShade[Math.round(SHADES_PER_FMS * Math.min(fms[place], TOP_FMS))].push(
      `M${points[place - 1] ?? point}L${point}`,
    );
  });
  return byShade.map((steps, place) =>
    svg("path.way", { d: steps.join(""), style: { stroke: shade(place / SHADES_PER_FMS) } }),
  );
}

function ruler(span) {
  const power = 10 ** Math.floor(Math.log10(span / 3));
  const metres = [5, 2, 1].map((factor) => factor * power).find((each) => each <= span / 3);
  const length = (metres / span) * (SIDE - 2 * MARGIN);
  return [
    svg("path.ruler", { d: `M10 ${SIDE - 14}v4h${length}v-4` }),
    svg("text", { x: 16 + length, y: SIDE - 8 }, `${Number(metres.toPrecision(1))} m`),
  ];
}

export function fmsKey() {
  const sample = (fms) => {
    const patch = el("span.swatch", { style: { background: shade(fms) } });
    return el("span", {}, patch, fms < TOP_FMS ? `${fms}` : `${fms} or more`);
  };
  return el("p.note.fms-key", {}, "FMS", [0, 1, 2, 3, 5, TOP_FMS].map(sample));
}

export class PathMap {
  #ends;
  #points;
  #here = svg("circle.here", { r: 0 });

  /** `onPick(seconds)` hears a click. */
  constructor({ name, result: { summary, windows } }, span, onPick) {
    const { x: forward, y: left } = windows.camera_position;
    const onScreen = (values) => {
      const [low, high] = ends(values);
      const scale = (SIDE - 2 * MARGIN) / span;
      return values.map((value) =>
        Number((SIDE / 2 - scale * (value - (low + high) / 2)).toFixed(1)),
      );
    };
    const down = onScreen(forward);
    [this.#ends, this.#points] = [
      windows.end_s,
      onScreen(left).map((x, place) => [x, down[place]]),
    ];
    const pin = (seconds, label) =>
      svg(
        "g.pin",
        { transform: `translate(${this.#at(seconds)})` },
        svg("circle", { r: 9 }),
        svg("text", {}, label),
      );
    const pins = summary.worst_stretches.map((each, rank) =>
      pin(worstSecond(windows, each) + 1, `${rank + 1}`),
    );
    this.element = svg(
      "svg.map",
      {
        viewBox: `0 0 ${SIDE} ${SIDE}`,
        role: "img",
        "aria-label": `The path of ${name}, from above`,
      },
      lines(this.#points, windows.fms),
      svg(
        "g.origin",
        { transform: `translate(${this.#points[0]})` },
        svg("circle", { r: 5 }),
        svg("text", { y: 20 }, "Start"),
      ),
      pins.reverse(),
      this.#here,
      ruler(span),
    );
    this.element.onclick = ({ clientX, clientY }) => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
        this.element.getScreenCTM().inverse(),
      );
      const away = this.#points.map((point) => Math.hypot(point[0] - x, point[1] - y));
      const nearest = away.indexOf(ends(away)[0]);
      onPick(this.#ends[nearest - 1] ?? 0);
    };
  }

  showSecond(second) {
    const [cx, cy] = this.#at(second + 1);
    Object.entries({ cx, cy, r: 13 }).forEach((entry) => this.#here.setAttribute(...entry));
  }

  #at(seconds) {
    return this.#points[nearestPlace(this.#ends, seconds)];
  }
}
