// A road with no times is driven by a simulated driver. Drive it in other ways, to compare them.

import { button, el, field, fieldGroup, folded } from "../dom.js";
import { KM_H_PER_M_S } from "../format.js";
import { select, valuesIn } from "./controls.js";
import { redeclared } from "./sources.js";

const STYLES = ["gentle", "normal", "brisk"];

/** The server takes what follows the colon in a name for the ride's variant. */
function driven({ source, options }, changes) {
  const { declared, name: file } = source.logs.head;
  const driving = { ...declared?.driving, ...changes };
  const { route, style, top_speed_m_s: top } = driving;
  const parts = [route && `route ${route}`, style && `style=${style}`, top && `${Math.round(top * KM_H_PER_M_S)} km/h`];
  const name = `${file}: ${parts.filter(Boolean).join(", ")}`;
  return { name, options, source: { ...redeclared(source, "head", { ...declared, driving }), name } };
}

function inEachStyle(job, { style: own }) {
  return [own, ...STYLES.filter((style) => style !== own)].map((style) => driven(job, { style }));
}

/** The rides that a route stands for, this one first: the router's alternatives, or else the styles. */
export function variantsOf(job, route) {
  if (route.routes === 1) return inEachStyle(job, route);
  return Array.from({ length: route.routes }, (_, place) => driven(job, { route: place + 1 }));
}

export function drivingControls(job, route, { begin, expand }) {
  const form = el(
    "form.form",
    {},
    fieldGroup("The driver", [
      field("Style", select("style", STYLES.map((style) => [style, style]), null, "The same")),
      field("Top speed, in km/h", el("input", { name: "top", type: "number", min: 5, step: "any" })),
    ]),
    el("button.primary", {}, "Drive it so"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const { style = route.style, top } = valuesIn(form);
    begin([driven(job, { style, ...(top && { top_speed_m_s: top / KM_H_PER_M_S }) })]);
  };
  const hasStyle = job.source.logs.head.declared?.driving?.style;
  return [
    !hasStyle && button("Compare the driving styles", () => expand(job, inEachStyle(job, route))),
    folded("Drive it another way", form),
  ];
}
