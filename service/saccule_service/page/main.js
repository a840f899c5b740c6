// The start of the live page: files, examples and links become rides.

import { button } from "./dom.js";
import { valuesIn } from "./live/controls.js";
import { Desk } from "./live/desk.js";
import { EXAMPLES } from "./live/examples.js";
import { ridesAmong } from "./live/grouping.js";
import { linkedRides } from "./live/link.js";
import { riderFields } from "./live/rider_form.js";
import { exampleSource, fileSource } from "./live/sources.js";

const find = (selector) => document.querySelector(selector);

const rider = riderFields();
const options = () => ({ ...valuesIn(find("#model")), rider: rider.read() });
const desk = new Desk({ list: find("#jobs"), board: find("#board"), options });

function send(sources) {
  // A browser cannot point to a bad field that is folded away.
  find("#options").open ||= !find("#options form").checkValidity();
  if (!find("#options form").reportValidity()) return;
  desk.begin(sources.map((source) => ({ name: source.name, source })));
}

function sendFiles(files) {
  if (!files.length) return;
  const meaning = find("#meaning").value;
  const rides = meaning === "together" ? [files] : ridesAmong(files);
  send(rides.map((ride) => fileSource({ [meaning === "virtual" ? "camera" : "head"]: { files: ride } })));
}

/** The files in a dropped folder, such as a ROS 2 bag. Each folder's are grouped apart. */
async function sendFolder(folder) {
  const [reader, entries] = [folder.createReader(), []];
  for (let more; (more = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    entries.push(...more.filter(({ name }) => !/^\.|\.md$|^meta$/.test(name)));
  }
  const read = (entry) => new Promise((...ends) => entry.file(...ends));
  sendFiles(await Promise.all(entries.filter(({ isFile }) => isFile).map(read)));
  entries.filter(({ isDirectory }) => isDirectory).forEach(sendFolder);
}

find("#model").before(rider.element);
find("#options form").onsubmit = (event) => event.preventDefault();
find("#choose").onclick = () => find("#files").click();
find("#files").onchange = ({ target }) => {
  sendFiles([...target.files]);
  target.value = ""; // so that the same file can be chosen again
};
find("#examples").append(
  ...Object.keys(EXAMPLES).map((title) => button(title, () => send([exampleSource(title)]))),
);

for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("is-dropping", type === "dragover");
    if (type !== "drop") return;
    const items = [...event.dataTransfer.items].filter(({ kind }) => kind === "file");
    const isFolder = (item) => item.webkitGetAsEntry()?.isDirectory;
    items.filter(isFolder).forEach((item) => sendFolder(item.webkitGetAsEntry()));
    sendFiles(items.filter((item) => !isFolder(item)).map((item) => item.getAsFile()));
  });
}

addEventListener("hashchange", () => desk.begin(linkedRides()));
desk.begin(linkedRides());
