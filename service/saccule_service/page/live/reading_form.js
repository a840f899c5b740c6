// Let a person say which columns and units a file has.

import { el, field } from "../dom.js";
import { preview } from "./preview.js";

const VECTORS = [
  ["acceleration", "Acceleration", "xyz", ["m/s^2", "g"]],
  ["angular_velocity", "Angular velocity", "xyz", ["rad/s", "deg/s"]],
  ["position", "Position", "xyz", ["m", "cm", "mm", "ft"]],
  ["orientation", "Orientation", "xyzw", null],
];
const TIME_UNITS = ["s", "ms", "us", "ns", "ticks"];
const FRAMES = ["ros", "ned", "android", "ios", "unity", "unreal", "openxr"];

/** Each control's value is JSON, so that numbers and booleans keep their type. */
function select(name, choices, chosen, blank = "Work it out") {
  const option = ([value, label]) =>
    el("option", { value: JSON.stringify(value), selected: value === chosen }, label);
  return el("select", { name }, el("option", { value: "" }, blank), choices.map(option));
}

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

function declaredIn(form) {
  const declared = {};
  for (const control of form.querySelectorAll("input, select")) {
    const { name, value, type } = control;
    if (!value.trim()) continue;
    const typed = type === "text" ? value.trim() : type === "number" ? Number(value) : JSON.parse(value);
    if (name.startsWith("columns.")) (declared.columns ??= {})[name.slice("columns.".length)] = typed;
    else declared[name] = typed;
  }
  return declared;
}

/** `columns` are the file's, if the server has named them. `onSubmit` gets the new `declared`. */
export function readingForm({ files, declared }, columns, onSubmit) {
  const oneOf = (name, values) => select(name, values.map((each) => [each, each]), declared[name]);
  const column = (role) => columnControl(role, columns, declared.columns?.[role]);
  const group = (title, fields) => el("fieldset", {}, el("legend", {}, title), fields);
  const input = (name, more) => el("input", { name, value: declared[name] ?? "", ...more });
  const vectors = VECTORS.map(([quantity, title, axes, units]) => {
    const controls = [...axes].map((axis) => column(`${quantity}.${axis}`));
    suggestFollowing(controls);
    const fields = controls.map((control, place) => field(axes[place], control));
    return group(title, [fields, units && field("Unit", oneOf(`${quantity}_unit`, units))]);
  });
  const gravity = [[true, "Included"], [false, "Removed"]];
  const form = el(
    "form.reading",
    {},
    preview(files[0]),
    el("p.note", {}, "Give acceleration or position. What you leave out is worked out or not used."),
    group("Time", [
      field("Column", column("time")),
      field("Unit", oneOf("time_unit", TIME_UNITS)),
      field("Or a rate, in Hz", input("sample_rate_hz", { type: "number", min: 0, step: "any" })),
    ]),
    vectors,
    group("The sensor", [
      field("Gravity", select("includes_gravity", gravity, declared.includes_gravity)),
      field("Axes", oneOf("frame", FRAMES)),
      field("Topic or sheet", input("topic")),
    ]),
    el("button.primary", {}, "Try again"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    onSubmit(declaredIn(form));
  };
  return form;
}
