// Texts to start from: the examples, and what was lately sent from this device.

import { byId, fillList, make, rowButton } from "./dom.js";
import { createDraft, draft, replaceDraft } from "./draft.js";
import { EXAMPLES } from "./examples.js";
import { recall, remember } from "./storage.js";
import { summarise } from "./words.js";

/** @typedef {{kind: import("./draft.js").Kind, body: import("./types.js").Fields}} Recent */

const MOST_KEPT = 8;

/** @type {() => void} */
let send;

/** @returns {Recent[]} The newest first. */
const recallRecent = () => recall("recent", []);

/** @param {Recent} recent */
function createRow({ kind, body }) {
  const words = summarise(body);
  const load = () => replaceDraft(createDraft(kind, body));
  const sendAgain = () => {
    load();
    send();
  };
  return make(
    "li",
    {},
    make("div", { className: "about" }, make("p", {}, words)),
    rowButton("Edit", words, load),
    rowButton("Send again", words, sendAgain, "once", "writes"),
  );
}

/** Call it when the draft has been sent. */
export function noteSent() {
  const { kind, body } = draft;
  const others = recallRecent().filter(
    (recent) => JSON.stringify(recent.body) !== JSON.stringify(body),
  );
  const recent = [{ kind, body: structuredClone(body) }, ...others].slice(0, MOST_KEPT);
  remember("recent", recent);
  fillList(byId("recent"), recent, createRow);
}

/** @param {() => void} sendDraft */
export function setUpRecent(sendDraft) {
  send = sendDraft;
  for (const { name, kind, body } of EXAMPLES) {
    const onclick = () => replaceDraft(createDraft(kind, body));
    byId("examples").append(make("button", { type: "button", onclick }, name));
  }
  fillList(byId("recent"), recallRecent(), createRow);
}
