// The pages, in the order of the rotation, each with a thumbnail.

import { get, request } from "./api.js";
import { composeNew, editItem } from "./compose.js";
import { byId, fillList, find, make, rowButton, setText } from "./dom.js";
import { bodyOf, contentOf, stopTickers } from "./draft.js";
import { perform, submit } from "./feedback.js";
import { deletePage, freeName, isInTurn, listPages, pagePath, placePage } from "./items.js";
import { emit, keepFresh, live, on, signName } from "./live.js";
import { coalesce } from "./pace.js";
import { createHandle } from "./reorder.js";
import { describeNextDue, describeSchedule } from "./schedule-words.js";
import { Thumbnails } from "./thumbnails.js";
import { count, describeExpiry, formatDuration, summarise } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

const SHOWS_READINGS = /"(value|bar|chart)":/;
/** @type {Record<string, string>} Why no page is on the sign, by what is. */
const WAITS = {
  message: "Pages wait until the messages have gone.",
  off: "Pages wait until the sign is on.",
};

const card = byId("pages");
const list = find("ul", HTMLElement, card);
const thumbnails = new Thumbnails();

/** @type {Map<string, Fields>} As last listed. */
let pages = new Map();
let paused = false;
let hasNewReadings = false;
/** Moves that the daemon has not been told of yet. Its older order must not undo them. */
let movesUnderWay = 0;

/**
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 */
const write = (method, path, body) => submit(card, () => ({ method, path, body }), "");

const sendOrder = coalesce(async () => {
  const moves = movesUnderWay;
  const order = [...list.querySelectorAll("li")].map(({ dataset }) => dataset.name);
  await write("PATCH", "rotation", { order });
  movesUnderWay -= moves;
  emit("rotation");
}, 0);

function moved() {
  movesUnderWay++;
  sendOrder();
}

/** @param {string} name */
async function duplicate(name) {
  const sign = signName();
  const listed = await listPages(sign);
  const index = listed.findIndex((page) => page.name === name);
  if (index < 0) return;
  const copy = freeName(name, listed);
  await request("PUT", pagePath(sign, copy), bodyOf(listed[index]));
  await placePage(sign, copy, index + 1);
}

/** @param {Fields} page */
function createRow({ name }) {
  const handle = createHandle(name, moved);
  const enabled = make("input", { type: "checkbox", role: "switch", ariaLabel: `Include ${name}` });
  enabled.addEventListener("change", async () => {
    await write("PATCH", pagePath(signName(), name), { enabled: enabled.checked });
    emit("pages");
  });
  handle.dataset.writes = enabled.dataset.writes = "";
  const heading = make("div", {}, make("b", {}, name), make("span", { className: "badge" }));
  const buttons = [
    rowButton("Show now", name, () => write("PATCH", "rotation", { current: name }), "writes"),
    rowButton("Edit", name, () => editItem("page", pages.get(name) ?? {})),
    rowButton("Duplicate", name, () => perform(card, () => duplicate(name), ""), "once", "writes"),
    rowButton(
      "Delete",
      name,
      () => perform(card, () => deletePage(signName(), name), ""),
      "once",
      "writes",
    ),
  ];
  const row = make(
    "li",
    {},
    handle,
    make("div", { className: "display thumbnail", role: "img" }),
    make("div", { className: "about" }, heading, make("small")),
    make("label", { className: "switch" }, enabled),
    make("div", { className: "buttons" }, ...buttons),
  );
  row.dataset.name = name;
  return row;
}

/**
 * @param {Element} row
 * @param {Fields} page
 */
function updateRow(row, page) {
  const isOff = page.enabled === false;
  const notes = [
    isOff && "Switched off",
    page.duration && formatDuration(page.duration),
    describeSchedule(page.schedule),
    !isOff && describeNextDue(page),
    describeExpiry(page),
  ];
  row.classList.toggle("off", isOff);
  find(".buttons button", HTMLElement, row).hidden = !isInTurn(page);
  find("input", HTMLInputElement, row).checked = !isOff;
  setText(find(".badge", HTMLElement, row), page.showing ? "Showing" : "");
  setText(find("small", HTMLElement, row), notes.filter(Boolean).join(" · "));
  const host = find(".thumbnail", HTMLElement, row);
  host.ariaLabel = summarise(page) || "Blank";
  thumbnails.show(host, { ...stopTickers(contentOf(page)), effect: "direct" }, (player, preview) =>
    player.stillSettled(preview),
  );
}

/**
 * @param {Fields[]} listed
 * @param {Fields} rotation
 */
function describeRotation(listed, { current }) {
  const wait = WAITS[live.status?.showing.kind ?? ""];
  if (paused)
    return `Paused${current ? ` on “${current}”` : ""}. ${wait ?? "Messages still show."}`;
  if (listed.length === 0) return "";
  const inTurn = listed.filter(isInTurn).length;
  const share = inTurn < listed.length ? `${inTurn} of ` : "";
  return `${share}${count(listed.length, "page")} in the rotation. ${wait ?? ""}`;
}

async function load() {
  /** @type {[Fields[], Fields]} */
  const [listed, rotation] = await Promise.all([get("pages"), get("rotation")]);
  if (movesUnderWay > 0 || list.querySelector(".moving")) return;
  pages = new Map(listed.map((page) => [page.name, page]));
  paused = rotation.paused;
  const rows = fillList(list, listed, createRow, ({ name }) => name);
  rows.forEach((row, index) => updateRow(row, listed[index]));
  card.classList.toggle("empty", listed.length === 0);
  setText(byId("pause"), paused ? "Resume" : "Pause");
  setText(byId("rotation-words"), describeRotation(listed, rotation));
}

export function setUpPlaylist() {
  keepFresh(card, ["pages", "rotation", "status", "seconds"], load);
  on("leaving", () => list.replaceChildren());
  for (const topic of ["sign", "glyphs", "settings"]) on(topic, () => thumbnails.redraw());
  // Readings may come many times a second, which is more previews than a Pi should be asked for.
  on("values", () => (hasNewReadings = true));
  on("seconds", () => {
    if (hasNewReadings) thumbnails.redraw((body) => SHOWS_READINGS.test(JSON.stringify(body)));
    hasNewReadings = false;
  });
  byId("previous").addEventListener("click", () => write("POST", "rotation/previous"));
  byId("next").addEventListener("click", () => write("POST", "rotation/next"));
  byId("pause").addEventListener("click", () => write("PATCH", "rotation", { paused: !paused }));
  byId("page-add").addEventListener("click", () => composeNew("page"));
}
