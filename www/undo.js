// The bar that offers to take back the last delete or overwrite, and then the one before it.

import { Problem } from "./api.js";
import { byId, setText } from "./dom.js";
import { live, on } from "./live.js";

const MOST_KEPT = 20;

/** What an undo throws if it is too late for it, so that trying again would not help. */
export class TooLate extends Error {}

/** @type {{words: string, undo: () => unknown, sign?: string}[]} The newest last. */
const offers = [];
/** About something that cannot be undone. It covers the offers until it is closed. */
let note = "";

/** @param {string} [trouble] */
function show(trouble) {
  const last = offers.at(-1);
  const where = last?.sign && last.sign !== live.status?.name ? `On ${last.sign}: ` : "";
  const words = note || where + (last?.words ?? "");
  const hadFocus = byId("undo-bar").contains(document.activeElement);
  byId("undo-bar").hidden = !words;
  byId("undo").hidden = Boolean(note);
  if (hadFocus && (note || !words)) byId(note ? "undo-close" : "sections").focus();
  setText(byId("undo-words"), trouble ? `${words}. Could not undo: ${trouble}` : words);
}

/**
 * @param {string} words What has happened, as "Deleted the page “lunch”".
 * @param {() => unknown} undo It must name its sign, since another may be chosen by then.
 */
export function offerUndo(words, undo) {
  note = "";
  offers.push({ words, undo, sign: live.status?.name });
  if (offers.length > MOST_KEPT) offers.shift();
  show();
}

/** @param {string} words What has happened, and cannot be taken back. */
export function sayNoUndo(words) {
  note = words;
  show();
}

async function undoLast() {
  const offer = offers.pop();
  if (!offer) return;
  try {
    await offer.undo();
    show();
  } catch (problem) {
    if (problem instanceof TooLate) return sayNoUndo(`Not undone: ${problem.message}`);
    if (!(problem instanceof Problem)) throw problem;
    offers.push(offer);
    show(problem.message);
  }
}

export function setUpUndo() {
  on("reset", () => show());
  byId("undo").addEventListener("click", undoLast);
  byId("undo-close").addEventListener("click", () => {
    if (!note) offers.length = 0;
    note = "";
    show();
  });
}
