// Sends a stored session to a stream, from wherever the server has got to.

import { addPoint, digest } from "./live_view.js";
import { readRows, saveSession } from "./storage.js";
import { Refusal, call, exchange, pause } from "./streams.js";

export const UNDO_S = 5; // a rating is held back this long, since a stream cannot forget one
const MOST_BLOCKS = 30; // in a chunk. The API computes under a minute with no need of a worker
const IDLE_S = 0.2;
const LOST = [404, 409]; // it expired, or the server no longer has what was sent

function opening({ view, mssq }) {
  return {
    motion: { acceleration_unit: "m/s^2", angular_velocity_unit: "deg/s", includes_gravity: true },
    options: { rider: { view, ...(mssq !== null && { mssq }) } },
  };
}

function motionOf(rows) {
  const column = (at) => rows.map((row) => row[at]);
  const vectors = (at) => ({ x: column(at), y: column(at + 1), z: column(at + 2) });
  const spin = rows[0].length > 4 && { angular_velocity: vectors(4) };
  return { time_s: column(0), acceleration: vectors(1), ...spin };
}

export class Uplink {
  delay = null; // why the server has not answered yet
  failure = null; // why nothing more is sent
  #stopping = new AbortController();

  constructor(session) {
    this.session = session;
  }

  async run() {
    const { session } = this;
    for (let losses = 0; !session.stream?.isClosed && !this.#stopping.signal.aborted; ) {
      try {
        await this.#step();
      } catch (error) {
        if (!(error instanceof Refusal && LOST.includes(error.status) && session.stream)) {
          this.failure = error.message;
          return;
        }
        // Symptoms depend on the whole ride, so a new stream gets it all again.
        this.#release();
        await pause(Math.min(losses++, 30));
      }
    }
  }

  stop() {
    this.#stopping.abort();
    this.#release();
  }

  /** Frees the stream's place at once if the server can be reached. Otherwise it expires. */
  #release() {
    const { stream } = this.session;
    if (stream && !stream.isClosed) exchange("DELETE", `/${stream.id}`);
    this.session.stream = null;
    saveSession(this.session);
  }

  async #step() {
    const { session } = this;
    const { stream } = session;
    if (!stream) {
      const { id } = await this.#call("POST", "", opening(session));
      session.stream = { id, n: 0, sent: { blocks: 0, ratings: 0, untilS: 0 }, sending: null };
      session.course = [];
    } else if (stream.sending || this.#hasNews(stream.sent)) {
      await this.#sendChunk(stream);
    } else if (session.isFinished) {
      this.#note(await this.#call("DELETE", `/${stream.id}`));
      stream.isClosed = true;
    } else {
      return pause(IDLE_S);
    }
    saveSession(session);
  }

  #hasNews(sent) {
    const { blocks, ratings, isFinished } = this.session;
    return sent.blocks < blocks || (isFinished && sent.ratings < ratings.length);
  }

  async #sendChunk(stream) {
    const { session } = this;
    const { sent } = stream;
    const blocks = stream.sending?.blocks ?? Math.min(session.blocks, sent.blocks + MOST_BLOCKS);
    const rows = await readRows(session.id, sent.blocks, blocks);
    const untilS = rows.at(-1)?.[0] ?? sent.untilS;
    const settledS = Math.min(untilS, session.isFinished ? Infinity : session.lastS - UNDO_S);
    const isLast = session.isFinished && blocks === session.blocks;
    const settled = session.ratings.filter(({ time_s: timeS }) => isLast || timeS <= settledS);
    // Stored first, so that a reload repeats exactly this chunk, and the server counts it once.
    stream.sending ??= { blocks, ratings: Math.max(sent.ratings, settled.length), untilS };
    saveSession(session);
    const ratings = session.ratings
      .slice(sent.ratings, stream.sending.ratings)
      .map(({ time_s: timeS, misc }) => ({ time_s: Math.min(timeS, untilS), misc }));
    if (rows.length || ratings.length) {
      const body = { ...(rows.length && { motion: motionOf(rows) }), ratings };
      this.#note(await this.#call("PUT", `/${stream.id}/chunks/${stream.n}`, body));
      stream.n += 1;
    }
    Object.assign(stream, { sent: stream.sending, sending: null });
  }

  #note(answer) {
    const { end_s: ends, misc, misc_interval: band } = answer.windows;
    ends.forEach((endS, at) => addPoint(this.session.course, [endS, misc[at], band.low[at], band.high[at]]));
    this.session.latest = digest(answer);
  }

  async #call(method, path, body) {
    const onWait = (reason) => (this.delay = reason);
    try {
      return await call(method, path, { body, onWait, signal: this.#stopping.signal });
    } finally {
      this.delay = null;
    }
  }
}
