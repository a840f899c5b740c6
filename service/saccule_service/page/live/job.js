// A ride on its way to a result: its progress, and what to do if it fails.

import { button, el, fill, prose } from "../dom.js";
import { share } from "../format.js";
import { Problem, forget, poll, submit } from "./api.js";
import { readingForm } from "./reading_form.js";

export class Job {
  element = el("section.card.job");
  #stopping = new AbortController();
  #status = el("span.note");
  #bar = el("progress", { max: 1 });
  #hooks;

  /**
   * A job has a `source` to send, or the `id` of a prediction that a link names.
   * The hooks are `options()`, `onId()`, `onRetry(job)`, `onResult(job, result)` and `onClose(job)`.
   */
  constructor({ name, source = null, id = null }, hooks) {
    Object.assign(this, { name, source, id, columns: null });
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
        this.id = (await submit(this.source.body(this.#hooks.options()), { ...options, onSent })).id;
        this.#hooks.onId();
      }
      const result = await this.#follow(options);
      this.element.remove();
      this.#hooks.onResult(this, result);
    } catch (error) {
      if (!signal.aborted) this.#showFailure(error);
    }
  }

  /** A form to send the same files again, read another way. */
  form(before = () => {}) {
    return readingForm(this.source, this.columns, (declared) => {
      before();
      [this.source.declared, this.id] = [declared, null];
      this.#hooks.onRetry(this);
    });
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
    this.columns = error.columns ?? this.columns;
    const isGone = error.status === 404 && !this.source;
    const message = isGone
      ? "This result has expired or was deleted, or another API key made it. Send the ride again."
      : error.message;
    const again = button("Try again", () => {
      // With no answer from the server, the prediction may well be running still.
      if (this.source && error.status) this.id = null;
      this.#hooks.onRetry(this);
    });
    const mayBeMisread = this.source?.files && error.status === 422 && error.columns;
    const alert = el("p.problem", { role: "alert" }, prose(message));
    this.#show("Dismiss", null, alert, mayBeMisread ? this.form() : !isGone && again);
  }
}
