// What the standard models make of the same ride.

import { card, el, facts } from "../dom.js";
import { figure, percent } from "../format.js";

export function standards({ baselines, msdv, kinematics }) {
  const tile = (name, value, note) => [name, el("b", {}, value), el("small", {}, note)];
  const tiles = [
    tile("ISO 2631-1", percent(baselines.iso2631_msi_percent), "vomit, from vertical motion alone"),
    tile("SVC model", percent(baselines.svc_msi_percent), "vomit, from all six axes"),
    tile("SVC's MISC", baselines.svc_misc.toFixed(1), "from 0 to 10"),
  ];
  const doses = Object.entries(msdv).map(([axis, dose]) => `${axis} ${dose.toFixed(1)}`);
  return card(
    "Standard models, on the same ride",
    facts(tiles, "tiles"),
    el("p.note", {}, `ISO's dose value (MSDV): ${doses.join(", ")} m/s`, el("sup", {}, "1.5")),
    kinematics && el("p.note", {}, kinematicWords(kinematics)),
  );
}

function kinematicWords(all) {
  const both = (quantity, unit) =>
    `${figure(all[`rms_${quantity}`].total)} rms and ${figure(all[`peak_${quantity}`].total)} at its peak, in ${unit}`;
  return `Acceleration is ${both("acceleration_m_s2", "m/s²")}. Jerk is ${both("jerk_m_s3", "m/s³")}.`;
}
