// What an offline page carries in itself, compressed: its data and the chart library.

import { chartLibrary } from "./charts/library.js";
import { el } from "./dom.js";

function unpacked(id) {
  const binary = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(binary.length).map((_, place) => binary.charCodeAt(place));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

export function packedData() {
  // The security policy names the library by its hash, so no other text can run this way.
  chartLibrary(async () => document.head.append(el("script", { text: await unpacked("library").text() })));
  return unpacked("data").json();
}
