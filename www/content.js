// The lists of what the sign holds: pages, messages, the queue and values.

import { get, pathOf } from "./api.js";
import { composeFrom } from "./compose.js";
import { byId, fillList, find, make, rowButton, setText } from "./dom.js";
import { clearOutcome, submit } from "./feedback.js";
import { keepFresh } from "./live.js";
import { count, formatDuration, formatSchedule, summarise } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

/**
 * @typedef {object} Listing
 * @property {(item: Fields) => string} title
 * @property {(item: Fields) => string} text
 * @property {(item: Fields) => unknown[]} notes Those that are not text are left out.
 * @property {(item: Fields) => string} path
 * @property {string} removal The word for deleting one.
 * @property {"page" | "message"} [editAs]
 */

/** @param {Fields} item */
const expiry = ({ expires_in }) =>
  expires_in !== undefined && `ends in ${formatDuration(expires_in)}`;

/** @param {Fields} step */
const summariseStep = (step) =>
  summarise(step) || step.effect || (step.palette ? "palette" : "pause");

/** @type {Record<string, Listing>} */
const LISTINGS = {
  pages: {
    title: (page) => page.name,
    text: summarise,
    notes: (page) => [
      page.duration && `${formatDuration(page.duration)} a turn`,
      page.schedule && formatSchedule(page.schedule),
      page.effect,
      expiry(page),
    ],
    path: (page) => pathOf("pages", page.name),
    removal: "Delete",
    editAs: "page",
  },
  messages: {
    title: (message) => message.key ?? `${message.priority} message`,
    text: summarise,
    notes: (message) => [
      message.key && message.priority,
      message.hold ? "held" : formatDuration(message.duration),
      expiry(message),
    ],
    path: (message) => `messages/${message.id}`,
    removal: "Dismiss",
    editAs: "message",
  },
  queue: {
    title: (sequence) => count(sequence.steps.length, "step"),
    text: (sequence) => sequence.steps.map(summariseStep).join(" → "),
    notes: ({ running, step, pass, repeat }) => [
      running && `at step ${step}`,
      repeat === "forever" ? "repeats forever" : repeat > 1 && `pass ${pass} of ${repeat}`,
    ],
    path: (sequence) => `queue/${sequence.id}`,
    removal: "Cancel",
  },
  values: {
    title: (value) => value.name,
    text: () => "",
    notes: (value) => [String(value.value), value.stale && "stale"],
    path: (value) => pathOf("values", value.name),
    removal: "Delete",
  },
};

/**
 * @param {HTMLElement} card
 * @param {() => string} path
 */
async function remove(card, path) {
  if (await submit(card, () => ({ method: "DELETE", path: path() }))) clearOutcome(card);
}

/**
 * The parts that stay the same for as long as the item does. See `updateRow` for the rest.
 * @param {HTMLElement} card
 * @param {Listing} listing
 * @param {Fields} item
 */
function createRow(card, { title, text, path, removal, editAs }, item) {
  const heading = make("div", {}, make("b", {}, title(item)), make("span", { className: "badge" }));
  const about = make(
    "div",
    { className: "about" },
    heading,
    make("p", {}, text(item)),
    make("small"),
  );
  const edit = editAs && rowButton("Edit", title(item), () => composeFrom(editAs, item));
  const drop = rowButton(removal, title(item), () => remove(card, () => path(item)));
  return make("li", {}, about, make("div", { className: "buttons" }, edit, drop));
}

/**
 * @param {Element} row
 * @param {Listing} listing
 * @param {Fields} item
 */
function updateRow(row, listing, item) {
  const notes = [...listing.notes(item), item.reason && `waiting: ${item.reason}`];
  setText(find(".badge", HTMLElement, row), item.showing || item.running ? "Showing" : "");
  setText(find("small", HTMLElement, row), notes.filter((note) => note).join(" · "));
}

export function setUpContent() {
  for (const [part, listing] of Object.entries(LISTINGS)) {
    const card = byId(part);
    keepFresh(card, [part, "showing", "seconds"], async () => {
      /** @type {Fields[]} */
      const items = await get(part);
      const list = find("ul", HTMLElement, card);
      const build = (/** @type {Fields} */ item) => createRow(card, listing, item);
      const rows = fillList(list, items, build, ({ id, name }) => id ?? name);
      rows.forEach((row, index) => updateRow(row, listing, items[index]));
      card.classList.toggle("empty", items.length === 0);
    });
  }
  byId("queue-clear").addEventListener("click", () => remove(byId("queue"), () => "queue"));
}
