// The rides in this tab, from their start to the board. The address always names them all.

import { button, el } from "../dom.js";
import { Board } from "../view/board.js";
import { detail, forget } from "./api.js";
import { Job } from "./job.js";
import { copyLinkButton, linkTo } from "./link.js";

const MOST_AT_ONCE = 3; // a browser opens six connections to a server, and the charts need some

export class Desk {
  #jobs = new Map(); // each to {number, isAlone, ride}
  #queue = [];
  #running = 0;
  #begun = 0;
  #list;
  #board;
  #hooks;

  constructor({ list, board, options }) {
    this.#list = list;
    this.#board = new Board(board, copyLinkButton);
    this.#hooks = {
      options,
      onId: () => this.#changed(),
      onRetry: (job) => this.#enqueue(job),
      onResult: (job, result) => this.#finish(job, result),
      onClose: (job) => {
        this.#takeDown(job);
        this.#jobs.delete(job);
        this.#changed();
      },
    };
  }

  /** Each is {name, source}, or {name, id}. One that is here already is left alone. */
  begin(rides) {
    this.#board.isBeingRead = false;
    const known = new Set([...this.#jobs.keys()].map(({ id }) => id));
    for (const ride of rides.filter(({ id }) => !id || !known.has(id))) {
      const job = new Job(ride, this.#hooks);
      this.#jobs.set(job, { number: this.#begun++, isAlone: rides.length === 1 });
      this.#enqueue(job);
    }
  }

  #enqueue(job) {
    job.showWaiting();
    if (!job.element.isConnected) this.#list.append(job.element);
    this.#queue.push(job);
    this.#changed();
    this.#work();
  }

  async #work() {
    if (this.#running === MOST_AT_ONCE) return;
    this.#running++;
    while (this.#queue.length) await this.#queue.shift().run();
    this.#running--;
  }

  #finish(job, result) {
    const entry = this.#jobs.get(job);
    const { id, name } = job;
    const endOf = (second) => Math.min(second + 1, result.summary.duration_s);
    entry.ride = {
      id,
      name,
      result,
      number: entry.number,
      detail: (second, signal) => detail(id, second, endOf(second), signal),
      actions: () => [copyLinkButton([job]), button("Close", () => job.close()), deleteButton(job)],
      readAgain: () => job.source?.files && this.#readAgain(job),
    };
    this.#board.add(entry.ride);
    if (this.#board.isBeingRead) return;
    const shown = entry.isAlone ? entry.ride : null;
    // Take the keyboard to the answer, unless it is in the middle of a form.
    if (document.activeElement.closest("form.reading, #key")) this.#board.show(shown);
    else this.#board.open(shown);
  }

  #readAgain(job) {
    const form = job.form(() => {
      this.#takeDown(job);
      this.#jobs.get(job).isAlone = true;
      scrollTo(0, 0);
    });
    return el("details", {}, el("summary", {}, "Read it another way"), form);
  }

  #takeDown(job) {
    const entry = this.#jobs.get(job);
    if (entry.ride) this.#board.remove(entry.ride);
    entry.ride = null;
  }

  #changed() {
    history.replaceState(null, "", linkTo([...this.#jobs.keys()].filter(({ id }) => id)));
    document.body.classList.toggle("has-rides", this.#jobs.size > 0);
  }
}

function deleteButton(job) {
  return button("Delete", async () => {
    if (!confirm("Delete this result and its motion from the server? Its link will stop working.")) return;
    try {
      await forget(job.id);
    } catch (error) {
      if (error.status !== 404) return alert(`It was not deleted. ${error.message}`);
    }
    job.close();
  });
}
