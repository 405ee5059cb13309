// The gallery of effects. A card fetches its film when it scrolls into view, and plays it on hover.

import { Problem, get } from "./api.js";
import { byId, control, fillList, find, make, setText } from "./dom.js";
import { openEffect } from "./effect.js";
import { keepFresh, on } from "./live.js";
import { coalesce, sleep } from "./pace.js";
import { FILM_TAIL_MS, Player, fetchFilm, reducedMotion } from "./player.js";
import { demonstrate } from "./samples.js";
import { count, formatDuration } from "./words.js";

/** @typedef {import("./types.js").Effect} Effect */
/** @typedef {{effect: Effect, player: Player, film?: import("./types.js").Film}} Card */

const RETRY_MS = 1000;

const filter = find("#gallery-filter", HTMLFormElement);
/** @type {Map<Element, Card>} */
const cards = new Map();
/** @type {Set<Element>} In view, and with no film yet. */
const wanting = new Set();

/**
 * Stops a card part of the way through its effect.
 * @param {Card} card
 */
function rest({ effect, player, film }) {
  if (!film) return;
  const leftMs = (effect.kind === "transfer" ? 0.4 : 0.6) * effect.length_ms;
  player.still(film, leftMs ? Math.max(0, film.length_ms - FILM_TAIL_MS - leftMs) : film.length_ms);
}

// One at a time, which leaves the daemon's other previews free for other users.
const fetchFilms = coalesce(async () => {
  for (const element of wanting) {
    const card = cards.get(element);
    if (!card) continue;
    const { step, over } = demonstrate(card.effect);
    try {
      // At this size, a transfer is easier to read on an empty sign.
      card.film = await fetchFilm(card.effect.kind === "transfer" ? step : { ...step, over });
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      sleep(RETRY_MS).then(fetchFilms);
      return;
    }
    wanting.delete(element);
    rest(card);
  }
}, 0);

const sight = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (isIntersecting && !cards.get(target)?.film) wanting.add(target);
    else wanting.delete(target);
  }
  fetchFilms();
});

/** @param {Effect} effect */
function createCard(effect) {
  const host = make("span", { className: "display thumbnail" });
  /** @type {Card} */
  const card = { effect, player: new Player(host) };
  const play = () =>
    card.film && !reducedMotion.matches && card.player.play(card.film, { loop: true });
  const length = effect.length_ms ? formatDuration(effect.length_ms / 1000) : "";
  const note = effect.support === "imitated" ? "imitated" : length;
  const button = make(
    "button",
    {
      type: "button",
      className: "effect",
      onclick: () => openEffect(effect),
      onpointerenter: play,
      onfocus: play,
      onpointerleave: () => rest(card),
      onblur: () => rest(card),
    },
    host,
    make("span", { className: "effect-name" }, make("b", {}, effect.name), make("small", {}, note)),
    make("span", { className: "quiet" }, effect.description),
  );
  const element = make("li", {}, button);
  cards.set(element, card);
  sight.observe(element);
  return element;
}

function applyFilter() {
  const kind = control(filter, "kind").value;
  const words = control(filter, "search").value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const [element, { effect }] of cards) {
    if (!element.isConnected) continue;
    const text = `${effect.name} ${effect.description}`.toLowerCase();
    const matches = (!kind || kind === effect.kind) && words.every((word) => text.includes(word));
    element.toggleAttribute("hidden", !matches);
    shown += Number(matches);
  }
  setText(byId("gallery-count"), count(shown, "effect"));
}

function discardCards() {
  sight.disconnect();
  cards.clear();
  wanting.clear();
  byId("gallery").replaceChildren();
}

async function load() {
  /** @type {Effect[]} */
  const effects = await get("effects");
  const playable = effects.filter(({ support }) => support !== "none");
  fillList(byId("gallery"), playable, createCard);
  const lacking = effects.length - playable.length;
  setText(byId("gallery-lacking"), lacking ? `This sign cannot play the other ${lacking}.` : "");
  applyFilter();
}

export function setUpGallery() {
  filter.addEventListener("input", applyFilter);
  filter.addEventListener("submit", (event) => event.preventDefault());
  on("sign", discardCards);
  keepFresh(byId("gallery"), [], load);
}
