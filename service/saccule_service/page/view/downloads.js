// A result as files. CSV and JSON are made here, so they also work offline.

import { button, el } from "../dom.js";

/** The same columns as the API's windows.csv. */
function windowsCsv(windows) {
  const columns = Object.entries(windows).flatMap(([name, values]) =>
    Array.isArray(values)
      ? [[name, values]]
      : Object.entries(values).map(([axis, series]) => [`${name}_${axis}`, series]),
  );
  const rows = windows.end_s.map((_, row) => columns.map(([, series]) => series[row]));
  return [columns.map(([name]) => name), ...rows];
}

function cell(value) {
  if (typeof value !== "string") return value;
  // A spreadsheet would run a name that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function save(name, type, parts) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveJson(stem, object) {
  save(`${stem}.json`, "application/json", [JSON.stringify(object)]);
}

/** `rows()` and `object()` are called only when asked for. */
export function downloadButtons(stem, rows, object) {
  const lines = () => rows().map((row) => `${row.map(cell).join(",")}\r\n`);
  return [
    button("Download CSV", () => save(`${stem}.csv`, "text/csv", lines())),
    button("Download JSON", () => saveJson(stem, object())),
  ];
}

export function rideDownloads({ name, result, geojson }) {
  const file = name.split("/").at(-1).replace(/\.\w+( \(\+\d+\))?$/, "");
  const plain = file.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 80);
  const stem = `${plain || "ride"}-saccule`;
  const saveMap = () =>
    geojson().then(
      (features) => save(`${stem}.geojson`, "application/geo+json", [JSON.stringify(features)]),
      (error) => alert(error.message),
    );
  return [
    downloadButtons(stem, () => windowsCsv(result.windows), () => result),
    geojson && result.windows.place && button("Download GeoJSON", saveMap),
  ];
}
