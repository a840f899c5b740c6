// One ride's charts over time, with its worst stretches and the chosen second marked.

import { drawLevel, drawStripe } from "../charts/figure.js";
import { band, middles, running } from "../charts/series.js";
import { TimeAxis } from "../charts/time_axis.js";
import { button, el } from "../dom.js";
import { axisLabels } from "./words.js";

const AROUND_STRETCH_S = 15;
const HELP = "Drag to zoom. Click to choose a second. The worst stretches are shaded and numbered.";

export const MISC_CHART = {
  title: "Symptoms",
  unit: "MISC, from 0 to 10",
  height: 210,
  decimals: 1,
  yRange: [0, 10.4],
  over: (frame) => drawLevel(frame, 6, "Nausea begins"),
};
export const FMS_CHART = {
  title: "Sickness rating",
  unit: "FMS, from 0 to 20",
  height: 210,
  decimals: 1,
  fromZero: true,
  leastSpan: 10.4,
};

export class Timeline {
  #windows;
  #x;
  #time;
  #motion;
  #error;
  #axisButtons;
  #second = null;

  /** `element` holds what people feel, and `sensing` what the nerve reports, on one time axis. */
  constructor(result, { onAxis, onPick, onStep }) {
    const { summary, windows, rider } = result;
    [this.#windows, this.#x] = [windows, middles(windows)];
    const stretches = summary.worst_stretches;
    const under = (frame) => {
      stretches.forEach((each) => drawStripe(frame, each.start_s, each.end_s, "stretch"));
      drawRanks(frame, stretches);
      const edges = this.#second === null ? [] : [this.#second, this.#second + 1];
      edges.forEach((edge) => drawStripe(frame, edge, edge, "chosen", 1));
    };
    this.#time = new TimeAxis(summary.duration_s, { under, onPick, onStep });
    const { ratings } = rider;
    if (summary.vr) this.#addFms();
    if (!summary.vr || ratings.length) this.#addMisc(ratings);
    if (!summary.vr) this.#addShares();
    this.element = el(
      "section.card",
      { "aria-label": "Over time" },
      el("div.toolbar", {}, el("h3", {}, "Over time"), this.#time.controls),
      this.#time.element,
      el("p.note", {}, HELP),
    );

    const charts = el("div.time-axis");
    this.#motion = this.#time.add({ title: "Acceleration", unit: "m/s²", height: 170 }, charts);
    this.#error = this.#time.add(
      { title: "Estimate less input", unit: "m/s²", height: 96 },
      charts,
    );
    this.#time
      .add({ title: "Conflict", unit: "nats", height: 116, fromZero: true }, charts)
      .show([
        {
          x: this.#x,
          y: windows.conflict_nats,
          label: "Sensed against expected",
          colour: "conflict",
          isFilled: true,
        },
      ]);
    this.#axisButtons = Object.entries(axisLabels(result)).map(([axis, name]) =>
      button(name, () => onAxis(axis), { value: axis }),
    );
    const axes = el("div.joined", { role: "group", "aria-label": "Axis" }, this.#axisButtons);
    const title = "What the inner ear reports";
    const toolbar = el("div.toolbar", {}, el("h3", {}, title), axes);
    this.sensing = el("section.card", { "aria-label": title }, toolbar, charts);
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

  #addMisc(ratings) {
    const { x, y } = running(this.#windows, "misc");
    const [low, high] = ["low", "high"].map((edge) =>
      [0].concat(this.#windows.misc_interval[edge]),
    );
    const inOrder = [...ratings].sort((a, b) => a.time_s - b.time_s);
    const said = { x: inOrder.map((each) => each.time_s), y: inOrder.map((each) => each.misc) };
    this.#time
      .add(MISC_CHART)
      .show([
        { x, low, high, label: "90 % interval", colour: "symptoms", opacity: 0.16 },
        { x, y, label: "Median", colour: "symptoms", width: 2.5 },
        ...(ratings.length
          ? [{ ...said, label: "The rider's ratings", colour: "ink", isDots: true }]
          : []),
      ]);
  }

  #addShares() {
    const line = (column, label, colour) => ({
      ...running(this.#windows, column),
      label,
      colour,
      width: 2,
      isFilled: true,
    });
    this.#time
      .add({
        title: "Riders so far",
        unit: "%",
        height: 130,
        decimals: 1,
        fromZero: true,
        leastSpan: 1,
      })
      .show([
        line("nausea_percent", "With nausea", "nausea"),
        line("msi_percent", "Who vomited", "msi"),
      ]);
  }

  #addFms() {
    const [x, windows] = [this.#x, this.#windows];
    const fms = {
      ...running(windows, "fms"),
      label: "Mean of players",
      colour: "symptoms",
      width: 2.5,
      isFilled: true,
    };
    this.#time.add(FMS_CHART).show([fms]);
    const degrees = windows.angular_mismatch.map((radians) => (180 * radians) / Math.PI);
    const mismatch = (title, unit, leastSpan, y, colour) =>
      this.#time
        .add({ title, unit, leastSpan, height: 96, fromZero: true })
        .show([{ x, y, label: "Seen but not felt", colour, isFilled: true }]);
    mismatch("Turning", "deg/s", 10, degrees, "conflict");
    mismatch("Force", "m/s²", 1, windows.linear_mismatch, "ride-2");
  }
}

/** Number the stretches, but not where a worse one's number already stands. */
function drawRanks({ pen, x, colour }, stretches) {
  const taken = [];
  pen.fillStyle = colour("faint");
  stretches.forEach(({ start_s: from, end_s: to }, place) => {
    const at = x((from + to) / 2);
    if (taken.some((other) => Math.abs(other - at) < 10)) return;
    taken.push(at);
    pen.fillText(String(place + 1), at, 7);
  });
}
