// All that is shown of one ride.

import { el } from "../dom.js";
import { answer } from "./answer.js";
import { causes } from "./causes.js";
import { rideDownloads } from "./downloads.js";
import { Moment } from "./moment.js";
import { reading, warnings } from "./reading.js";
import { Timeline } from "./timeline.js";
import { worstSecond } from "../charts/series.js";

export function heading(title, ...actions) {
  const name = el("h2", { tabIndex: -1 }, el("bdi", {}, title));
  return el("div.toolbar.heading", {}, name, el("div.actions", {}, actions));
}

/**
 * A ride has a `name`, a `result` and `detail(second, signal)`. It may have `actions()`,
 * `readAgain()`, which gives a form, and `heldSeconds`, if only those have a detail.
 */
export function rideView(ride) {
  const { summary, windows } = ride.result;
  const lastSecond = Math.max(Math.ceil(summary.duration_s) - 1, 0);
  let second = 0;

  function showSecond(seconds) {
    second = Math.min(Math.max(Math.floor(seconds), 0), lastSecond);
    [timeline, moment].forEach((part) => part.showSecond(second));
  }
  function showAxis(axis) {
    [timeline, moment].forEach((part) => part.showAxis(axis));
  }
  function secondFor(stretch) {
    const isInside = (each) => each >= stretch.start_s && each < stretch.end_s;
    return ride.heldSeconds?.find(isInside) ?? worstSecond(windows, stretch);
  }
  function showStretch(stretch) {
    timeline.showStretch(stretch);
    showAxis(stretch.axis);
    showSecond(secondFor(stretch));
  }

  const timeline = new Timeline(ride.result, {
    onAxis: showAxis,
    onPick: showSecond,
    onStep: (way) => showSecond(second + way),
  });
  const moment = new Moment(ride, lastSecond, showSecond);
  const [worst] = summary.worst_stretches;
  showAxis(worst?.axis ?? "z");
  showSecond(worst ? secondFor(worst) : 0);
  return [
    heading(ride.name, rideDownloads(ride), ride.actions?.()),
    answer(summary),
    warnings(ride.result.warnings),
    timeline.element,
    causes(summary, showStretch),
    moment.element,
    reading(ride.result, ride.readAgain?.()),
  ];
}
