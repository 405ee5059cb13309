// Changes to pages and messages that can be undone. Each names its sign, since another may be
// chosen before the undo.

import { pathOf, pathOn, request, requestIfThere } from "./api.js";
import { offerUndo } from "./undo.js";

/** @typedef {import("./types.js").Fields} Fields */

/**
 * @param {string} sign
 * @param {string} name
 */
export const pagePath = (sign, name) => pathOn(sign, pathOf("pages", name));

/**
 * In the order of the rotation.
 * @param {string} sign
 * @returns {Promise<Fields[]>}
 */
export const listPages = (sign) => request("GET", pathOn(sign, "pages"));

/**
 * `name`, or else the first of `name-2`, `name-3` and so on that no page has.
 * @param {string} name
 * @param {Fields[]} pages
 */
export function freeName(name, pages) {
  let free = name;
  for (let number = 2; pages.some((page) => page.name === free); number++)
    free = `${[...name].slice(0, 60).join("")}-${number}`;
  return free;
}

/**
 * @param {string} sign
 * @param {string} name
 * @param {number} index Its new place in the rotation.
 */
export async function placePage(sign, name, index) {
  const order = (await listPages(sign)).map((page) => page.name).filter((other) => other !== name);
  order.splice(index, 0, name);
  return request("PATCH", pathOn(sign, "rotation"), { order });
}

/**
 * Puts the named pages back as they were, in their old places. One that was not there is deleted.
 * @param {string} sign
 * @param {string[]} names
 * @param {Fields[]} before All of the sign's pages.
 */
export async function restorePages(sign, names, before) {
  for (const name of names) {
    const index = before.findIndex((page) => page.name === name);
    if (index < 0) {
      await requestIfThere("DELETE", pagePath(sign, name));
    } else {
      await request("PUT", pagePath(sign, name), before[index]);
      await placePage(sign, name, index);
    }
  }
}

/**
 * @param {string} sign
 * @param {string} name
 */
export async function deletePage(sign, name) {
  const before = await listPages(sign);
  await request("DELETE", pagePath(sign, name));
  offerUndo(`Deleted the page “${name}”`, () => restorePages(sign, [name], before));
}

/**
 * @param {string} sign
 * @param {Fields[]} messages As they were listed.
 */
export async function repostMessages(sign, messages) {
  for (const message of messages) await request("POST", pathOn(sign, "messages"), message);
}

/**
 * One by one, so that a message that came after the user looked is not dismissed unseen.
 * @param {string} sign
 * @param {Fields[]} messages As they were listed.
 */
export async function dismissMessages(sign, messages) {
  /** @type {Fields[]} */
  const gone = [];
  try {
    for (const message of messages) {
      if (await requestIfThere("DELETE", pathOn(sign, `messages/${message.id}`)))
        gone.push(message);
    }
  } finally {
    const words = gone.length === 1 ? "Dismissed the message" : `Dismissed ${gone.length} messages`;
    if (gone.length > 0) offerUndo(words, () => repostMessages(sign, gone));
  }
}
