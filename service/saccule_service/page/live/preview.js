// The first lines of a text file under numbered columns, to choose columns by.

import { el, fill } from "../dom.js";

const MOST = { bytes: 16_384, lines: 4, columns: 200, characters: 60 };
const DELIMITERS = [/\t/, /;/, /,/, / +/]; // a semicolon before a comma, which may be a decimal one

function table(text) {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim()).slice(0, MOST.lines);
  if (!lines.length || /^\s*[<{]|\0/.test(text)) return null; // XML, JSON or no text
  const delimiter = DELIMITERS.find((each) => each.test(lines.at(-1).trim())) ?? /,/;
  const rows = lines.map((line) => line.replace(/^ +| +$/g, "").split(delimiter, MOST.columns));
  const count = Math.max(...rows.map(({ length }) => length));
  const numbers = Array.from({ length: count }, (_, place) => el("th", { scope: "col" }, String(place)));
  const row = (cells) => el("tr", {}, cells.map((cell) => el("td", {}, cell.slice(0, MOST.characters))));
  return el("table", {}, el("thead", {}, el("tr", {}, numbers)), el("tbody", {}, rows.map(row)));
}

export function preview(file) {
  const box = el("div.scrolls.preview", { tabIndex: 0, role: "group", "aria-label": "The first lines" });
  // A file that has gone since it was chosen has no preview. Sending it says what is wrong.
  file.slice(0, MOST.bytes).text().then((text) => fill(box, table(text)), () => {});
  return box;
}
