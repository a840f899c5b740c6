// The start of an offline report, whose rides are in the file itself.

import { Board } from "./view/board.js";

function asRide({ name, result, details }, number) {
  return {
    name,
    result,
    number,
    heldSeconds: Object.keys(details).map(Number),
    async detail(second) {
      if (second in details) return details[second];
      throw new Error("The spikes of this second are not in the report. A server can show any.");
    },
  };
}

const board = new Board(document.querySelector("#board"));
board.add(...JSON.parse(document.querySelector("#rides").textContent).map(asRide));
board.show(null);
