// What is sent for a ride. Each source has a `name` and `body(options)`.

import { json } from "./api.js";
import { EXAMPLES, mountainRoad } from "./examples.js";

export function exampleSource(title) {
  return {
    name: `${title} (synthetic)`,
    body: (options) => json({ ...EXAMPLES[title](), options }),
  };
}

/** It goes as a file, so that it can be driven in other ways as a user's road can. */
export function roadSource() {
  const file = new File([JSON.stringify(mountainRoad())], "road.geojson");
  return fileSource({ head: { name: "Mountain road (synthetic)", files: [file] } });
}

/**
 * `head` is the vehicle's or the head's log, and `camera` the VR camera's. Each is absent, or has
 * a `name`, `files`, and what the person has `declared` about their columns and units. A camera's
 * may have the `headName` of a log that seems to go with it.
 */
export function fileSource({ head, camera }) {
  return {
    name: (camera ?? head).name,
    logs: { head, camera },
    body(options) {
      const form = new FormData();
      for (const [prefix, log] of [["", head], ["virtual_", camera]].filter(([, log]) => log)) {
        log.files.forEach((file) => form.append(`${prefix}file`, file));
        form.append(`${prefix}motion`, JSON.stringify(log.declared ?? {}));
      }
      form.append("options", JSON.stringify(options));
      return form;
    },
  };
}

/** The same source, with one of its logs read another way. */
export function redeclared({ logs }, side, declared) {
  return fileSource({ ...logs, [side]: { ...logs[side], declared } });
}
