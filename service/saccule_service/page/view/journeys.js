// Rides next to each other: their paths from above, and their course over time.

import { PathMap, doseKey, pathOf, sharedScale } from "../charts/path_map.js";
import { rideColour, running } from "../charts/series.js";
import { TimeAxis } from "../charts/time_axis.js";
import { button, card, el, field, fill, swatch } from "../dom.js";
import { FMS_CHART, MISC_CHART } from "./timeline.js";

const MOST_MAPS = 6;
const MOST_LINES = 12;
const VR_CHARTS = { fms: { ...FMS_CHART, leastSpan: 2 } };
const VEHICLE_CHARTS = {
  misc: { ...MISC_CHART, yRange: null, fromZero: true, leastSpan: 1 },
  conflict_nats: { title: "Conflict", unit: "nats", height: 180, fromZero: true },
};

/** The rides in the engine's order, with its labels. Paired variants each get one colour. */
export function inOrder(rides, { ranking, groups, has_variants: hasVariants }) {
  const isGrouped = hasVariants && groups.some((group) => group.rides > 1);
  const isPaired = groups.some((group) => group.is_paired);
  return ranking.map(({ index, group, pair, value }) => {
    const variant = groups.findIndex(({ name }) => name === group);
    const colour = isGrouped && isPaired ? rideColour(variant) : rides[index].colour;
    return { ...rides[index], index, group, pair, value, colour };
  });
}

export function opener(ride, onOpen) {
  const name = ride.name.split(/(?<=[/_])/).map((part) => [part, el("wbr")]);
  return button([swatch(ride.colour), el("bdi", {}, name)], () => onOpen(ride), { className: "link" });
}

function maps(rides, onOpen) {
  const moving = rides.map((ride) => [ride, pathOf(ride.result)]).filter(([, path]) => path);
  const drawn = moving.slice(0, MOST_MAPS);
  if (!drawn.length) return null;
  const scale = sharedScale(drawn.map(([, path]) => path));
  const map = ([ride, path]) =>
    el("div.mapped", {}, opener(ride, onOpen), new PathMap(ride, path, scale, () => onOpen(ride)).element);
  const note = "All are drawn to one scale. The numbers are each ride's worst stretches.";
  return card(
    "The paths from above",
    el("div.columns", {}, drawn.map(map)),
    doseKey(scale),
    el("p.note", {}, note, moving.length > MOST_MAPS && ` These are the worst ${MOST_MAPS} rides.`),
  );
}

function charts(ranked) {
  const rides = ranked.slice(0, MOST_LINES);
  const time = new TimeAxis(Math.max(...rides.map(({ result }) => result.summary.duration_s)));
  const isVirtual = rides.every(({ result }) => result.summary.vr);
  for (const [column, chart] of Object.entries(isVirtual ? VR_CHARTS : VEHICLE_CHARTS)) {
    const line = ({ name, colour, result }) => ({ label: name, colour, width: 2, ...running(result.windows, column) });
    time.add(chart).show(rides.map(line));
  }
  const note = ranked.length > MOST_LINES && el("p.note", {}, `These are the worst ${MOST_LINES}.`);
  const toolbar = el("div.toolbar", {}, el("h3", {}, "Over time"), time.controls);
  return el("section.card", { "aria-label": "Over time" }, toolbar, time.element, note);
}

/** Where variants share journeys, one journey is shown at a time, the worst first. */
export function journeys(ranked, { groups, has_variants: hasVariants }, onOpen) {
  const show = (rides) => [maps(rides, onOpen), charts(rides)];
  const pairs = [...new Set(ranked.map(({ pair }) => pair))];
  const ridesOf = (journey) =>
    groups.flatMap(({ name }) => ranked.filter(({ group, pair }) => group === name && pair === journey));
  const shared = pairs.filter((pair) => pair !== null && ridesOf(pair).length > 1);
  if (!hasVariants || !shared.length) return show(ranked);
  const place = el("div.stack");
  const which = el("select", {}, shared.map((pair) => el("option", {}, pair)));
  which.onchange = () => fill(place, show(ridesOf(shared[which.selectedIndex])));
  which.onchange();
  const toolbar = el("div.toolbar.heading", {}, el("h3", {}, "One journey in each variant"), field("Journey", which));
  return [shared.length > 1 && toolbar, place];
}
