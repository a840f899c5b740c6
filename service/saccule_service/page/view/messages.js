// The server's messages name the API's fields. The page shows them by the names of its own controls.

import { el } from "../dom.js";
import { units } from "../format.js";

const CONTROLS = {
  columns: "the columns",
  "columns.time": "the time's column",
  frame: "the axes",
  topic: "the topic or sheet",
  where: "which rows to read",
  includes_gravity: "whether gravity is included",
  includes_head: "whether the path includes the head",
  self_moved: "who moves the head",
  sample_rate_hz: "the sample rate",
  euler_deg: "Euler angles",
  head_offset_m: "the head's place",
  virtual_file: "a VR camera's path",
  virtual_motion: "the camera's path",
  file: "the head's log",
  motion: "the motion",
  mssq: "the MSSQ score",
  window_s: "the window",
};
const STATEMENTS = {
  includes_gravity: { true: "gravity is included", false: "gravity is removed" },
  includes_head: { true: "the head is in the path", false: "the head is not in the path" },
};
const SWITCH = /\b([Ss])et `?(?:\w+\.)?(includes_gravity|includes_head)`?(?: \(--[^)]*\))? to (true|false)/g;
const TOKEN = new RegExp(
  [
    /((?<!\w)'[^']*'(?!\w))/, // a user's own text, which stays as it is
    /( \(--[^)]*\))/, // the terminal's flag
    /`([\w.]+)`/,
    /\b((?:options|(?:virtual_)?motion)(?!\.(?:csv|json|txt))(?:\.\w+)+|columns\.time)/, // a field's path
    /\b([a-z]+(?:_[a-z]+)+\b(?!\.\w)|(?<=[Ss]et )frame\b)/, // a bare name that cannot be mere English
  ].map(({ source }) => source).join("|"),
  "g",
);
const PATH = /^(?:options\.|rider\.|(?:virtual_)?motion\.)+/;
const QUANTITY = /^(?:angular_velocity|susceptibility_percentile|(?:latitude|longitude|heading)_deg)$/;

function plainName(field) {
  const name = field.replace(PATH, "");
  const words = name.replace(/_deg$/, "").replace(/[_.]/g, " ");
  if (Object.hasOwn(CONTROLS, name)) return CONTROLS[name];
  if (QUANTITY.test(name)) return words;
  return name !== field || name.endsWith("_unit") ? `the ${words}` : null;
}

/** Text and elements. A name that the page has no words for stays as it is. */
export function plainly(given) {
  const message = given
    .replace(SWITCH, (_, s, name, value) => `${s}ay that ${STATEMENTS[name][value]}`)
    .replace(/with `columns`( or `topic`)?/, "here")
    .replace("`columns` can name", "You can name");
  const parts = [];
  let done = 0;
  for (const found of message.matchAll(TOKEN)) {
    const [whole, quoted, flag, marked, path, bare] = found;
    const words = quoted ? null : flag ? "" : plainName(marked ?? path ?? bare);
    const opensSentence = /(^|\. )$/.test(message.slice(0, found.index));
    const shown = words && opensSentence ? words[0].toUpperCase() + words.slice(1) : words;
    parts.push(units(message.slice(done, found.index)), shown ?? (marked ? el("code", {}, marked) : whole));
    done = found.index + whole.length;
  }
  return [...parts, units(message.slice(done))];
}
