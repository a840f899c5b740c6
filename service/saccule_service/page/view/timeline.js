// One ride's charts over time, with its worst stretches and the chosen second marked.

import { drawStripe } from "../charts/figure.js";
import { band, middles, running } from "../charts/series.js";
import { TimeAxis } from "../charts/time_axis.js";
import { button, el } from "../dom.js";
import { AXIS_NAMES } from "../format.js";

const AROUND_STRETCH_S = 15;

export class Timeline {
  #windows;
  #x;
  #time;
  #motion;
  #error;
  #axisButtons;
  #second = null;

  constructor({ summary, windows }, { onAxis, onPick, onStep }) {
    [this.#windows, this.#x] = [windows, middles(windows)];
    const stretches = summary.worst_stretches;
    const under = (frame) => {
      stretches.forEach((each) => drawStripe(frame, each.start_s, each.end_s, "stretch"));
      const edges = this.#second === null ? [] : [this.#second, this.#second + 1];
      edges.forEach((edge) => drawStripe(frame, edge, edge, "chosen", 1));
    };
    this.#time = new TimeAxis(summary.duration_s, { under, onPick, onStep });
    this.#motion = this.#time.add({ title: "Acceleration", unit: "m/s²", height: 170 });
    this.#error = this.#time.add({ title: "Estimate less input", unit: "m/s²", height: 96 });
    this.#addSickness((frame) => drawRanks(frame, stretches));
    this.#axisButtons = Object.entries(AXIS_NAMES).map(([axis, name]) =>
      button(name, () => onAxis(axis), { value: axis }),
    );
    const axes = el("div.joined", { role: "group", "aria-label": "Axis" }, this.#axisButtons);
    this.element = el(
      "section.card",
      { "aria-label": "Over time" },
      el("div.toolbar", {}, el("h3", {}, "Over time"), axes, this.#time.controls),
      this.#time.element,
      el("p.note", {}, "Drag to zoom. Click to choose a second. The worst stretches are shaded."),
    );
  }

  showAxis(axis) {
    const x = this.#x;
    const [input, estimate, sd] = ["input_acceleration", "acceleration", "posterior_sd"].map(
      (column) => this.#windows[column][axis],
    );
    this.#motion.show([
      { x, y: input, label: "Input", colour: "input", width: 3.5 },
      { ...band(x, estimate, sd, "estimate"), label: "Posterior ± 2 sd" },
      { x, y: estimate, label: "Estimate from spikes", colour: "estimate", width: 1.25 },
    ]);
    const error = Float64Array.from(estimate, (value, place) => value - input[place]);
    this.#error.show([
      { ...band(x, null, sd, "estimate"), label: "Posterior ± 2 sd" },
      { x, y: error, label: "Difference", colour: "estimate", width: 1, opacity: 0.75 },
    ]);
    for (const each of this.#axisButtons) each.setAttribute("aria-pressed", each.value === axis);
    this.#time.refresh();
  }

  showSecond(second) {
    this.#second = second;
    this.#time.lookAt(second + 0.5);
  }

  showStretch({ start_s: from, end_s: to }) {
    this.#time.show(from - AROUND_STRETCH_S, to + AROUND_STRETCH_S);
    this.#time.element.focus();
  }

  #addSickness(over) {
    const [x, windows] = [this.#x, this.#windows];
    const add = (title, unit, series, more) =>
      this.#time.add({ title, unit, height: 116, fromZero: true, ...more }).show(series);
    if (windows.linear_mismatch?.length) {
      add("Seen less felt", "m/s², rad/s", [
        { x, y: windows.linear_mismatch, label: "Force", colour: "ride-3" },
        { x, y: windows.angular_mismatch, label: "Turning", colour: "ride-2" },
      ]);
    }
    const conflict = { x, y: windows.conflict_nats, colour: "conflict", isFilled: true };
    add("Conflict", "nats", [{ ...conflict, label: "Sensed against expected" }], { over });
    const msi = [
      { ...running(windows, "current_msi_percent"), label: "With recovery", colour: "input" },
      { ...running(windows, "msi_percent"), label: "So far", colour: "msi", width: 2, isFilled: true },
    ];
    add("MSI", "%", msi, { leastSpan: 0.1 });
  }
}

/** Number the stretches, but not where a worse one's number already stands. */
function drawRanks({ pen, x, colour }, stretches) {
  const taken = [];
  pen.fillStyle = colour("ink");
  stretches.forEach(({ start_s: from, end_s: to }, place) => {
    const at = x((from + to) / 2);
    if (taken.some((other) => Math.abs(other - at) < 10)) return;
    taken.push(at);
    pen.fillText(String(place + 1), at, 7);
  });
}
