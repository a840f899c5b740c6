// Choose a second, and fetch what happened inside it.

import { button, el, field, fill } from "../dom.js";
import { clock } from "../format.js";
import { spikes } from "./spikes.js";
import { axisLabels } from "./words.js";

const SETTLE_MS = 150; // a held arrow key asks for only the second that it stops at
const ROWS_NOTE = "Each row is an afferent, in order of its tuning to the chosen axis.";

export class Moment {
  #ride;
  #axis;
  #detail = null;
  #asking = new AbortController();
  #title = el("h3");
  #slider;
  #status = el("p.note", { role: "status" });
  #body = el("div.moment");

  constructor(ride, lastSecond, onPick) {
    this.#ride = ride;
    this.#slider = el("input", { type: "range", min: 0, max: lastSecond });
    this.#slider.oninput = () => onPick(this.#slider.valueAsNumber);
    const held = ride.heldSeconds?.map((second) => button(clock(second), () => onPick(second)));
    this.element = el(
      "section.card",
      { "aria-label": "Inside one second" },
      el("div.toolbar", {}, this.#title, field("Second", this.#slider)),
      held?.length > 0 && el("p.note.held", {}, "This report holds only these seconds:", held),
      this.#body,
      this.#status,
    );
  }

  showAxis(axis) {
    this.#axis = axis;
    fill(this.#body, this.#detail && spikes(this.#detail, axis, axisLabels(this.#ride.result)[axis]));
  }

  async showSecond(second) {
    this.#slider.value = second;
    this.#slider.setAttribute("aria-valuetext", clock(second));
    this.#title.textContent = `Inside the second from ${clock(second)}`;
    this.#status.textContent = "Fetching the spikes…";
    this.#body.setAttribute("aria-busy", true);
    this.#asking.abort();
    const { signal } = (this.#asking = new AbortController());
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    if (signal.aborted) return;
    let [detail, message] = [null, ROWS_NOTE];
    try {
      detail = await this.#ride.detail(second, signal);
    } catch (error) {
      message = error.message;
    }
    if (signal.aborted) return;
    [this.#detail, this.#status.textContent] = [detail, message];
    this.#body.setAttribute("aria-busy", false);
    this.showAxis(this.#axis);
  }
}
