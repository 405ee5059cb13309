// Every sign at a glance, for a daemon that has several.

import { get } from "./api.js";
import { composeForAll } from "./compose.js";
import { Display } from "./display.js";
import { byId, fillList, find, make, setText } from "./dom.js";
import { chooseSign, live, on } from "./live.js";
import { goTo } from "./sections.js";
import { Stream } from "./stream.js";
import { healthOf, readOut } from "./words.js";

/** @typedef {import("./types.js").Status} Status */

/** @type {Map<string, {display: Display, lamp: HTMLElement}>} */
const tiles = new Map();

/** @param {string} name */
function createTile(name) {
  const host = make("span", { className: "display thumbnail", role: "img", ariaLabel: "Nothing" });
  const lamp = make("small", { className: "lamp" });
  tiles.set(name, { display: new Display(host), lamp });
  const onclick = () => {
    chooseSign(name);
    goTo("compose");
  };
  const caption = make("span", { className: "tile-name" }, make("b", {}, name), lamp);
  return make(
    "li",
    {},
    make("button", { type: "button", className: "tile", onclick }, host, caption),
  );
}

async function findSigns() {
  /** @type {Status[]} */
  const signs = await get("/v1/signs");
  const names = signs.map(({ name }) => name);
  fillList(byId("overview"), names, createTile);
  return names;
}

/**
 * @param {HTMLElement} lamp
 * @param {import("./words.js").Health} health
 */
function showHealth(lamp, { tone, label }) {
  lamp.dataset.tone = tone;
  setText(lamp, label);
}

const stream = new Stream(findSigns, ["screen", "link"], {
  opened() {},
  heard({ sign, kind, data }) {
    const tile = tiles.get(sign);
    if (tile && kind === "link") showHealth(tile.lamp, healthOf(data));
    if (!tile || kind !== "screen") return;
    tile.display.show(data.picture);
    tile.display.host.ariaLabel = `It shows: ${readOut(data.lines)}`;
  },
  lost() {
    for (const { lamp } of tiles.values()) showHealth(lamp, { tone: "bad", label: "Offline" });
  },
});

export function setUpOverview() {
  // The daemon draws pictures only for the signs that someone is watching.
  let watched = "";
  const watch = () => {
    const wanted = byId("signs-section").hidden ? "" : live.signs.join();
    if (wanted === watched) return;
    watched = wanted;
    if (wanted) stream.restart();
    else stream.stop();
  };
  on("section", watch);
  on("signs", () => {
    find('#sections [href="#signs"]', HTMLElement).hidden = live.signs.length < 2;
    watch();
  });
  byId("write-to-all").addEventListener("click", composeForAll);
}
