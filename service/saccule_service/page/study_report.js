// The offline report of `saccule study`: predicted against observed ratings.

import { Figure } from "./charts/figure.js";
import { button, card, el, fill, prose, scrollingTable } from "./dom.js";
import { packedData } from "./packed.js";

const COURSES_AT_ONCE = 12;
const COLOURS = { built_in: "ride-0", fitted: "ride-1", calibration: "ride-2" };
const SHORT_NAMES = { built_in: "Built in", fitted: "Fitted, held out", calibration: "Calibration" };

const fixed = (value, digits = 2) => value?.toFixed(digits) ?? "";
const signed = (value) => (value > 0 ? "+" : "") + fixed(value);
const mean = (values) => values.reduce((sum, each) => sum + each, 0) / values.length;
const modelsOf = (study) => Object.keys(COLOURS).filter((model) => model in study.models);
const highestOf = (study) => (study.scale === "misc" ? 10 : 20);

function overview(study) {
  const size = `People: ${study.people}. Sessions: ${study.sessions}. Ratings: ${study.ratings}.`;
  const warnings = study.warnings.map(({ message }) => el("li", {}, prose(message)));
  return card(
    study.title,
    study.conclusions.map((sentence) => el("p.plain", {}, sentence)),
    el("p.note", {}, size, " This report holds individual people's ratings, so keep it as private as they are."),
    warnings.length > 0 && el("div.cautions", {}, el("ul", {}, warnings)),
  );
}

function scores(study) {
  const stopped = study.stopped_early;
  const heads = ["Model", "Error", "Bias", "Coverage of the 90 % interval, %", "Error with each person's own gain"];
  const rows = Object.entries(study.models).map(([model, title]) => [
    title,
    fixed(study.error[model]),
    signed(study.bias[model]),
    fixed(study.coverage_percent[model], 0),
    fixed(study.error_with_own_gain[model]),
    signed(stopped.bias[model]),
  ]);
  const note = `Errors are mean absolute errors in ${study.scale.toUpperCase()}, with each person counting the same.
    Bias is predicted less observed. Each baseline has the gain that fits these ratings best.`;
  const lastHead = `Bias in the ${stopped.sessions} sessions that stopped early`;
  return card("Error", scrollingTable("Each model's error", [...heads, lastHead], rows, "scores"), el("p.note", {}, note));
}

function factors(study) {
  const rows = [
    ["The group's level", study.level],
    ["The spread of its people", study.spread],
    ...Object.entries(study.conditions).map(([name, each]) => [`Condition ${name}`, each]),
    ...Object.entries(study.axis_weights).map(([axis, each]) => [`Weight of axis ${axis}`, each]),
  ].map(([name, each]) => {
    if (!each) return [name, "1.00", "not shown by these sessions", ""];
    const interval = each.low === each.high ? "reference" : `${fixed(each.low)} to ${fixed(each.high)}`;
    return [name, fixed(each.factor), interval, String(each.people ?? "")];
  });
  return card("The fit", scrollingTable("The factors", ["What", "Factor", "90 % interval", "People"], rows, "scores"));
}

function scatter(study, model) {
  const top = highestOf(study);
  const points = study.courses
    .map((course) => [mean(course[model].rating), mean(course.observed), course.stopped_early])
    .sort(([a], [b]) => a - b);
  const dots = (hasStopped, label, colour) => {
    const own = points.filter((point) => point[2] === hasStopped);
    return { x: own.map(([x]) => x), y: own.map(([, y]) => y), label, colour, opacity: 0.6, isDots: true };
  };
  const unit = "a session's mean: observed up, predicted across";
  const options = { title: SHORT_NAMES[model], unit, height: 300, range: () => [0, top], yRange: [0, top], xAxis: {} };
  const series = [dots(false, "Session", COLOURS[model]), dots(true, "Stopped early", "msi")];
  const equal = { x: [0, top], y: [0, top], colour: "input" };
  return new Figure(options).show([equal, ...series.filter(({ x }) => x.length)]).element;
}

function course(study, session, longestS) {
  const { time_s: x, observed } = session;
  const models = modelsOf(study);
  const banded = models.at(-1);
  const title = [session.session, session.person, session.condition].filter(Boolean).join(", ");
  const unit = study.scale.toUpperCase() + (session.stopped_early ? ", stopped early" : "");
  const yRange = [-0.3, highestOf(study) + 0.3];
  return new Figure({ title, unit, height: 170, range: () => [0, 1.02 * longestS], yRange }).show([
    { x, low: session[banded].low, high: session[banded].high, colour: COLOURS[banded], opacity: 0.12 },
    ...models.map((model) => ({ x, y: session[model].rating, colour: COLOURS[model], label: SHORT_NAMES[model] })),
    { x, y: observed, colour: "ink", label: "Rated", isDots: true },
  ]).element;
}

/** A study may have hundreds of sessions, so they are drawn a few at a time. */
function courses(study) {
  const longestS = study.courses.reduce((most, { time_s }) => Math.max(most, time_s.at(-1)), 1);
  const charts = el("div.columns");
  const more = button("", showMore);
  function showMore() {
    const next = study.courses.slice(charts.children.length, charts.children.length + COURSES_AT_ONCE);
    charts.append(...next.map((session) => course(study, session, longestS)));
    const left = study.courses.length - charts.children.length;
    more.textContent = `Show more (${left} left)`;
    if (!left) more.remove();
  }
  const section = card("Each session", charts, more);
  showMore();
  return section;
}

packedData().then((study) => {
  const scatters = el("div.columns", {}, modelsOf(study).map((model) => scatter(study, model)));
  fill(
    document.querySelector("#board"),
    overview(study),
    scores(study),
    study.verdict && factors(study),
    card("Predicted against observed", scatters),
    courses(study),
  );
});
