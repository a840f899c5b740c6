// How the input was read, and the warnings that came with the result.

import { card, el, facts } from "../dom.js";
import { units } from "../format.js";
import { plainly } from "./messages.js";
import { doubts } from "./words.js";

const QUANTITIES = {
  time: "Time",
  acceleration: "Acceleration",
  gravity: "Gravity columns",
  angular_velocity: "Angular velocity",
  position: "Position",
  orientation: "Orientation",
  euler_deg: "Euler angles",
  velocity: "Velocity",
  speed: "Speed",
  heading_deg: "Heading",
  latitude_deg: "Latitude",
  longitude_deg: "Longitude",
  altitude_m: "Altitude",
};
const SUBJECTS = { frame: "Axes", includes_gravity: "Gravity" };
const GYROSCOPE = {
  used: "Used as it is",
  bias_removed: "Used, with its bias removed",
  axes_mended: "Used, with its axes corrected",
  left_out: "Left out",
};

function quantityRow(input, [quantity, name]) {
  const unit = input[`${quantity}_unit`];
  const columns = Object.entries(input.columns)
    .filter(([role]) => role.split(".")[0] === quantity)
    .map(([, column]) => el("code", {}, column));
  return unit || columns.length ? [name, columns, unit && `in ${units(unit)}`] : null;
}

function subject(field) {
  const words = QUANTITIES[field] ?? SUBJECTS[field] ?? field.replaceAll("_", " ");
  return `${words[0].toUpperCase()}${words.slice(1)}: `;
}

function account(input) {
  const rate = Number(input.sample_rate_hz.toPrecision(4));
  const levelled = input.levelled_deg >= 0.5 && `, levelled by ${Math.round(input.levelled_deg)}°`;
  const rows = [
    ["Samples", `${input.samples.toLocaleString("en")} at ${rate} Hz`],
    ...Object.entries(QUANTITIES).map((entry) => quantityRow(input, entry)),
    input.acceleration_unit && ["Gravity", input.includes_gravity ? "Included" : "Not included"],
    ["Axes", input.frame, levelled],
    input.gyroscope && ["Gyroscope", GYROSCOPE[input.gyroscope]],
    typeof input.usable_share === "number" && [
      "Usable",
      `${Math.floor(100 * input.usable_share)}\u00a0% of the ride`,
    ],
  ];
  const items = Object.entries(input.evidence ?? {}).map(([what, why]) =>
    el("li", {}, el("b", {}, subject(what)), plainly(why)),
  );
  const unused = (input.unused ?? []).map(({ name, reason }) =>
    el("li", {}, el("code", {}, name), " ", plainly(reason)),
  );
  return [facts(rows, "account"), list("The evidence", items), list("Not used", unused)];
}

function list(title, items) {
  const whole = el("div.evidence", {}, el("h4", {}, title), el("ul", { "aria-label": title }, items));
  return items.length > 0 && whole;
}

export function reading({ input, virtual_input: virtual }, extra) {
  const isVirtualAlone = JSON.stringify(input) === JSON.stringify(virtual);
  return card(
    "How it was read",
    !isVirtualAlone && account(input),
    virtual && [el("h4", {}, "The virtual camera"), account(virtual)],
    extra,
  );
}

/** The doubts stand in the answer itself. */
export function warnings(result, remedies) {
  const inDoubt = doubts(result);
  const others = result.warnings.filter((each) => !inDoubt.includes(each));
  const items = others.map(({ message }) => el("li", {}, plainly(message)));
  const listed = items.length > 0 && [el("b", {}, "Warnings"), el("ul", { "aria-label": "Warnings" }, items)];
  return (listed || remedies.some(Boolean)) && el("aside.cautions.warnings", {}, listed, remedies);
}
