// Figures that share one time axis, which zooms by mouse, touch and keyboard.

import { button, el } from "../dom.js";
import { clock } from "../format.js";
import { Figure } from "./figure.js";

const SHORTEST_VIEW_S = 2;
const LEAST_DRAG_PX = 6;

export class TimeAxis {
  /** The time that zooming closes in on, and that the keys read when no pointer is there. */
  focus = null;
  #figures = [];
  #duration;
  #hooks;
  #shown = el("output.shown", { "aria-label": "Time in view" });

  /** `onPick(seconds)` hears clicks, `onStep(seconds)` the arrow keys; `under` is Figure's. */
  constructor(duration, hooks = {}) {
    [this.#duration, this.#hooks] = [duration, hooks];
    const help = "Plus and minus zoom, 0 shows all, and the arrow keys move.";
    this.element = el("div.time-axis", {
      tabIndex: 0,
      role: "group",
      "aria-label": `Charts over time. ${help}`,
      onkeydown: (event) => this.#press(event),
    });
    const tool = (sign, name, act) => button(sign, act, { "aria-label": name, title: name });
    const tools = [
      tool("←", "Earlier", () => this.pan(-0.5)),
      tool("−", "Zoom out", () => this.zoom(2)),
      tool("+", "Zoom in", () => this.zoom(0.5)),
      tool("→", "Later", () => this.pan(0.5)),
      button("Show all", () => this.show(0, duration)),
    ];
    this.controls = el("div.zoom", {}, this.#shown, el("div.joined", {}, tools));
    this.show(0, duration);
  }

  add(options, into = this.element) {
    const range = () => [this.from, this.to];
    const figure = new Figure({ range, under: this.#hooks.under, ...options });
    figure.pointer = figure.area.appendChild(el("div.pointer", { hidden: true }));
    this.#follow(figure);
    this.#figures.push(figure);
    into.append(figure.element);
    return figure;
  }

  show(from, to) {
    const span = Math.min(Math.max(to - from, SHORTEST_VIEW_S), this.#duration);
    this.from = Math.min(Math.max((from + to - span) / 2, 0), this.#duration - span);
    this.to = this.from + span;
    this.#shown.value = `${clock(this.from)} to ${clock(this.to)}`;
    this.refresh();
  }

  zoom(factor, about = this.#inView(this.focus) ? this.focus : (this.from + this.to) / 2) {
    const scale = Math.max(factor, Math.min(SHORTEST_VIEW_S / (this.to - this.from), 1));
    this.show(about + (this.from - about) * scale, about + (this.to - about) * scale);
  }

  pan(views) {
    const by = views * (this.to - this.from);
    this.show(this.from + by, this.to + by);
  }

  /** Set the focus, and bring it into view. */
  lookAt(seconds) {
    this.focus = seconds;
    if (this.#inView(seconds)) this.refresh();
    else this.pan((seconds - this.from) / (this.to - this.from) - 0.5);
  }

  refresh() {
    this.#figures.forEach((figure) => figure.redraw());
    this.#point(null);
  }

  #inView(seconds) {
    return seconds !== null && seconds >= this.from && seconds <= this.to;
  }

  /** Mark a time, or a stretch that is being dragged over, on every figure. */
  #point(at, other = at) {
    const across = (seconds) => `${(100 * seconds) / (this.to - this.from)}%`;
    for (const figure of this.#figures) {
      figure.read(at ?? this.focus);
      figure.pointer.hidden = at === null;
      figure.pointer.style.left = across(Math.min(at, other) - this.from);
      figure.pointer.style.width = across(Math.abs(at - other));
    }
  }

  #follow(figure) {
    let pressed = null;
    const forget = () => {
      pressed = null;
      this.#point(null);
    };
    Object.assign(figure.area, {
      onpointerdown: (event) => {
        if (event.button) return;
        pressed = event;
        figure.area.setPointerCapture(event.pointerId);
      },
      onpointermove: (event) => this.#point(figure.xAt(event), figure.xAt(pressed ?? event)),
      onpointerup: (event) => {
        if (!pressed) return;
        const ends = [figure.xAt(pressed), figure.xAt(event)];
        const isDrag = Math.abs(event.clientX - pressed.clientX) >= LEAST_DRAG_PX;
        forget();
        if (isDrag) this.show(Math.min(...ends), Math.max(...ends));
        else this.#hooks.onPick?.(ends[0]);
      },
      onpointerleave: forget,
      onpointercancel: forget,
      ondblclick: () => this.show(0, this.#duration),
      onwheel: (event) => {
        if (!event.ctrlKey) return; // a pinch on a trackpad sets it too; a plain wheel scrolls
        event.preventDefault();
        this.zoom(2 ** Math.min(Math.max(event.deltaY / 100, -1), 1), figure.xAt(event));
      },
    });
  }

  #press(event) {
    const move = (way) => {
      if (this.#hooks.onStep && !event.shiftKey) this.#hooks.onStep(way);
      else this.pan(way / 2);
    };
    const act = {
      "+": () => this.zoom(0.5),
      "=": () => this.zoom(0.5),
      "-": () => this.zoom(2),
      0: () => this.show(0, this.#duration),
      ArrowLeft: () => move(-1),
      ArrowRight: () => move(1),
    }[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }
}
