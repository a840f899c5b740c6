// The fields of `options`: the rider, the calibration and the model.

import { el, field, fieldGroup, fill } from "../dom.js";
import { defaultCalibration } from "./api.js";
import { jsonFileInput, select, valuesIn } from "./controls.js";
import { riderFields } from "./rider_form.js";

const MODEL = {
  window_s: ["Window, in s", { min: 0.05, step: 0.05, placeholder: "1" }],
  afferents: ["Afferents", { min: 12, step: 2, placeholder: "128" }],
  seed: ["Seed", { min: 0, placeholder: "0" }],
};

const NO_CALIBRATION = 'This is no calibration. Choose a file that "saccule study --fit" made.';

/** With no file, the conditions are those of the server's own calibration, if it has one. */
function calibrationFields({ calibration, rider }) {
  const place = el("div");
  async function showConditions(chosen) {
    const inUse = calibration ?? (await defaultCalibration());
    const names = Object.keys((calibration ?? inUse)?.conditions ?? {});
    const blank = names.length ? "The reference" : "None";
    const control = select("condition", names.map((name) => [name, name]), chosen, blank);
    fill(place, field("Condition", Object.assign(control, { disabled: !names.length })));
  }
  const file = jsonFileInput(NO_CALIBRATION, (given) => {
    calibration = given;
    fill(place);
    showConditions();
  });
  showConditions(rider?.condition);
  const label = calibration ? "A different calibration" : "Calibration from your study";
  const element = fieldGroup("Calibration", [field(label, file), place]);
  return { element, read: () => ({ calibration, ...valuesIn(place) }) };
}

/** The fields start from `given`. `read()` gives the options that they describe. */
export function optionFields(given = {}) {
  const [rider, study] = [riderFields(given.rider), calibrationFields(given)];
  const model = fieldGroup(
    "The model",
    Object.entries(MODEL).map(([name, [label, limits]]) =>
      field(label, el("input", { name, type: "number", value: given[name] ?? "", ...limits })),
    ),
  );
  function read() {
    const { calibration, condition } = study.read();
    return { ...valuesIn(model), calibration, rider: { ...rider.read(), condition } };
  }
  return { elements: [rider.element, study.element, model], read, ratings: rider.ratings };
}

export function optionsForm(given, onSubmit) {
  const { elements, read } = optionFields(given);
  const form = el("form.form", {}, elements, el("button.primary", {}, "Predict for this rider"));
  form.onsubmit = (event) => {
    event.preventDefault();
    onSubmit(read());
  };
  return form;
}
