// The start of an offline report, whose rides are in the file itself.

import { fill } from "./dom.js";
import { packedData } from "./packed.js";
import { Board } from "./view/board.js";
import { leftOut } from "./view/comparison.js";

/** The report holds the intervals between spikes, in whole steps. */
function withSpikeTimes(detail, second, stepsPerS) {
  const afferents = detail.afferents.map(({ intervals, ...afferent }) => {
    let steps = 0;
    return { ...afferent, spike_times_s: intervals.map((each) => second + (steps += each) / stepsPerS) };
  });
  return { ...detail, afferents };
}

packedData().then(({ rides, comparison, spike_steps_per_s: stepsPerS }) => {
  const asRide = ({ name, result, details }, number) => ({
    name,
    result,
    number,
    heldSeconds: Object.keys(details).map(Number),
    async detail(second) {
      if (second in details) return withSpikeTimes(details[second], second, stepsPerS);
      throw new Error("The spikes of this second are not in the report. A server can show any.");
    },
  });
  // With a single ride left there is no comparison on show, but the failures must still be.
  if (comparison && rides.length < 2) fill(document.querySelector("#board"), leftOut(comparison.left_out));
  const board = new Board(document.querySelector("#board"), { compare: async () => comparison });
  board.add(...rides.map(asRide));
  board.show(null);
});
