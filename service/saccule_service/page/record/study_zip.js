// A session as a zip that is a study of its own: sessions.csv, ratings.csv and the recording.

import { el } from "../dom.js";
import { readRows, saveSession } from "./storage.js";
import { zip } from "./zip.js";

const BLOCKS_AT_ONCE = 300;

function line(cells) {
  const quoted = (cell) => (/[",;\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return `${cells.map((cell) => quoted(`${cell ?? ""}`)).join(",")}\n`;
}

async function recording({ id, blocks, hasGyro }) {
  const named = (sensor, unit) => [..."xyz"].map((axis) => `${sensor}_${axis} (${unit})`);
  const pieces = [line(["time_s", ...named("accel", "m/s^2"), ...(hasGyro ? named("gyro", "deg/s") : [])])];
  for (let begin = 0; begin < blocks; begin += BLOCKS_AT_ONCE) {
    const rows = await readRows(id, begin, Math.min(blocks, begin + BLOCKS_AT_ONCE));
    pieces.push(rows.map((row) => `${row.join(",")}\n`).join(""));
  }
  return pieces;
}

export async function saveZip(session) {
  const { id, person, condition, view, mssq, ratings } = session;
  const row = { session: id, person, file: `${id}.csv`, condition, view, mssq };
  const files = {
    "sessions.csv": [Object.keys(row), Object.values(row)].map(line),
    "ratings.csv": [["session", "time_s", "misc"], ...ratings.map((said) => [id, said.time_s, said.misc])].map(line),
    [row.file]: await recording(session),
  };
  const href = URL.createObjectURL(await zip(files, new Date()));
  el("a", { href, download: `saccule-${id}.zip` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 600_000); // iOS asks first, and reads it only then
  session.isSaved = true;
  saveSession(session);
}
