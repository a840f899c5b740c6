// The finished rides, and which of them is on show.

import { rideColour } from "../charts/series.js";
import { button, el, fill, swatch } from "../dom.js";
import { comparisonView } from "./comparison.js";
import { rideView } from "./ride.js";
import { isOutdated } from "./words.js";

const MOST_TABS = 5;

export class Board {
  /** Whether the person picked the ride on show, so that others should arrive quietly. */
  isBeingRead = false;
  #rides = [];
  #shown = null; // a ride, or null for the comparison
  #tabs = el("nav.tabs", { "aria-label": "Rides" });
  #view = el("div.view");
  #hooks;
  #isAsking = false;
  #isStale = false; // whether the rides changed while the server was asked
  #wantsFocus = false;

  /** `compare(rides)` gives the engine's comparison, and `actions(rides)` controls to go with it. */
  constructor(element, hooks) {
    this.#hooks = hooks;
    element.append(this.#tabs, this.#view);
  }

  /** Rides stand in the order of their `number`, whichever finishes first. */
  add(...rides) {
    for (const ride of rides) ride.colour = rideColour(ride.number);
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
    this.#shown = ride;
    this.#showTabs();
    if (this.#isComparing()) return this.#compare();
    const alone = ride ?? this.#comparable()[0] ?? this.#rides[0];
    this.#fill(alone && rideView(alone));
  }

  /** Show it, and take the keyboard there. */
  open(ride) {
    this.#wantsFocus = true;
    this.show(ride);
  }

  /** Ask for the comparison again, if it is on show. */
  refresh() {
    if (this.#isComparing()) this.#compare();
  }

  #comparable() {
    return this.#rides.filter((each) => !isOutdated(each));
  }

  #isComparing() {
    return !this.#shown && this.#comparable().length > 1;
  }

  /** One request at a time, however fast the rides arrive. */
  async #compare() {
    this.#isStale = true;
    this.#view.ariaBusy = true;
    if (this.#isAsking) return;
    this.#isAsking = true;
    while (this.#isStale && this.#isComparing()) {
      this.#isStale = false;
      const rides = this.#comparable();
      const { answer, error } = await this.#hooks.compare(rides).then(
        (answer) => ({ answer }),
        (error) => ({ error }),
      );
      if (this.#isStale || !this.#isComparing()) continue;
      this.#isAsking = false;
      if (error) return this.#fill(this.#failure(error));
      return this.#fill(comparisonView(rides, answer, (each) => this.#pick(each), this.#hooks.actions?.(rides)));
    }
    this.#isAsking = false;
  }

  #failure({ message }) {
    const alert = el("p.problem", { role: "alert" }, `The rides could not be compared. ${message}`);
    return el("section.card", {}, alert, button("Try again", () => this.refresh()));
  }

  #fill(content) {
    fill(this.#view, content).ariaBusy = false;
    if (this.#wantsFocus) this.#view.querySelector("h2")?.focus({ preventScroll: true });
    this.#wantsFocus = false;
  }

  #pick(ride) {
    this.isBeingRead = ride !== null;
    this.open(ride);
    if (this.#tabs.getBoundingClientRect().top < 0) this.#tabs.scrollIntoView();
  }

  #showTabs() {
    const tab = (label, target) =>
      button(label, () => this.#pick(target), { "aria-current": target === this.#shown });
    const named = (each) => tab([swatch(each.colour), el("bdi", {}, each.name)], each);
    const rides = this.#rides.length > MOST_TABS ? this.#menu() : this.#rides.map(named);
    fill(this.#tabs, this.#rides.length > 1 && [tab("Side by side", null), rides]);
  }

  #menu() {
    const option = (ride) => el("option", { selected: ride === this.#shown }, ride.name);
    const onchange = ({ target }) => this.#pick(this.#rides[target.selectedIndex - 1] ?? null);
    const blank = el("option", {}, `Open one of ${this.#rides.length} rides`);
    return el("select", { "aria-label": "Ride", onchange }, blank, this.#rides.map(option));
  }
}
