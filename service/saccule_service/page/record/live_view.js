// A stream's MISC: now, and over time with its 90 % band.

import { el, fill, prose, svg } from "../dom.js";
import { clock, percent } from "../format.js";
import { miscWords } from "../view/words.js";

const MOST_POINTS = 300;
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [340, 170, 22, 8, 8, 20];
const NAUSEA_MISC = 6;

/** A point is [time, median, low, high]. The closest are thinned out, so a long ride stays light. */
export function addPoint(course, point) {
  if (point[0] <= course.at(-1)?.[0]) return;
  course.push(point);
  if (course.length <= MOST_POINTS) return;
  const span = (at) => course[at + 1][0] - course[at - 1][0];
  let closest = 1;
  for (let at = 2; at < course.length - 1; at++) if (span(at) < span(closest)) closest = at;
  course.splice(closest, 1);
}

/** What the view needs of a stream's answer. Null until the stream has read its first second. */
export function digest({ summary, warnings, input }) {
  if (!summary || !input) return null;
  const { duration_s, misc, misc_interval, nausea_percent, extrapolation, vr } = summary;
  const doubts = warnings.filter((warning) => warning.is_doubt);
  return { duration_s, misc, misc_interval, nausea_percent, extrapolation, doubts, fms: vr?.mean_fms };
}

function chart(course, ratings) {
  const fromS = course[0]?.[0] > 60 ? course[0][0] : 0; // a watcher may come late
  const toS = Math.max(fromS + 60, course.at(-1)?.[0] ?? 0, ratings.at(-1)?.time_s ?? 0);
  const x = (timeS) => LEFT + ((WIDTH - LEFT - RIGHT) * (timeS - fromS)) / (toS - fromS);
  const y = (misc) => HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * misc) / 10;
  const trace = (at) => course.map((point) => `${x(point[0]).toFixed(1)},${y(point[at]).toFixed(1)}`);
  const level = (misc) => [
    svg(`line.${misc === NAUSEA_MISC ? "nausea-line" : "grid"}`, { x1: LEFT, x2: x(toS), y1: y(misc), y2: y(misc) }),
    svg("text", { x: LEFT - 6, y: y(misc) + 4, "text-anchor": "end" }, `${misc}`),
  ];
  const time = (anchor, step) => {
    const timeS = fromS + (step * (toS - fromS)) / 2;
    return svg("text", { x: x(timeS), y: HEIGHT - 4, "text-anchor": anchor }, clock(timeS));
  };
  return svg(
    "svg.course",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "MISC over time, with its 90 % band" },
    [0, 2, 4, 6, 8, 10].map(level),
    svg("text", { x: x(toS), y: y(NAUSEA_MISC) - 4, "text-anchor": "end" }, "nausea"),
    ["start", "middle", "end"].map(time),
    svg("polygon.band", { points: [...trace(2), ...trace(3).reverse()].join(" ") }),
    svg("polyline.median", { points: trace(1).join(" ") }),
    ratings.map(({ time_s: timeS, misc }) => svg("circle.said", { cx: x(timeS), cy: y(misc), r: 3 })),
  );
}

export function liveView() {
  const element = el("section.card", { "aria-label": "Prediction" });
  let shown;
  function show(latest, course, ratings = []) {
    if (shown?.latest === latest && shown.ratings === ratings.length) return;
    shown = { latest, ratings: ratings.length };
    if (!latest) return fill(element, el("p.note", {}, "There is no prediction yet."));
    const { misc, misc_interval: band } = latest;
    fill(
      element,
      el(
        "div.line",
        {},
        el("p.now", {}, `MISC ${misc.toFixed(1)}`),
        latest.extrapolation && el("span.badge.caution", {}, "Extrapolation"),
      ),
      el(
        "p.range",
        {},
        `Predicted at ${clock(latest.duration_s)}: ${miscWords(misc)}. ` +
          `9 in 10 such riders would say ${band.low.toFixed(1)} to ${band.high.toFixed(1)}.`,
      ),
      chart(course, ratings),
      el(
        "p.note",
        {},
        `${percent(latest.nausea_percent)} would have felt nausea by now.`,
        latest.fms !== undefined && ` The mean FMS, of 20, is ${latest.fms.toFixed(1)}.`,
        ratings.length > 0 && " The dots are the rider's ratings, from which the prediction learns.",
      ),
      el("div.cautions", {}, latest.doubts.map(({ message }) => el("p", {}, prose(message)))),
    );
  }
  return { element, show };
}
