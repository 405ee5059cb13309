// The top bar and the notice under it: which sign this is, and whether it can be reached.

import { get, target } from "./api.js";
import { byId, fillList, find, make, setText } from "./dom.js";
import { chooseSign, emit, keepFresh, live, on } from "./live.js";
import { healthOf } from "./words.js";

/** @typedef {import("./types.js").Status} Status */

const chooser = find("#sign-chooser", HTMLSelectElement);

/** @param {import("./words.js").Health} health */
function showHealth({ tone, label, headline = "", advice = "" }) {
  byId("health").dataset.tone = byId("notice").dataset.tone = tone;
  setText(byId("health"), label);
  setText(byId("notice-headline"), headline);
  setText(byId("notice-advice"), advice);
  byId("notice").hidden = !headline;
  document.body.classList.toggle("offline", !live.connected);
}

function showStatus() {
  if (!live.status || !live.connected) return;
  document.title = `${live.status.name} · ledsignd`;
  const health = healthOf(live.status);
  const readOnly = {
    headline: "You can watch and preview, but not change anything",
    advice: "This is the read-only token. Enter the full one with the Token button above",
  };
  const isQuiet = live.readOnly && !health.headline;
  showHealth(isQuiet ? { ...health, ...readOnly, tone: "plain" } : health);
  if (isQuiet) byId("health").dataset.tone = health.tone;
}

/** @param {import("./api.js").Problem} problem */
function showLoss({ status, message }) {
  if (status === 404 && target.sign) {
    // Going to another sign unasked could send the next write to the wrong place.
    showHealth({
      tone: "bad",
      label: "No such sign",
      headline: message,
      advice: "Choose a sign above",
    });
    listSigns().catch(() => {});
  } else if (status === 401) {
    const advice = "Enter it with the Token button above";
    showHealth({ tone: "warn", label: "Locked", headline: "This sign needs a token", advice });
  } else {
    const advice = "The page keeps trying, and will carry on by itself";
    showHealth({ tone: "bad", label: "Offline", headline: message, advice });
  }
}

function showChoice() {
  const wanted = (target.sign || live.signs[0]).toLowerCase();
  chooser.selectedIndex = live.signs.findIndex((name) => name.toLowerCase() === wanted);
  byId("sign-choice").hidden = live.signs.length === 1 && chooser.selectedIndex === 0;
}

async function listSigns() {
  /** @type {Status[]} */
  const signs = await get("/v1/signs");
  live.signs = signs.map(({ name }) => name);
  fillList(chooser, live.signs, (name) => make("option", {}, name));
  showChoice();
  emit("signs");
}

export function setUpMasthead() {
  on("status", showStatus);
  on("access", showStatus);
  on("lost", showLoss);
  on("leaving", () => {
    showChoice();
    showHealth({ tone: "plain", label: "Connecting" });
  });
  keepFresh(document.body, [], listSigns);
  chooser.addEventListener("change", () => chooseSign(chooser.value));
}
