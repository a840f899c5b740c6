// One session: its samples and ratings, stored as they come. It never waits for the network.

import { listen } from "./sensors.js";
import { saveBlock, saveSession, writeJournal } from "./storage.js";

const BLOCK_S = 1;
const PAUSE_MS = 500;

function rounded(value) {
  return Math.round(1e4 * value) / 1e4;
}

/** `settings` has person, condition, view, mssq, intervalS and isBlind. */
export function newSession(settings) {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  const stamp = local.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  return {
    ...settings,
    id: `${stamp}-${crypto.randomUUID().slice(0, 6)}`,
    startedMs: null, // the first sample's, by the calendar
    hasGyro: false,
    blocks: 0,
    lastS: 0, // the time of the last sample in a block
    missedS: 0,
    ratings: [],
    isFinished: false,
    isSaved: false,
    stream: null, // how far the server has got
    latest: null, // its last answer
    course: [],
  };
}

export class Recorder {
  #rows = []; // time, force and spin
  #offsetS = 0; // from an event's timestamp to the session's time
  #last = null;
  #stopping = new AbortController();

  constructor(session) {
    this.session = session;
  }

  start() {
    const { signal } = this.#stopping;
    const secure = () => {
      this.#cut();
      writeJournal();
    };
    listen((sample) => this.#add(sample), signal);
    addEventListener("pagehide", secure, { signal });
    document.addEventListener("visibilitychange", secure, { signal });
  }

  /** The session's time, which runs on through a pause in the samples. */
  get nowS() {
    const { startedMs, lastS, isFinished } = this.session;
    if (isFinished || startedMs === null) return lastS;
    if (this.#last) return this.#last.timeS + Math.max(0, Date.now() - this.#last.wallMs) / 1000;
    return Math.max(lastS, (Date.now() - startedMs) / 1000);
  }

  get silenceS() {
    return this.nowS - (this.#last?.timeS ?? this.session.lastS);
  }

  rate(misc) {
    const before = this.session.ratings.at(-1)?.time_s ?? 0;
    this.session.ratings.push({ time_s: Math.max(before, rounded(this.nowS)), misc });
    saveSession(this.session);
  }

  undoRating() {
    this.session.ratings.pop();
    saveSession(this.session);
  }

  finish() {
    this.#stopping.abort();
    this.#cut();
    const { session } = this;
    // A rating after the last sample would be refused.
    for (const rating of session.ratings) rating.time_s = Math.min(rating.time_s, session.lastS);
    session.isFinished = true;
    saveSession(session);
  }

  #add({ stampMs, force, spin }) {
    const { session } = this;
    const wallMs = Date.now();
    if (session.startedMs === null) Object.assign(session, { startedMs: wallMs, hasGyro: !!spin });
    // Timestamps start again at a reload and may halt in sleep, so the calendar measures a pause.
    if (!this.#last || wallMs - this.#last.wallMs > PAUSE_MS) {
      const pauseS = this.silenceS;
      const isFirst = !this.#last && !session.blocks;
      if (pauseS > PAUSE_MS / 1000) session.missedS += pauseS;
      this.#offsetS = (isFirst ? 0 : this.nowS + 0.001) - stampMs / 1000;
    }
    const timeS = rounded(stampMs / 1000 + this.#offsetS);
    if (timeS <= this.#last?.timeS) return;
    this.#last = { timeS, wallMs };
    const spins = session.hasGyro ? (spin ?? [0, 0, 0]) : [];
    this.#rows.push([timeS, ...[...force, ...spins].map(rounded)]);
    if (timeS - this.#rows[0][0] >= BLOCK_S) this.#cut();
  }

  #cut() {
    const { session } = this;
    if (!this.#rows.length) return;
    session.lastS = this.#rows.at(-1)[0];
    saveBlock({ session: session.id, index: session.blocks++, rows: this.#rows });
    this.#rows = [];
    saveSession(session);
  }
}
