// Links that open results again. They use the fragment, so names reach no server's log.

import { button, el } from "../dom.js";

export function linkTo(rides) {
  const pairs = rides.flatMap(({ id, name }) => [["ride", id], ["name", name]]);
  return Object.assign(new URL(location.href), { hash: new URLSearchParams(pairs) }).href;
}

export function linkedRides() {
  const given = new URLSearchParams(location.hash.slice(1));
  const names = given.getAll("name");
  const rides = given.getAll("ride").map((id, place) => ({ id, name: names[place] || id }));
  return rides.filter(({ id }) => /^[\w-]+$/.test(id));
}

export function copyLinkButton(rides) {
  const copy = button("Copy link", async () => {
    try {
      await navigator.clipboard.writeText(linkTo(rides));
      copy.textContent = "Link copied";
      setTimeout(() => (copy.textContent = "Copy link"), 2000);
    } catch {
      // The clipboard is closed to a page that came by plain HTTP from another machine.
      const text = el("input", { readOnly: true, value: linkTo(rides), "aria-label": "Link" });
      copy.replaceWith(text);
      text.focus();
      text.select();
    }
  });
  copy.setAttribute("aria-live", "polite");
  return copy;
}
