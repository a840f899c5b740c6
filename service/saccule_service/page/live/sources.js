// What is sent for a ride. Each source has a `name` and `body(options)`.

import { EXAMPLES } from "./examples.js";
import { rideName } from "./grouping.js";

export function exampleSource(title) {
  return {
    name: `${title} (synthetic)`,
    body(options) {
      const request = { ...EXAMPLES[title](), options };
      return new Blob([JSON.stringify(request)], { type: "application/json" });
    },
  };
}

/** `declared` is what the person has said about columns and units. */
export function fileSource(files, isVirtual) {
  const prefix = isVirtual ? "virtual_" : "";
  return {
    name: rideName(files),
    files,
    declared: {},
    body(options) {
      const form = new FormData();
      files.forEach((file) => form.append(`${prefix}file`, file));
      form.append(`${prefix}motion`, JSON.stringify(this.declared));
      form.append("options", JSON.stringify(options));
      return form;
    },
  };
}
