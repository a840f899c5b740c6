// Form controls that stand for the fields of a request.

import { el } from "../dom.js";

/** Each option's value is JSON, so that numbers and booleans keep their type. */
export function select(name, choices, chosen, blank = "Work it out") {
  const option = ([value, label]) =>
    el("option", { value: JSON.stringify(value), selected: value === chosen }, label);
  return el("select", { name }, el("option", { value: "" }, blank), choices.map(option));
}

/** The named controls that are filled in. One named "a.b.c" becomes {a: {"b.c": value}}. */
export function valuesIn(element) {
  const values = {};
  for (const { name, value, type } of element.querySelectorAll("input[name], select[name]")) {
    if (!value.trim()) continue;
    const typed = type === "text" ? value.trim() : type === "number" ? Number(value) : JSON.parse(value);
    const [, outer, inner] = /^(\w+)\.?(.*)$/.exec(name);
    if (inner) (values[outer] ??= {})[inner] = typed;
    else values[outer] = typed;
  }
  return values;
}
