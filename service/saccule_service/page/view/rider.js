// Who the answer is for, and the way to take what was learnt of them to the next ride.

import { button, el } from "../dom.js";
import { saveJson } from "./downloads.js";
import { isPersonal, riderWords } from "./words.js";

export function riderCard({ result, changeRider }) {
  const save = button("Save profile", () => saveJson("rider-profile", result.summary.rider_profile), {
    title: "What is known of this rider, to start another ride from",
  });
  const line = el("p", {}, el("b", {}, "Who is this for? "), riderWords(result));
  const toolbar = el("div.toolbar", {}, line, isPersonal(result) && save);
  return el("section.card", { "aria-label": "The rider" }, toolbar, changeRider?.());
}
