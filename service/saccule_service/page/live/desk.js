// The rides in this tab, from their start to the board. The address always names them all.

import { button, el, field, folded } from "../dom.js";
import { Board } from "../view/board.js";
import { riderTraits } from "../view/words.js";
import { detail, forget } from "./api.js";
import { Job } from "./job.js";
import { copyLinkButton, linkTo } from "./link.js";
import { riderForm } from "./rider_form.js";
import { fileSource } from "./sources.js";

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
      begin: (rides) => this.begin(rides),
      onId: () => this.#changed(),
      onRetry: (job) => {
        this.#takeDown(job);
        this.#jobs.get(job).isAlone = true;
        this.#enqueue(job);
        job.element.scrollIntoView({ block: "nearest" });
      },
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
      changeRider: () => job.source && this.#changeRider(job, Boolean(result.summary.vr)),
      remedies: () => job.source?.logs && asCameraButton(job, result),
      readAgain: () => job.source?.logs && readAgain(job),
    };
    this.#board.add(entry.ride);
    if (this.#board.isBeingRead) return;
    const shown = entry.isAlone ? entry.ride : null;
    // Take the keyboard to the answer, unless it is in the middle of a form.
    if (document.activeElement.closest("form.reading, #key")) this.#board.show(shown);
    else this.#board.open(shown);
  }

  /** The ride for another rider is a new one, so that the two can be compared. */
  #changeRider({ source, sent }, isVirtual) {
    const form = riderForm(sent.rider, (rider) => {
      const traits = riderTraits(rider, isVirtual).join(", ") || "anyone";
      this.begin([{ name: `${source.name}, ${traits}`, source, rider }]);
      scrollTo(0, 0);
    });
    return folded("Change the rider, or add their ratings", form);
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

function readAgain(job) {
  const { head, camera } = job.source.logs;
  if (head && camera) {
    return [
      folded("Read the head's log another way", job.form("head")),
      folded("Read the camera's path another way", job.form("camera")),
    ];
  }
  return [
    folded("Read it another way", job.form(head ? "head" : "camera")),
    camera && headChooser(job),
  ];
}

function headChooser(job) {
  const input = el("input", { type: "file", multiple: true });
  input.onchange = () =>
    job.resend(fileSource({ ...job.source.logs, head: { files: [...input.files] } }));
  const why =
    "Without it the head is taken to be still, so all of the camera's motion counts, and lag cannot be measured.";
  return folded(
    "Add the head's own log",
    el("div.form", {}, el("p.note", {}, why), field("The head's log", input)),
  );
}

function asCameraButton(job, { warnings }) {
  const resend = () => job.resend(fileSource({ camera: job.source.logs.head }));
  return (
    warnings.some(({ code }) => code === "head_log_alone") &&
    button("Send it as a VR camera's path", resend)
  );
}

function deleteButton(job) {
  return button("Delete", async () => {
    if (!confirm("Delete this result and its motion from the server? Its link will stop working."))
      return;
    try {
      await forget(job.id);
    } catch (error) {
      if (error.status !== 404) return alert(`It was not deleted. ${error.message}`);
    }
    job.close();
  });
}
