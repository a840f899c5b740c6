// A session's screen: how the recording goes, the question to the rider, and the prediction.

import { button, el, fill } from "../dom.js";
import { clock, duration } from "../format.js";
import { miscWords } from "../view/words.js";
import { chime, keepAwake } from "./attention.js";
import { liveView } from "./live_view.js";
import { Recorder } from "./recorder.js";
import { openSensors } from "./sensors.js";
import { saveZip } from "./study_zip.js";
import { UNDO_S, Uplink } from "./uplink.js";
import { watchLink } from "./watch.js";

const REFRESH_MS = 250;
const SILENT_S = 2;
const BEHIND_S = 4;
const LONGEST_PAUSE_S = 600; // after a longer one the ride may be over, so the user must say
const ADVISED_STOP_MISC = 6;

function write(element, text) {
  if (element.textContent !== text) element.textContent = text; // or it would be read aloud again
}

function question(onRating) {
  const choice = (_, misc) =>
    button([el("b", {}, `${misc}`), " ", miscWords(misc)], () => onRating(misc));
  return el(
    "section.card",
    { "aria-label": "Rating", hidden: true },
    el("h2", { role: "alert" }, "How do you feel now?"),
    el("div.scale", {}, Array.from({ length: 11 }, choice)),
    el("p.note", {}, "Symptoms are dizziness, warmth, headache, sweating or an uneasy stomach, with no nausea."),
  );
}

function connection({ session, delay, failure }) {
  const safe = session.isFinished ? "The session is safe on this phone." : "Recording goes on.";
  const behindS = session.lastS - (session.stream?.sent.untilS ?? 0);
  if (failure) return `The prediction has stopped. ${failure} ${safe}`;
  if (delay) return `${delay} ${safe} ${duration(behindS)} will be sent later.`;
  if (behindS > BEHIND_S) return `Catching up: ${duration(behindS)} to send.`;
  return session.stream?.isClosed ? "All of it has been sent." : "The prediction is up to date.";
}

export class SessionScreen {
  #recording = new AbortController();
  #isOnRequest = false; // the rider asked to rate before it was due
  #staysAwake = true;
  #view = liveView();
  #title = el("h2");
  #elapsed = el("span.elapsed");
  #status = el("p.status.note", { role: "status" });
  #cautions = el("p.cautions");
  #said = el("p.said");
  #link = el("a", { target: "_blank" }, "Link to watch this ride");

  /** `attempt` runs an action and shows its error. */
  constructor(session, attempt, onDone) {
    this.session = session;
    this.recorder = new Recorder(session);
    this.uplink = new Uplink(session);
    const control = (label, action, className = "") =>
      button(label, () => attempt(action).then(() => this.#refresh()), { className });
    this.controls = {
      resume: control("Go on recording", () => this.#resume(), "primary large"),
      undo: control("Undo", () => this.#undo()),
      rate: control("Rate now", () => (this.#isOnRequest = true), "primary large"),
      finish: control("Finish", () => this.#finish(), "large"),
      save: control("Save zip", () => saveZip(session), "primary large"),
      done: control("Done", () => this.#leave(onDone), "large"),
    };
    const { resume, undo, rate, finish, save, done } = this.controls;
    this.question = question((misc) => this.#rate(misc));
    this.head = el("section.card", { "aria-label": "Session" });
    const heading = el("div.line", {}, this.#title, this.#elapsed);
    fill(this.head, heading, this.#status, this.#cautions, resume);
    this.elements = [
      this.head,
      this.question,
      this.#view.element,
      el("div.line", {}, this.#said, undo),
      el("div.pair", {}, rate, finish, save, done),
      el("p.note", {}, this.#link),
    ];
    // After a reload iOS may give nothing until it is asked in a tap, which `resume` is for.
    if (!session.isFinished && this.recorder.silenceS < LONGEST_PAUSE_S) this.#record();
    this.uplink.run();
    this.timer = setInterval(() => this.#refresh(), REFRESH_MS);
    this.#refresh();
  }

  async #record() {
    if (this.isListening) return;
    this.isListening = true;
    this.recorder.start();
    this.#staysAwake = await keepAwake(this.#recording.signal);
  }

  async #resume() {
    await openSensors();
    await this.#record();
  }

  #rate(misc) {
    this.recorder.rate(misc);
    this.#isOnRequest = false;
    this.#refresh();
  }

  /** The uplink goes by `lastS`, so a rating this recent cannot have been sent. */
  get #canUndo() {
    const { ratings, isFinished } = this.session;
    return !isFinished && this.recorder.nowS - ratings.at(-1)?.time_s < UNDO_S - 0.5;
  }

  #undo() {
    if (!this.#canUndo) return;
    this.recorder.undoRating();
    this.#isOnRequest = true;
  }

  #finish() {
    if (!confirm("Finish this recording?")) return;
    this.recorder.finish();
    this.#recording.abort();
  }

  #leave(onDone) {
    clearInterval(this.timer);
    this.uplink.stop();
    onDone();
  }

  /** On a fixed schedule from the start. A rating in the last quarter before one is due counts. */
  get #dueS() {
    const { ratings, intervalS } = this.session;
    return ratings.length ? intervalS * (Math.floor(ratings.at(-1).time_s / intervalS + 0.25) + 1) : 0;
  }

  #warnings(isSilent) {
    const { missedS, ratings, isFinished, startedMs, hasGyro } = this.session;
    const isSick = ratings.at(-1)?.misc >= ADVISED_STOP_MISC;
    return [
      isSilent && "The sensors are sending no data.",
      missedS >= 1 && `${duration(missedS)} were not recorded, while this page was off the screen.`,
      !isFinished && !this.#staysAwake && "Turn off the screen's automatic lock, which stops the sensors.",
      startedMs !== null && !hasGyro && "This phone has no gyroscope, so turning is left out.",
      !isFinished && isSick && "The rider feels nausea. Studies usually stop here.",
    ];
  }

  #refresh() {
    const { session, recorder, controls } = this;
    const { isFinished, ratings, stream } = session;
    const isSilent = !isFinished && (recorder.silenceS > SILENT_S || !this.isListening);
    const isAsking = !isFinished && (this.#isOnRequest || recorder.nowS >= this.#dueS);
    if (isAsking && this.question.hidden) {
      if (!this.#isOnRequest) chime();
      scrollTo(0, 0);
    }
    this.question.hidden = !isAsking;
    this.#view.element.hidden = isAsking || (session.isBlind && !isFinished);
    this.#view.show(session.latest, session.course, ratings);

    this.head.classList.toggle("is-recording", !isFinished && !isSilent);
    write(this.#title, isFinished ? "Finished" : isSilent ? "Paused" : "Recording");
    write(this.#elapsed, clock(recorder.nowS));
    write(this.#status, connection(this.uplink));
    write(this.#cautions, this.#warnings(isSilent).filter(Boolean).join(" "));
    const last = ratings.length ? `You said ${ratings.at(-1).misc}. ` : "";
    const next = isAsking ? "" : `${last}Next question in ${clock(this.#dueS - recorder.nowS)}.`;
    const total = `${ratings.length} rating${ratings.length === 1 ? "" : "s"} from ${session.person}.`;
    write(this.#said, isFinished ? total : next);

    controls.resume.hidden = !isSilent;
    controls.undo.hidden = !this.#canUndo || isAsking;
    controls.rate.hidden = isFinished || isAsking;
    controls.finish.hidden = isFinished;
    controls.save.hidden = controls.done.hidden = !isFinished;
    this.#link.hidden = !stream || isFinished;
    if (stream) this.#link.href = watchLink(stream.id);
  }
}
