// One second's spike raster, and the beliefs that the decoder drew from it.

import { Figure, drawStripe } from "../charts/figure.js";
import { band, nearestPlace } from "../charts/series.js";
import { el, field } from "../dom.js";
import { clock, fixed } from "../format.js";

const TICK_S = 0.05;
const CURVE_POINTS = 80;
const BELL_SDS = 3.5;
const PRIOR = { name: "prior", label: "Prior", colour: "conflict" };
const POSTERIOR = { name: "posterior", label: "Posterior", colour: "estimate" };
const BELIEFS = [PRIOR, POSTERIOR];
const KIND_COLOURS = { regular: "ink", irregular: "ride-3" };

/** Each kind in a block, from the most inhibited by force on the axis to the most excited. */
function inRows(afferents, axis) {
  const along = ({ direction }) => direction["xyz".indexOf(axis)];
  return [...afferents].sort((a, b) => a.kind.localeCompare(b.kind) || along(a) - along(b));
}

function drawRaster({ pen, x, y, colour }, rows) {
  const height = Math.max(0.9 * (y(0) - y(1)), 0.3);
  rows.forEach(({ kind, spike_times_s: times }, row) => {
    pen.fillStyle = colour(KIND_COLOURS[kind] ?? "ink");
    for (const time of times) pen.fillRect(Math.round(x(time)), y(row + 1), 1, height);
  });
}

/** To its own peak: as densities, a posterior 60 times narrower would flatten the prior. */
function bell({ mean, sd, label, colour }) {
  const sds = Array.from({ length: CURVE_POINTS + 1 }, (_, at) => BELL_SDS * ((2 * at) / CURVE_POINTS - 1));
  const [x, y] = [sds.map((each) => mean + each * sd), sds.map((each) => Math.exp(-(each ** 2) / 2))];
  return { x, y, label, colour, width: 2, isFilled: true };
}

export function spikes(detail, axis, axisLabel) {
  const { end_s: ends } = detail;
  if (!ends.length) return el("p.note", {}, "The ride ends before this second.");
  const times = ends.map((end) => end - TICK_S / 2);
  const rows = inRows(detail.afferents, axis);
  const series = (belief, part) => detail[`${belief.name}_${part}`][axis];
  let [tick, forces] = [0, [0, 1]];

  const overTime = {
    range: () => [ends[0] - TICK_S, ends.at(-1)],
    under: (frame) => drawStripe(frame, ends[tick] - TICK_S, ends[tick], "stretch"),
  };
  const count = rows.reduce((sum, row) => sum + row.spike_times_s.length, 0);
  const raster = new Figure({
    ...overTime,
    title: "Spikes",
    unit: `${count.toLocaleString("en")} from ${rows.length} afferents`,
    height: 290,
    yRange: [0, rows.length],
    over: (frame) => drawRaster(frame, rows),
  }).show(Object.entries(KIND_COLOURS).map(([label, colour]) => ({ x: times, y: [], label, colour })));
  const path = new Figure({ ...overTime, title: "Force", unit: "m/s²", height: 140 }).show([
    band(times, series(POSTERIOR, "mean"), series(POSTERIOR, "sd"), POSTERIOR.colour),
    ...BELIEFS.map((each) => ({ ...each, x: times, y: series(each, "mean") })),
  ]);
  const bells = new Figure({
    title: "Belief",
    unit: "m/s², each to its peak",
    height: 290,
    yRange: [0, 1.05],
    range: () => forces,
    xAxis: {},
  });

  const words = el("p.belief");
  const slider = el("input", { type: "range", min: 0, max: ends.length - 1 });
  function showTick(chosen) {
    slider.value = tick = chosen;
    const beliefs = BELIEFS.map((each) => ({
      ...each,
      mean: series(each, "mean")[tick],
      sd: series(each, "sd")[tick],
    }));
    const edges = beliefs.flatMap(({ mean, sd }) => [mean - BELL_SDS * sd, mean + BELL_SDS * sd]);
    forces = [Math.min(...edges), Math.max(...edges)];
    bells.show(beliefs.map(bell));
    const [prior, posterior] = beliefs.map(({ mean, sd }) => `${fixed(mean, 2)}\u00a0±\u00a0${fixed(sd, 2)}`);
    words.textContent =
      `${axisLabel}, with gravity, the decoder expected ${prior} m/s². After the 50 ms ` +
      `of spikes up to ${clock(ends[tick], 2)}, it believed ${posterior} m/s².`;
    [raster, path].forEach((figure) => figure.redraw());
  }
  slider.oninput = () => showTick(slider.valueAsNumber);
  for (const figure of [raster, path]) {
    figure.area.onclick = (event) => showTick(nearestPlace(times, figure.xAt(event)));
  }
  showTick(Math.floor(ends.length / 2));
  return el(
    "div.spikes",
    {},
    el("div", {}, raster.element, path.element),
    el("div", {}, bells.element, field("Step of 50 ms", slider), words),
  );
}
