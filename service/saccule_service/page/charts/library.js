// plotly.js. It is large, so the page fetches it only when it has a chart to draw.

import { el } from "../dom.js";

// Plotly adds inline style sheets, which the security policy forbids, unless it finds these ids.
// style.css has the few rules that a static plot needs.
const STYLE_IDS = [
  "plotly.js-style-global",
  "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53", // for maps, which are not used
];
let loading = null;

/** `load()` runs the library's script. A report passes its own, since it has no server. */
export function chartLibrary(load = () => import("../plotly.js")) {
  if (!loading) {
    document.head.append(...STYLE_IDS.map((id) => el("meta.no-inline-styles", { id })));
    loading = load().then(() => globalThis.Plotly);
  }
  return loading;
}
