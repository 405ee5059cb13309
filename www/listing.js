// A card that lists messages, values or sequences, and keeps the list up to date.

import { get } from "./api.js";
import { fillList, find, make, setText } from "./dom.js";
import { keepFresh, on } from "./live.js";

/** @typedef {import("./types.js").Fields} Fields */

/**
 * @typedef {object} Listing
 * @property {(item: Fields) => string} title
 * @property {(item: Fields) => string} text
 * @property {(item: Fields) => unknown[]} notes Those that are not text are left out.
 * @property {(title: string, current: () => Fields) => HTMLElement[]} buttons
 */

/**
 * @param {HTMLElement} card
 * @param {string} part The route, which is also the name of its changes.
 * @param {Listing} listing
 * @returns {() => Fields[]} Gives the items that are on show.
 */
export function setUpListing(card, part, { title, text, notes, buttons }) {
  const list = find("ul", HTMLElement, card);
  const keyOf = (/** @type {Fields} */ { id, name }) => id ?? name;
  /** @type {Fields[]} */
  let items = [];

  /** @param {Fields} item */
  function createRow(item) {
    const current = () => items.find((other) => keyOf(other) === keyOf(item)) ?? item;
    const heading = make(
      "div",
      {},
      make("b", {}, title(item)),
      make("span", { className: "badge" }),
    );
    return make(
      "li",
      {},
      make("div", { className: "about" }, heading, make("p"), make("small")),
      make("div", { className: "buttons" }, ...buttons(title(item), current)),
    );
  }

  function show() {
    fillList(list, items, createRow, keyOf).forEach((row, index) => {
      const item = items[index];
      const all = [...notes(item), item.reason && `waiting: ${item.reason}`];
      setText(find(".badge", HTMLElement, row), item.showing || item.running ? "Showing" : "");
      setText(find("p", HTMLElement, row), text(item));
      setText(find("small", HTMLElement, row), all.filter(Boolean).join(" · "));
    });
    card.classList.toggle("empty", items.length === 0);
  }

  keepFresh(card, [part, "showing", "seconds"], async () => {
    items = await get(part);
    show();
  });
  on("leaving", () => {
    items = [];
    show();
  });
  return () => items;
}
