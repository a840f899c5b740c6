// A ride on its way to a result: its progress, and what to do if it fails.

import { button, el, fill, prose } from "../dom.js";
import { share } from "../format.js";
import { Problem, forget, poll, submit } from "./api.js";
import { fleetChoice } from "./fleet.js";
import { readingForm } from "./reading_form.js";
import { redeclared } from "./sources.js";

export class Job {
  element = el("section.card.job");
  #stopping = new AbortController();
  #status = el("span.note");
  #bar = el("progress", { max: 1 });
  #hooks;

  /**
   * A job has a `source` to send, or the `id` of a prediction that a link names. With a
   * `rider` of its own, it does not take the one in the page's options.
   * The hooks are `options()`, `begin(rides)`, `onId()`, `onRetry(job)`, `onResult(job, result)`
   * and `onClose(job)`.
   */
  constructor({ name, source = null, id = null, rider = null }, hooks) {
    Object.assign(this, { name, source, id, rider, columns: {} });
    this.#hooks = hooks;
    this.#bar.setAttribute("aria-label", `Progress of ${name}`);
    this.showWaiting();
  }

  showWaiting() {
    this.#show("Cancel", this.#status, this.#bar);
    this.#report("Waiting");
  }

  async run() {
    const { signal } = this.#stopping;
    const options = { signal, onWait: (words) => this.#report(words) };
    try {
      if (!this.id) {
        const onSent = (sent) => this.#report(`Sending, ${share(sent)}`, sent);
        this.sent = { ...this.#hooks.options(), ...(this.rider && { rider: this.rider }) };
        this.id = (await submit(this.source.body(this.sent), { ...options, onSent })).id;
        this.#hooks.onId();
      }
      const result = await this.#follow(options);
      this.element.remove();
      this.#hooks.onResult(this, result);
    } catch (error) {
      if (!signal.aborted) this.#showFailure(error);
    }
  }

  /** A form to send the same files again, with the head's log or the camera's read another way. */
  form(side) {
    const again = (declared) => this.resend(redeclared(this.source, side, declared));
    return readingForm(this.source.logs[side], this.columns[side], again);
  }

  resend(source) {
    Object.assign(this, { source, id: null });
    this.#hooks.onRetry(this);
  }

  /** Stop following it. What this page began and has not finished is also stopped on the server. */
  close() {
    this.#stopping.abort();
    // If that fails, the prediction still expires.
    if (this.source && this.id && this.element.isConnected) forget(this.id).catch(() => {});
    this.element.remove();
    this.#hooks.onClose(this);
  }

  async #follow(options) {
    for (;;) {
      const { status, progress, error, result } = await poll(this.id, options);
      if (status === "succeeded") return result;
      if (status === "failed") throw new Problem(error);
      if (status === "canceled") throw new Problem({ status: 409, detail: "It was canceled." });
      if (progress) this.#report(`Simulating, ${share(progress)}`, progress);
      else this.#report(status === "queued" ? "Waiting for a worker" : "Reading");
    }
  }

  #report(words, progress = null) {
    this.#status.textContent = words;
    if (progress === null) this.#bar.removeAttribute("value");
    else this.#bar.value = progress;
  }

  #show(closeLabel, status, ...body) {
    const name = el("h2", {}, el("bdi", {}, this.name));
    const head = el("div.toolbar", {}, name, status, button(closeLabel, () => this.close()));
    fill(this.element, head, body);
  }

  #showFailure(error) {
    const choice = fleetChoice(error, this.source, { ...this.#hooks, close: () => this.close() });
    if (choice) return this.#show("Dismiss", null, choice);
    const { head, camera } = this.source?.logs ?? {};
    const side = camera && (!head || error.message.startsWith("virtual_motion")) ? "camera" : "head";
    this.columns[side] = error.columns ?? this.columns[side];
    const isGone = error.status === 404 && !this.source;
    const message = isGone
      ? "This result has expired or was deleted, or another API key made it. Send the ride again."
      : error.message;
    const again = button("Try again", () => {
      // With no answer from the server, the prediction may well be running still.
      if (this.source && error.status) this.id = null;
      this.#hooks.onRetry(this);
    });
    const mayBeMisread = this.source?.logs && error.status === 422 && error.columns;
    const alert = el("p.problem", { role: "alert" }, prose(message));
    this.#show("Dismiss", null, alert, mayBeMisread ? this.form(side) : !isGone && again);
  }
}
