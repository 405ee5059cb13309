// The bar that offers to take back the last delete or overwrite, and then the one before it.

import { Problem } from "./api.js";
import { byId, setText } from "./dom.js";

const MOST_KEPT = 20;

/** @type {{words: string, undo: () => unknown}[]} The newest last. */
const offers = [];

/** @param {string} [trouble] */
function show(trouble) {
  const words = offers.at(-1)?.words ?? "";
  if (!words && byId("undo-bar").contains(document.activeElement)) byId("sections").focus();
  byId("undo-bar").hidden = !words;
  setText(byId("undo-words"), trouble ? `${words}. Could not undo: ${trouble}` : words);
}

/**
 * @param {string} words What has happened, as "Deleted the page “lunch”".
 * @param {() => unknown} undo It must name its sign, since another may be chosen by then.
 */
export function offerUndo(words, undo) {
  offers.push({ words, undo });
  if (offers.length > MOST_KEPT) offers.shift();
  show();
}

async function undoLast() {
  const offer = offers.pop();
  if (!offer) return;
  try {
    await offer.undo();
    show();
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
    offers.push(offer);
    show(problem.message);
  }
}

export function setUpUndo() {
  byId("undo").addEventListener("click", undoLast);
  byId("undo-close").addEventListener("click", () => {
    offers.length = 0;
    show();
  });
}
