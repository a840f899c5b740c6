// The road and the simulated driver of a ride that came with no times.

import { card, el, facts } from "../dom.js";
import { KM_H_PER_M_S, duration } from "../format.js";

export function routeCard({ result: { input, summary }, changeDriver }) {
  const { route } = input;
  const tile = (name, value, note) => [name, el("b", {}, value), el("small", {}, note)];
  const which = route.routes > 1 && `route ${route.route} of ${route.routes}`;
  const stops = `${route.stops || "no"} stop${route.stops === 1 ? "" : "s"} on the way`;
  const top = `up to ${Math.round(KM_H_PER_M_S * route.top_speed_m_s)}\u00a0km/h`;
  const tiles = [
    tile("Road", `${(route.length_m / 1000).toFixed(1)}\u00a0km`, which),
    tile("Travel time", duration(summary.duration_s), `with no traffic, and ${stops}`),
    tile("Style", route.style, route.uses_own_speeds ? `the file's speeds, ${top}` : top),
  ];
  return card("The simulated drive", facts(tiles, "tiles"), changeDriver?.());
}
