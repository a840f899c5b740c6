// The finished rides, and which of them is on show.

import { button, el, fill, swatch } from "../dom.js";
import { comparison } from "./comparison.js";
import { rideView } from "./ride.js";
import { isOutdated } from "./words.js";

const COLOURS = 12; // --ride-0 and on, in style.css

export class Board {
  /** Whether the person picked the ride on show, so that others should arrive quietly. */
  isBeingRead = false;
  #rides = [];
  #shown = null; // a ride, or null for the comparison
  #tabs = el("nav.tabs", { "aria-label": "Rides" });
  #view = el("div.view");
  #comparisonActions;

  constructor(element, comparisonActions = () => null) {
    this.#comparisonActions = comparisonActions;
    element.append(this.#tabs, this.#view);
  }

  /** Rides stand in the order of their `number`, whichever finishes first. */
  add(...rides) {
    for (const ride of rides) ride.colour = `ride-${ride.number % COLOURS}`;
    this.#rides = [...this.#rides, ...rides].sort((a, b) => a.number - b.number);
    this.#showTabs();
  }

  remove(ride) {
    this.#rides = this.#rides.filter((other) => other !== ride);
    if (this.#shown === ride) this.isBeingRead = false;
    this.show(this.#shown === ride ? null : this.#shown);
  }

  /** One ride, or with null all of them. */
  show(ride) {
    const rides = this.#rides.filter((each) => !isOutdated(each));
    const alone = ride ?? rides[0] ?? this.#rides[0];
    this.#shown = ride;
    this.#showTabs();
    if (ride || rides.length < 2) fill(this.#view, alone && rideView(alone));
    else fill(this.#view, comparison(rides, (each) => this.#pick(each), this.#comparisonActions(rides)));
  }

  /** Show it, and take the keyboard there. */
  open(ride) {
    this.show(ride);
    this.#view.querySelector("h2")?.focus({ preventScroll: true });
  }

  #pick(ride) {
    this.isBeingRead = ride !== null;
    this.open(ride);
  }

  #showTabs() {
    const tab = (label, target) =>
      button(label, () => this.#pick(target), { "aria-current": target === this.#shown });
    const named = (each) => tab([swatch(each.colour), el("bdi", {}, each.name)], each);
    fill(this.#tabs, this.#rides.length > 1 && [tab("Side by side", null), this.#rides.map(named)]);
  }
}
