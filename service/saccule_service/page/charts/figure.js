// A plot under its title and its key.

import { el, fill, swatch } from "../dom.js";
import { figure } from "../format.js";
import { nearestPlace } from "./outline.js";
import { Plot } from "./plot.js";

export class Figure {
  #key = el("span.key");
  #readouts = [];

  constructor({ title, unit, ...options }) {
    this.plot = new Plot({ label: `${title}, ${unit}`, ...options });
    const heading = el("span.title", {}, title, " ", el("span.unit", {}, unit));
    this.element = el("figure", {}, el("figcaption", {}, heading, this.#key), this.plot.element);
  }

  /** Series with a `label` appear in the key. */
  show(series) {
    this.plot.series = series;
    this.#readouts = series.filter((each) => each.label).map((each) => [each, el("b")]);
    const entry = ([{ colour, opacity, label }, value]) =>
      el("span", {}, swatch(colour, opacity), el("bdi", {}, label), value);
    fill(this.#key, this.#readouts.map(entry));
    this.plot.redraw();
    return this;
  }

  /** Put each line's value at this x in the key. */
  read(at) {
    for (const [{ x, y }, value] of this.#readouts) {
      const lastStep = x.at(-1) - (x.at(-2) ?? 0);
      const hasValue = y && at !== null && at <= x.at(-1) + lastStep;
      value.textContent = hasValue ? figure(y[nearestPlace(x, at)]) : "";
    }
  }
}
