// The gallery of effects, in groups. Each is previewed on the owner's text, and plays on hover.

import { get } from "./api.js";
import { byId, control, fillList, find, make, setText } from "./dom.js";
import { groupEffects } from "./effect-groups.js";
import { openEffect } from "./effect.js";
import { createOptions } from "./fields.js";
import { keepFresh } from "./live.js";
import { PREVIEW_TAIL_MS, reducedMotion } from "./player.js";
import { demonstrate } from "./samples.js";
import { Thumbnails } from "./thumbnails.js";
import { count, formatDuration, titleOf } from "./words.js";

/** @typedef {import("./types.js").Effect} Effect */
/** @typedef {{effect: Effect, host: HTMLElement, play: () => void, rest: () => void}} Card */

const filter = find("#gallery-filter", HTMLFormElement);
const thumbnails = new Thumbnails();
/** @type {WeakMap<Element, Card>} */
const cards = new WeakMap();

/** @param {Card} card */
function showThumbnail(card) {
  const { effect, host } = card;
  const { step, over } = demonstrate(effect);
  thumbnails.show(host, { ...step, over }, (player, preview) => {
    // At rest, it stands part of the way through its effect.
    const leftMs = (effect.kind === "transfer" ? 0.4 : 0.6) * effect.length_ms;
    const restMs = leftMs
      ? Math.max(0, preview.length_ms - PREVIEW_TAIL_MS - leftMs)
      : preview.length_ms;
    card.rest = () => player.still(preview, restMs);
    card.play = () => reducedMotion.matches || player.play(preview, { loop: true });
    card.rest();
  });
}

/** @param {Effect} effect */
function createCard(effect) {
  const host = make("span", { className: "display thumbnail" });
  /** @type {Card} */
  const card = { effect, host, play() {}, rest() {} };
  const length = effect.length_ms ? formatDuration(effect.length_ms / 1000) : "";
  const note = effect.support === "imitated" ? "imitated" : length;
  const button = make(
    "button",
    {
      type: "button",
      className: "tile",
      onclick: () => openEffect(effect),
      onpointerenter: () => card.play(),
      onfocus: () => card.play(),
      onpointerleave: () => card.rest(),
      onblur: () => card.rest(),
    },
    host,
    make(
      "span",
      { className: "tile-name" },
      make("b", {}, titleOf(effect.name)),
      make("small", {}, note),
    ),
    make("span", { className: "quiet" }, effect.description),
  );
  const element = make("li", {}, button);
  cards.set(element, card);
  return element;
}

/** @param {[string, Effect[]]} group */
const createGroup = ([title, effects]) =>
  make("div", {}, make("h3", {}, title), make("ul", {}, ...effects.map(createCard)));

function applyFilter() {
  const chosen = control(filter, "group").value;
  const words = control(filter, "search").value.toLowerCase().split(/\s+/);
  for (const group of byId("gallery").children) {
    const title = find("h3", HTMLElement, group).textContent;
    for (const element of group.querySelectorAll("li")) {
      const text =
        `${title} ${cards.get(element)?.effect.name} ${element.textContent}`.toLowerCase();
      element.hidden = ![title, ""].includes(chosen) || !words.every((word) => text.includes(word));
    }
    group.toggleAttribute("hidden", !group.querySelector("li:not([hidden])"));
  }
  const { length } = byId("gallery").querySelectorAll("li:not([hidden])");
  setText(byId("gallery-count"), count(length, "effect"));
}

async function load() {
  /** @type {Effect[]} */
  const effects = await get("effects");
  const groups = groupEffects(effects);
  fillList(byId("gallery"), groups, createGroup);
  /** @type {[string, string][]} */
  const choices = groups.map(([title]) => [title, title]);
  fillList(
    control(filter, "group"),
    [["", "All kinds"], ...choices],
    ([value, words]) => createOptions([[value, words]])[0],
  );
  const lacking = effects.filter(({ support }) => support === "none").length;
  setText(byId("gallery-lacking"), lacking ? `This sign cannot play the other ${lacking}.` : "");
  applyFilter();
  for (const element of byId("gallery").querySelectorAll("li")) {
    const card = cards.get(element);
    if (card) showThumbnail(card);
  }
}

export function setUpGallery() {
  filter.addEventListener("input", applyFilter);
  filter.addEventListener("submit", (event) => event.preventDefault());
  keepFresh(byId("gallery"), ["draft"], load);
  keepFresh(byId("gallery"), ["settings"], async () => thumbnails.redraw());
}
