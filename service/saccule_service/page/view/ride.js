// All that is shown of one ride.

import { PathMap, pathOf, sharedScale } from "../charts/path_map.js";
import { worstSecond } from "../charts/series.js";
import { button, card, el } from "../dom.js";
import { percent } from "../format.js";
import { answer } from "./answer.js";
import { causes } from "./causes.js";
import { rideDownloads } from "./downloads.js";
import { Moment } from "./moment.js";
import { reading, warnings } from "./reading.js";
import { riderCard } from "./rider.js";
import { routeCard } from "./route.js";
import { standards } from "./standards.js";
import { Timeline } from "./timeline.js";
import { vrAnswer } from "./vr_answer.js";
import { isOutdated } from "./words.js";

export function heading(title, ...actions) {
  const name = el("h2", { tabIndex: -1 }, el("bdi", {}, title));
  return el("div.toolbar.heading", {}, name, el("div.actions", {}, actions));
}

/**
 * A ride has a `name`, a `result` and `detail(second, signal)`. It may have `heldSeconds`, if only
 * those have a detail. On the live page it has `geojson()`, and `actions()`, `remedies()`,
 * `changeRider()`, `changeDriver()` and `readAgain()`, which give controls.
 */
export function rideView(ride) {
  const { summary, windows } = ride.result;
  const top = heading(ride.name, rideDownloads(ride), ride.actions?.());
  if (isOutdated(ride)) return [top, outdated(summary)];
  const lastSecond = Math.max(Math.ceil(summary.duration_s) - 1, 0);
  let second = 0;

  function showSecond(seconds) {
    second = Math.min(Math.max(Math.floor(seconds), 0), lastSecond);
    [timeline, moment, map].forEach((part) => part?.showSecond(second));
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
  const path = pathOf(ride.result);
  const scale = path && sharedScale([path]);
  const map = path && new PathMap(ride, path, scale, showSecond, showStretch);
  const [worst] = summary.worst_stretches;
  showAxis(worst?.axis ?? "z");
  showSecond(worst ? secondFor(worst) : 0);
  const remedies = ride.remedies?.();
  const account = reading(ride.result, ride.readAgain?.());
  const shortcut = ride.result.warnings.length > 0 && shortcutTo(account.querySelector("details"));
  const lead = [(summary.vr ? vrAnswer : answer)(ride.result), warnings(ride.result, [shortcut, remedies])];
  const course = [timeline.element, causes(ride.result, map, scale, showStretch)];
  return [
    top,
    remedies ? lead.reverse() : lead, // an answer that is likely misread comes after the remedy
    ride.result.input.route && routeCard(ride),
    map || summary.vr ? course.reverse() : course,
    riderCard(ride),
    timeline.sensing,
    moment.element,
    !summary.vr && standards(summary),
    account,
  ];
}

/** The form that a warning speaks of stands at the foot of the result. */
function shortcutTo(fold) {
  function open() {
    fold.open = true;
    fold.querySelector("summary").focus();
    fold.scrollIntoView();
  }
  return fold && button("Correct the reading", open);
}

function outdated({ msi_percent: vomiting }) {
  const words =
    `It found that ${percent(vomiting)} would vomit, and says nothing of nausea or symptoms. ` +
    "The downloads hold all of it. Send the ride again for today's answer.";
  return card("An earlier release made this result", el("p", {}, words));
}
