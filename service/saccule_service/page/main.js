// The start of the live page: files, examples and links become rides.

import { button, fill } from "./dom.js";
import { ridesAmong } from "./live/api.js";
import { Desk } from "./live/desk.js";
import { EXAMPLES } from "./live/examples.js";
import { chosenFiles, droppedFiles } from "./live/files.js";
import { linkedRides } from "./live/link.js";
import { optionFields } from "./live/options_form.js";
import { exampleSource, fileSource, roadSource } from "./live/sources.js";
import { optionTraits } from "./view/words.js";

const find = (selector) => document.querySelector(selector);

const fields = optionFields();
const form = find("#options form");
const desk = new Desk({ list: find("#jobs"), offer: find("#offer"), board: find("#board") });

function showProblem(message) {
  fill(find("#problem"), message);
}

/** Options that are folded away still apply, so the fold names them. */
function showOptions() {
  if (form.checkValidity()) fill(find("#in-use"), optionTraits(fields.read(), false).join(", "));
}

function send(sources) {
  showProblem(null);
  // A browser cannot point to a bad field that is folded away.
  find("#options").open ||= !form.checkValidity();
  if (!form.reportValidity()) return;
  const options = fields.read();
  if (options.rider.ratings && sources.length > 1) {
    find("#options").open = true;
    return showProblem(`Ratings are about one ride, and these are ${sources.length}. Choose one, or clear the ratings.`);
  }
  desk.begin(sources.map((source) => ({ name: source.name, source, options })));
  fields.ratings.value = ""; // they now belong to that ride
  showOptions();
}

/** The server says which files are one ride. */
async function sendFiles(chosen) {
  const meaning = find("#meaning").value;
  try {
    const found = (await chosen).sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }));
    let rides = await ridesAmong(found.map(({ path }) => path));
    if (!rides.length) return showProblem("There is no recording among those files.");
    if (meaning === "together") {
      const places = rides.flatMap((ride) => ride.places);
      rides = [{ name: `${found[places[0]].path} (+${places.length - 1})`, places }];
    }
    const side = meaning === "virtual" ? "camera" : "head";
    const log = ({ name, places, head }) => ({ name, headName: head, files: places.map((place) => found[place].file) });
    send(rides.map((ride) => fileSource({ [side]: log(ride) })));
  } catch (error) {
    showProblem(error.message);
  }
}

form.prepend(...fields.elements);
form.onsubmit = (event) => event.preventDefault();
form.onchange = showOptions;
for (const kind of ["files", "folder"]) {
  find(`#choose-${kind}`).onclick = () => find(`#${kind}`).click();
  find(`#${kind}`).onchange = ({ target }) => {
    if (target.files.length) sendFiles(chosenFiles(target));
    target.value = ""; // so that the same file can be chosen again
  };
}
find("#examples").append(
  ...Object.keys(EXAMPLES).map((title) => button(title, () => send([exampleSource(title)]))),
  button("Mountain road", () => send([roadSource()])),
);

for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("is-dropping", type === "dragover");
    if (type === "drop") sendFiles(droppedFiles(event.dataTransfer));
  });
}

addEventListener("hashchange", () => desk.begin(linkedRides()));
desk.begin(linkedRides());
