// Build elements. Strings become text nodes, so a user's text can never become markup.

/** `tag` may carry classes, as in "p.note". Properties with a dash are attributes. */
export function el(tag, properties = {}, ...children) {
  return build("http://www.w3.org/1999/xhtml", tag, properties, children);
}

export function svg(tag, attributes = {}, ...children) {
  return build("http://www.w3.org/2000/svg", tag, attributes, children);
}

function build(namespace, tag, properties, children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElementNS(namespace, name);
  if (classes.length) element.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    const isAttribute = element instanceof SVGElement || key.includes("-") || key === "role";
    if (key === "style") Object.assign(element.style, value);
    else if (isAttribute) element.setAttribute(key, value);
    else element[key] = value;
  }
  return children.length ? fill(element, ...children) : element;
}

/** Replace the children. Lists are flattened, and what is null or false is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function button(label, onclick, properties = {}) {
  return el("button", { type: "button", onclick, ...properties }, label);
}

export function field(label, control) {
  control.setAttribute("aria-label", label);
  return el("label.field", {}, el("span", {}, label), control);
}

export function fieldGroup(title, fields) {
  return el("fieldset", {}, el("legend", {}, title), fields);
}

export function folded(title, ...children) {
  return el("details", {}, el("summary", {}, title), children);
}

export function card(title, ...children) {
  return el("section.card", { "aria-label": title }, el("h3", {}, title), children);
}

/** A list of [term, description]. */
export function facts(rows, className) {
  const pair = ([term, ...text]) => el("div", {}, el("dt", {}, term), el("dd", {}, text));
  return el("dl", { className }, rows.filter(Boolean).map(pair));
}

/** A message of the server's, which marks a field's name with backticks. */
export function prose(message) {
  return message.split(/`([\w.]+)`/).map((part, place) => (place % 2 ? el("code", {}, part) : part));
}

export function swatch(colour, opacity = 1) {
  return el("span.swatch", { style: { background: `var(--${colour})`, opacity } });
}

/** `head` and each of `rows` are lists of cells. A wide table scrolls past its first column. */
export function scrollingTable(label, head, rows, className) {
  const titles = el("tr", {}, head.map((title) => el("th", { scope: "col" }, title)));
  const row = ([name, ...cells]) =>
    el("tr", {}, el("th", { scope: "row" }, name), cells.map((cell) => el("td", {}, cell)));
  const table = el("table", { className }, el("thead", {}, titles), el("tbody", {}, rows.map(row)));
  return el("div.scrolls", { tabIndex: 0, role: "group", "aria-label": label }, table);
}
