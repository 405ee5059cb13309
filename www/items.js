// Changes to pages and messages that can be undone. Each names its sign, since another may be
// chosen before the undo.

import { pathOf, pathOn, request, requestIfThere } from "./api.js";
import { versionOf } from "./draft.js";
import { TooLate, offerUndo, sayNoUndo } from "./undo.js";
import { count } from "./words.js";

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
 * @param {Fields[]} pages
 * @param {string | undefined} name
 */
export const pageNamed = (pages, name) => pages.find((page) => page.name === name);

/** @param {Fields} page As it is listed. */
export const isInTurn = ({ enabled, due }) => enabled !== false && due !== false;

/**
 * A page or message with only the rest of its time, or nothing if that has run out.
 * @param {Fields} item
 * @param {number} listedAt
 * @returns {Fields | undefined}
 */
function withTimeLeft(item, listedAt) {
  if (item.expires_in === undefined) return item;
  const ttl = Math.ceil(item.expires_in - (Date.now() - listedAt) / 1000);
  return ttl > 0 ? { ...item, ttl } : undefined;
}

/**
 * Gives what puts the named pages back as they were. One that was not there is deleted.
 * @param {string} sign
 * @param {string[]} names
 * @param {Fields[]} before All of the sign's pages.
 * @param {Fields[]} after What the change left. Anything written since is not to be lost.
 */
export function undoForPages(sign, names, before, after) {
  const listedAt = Date.now();
  return async () => {
    const now = await listPages(sign);
    const olds = names.map((name) => {
      const [was, is] = [pageNamed(before, name), pageNamed(now, name)];
      if (is && versionOf(is) !== versionOf(pageNamed(after, name)))
        throw new TooLate(`the page “${name}” has been written again since`);
      const old = was && withTimeLeft(was, listedAt);
      if (was && !old) throw new TooLate(`the page “${name}” would have ended by now`);
      return { name, old, isThere: Boolean(is) };
    });
    for (const { name, old, isThere } of olds) {
      if (old) await request("PUT", pagePath(sign, name), old);
      else await requestIfThere("DELETE", pagePath(sign, name));
      const place = before.findIndex((page) => page.name === name);
      if (old && !isThere) await placePage(sign, name, place);
    }
  };
}

/**
 * @param {string} sign
 * @param {string} name
 */
export async function deletePage(sign, name) {
  const path = pathOn(sign, "rotation");
  const [before, { paused, current }] = await Promise.all([listPages(sign), request("GET", path)]);
  await request("DELETE", pagePath(sign, name));
  const putBack = undoForPages(sign, [name], before, []);
  offerUndo(`Deleted the page “${name}”`, async () => {
    await putBack();
    if (!paused || current !== name) return;
    // The pause has gone on to the next page. It stays there if this one's hours have ended.
    const { due } = await request("GET", pagePath(sign, name));
    if (due !== false) await request("PATCH", path, { current: name });
  });
}

/**
 * Whether a monitoring webhook made it. Posted again, it would be an ordinary message, which stays
 * when its alert is resolved.
 * @param {Fields} message
 */
export const isAlert = (message) => message.alert === true;

/**
 * Gives what posts the messages again, but for those that have been overtaken or have run out.
 * @param {string} sign
 * @param {Fields[]} messages As they were listed.
 */
export function undoForMessages(sign, messages) {
  const [path, listedAt] = [pathOn(sign, "messages"), Date.now()];
  return async () => {
    /** @type {Fields[]} */
    const now = await request("GET", path);
    const wanted = messages
      .filter(({ key }) => !key || !now.some((other) => other.key === key))
      .flatMap((message) => withTimeLeft(message, listedAt) ?? []);
    for (const message of wanted) await request("POST", path, message);
    const left = messages.length - wanted.length;
    if (left > 0) throw new TooLate(`${count(left, "message")} had ended or been replaced`);
  };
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
    const own = gone.filter((message) => !isAlert(message));
    const words = gone.length === 1 ? "Dismissed the message" : `Dismissed ${gone.length} messages`;
    const aboutAlerts = ". An alert comes back only when its monitoring tool sends it again";
    const allWords = own.length < gone.length ? words + aboutAlerts : words;
    if (own.length > 0) offerUndo(allWords, undoForMessages(sign, own));
    else if (gone.length > 0) sayNoUndo(allWords);
  }
}
