// A table of many vehicles is no one ride. Offer to compare them all, or to show one.

import { button, el, field, fieldGroup, fill, prose } from "../dom.js";
import { submitBatch } from "./api.js";
import { redeclared } from "./sources.js";

const REFUSAL =
  /^The table holds ([\d,]+) vehicles or trips: (.*?)\. Send it as .*"where": (\{.*?"\}) \(/s;
const MOST_TO_COMPARE = 100; // the first page of a batch

/** Null for any other error. `begin(rides)` is the desk's, and `close()` ends the refused job. */
export function fleetChoice({ code, message }, source, { options, begin, close }) {
  const [, count, values, firstWhere] = (code === "ambiguous_rows" && REFUSAL.exec(message)) || [];
  if (!count || !source?.logs || source.logs.camera) return null;
  const status = el("p.note", { role: "status" });
  const compare = button(`Compare all ${count}`, compareAll, { className: "primary" });
  async function compareAll() {
    compare.disabled = true;
    try {
      const { items } = await submitBatch(source.body(options()), {
        onWait: (words) => fill(status, words),
      });
      close();
      begin(items.map(({ id, name }) => ({ id, name })));
    } catch (error) {
      fill(status, prose(error.message));
      compare.disabled = false;
    }
  }

  const inputs = Object.entries(JSON.parse(firstWhere)).map(([name, value]) => [
    name,
    el("input", { value, required: true }),
  ]);
  const fields = inputs.map(([name, input]) => field(name, input));
  const form = el(
    "form.form",
    {},
    fieldGroup("Or pick one", fields),
    el("button", {}, "Show this vehicle"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const picked = inputs.map(([name, { value }]) => [name, value.trim()]);
    const { declared } = source.logs.head;
    const where = { ...declared?.where, ...Object.fromEntries(picked) };
    const name = `${source.name}: ${picked.map((pair) => pair.join("=")).join(", ")}`;
    begin([{ name, source: { ...redeclared(source, "head", { ...declared, where }), name } }]);
  };
  const isFew = Number(count.replaceAll(",", "")) <= MOST_TO_COMPARE;
  const tooMany = `The page compares up to ${MOST_TO_COMPARE}. For all of them, send the file to /v1/batches.`;
  return [
    el("p", {}, `This table holds ${count} vehicles or trips: ${values}.`),
    isFew ? compare : el("p.note", {}, tooMany),
    status,
    form,
  ];
}
