// What the page offers for a refused ride. It offers only what could cure the problem.

import { button, el, folded } from "../dom.js";
import { plainly } from "../view/messages.js";
import { optionsForm } from "./options_form.js";
import { redeclared } from "./sources.js";

const GONE = "This result has expired or was deleted, or another API key made it. Send the ride again.";
// The fault is in the samples, however they are read.
const INCURABLE = ["coarse_positions", "too_short"];
// The server could not tell what the columns are, so the form is the way on.
const UNIDENTIFIED = ["no_motion", "no_time", "ambiguous_columns"];

/** Whether the files hold several rides, which a batch can take apart. */
export function isFleet({ problem, source }) {
  return problem?.code === "ambiguous_rows" && Boolean(source?.logs) && !source.logs.camera;
}

/** A zip with several candidates for one quantity may be a folder of rides. */
function mayHoldRides({ problem, source: { logs } }) {
  const isZip = logs && !logs.camera && logs.head.files.some(({ name }) => /\.zip$/i.test(name));
  return isZip && problem.code === "ambiguous_columns";
}

export function splitButton(job) {
  return button("Compare the rides in it", () => job.split(), { className: "primary" });
}

/** `hooks` are the job's. */
export function failureView(job, hooks) {
  const { problem, source } = job;
  const isGone = problem.status === 404 && !source;
  const alert = el("p.problem", { role: "alert" }, isGone ? GONE : plainly(problem.message));
  const mayPass = !problem.status || problem.status >= 500 || [409, 429].includes(problem.status);
  if (mayPass && (source || !problem.isFinal)) return [alert, button("Try again", () => job.retry())];
  if (!source || INCURABLE.includes(problem.code)) return alert;

  const side = sideOf(problem, source);
  job.columns[side] = problem.columns ?? job.columns[side];
  const form = source.logs && problem.columns && job.form(side);
  if (isFleet(job)) return fleetView(job, hooks, form);
  const choose = (declared) => job.resend(redeclared(source, side, declared));
  const choices = source.logs && problem.choices?.length > 0 && choiceButtons(problem.choices, choose);
  if (mayHoldRides(job)) {
    return [alert, splitButton(job), choices, form && folded("Read it another way", form)];
  }
  if (form && !choices && UNIDENTIFIED.includes(problem.code)) return [alert, form];
  if (form || choices) return [alert, choices, form && folded("Read it another way", form)];
  const hasOptions = JSON.stringify(job.options) !== '{"rider":{}}';
  const correct = (options) => job.resend(source, options);
  return [alert, hasOptions && folded("Change the rider or the options", optionsForm(job.options, correct))];
}

function sideOf({ message }, { logs: { head, camera } = {} }) {
  return camera && (!head || message.startsWith("virtual_motion")) ? "camera" : "head";
}

function choiceButtons(choices, onChoice) {
  const one = ({ label, motion, virtual_motion: ofCamera }) =>
    button(el("bdi", {}, label), () => onChoice(motion ?? ofCamera, label));
  return el("div.choices", { role: "group", "aria-label": "Choices" }, choices.map(one));
}

/** A vehicle that is picked is a new ride, so that the next can be picked too. */
function fleetView(job, { begin, compareFleets }, form) {
  const { source, options, problem } = job;
  function pick(declared, label) {
    const name = `${source.name}: ${label}`;
    begin([{ name, options, source: { ...redeclared(source, "head", declared), name } }]);
  }
  return [
    el("p", {}, "This holds several vehicles or trips. Compare them all, or show one."),
    button("Compare all", compareFleets, { className: "primary" }),
    choiceButtons(problem.choices ?? [], pick),
    form && folded("Pick one by its value", form),
  ];
}
