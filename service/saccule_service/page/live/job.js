// A ride on its way to a result: its progress, and then its result or its problem.

import { button, el, fill } from "../dom.js";
import { share } from "../format.js";
import { Problem, forget, poll, submit, submitBatch } from "./api.js";
import { failureView } from "./failure.js";
import { readingForm } from "./reading_form.js";
import { redeclared } from "./sources.js";

export class Job {
  element = el("section.card.job");
  result = null;
  problem = null;
  /** Whether the person declined to pair it with another log. */
  staysAlone = false;
  #stopping = new AbortController();
  #status = el("span.note");
  #bar = el("progress", { max: 1 });
  #hooks;

  /**
   * A job has a `source` to send with its `options`, or the `id` of a prediction that a link names.
   * Jobs that began together have the same `drop`.
   * The hooks are the desk's `begin(rides)` and `compareFleets()`, and `onId()`, `onSplit(job)`,
   * `onRetry(job, isAlone)`, `onEnd(job)` and `onClose(job)`.
   */
  constructor({ name, source = null, id = null, options = null, drop }, hooks) {
    Object.assign(this, { name, source, id, options, drop, columns: {} });
    this.#hooks = hooks;
    this.#bar.setAttribute("aria-label", `Progress of ${name}`);
    this.showWaiting();
  }

  showWaiting() {
    this.result = this.problem = null;
    this.#show("Cancel", this.#status, this.#bar);
    this.#report("Waiting");
  }

  async run() {
    const { signal } = this.#stopping;
    await this.#attempt(async (call) => {
      if (!this.id) {
        this.id = (await submit(this.source.body(this.options), call)).id;
        this.#hooks.onId();
      }
      this.result = await this.#follow(call);
      this.element.remove();
    });
    if (!signal.aborted) this.#hooks.onEnd(this);
  }

  /** Send the files as a batch, and give way to its rides. */
  async split() {
    this.#hooks.onSplit(this);
    this.showWaiting();
    await this.#attempt(async (call) => {
      const items = await submitBatch(this.source.body(this.options), call);
      const folder = this.name.slice(0, this.name.lastIndexOf("/") + 1);
      this.close();
      this.#hooks.begin(items.map(({ id, name }) => ({ id, name: folder + name })));
    });
  }

  /** A form to send the same files again, with the head's log or the camera's read another way. */
  form(side) {
    const again = (declared) => this.resend(redeclared(this.source, side, declared));
    return readingForm(this.source.logs[side], this.columns[side], again, side === "camera");
  }

  resend(source, options = this.options, isAlone = true) {
    this.#stop();
    this.#stopping = new AbortController();
    Object.assign(this, { source, options, id: null });
    this.#hooks.onRetry(this, isAlone);
  }

  /** With no answer from the server, the prediction may well be running still. */
  retry() {
    if (this.source && this.problem.status) this.id = null;
    this.#hooks.onRetry(this, true);
  }

  close() {
    this.#stop();
    this.element.remove();
    this.#hooks.onClose(this);
  }

  /** Stop following it. What this page began and has not finished is also stopped on the server. */
  #stop() {
    this.#stopping.abort();
    // If that fails, the prediction still expires.
    if (this.source && this.id && !this.result) forget(this.id).catch(() => {});
  }

  async #attempt(work) {
    const { signal } = this.#stopping;
    const onSent = (sent) => this.#report(`Sending, ${share(sent)}`, sent);
    try {
      await work({ signal, onSent, onWait: (words) => this.#report(words) });
    } catch (error) {
      if (signal.aborted) return;
      this.problem = error;
      this.#show("Dismiss", null, failureView(this, this.#hooks));
    }
  }

  async #follow({ signal, onWait }) {
    for (;;) {
      const { status, progress, error, result } = await poll(this.id, { signal, onWait });
      if (status === "succeeded") return result;
      if (status === "failed") throw new Problem({ ...error, isFinal: true });
      if (status === "canceled") throw new Problem({ status: 409, detail: "It was canceled.", isFinal: true });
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
}
