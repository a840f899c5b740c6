// Let a person say which columns and units a file has.

import { el, field, fieldGroup } from "../dom.js";
import { select, valuesIn } from "./controls.js";
import { preview } from "./preview.js";

const XYZ = ["x", "y", "z"];
const VECTORS = {
  acceleration: ["Acceleration", XYZ, ["m/s^2", "g", "cm/s^2", "ft/s^2"]],
  angular_velocity: ["Angular velocity", XYZ, ["rad/s", "deg/s"]],
  position: ["Position", XYZ, ["m", "cm", "mm", "ft"]],
  orientation: ["Quaternion", [...XYZ, "w"], null],
  velocity: ["Velocity", XYZ, null],
  euler_deg: ["Euler angles, in deg", ["roll", "pitch", "yaw"], null],
};
const TIME_UNITS = ["s", "ms", "us", "ns", "ticks", "days"];
const SPEED_UNITS = ["m/s", "km/h", "mph", "kn", "ft/s", "cm/s"];
const FRAMES = ["ros", "ned", "android", "ios", "unity", "unreal", "openxr", "godot"];
const HEAD = [
  [true, "Is in the path"],
  [false, "Is not"],
];
const HELP =
  "Give acceleration, a position, a speed with a heading or a yaw rate (angular velocity z), or " +
  "latitude and longitude. What you leave out is worked out or not used.";

function columnControl(role, columns, chosen) {
  const name = `columns.${role}`;
  if (!columns) return el("input", { name, value: chosen ?? "", placeholder: "Name or number" });
  // A name that stands twice can be told apart only by its number.
  const choices = columns.map((column, place) =>
    columns.indexOf(column) === place ? [column, column] : [place, `${column} (column ${place})`],
  );
  return select(name, choices, chosen, "–");
}

/** A vector's axes mostly stand in a row, so choosing the first suggests the rest. */
function suggestFollowing([first, ...rest]) {
  first.addEventListener("change", () => {
    if (!first.selectedIndex || rest.some((control) => control.value)) return;
    if (first.selectedIndex + rest.length >= first.length) return;
    rest.forEach((control, place) => (control.selectedIndex = first.selectedIndex + place + 1));
  });
}

/** `columns` are the file's, if the server has named them. `onSubmit` gets the new `declared`. */
export function readingForm({ files, declared = {} }, columns, onSubmit, isCamera) {
  const oneOf = (name, values) =>
    select(
      name,
      values.map((each) => [each, each]),
      declared[name],
    );
  const column = (role) => columnControl(role, columns, declared.columns?.[role]);
  const input = (name, more) => el("input", { name, value: declared[name] ?? "", ...more });
  const vectors = Object.entries(VECTORS).map(([quantity, [title, axes, units]]) => {
    const controls = axes.map((axis) => column(`${quantity}.${axis}`));
    if (axes[0] === "x") suggestFollowing(controls);
    const fields = controls.map((control, place) => field(axes[place], control));
    return fieldGroup(title, [fields, units && field("Unit", oneOf(`${quantity}_unit`, units))]);
  });
  const gravity = [
    [true, "Included"],
    [false, "Removed"],
  ];
  const [[key, value] = ["", ""]] = Object.entries(declared.where ?? {});
  const where = [key, value].map((text) => el("input", { value: text }));
  const form = el(
    "form.form.reading",
    {},
    preview(files[0]),
    el("p.note", {}, HELP),
    fieldGroup("Time", [
      field("Column", column("time")),
      field("Unit", oneOf("time_unit", TIME_UNITS)),
      field("Or a rate, in Hz", input("sample_rate_hz", { type: "number", min: 0, step: "any" })),
    ]),
    vectors,
    fieldGroup("Speed", [
      field("Column", column("speed")),
      field("Unit", oneOf("speed_unit", SPEED_UNITS)),
      field("Compass heading, in deg", column("heading_deg")),
      field("A velocity's axes", oneOf("velocity_axes", ["world", "body"])),
    ]),
    fieldGroup("On the globe", [
      field("Latitude", column("latitude_deg")),
      field("Longitude", column("longitude_deg")),
      field("Altitude, in m", column("altitude_m")),
    ]),
    fieldGroup("The sensor", [
      field("Gravity", select("includes_gravity", gravity, declared.includes_gravity)),
      field("Axes", oneOf("frame", FRAMES)),
      isCamera && field("The player's head", select("includes_head", HEAD, declared.includes_head)),
    ]),
    fieldGroup("Only a part", [
      field("Topic or sheet", input("topic")),
      field("Rows where this column", where[0]),
      field("has this value", where[1]),
    ]),
    el("button.primary", {}, "Read it so"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const [name, wanted] = where.map((control) => control.value.trim());
    onSubmit({ driving: declared.driving, ...valuesIn(form), ...(name && { where: { [name]: wanted } }) });
  };
  return form;
}
