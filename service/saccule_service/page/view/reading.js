// How the input was read, and the warnings that came with the result.

import { card, el, facts, prose } from "../dom.js";

const QUANTITIES = {
  time: "Time",
  acceleration: "Acceleration",
  gravity: "Gravity columns",
  angular_velocity: "Angular velocity",
  position: "Position",
  orientation: "Orientation",
};

function quantityRow(input, [quantity, name]) {
  const unit = input[`${quantity}_unit`];
  const columns = Object.entries(input.columns)
    .filter(([role]) => role.split(".")[0] === quantity)
    .map(([, column]) => el("code", {}, column));
  return unit || columns.length ? [name, columns, unit && `in ${unit.replace("^2", "²")}`] : null;
}

function account(input) {
  const rate = Number(input.sample_rate_hz.toPrecision(4));
  const levelled = input.levelled_deg >= 0.5 && `, levelled by ${Math.round(input.levelled_deg)}°`;
  const rows = [
    ["Samples", `${input.samples.toLocaleString("en")} at ${rate} Hz`],
    ...Object.entries(QUANTITIES).map((entry) => quantityRow(input, entry)),
    input.acceleration_unit && ["Gravity", input.includes_gravity ? "Included" : "Not included"],
    ["Axes", input.frame, levelled],
  ];
  return facts(rows, "account");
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

export function warnings(notices) {
  const items = notices.map(({ message }) => el("li", {}, prose(message)));
  const list = el("ul", { "aria-label": "Warnings" }, items);
  return items.length > 0 && el("aside.cautions.warnings", {}, el("b", {}, "Warnings"), list);
}
