// The fields of `options.rider`.

import { el, field, fieldGroup } from "../dom.js";
import { clock } from "../format.js";
import { checked, jsonFileInput, select, valuesIn } from "./controls.js";

const SEAT = { x: "Ahead of sensor, in m", y: "To its left, in m", z: "Above it, in m" };
const RATING = /^((?:\d+:){0,2}\d+(?:\.\d+)?)[\s,;]+(\d+(?:\.\d+)?)$/;
const QUESTIONNAIRE =
  "A percentile is taken as true. If all you have is a questionnaire, give its raw score, which counts as weak evidence.";
const SCALE =
  "For one ride only. One rating a line: the time, as m:ss or in seconds, then the MISC. 0 is no symptoms, 1 to 5 are " +
  "growing symptoms, 6 to 8 nausea, 9 retching and 10 vomiting.";

function ratingsIn(text) {
  const lines = text.split("\n").map((line) => line.trim());
  return lines.flatMap((line, place) => {
    if (!line) return [];
    const [, time, misc] = RATING.exec(line) ?? [];
    if (!time || misc > 10)
      throw new Error(`Line ${place + 1} must be a time and a MISC from 0 to 10, like "5:30 2".`);
    return {
      time_s: time.split(":").reduce((sum, part) => 60 * sum + Number(part), 0),
      misc: Number(misc),
    };
  });
}

/** The fields start from `given`. `read()` gives the rider that they describe. */
export function riderFields(given = {}) {
  let { profile } = given;
  const number = (name, value, more) =>
    el("input", { name, type: "number", step: "any", value: value ?? "", ...more });
  const line = ({ time_s: seconds, misc }) =>
    `${clock(seconds, Number.isInteger(seconds) ? 0 : 3)} ${misc}`;
  const ratings = el("textarea", {
    rows: 3,
    placeholder: "2:00 1\n5:30 3",
    value: given.ratings?.map(line).join("\n") ?? "",
  });
  ratings.oninput = () => checked(ratings, () => ratingsIn(ratings.value));
  const complaint = 'This is no profile. Choose a file that "Save profile" made.';
  const file = jsonFileInput(complaint, (chosen) => (profile = chosen));
  const movers = [
    [true, "The rider"],
    [false, "A vehicle"],
  ];
  const element = el(
    "div.form",
    {},
    fieldGroup("The rider", [
      field(
        "View",
        select("view", [["outside", "Looking outside"]], given.view, "No view outside"),
      ),
      field("Cues", select("cues", [[true, "Warned of motion ahead"]], given.cues, "None")),
      field(
        "Susceptibility percentile",
        number("susceptibility_percentile", given.susceptibility_percentile, {
          min: 1,
          max: 99,
          placeholder: "1 to 99 (worst)",
        }),
      ),
      field("MSSQ-short score", number("mssq", given.mssq, { min: 0, max: 54, placeholder: "0 to 54" })),
      el("p.note", {}, QUESTIONNAIRE),
    ]),
    fieldGroup("The head", [
      field("Moved by", select("self_moved", movers, given.self_moved, "The usual")),
      Object.entries(SEAT).map(([axis, label]) =>
        field(
          label,
          number(`head_offset_m.${axis}`, given.head_offset_m?.[axis], { placeholder: "0" }),
        ),
      ),
      el(
        "p.note",
        {},
        "Motion that riders make themselves does not sicken them. Usually a vehicle moves the head, but in VR the rider does.",
      ),
    ]),
    fieldGroup("What they said", [field("Ratings", ratings), el("p.note", {}, SCALE)]),
    fieldGroup(
      "Earlier rides",
      field(profile ? "A different profile" : "Profile from an earlier ride", file),
    ),
  );
  function read() {
    const rider = { ...valuesIn(element), profile };
    if (rider.head_offset_m) rider.head_offset_m = { x: 0, y: 0, z: 0, ...rider.head_offset_m };
    if (ratings.value.trim()) rider.ratings = ratingsIn(ratings.value);
    return rider;
  }
  return { element, read, ratings };
}
