// The figures of each variant, with their differences from the first.

import { el, scrollingTable } from "../dom.js";
import { duration, figure, units } from "../format.js";

const TONES = { better: "good", worse: "bad" };
const OUTCOMES = { better: "Better", worse: "Worse", unclear: "No clear difference", too_few: "Too few rides" };

function amount(value, unit) {
  if (unit === "s") return duration(Math.abs(value));
  const size = Math.abs(value);
  return unit === "%" ? size.toFixed(size < 0.1 ? 3 : 1) : figure(size);
}

function cell({ mean = null, difference = null, low = null, high = null } = {}, unit) {
  if (mean === null) return "–";
  const signed = (value) => `${value < 0 ? "−" : "+"}${amount(value, unit)}`;
  const interval = low !== null && ` (${signed(low)} to\u00a0${signed(high)})`;
  return [el("b", {}, amount(mean, unit)), difference !== null && el("small", {}, signed(difference), interval)];
}

export function variantsTable({ groups, figures }) {
  const title = ({ name, rides, outcome }) => [
    el("b", {}, el("bdi", {}, name)),
    el("small", {}, `${rides} ride${rides === 1 ? "" : "s"}`),
    OUTCOMES[outcome] && rides > 1 && el(`span.badge.${TONES[outcome] ?? "caution"}`, {}, OUTCOMES[outcome]),
  ];
  const row = ({ key, label, unit }) => [
    [label, unit && unit !== "s" && el("span.unit", {}, ` ${units(unit)}`)],
    ...groups.map((group) => cell(group.figures[key], unit)),
  ];
  const known = figures.filter(({ key }) => groups.some((group) => group.figures[key].mean !== null));
  const interval = groups.some(({ low }) => low !== null) ? ", with its 90\u00a0% interval" : "";
  return [
    scrollingTable("The variants' figures", ["Mean", ...groups.map(title)], known.map(row), "variants"),
    el("p.note", {}, `The small figures are the difference from ${groups[0].name}${interval}.`),
  ];
}

/** The engine's sentences about each variant, without the one that is already the headline. */
export function variantNotes({ groups, verdict: headline }) {
  return groups.map(({ verdict, notes }) => {
    const sentences = [!headline.includes(verdict) && verdict, ...notes].filter(Boolean);
    return sentences.length > 0 && el("ul.findings", {}, sentences.map((each) => el("li", {}, units(each))));
  });
}
