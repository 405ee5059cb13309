// Shows the one section that the address's fragment names.

import { byId } from "./dom.js";
import { emit } from "./live.js";

const links = [...byId("sections").querySelectorAll("a")];

function showCurrent() {
  const current = links.find((link) => link.hash === location.hash) ?? links[0];
  for (const link of links) {
    link.ariaCurrent = link === current ? "page" : null;
    // The ids differ from the fragments, so that the browser does not scroll the sign away.
    byId(`${link.hash.slice(1)}-section`).hidden = link !== current;
  }
  emit("section");
}

/** @param {string} name */
export function goTo(name) {
  if (location.hash !== `#${name}`) history.pushState(null, "", `#${name}`);
  showCurrent();
}

export function setUpSections() {
  addEventListener("hashchange", showCurrent);
  showCurrent();
}
