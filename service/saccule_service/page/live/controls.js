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

/** Mark the control with what `read` throws, so that the browser shows it and sends nothing. */
export function checked(control, read) {
  try {
    read();
    control.setCustomValidity("");
  } catch (error) {
    control.setCustomValidity(error.message);
  }
}

/** `onRead` gets the file's object, or undefined if there is none. `complaint` is for other files. */
export function jsonFileInput(complaint, onRead) {
  const input = el("input", { type: "file", accept: ".json" });
  input.onchange = async () => {
    const [file] = input.files;
    const given = await file?.text().then(JSON.parse).catch(() => {});
    const isObject = given?.constructor === Object;
    onRead(isObject ? given : undefined);
    input.setCustomValidity(file && !isObject ? complaint : "");
    input.reportValidity();
    input.form?.dispatchEvent(new Event("change")); // the form's first came before the file was read
  };
  return input;
}
