// The rides in this tab, from their start to the board. The address always names them all.

import { button, fill, folded } from "../dom.js";
import { Board } from "../view/board.js";
import { hasWarning, optionTraits } from "../view/words.js";
import { compare, detail, forget, geojson } from "./api.js";
import { isFleet, splitButton } from "./failure.js";
import { headChooser, headQuestion, pairingOffer } from "./headsets.js";
import { Job } from "./job.js";
import { copyLinkButton, linkTo } from "./link.js";
import { optionsForm } from "./options_form.js";
import { drivingControls, variantsOf } from "./routes.js";

const MOST_AT_ONCE = 3; // a browser opens six connections to a server, and the charts need some

export class Desk {
  #jobs = new Map(); // each to {number, isAlone, ride}
  #queue = [];
  #running = 0;
  #begun = 0;
  #list;
  #offer;
  #board;
  #hooks;

  constructor({ list, offer, board }) {
    [this.#list, this.#offer] = [list, offer];
    const closeAll = () => [...this.#jobs.keys()].forEach((job) => job.close());
    this.#board = new Board(board, {
      compare: (rides) => this.#compare(rides),
      actions: (rides) => [copyLinkButton(rides), button("Close all", closeAll)],
    });
    this.#hooks = {
      begin: (rides) => this.begin(rides),
      expand: (job, variants) => this.#expand(job, variants),
      compareFleets: async () => {
        // One at a time, so that the first file is always the reference.
        for (const job of [...this.#jobs.keys()].filter(isFleet)) if (isFleet(job)) await job.split();
      },
      onSplit: (job) => {
        this.#takeDown(job);
        if (!job.element.isConnected) this.#list.append(job.element);
      },
      onId: () => this.#changed(),
      onRetry: (job, isAlone) => {
        this.#takeDown(job);
        this.#jobs.get(job).isAlone = isAlone;
        this.#enqueue(job);
        job.element.scrollIntoView({ block: "nearest" });
      },
      onEnd: (job) => (job.result ? this.#finish(job) : this.#board.refresh()),
      onClose: (job) => {
        this.#takeDown(job);
        this.#jobs.delete(job);
        if (job.problem) this.#board.refresh();
        this.#changed();
      },
    };
  }

  /** Each is {name, source, options}, or {name, id}. One that is here already is left alone. */
  begin(rides, isAlone = rides.length === 1) {
    this.#board.isBeingRead = false;
    const drop = this.#begun;
    const known = new Set([...this.#jobs.keys()].map(({ id }) => id));
    for (const ride of rides.filter(({ id }) => !id || !known.has(id))) {
      const job = new Job({ ...ride, drop }, this.#hooks);
      this.#jobs.set(job, { number: this.#begun++, isAlone });
      this.#enqueue(job);
    }
  }

  #enqueue(job) {
    job.showWaiting();
    if (!job.element.isConnected) this.#list.append(job.element);
    if (!this.#queue.includes(job)) this.#queue.push(job);
    this.#changed();
    this.#work();
  }

  async #work() {
    if (this.#running === MOST_AT_ONCE) return;
    this.#running++;
    while (this.#queue.length) await this.#queue.shift().run();
    this.#running--;
  }

  #finish(job) {
    const entry = this.#jobs.get(job);
    const { route } = job.result.input;
    const logs = job.source?.logs;
    entry.ride = this.#rideOf(job, entry.number);
    this.#board.add(entry.ride);
    this.#changed();
    if (route && entry.isAlone && logs && !logs.head.declared?.driving) {
      return this.#expand(job, variantsOf(job, route));
    }
    if (this.#board.isBeingRead) return;
    const shown = entry.isAlone ? entry.ride : null;
    // Take the keyboard to the answer, unless it is in the middle of a form.
    if (document.activeElement.closest("form.reading, #key, #offer")) this.#board.show(shown);
    else this.#board.open(shown);
  }

  #rideOf(job, number) {
    const { id, name, result } = job;
    const logs = job.source?.logs;
    const endOf = (second) => Math.min(second + 1, result.summary.duration_s);
    return {
      id,
      name,
      result,
      number,
      detail: (second, signal) => detail(id, second, endOf(second), signal),
      geojson: () => geojson(id),
      actions: () => [copyLinkButton([job]), button("Close", () => job.close()), deleteButton(job)],
      changeRider: () => job.source && this.#changeRider(job),
      changeDriver: () => logs && drivingControls(job, result.input.route, this.#hooks),
      remedies: () => logs && (hasWarning(result, "several_rides") ? splitButton(job) : headQuestion(job, result)),
      readAgain: () => logs && readAgain(job),
    };
  }

  /** The finished job becomes the first of its variants, and the others begin. */
  #expand(job, [{ name, source }, ...others]) {
    Object.assign(job, { name, source });
    Object.assign(this.#jobs.get(job), { isAlone: false }).ride.name = name;
    this.begin(others, false);
    this.#board.open(null);
  }

  /** Rides that failed go too, so that the comparison lists them. */
  #compare(rides) {
    const failed = [...this.#jobs.keys()].filter((job) => job.problem && !isFleet(job));
    return compare([
      ...rides.map(({ name, result: { summary, input, warnings } }) => ({ name, result: { summary, input, warnings } })),
      ...failed.map(({ name, problem }) => ({ name, result: null, error: { detail: problem.message } })),
    ]);
  }

  /** The ride for another rider is a new one, so that the two can be compared. */
  #changeRider({ source, options: given, result }) {
    const form = optionsForm(given, (options) => {
      const traits = optionTraits(options, Boolean(result.summary.vr)).join(", ") || "anyone";
      this.begin([{ name: `${source.name}, ${traits}`, source, options }]);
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
    const jobs = [...this.#jobs.keys()];
    history.replaceState(null, "", linkTo(jobs.filter(({ id }) => id)));
    document.body.classList.toggle("has-rides", jobs.length > 0);
    fill(this.#offer, pairingOffer(jobs, () => this.#changed()));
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
