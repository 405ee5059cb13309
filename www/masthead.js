// The top bar and the notice under it: which sign this is, and whether it can be reached.

import { get, target } from "./api.js";
import { byId, fillList, find, make, setText } from "./dom.js";
import { connect, keepFresh, live, on } from "./live.js";

/** @typedef {import("./types.js").Status} Status */

const chooser = find("#sign-chooser", HTMLSelectElement);

/**
 * @param {"good" | "warn" | "bad"} tone
 * @param {string} label
 * @param {string} [headline] With one, the notice is shown.
 * @param {string} [advice]
 */
function showHealth(tone, label, headline = "", advice = "") {
  byId("health").dataset.tone = byId("notice").dataset.tone = tone;
  setText(byId("health"), label);
  setText(byId("notice-headline"), headline);
  setText(byId("notice-advice"), advice);
  byId("notice").hidden = !headline;
  document.body.classList.toggle("offline", !live.connected);
}

/** @param {Status} status */
function showStatus({ name, link, reason, advice, raw_client, store }) {
  document.title = `${name} · ledsignd`;
  if (link === "down") {
    showHealth("bad", "Link down", reason, advice);
  } else if (raw_client) {
    showHealth(
      "warn",
      "Raw client",
      "A raw client has the sign",
      "What you send waits until it leaves",
    );
  } else if (store && !store.ok) {
    showHealth("warn", "Not saving", "Changes are not being saved", store.error ?? "");
  } else {
    showHealth("good", "Live");
  }
}

/** @param {string} name Empty for the default sign. */
function choose(name) {
  target.sign = name;
  const url = new URL(location.href);
  if (name) url.searchParams.set("sign", name);
  else url.searchParams.delete("sign");
  history.replaceState(null, "", url);
  connect();
}

/** @param {import("./api.js").Problem} problem */
function showLoss({ status, message }) {
  if (status === 404 && target.sign) {
    // Going to another sign unasked could send the next write to the wrong place.
    showHealth("bad", "No such sign", message, "Choose a sign above");
    listSigns().catch(() => {});
  } else if (status === 401) {
    showHealth("warn", "Locked", "This sign needs a token", "Enter it with the Token button above");
  } else {
    showHealth("bad", "Offline", message, "The page keeps trying, and will carry on by itself");
  }
}

async function listSigns() {
  /** @type {Status[]} */
  const signs = await get("/v1/signs");
  const values = signs.map(({ name }, index) => ({ name, value: index === 0 ? "" : name }));
  fillList(chooser, values, ({ name, value }) => make("option", { value }, name));
  const wanted = (target.sign || signs[0].name).toLowerCase();
  chooser.selectedIndex = signs.findIndex(({ name }) => name.toLowerCase() === wanted);
  byId("sign-choice").hidden = signs.length === 1 && chooser.selectedIndex === 0;
}

export function setUpMasthead() {
  on("status", showStatus);
  on("lost", showLoss);
  keepFresh(document.body, [], listSigns);
  chooser.addEventListener("change", () => choose(chooser.value));
}
