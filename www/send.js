// Sends the draft to one sign or to all, and offers to undo whatever that replaced.

import { Problem, pathOf, pathOn, request, requestIfThere } from "./api.js";
import { checkedBody, draft, draftChanged, editedItem, suggestedName, versionOf } from "./draft.js";
import {
  freeName,
  isAlert,
  listPages,
  pageNamed,
  pagePath,
  placePage,
  undoForMessages,
  undoForPages,
} from "./items.js";
import { signName } from "./live.js";
import { offerUndo } from "./undo.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {import("./types.js").Receipt} Receipt */
/** @typedef {{receipt: Receipt, undo: () => Promise<unknown>, replaced: boolean, version?: string}} Sent */

/** The status of the refusal to replace a page that the user has not seen. */
export const NAME_IN_USE = 409;

/**
 * @param {string} [name] For a page.
 * @returns {import("./types.js").Write}
 */
export function describeWrite(name = draft.name || suggestedName()) {
  const body = checkedBody();
  if (draft.kind === "page") return { method: "PUT", path: pathOf("pages", name), body };
  return { method: "POST", path: draft.kind === "text" ? "text" : "messages", body };
}

/**
 * @param {string} sign
 * @param {string} name
 * @param {Fields[]} before
 * @param {string} [oldName] A page that this one is the new name of.
 * @returns {Promise<Sent>}
 */
async function sendPage(sign, name, before, oldName = name) {
  const { method, path, body } = describeWrite(name);
  // A write leaves a page switched off. Text for now is meant to show, and a new name is not.
  const isOff = pageNamed(before, oldName)?.enabled === false;
  const switched = isOff ? { enabled: draft.kind === "text" } : {};
  const receipt = await request(method, pathOn(sign, path), { ...switched, ...body });
  const oldPlace = before.findIndex((page) => page.name === oldName);
  if (oldName !== name && oldPlace >= 0) {
    await requestIfThere("DELETE", pagePath(sign, oldName));
    await placePage(sign, name, oldPlace);
  }
  const names = [...new Set([name, oldName])];
  const replaced = before.some((page) => names.includes(page.name));
  const after = await listPages(sign);
  const undo = undoForPages(sign, names, before, after);
  return { receipt, replaced, undo, version: versionOf(pageNamed(after, name)) };
}

/**
 * @param {string} sign
 * @param {number} [oldId] A message that this one is the new version of.
 * @returns {Promise<Sent>}
 */
async function sendMessage(sign, oldId) {
  const body = checkedBody();
  /** @type {Fields[]} */
  const listed = await request("GET", pathOn(sign, "messages"));
  const old = listed
    .filter(({ id, key }) => id === oldId || (key && key === body.key))
    .filter((message) => !isAlert(message));
  /** @type {Receipt} */
  const receipt = await request("POST", pathOn(sign, "messages"), body);
  const remove = (/** @type {number} */ id) =>
    requestIfThere("DELETE", pathOn(sign, `messages/${id}`));
  if (oldId && oldId !== receipt.id) await remove(oldId);
  const putBack = undoForMessages(sign, old);
  const undo = () => remove(receipt.id).then(putBack);
  return { receipt, undo, replaced: old.length > 0 };
}

/**
 * @param {Map<string, Fields[]>} pages Of each sign that it goes to.
 * @param {boolean} mayReplace
 */
function choosePageName(pages, mayReplace) {
  if (draft.kind !== "page") return "main";
  const name = draft.name.normalize() || freeName(suggestedName(), [...pages.values()].flat());
  const edited = editedItem();
  if (mayReplace) return name;
  for (const [sign, listed] of pages) {
    const own = sign === edited?.sign ? edited : undefined;
    if (name !== own?.name && pageNamed(listed, name))
      throw new Problem(NAME_IN_USE, `The sign ${sign} has a page named “${name}” already`);
    const version = versionOf(pageNamed(listed, own?.name));
    if (version && version !== own?.version)
      throw new Problem(NAME_IN_USE, `The page “${own?.name}” has changed since you opened it`);
  }
  return name;
}

/**
 * With several signs, all are asked first, so that a refusal leaves none of them changed.
 * @param {string[]} signs
 * @param {string} name
 */
async function checkAll(signs, name) {
  const { method, path, body } = describeWrite(name);
  for (const sign of signs) {
    await request(method, pathOn(sign, `${path}?dry_run=true`), body).catch((problem) => {
      problem.message = `${sign}: ${problem.message}`;
      throw problem;
    });
  }
}

/**
 * @param {string[]} signs The chosen one is among them.
 * @param {boolean} mayReplace Whether the user has agreed to replace a page of the same name.
 * @returns {Promise<Receipt | undefined>} The chosen sign's.
 */
export async function sendDraft(signs, mayReplace) {
  const [chosen, edited, sending] = [signName(), editedItem(), draft];
  checkedBody();
  /** @type {Map<string, Fields[]>} */
  const pages = new Map();
  for (const sign of signs) pages.set(sign, draft.kind === "message" ? [] : await listPages(sign));
  const name = choosePageName(pages, mayReplace);
  if (signs.length > 1) await checkAll(signs, name);

  /** @type {Map<string, Sent>} */
  const sent = new Map();
  try {
    for (const [sign, before] of pages) {
      if (draft !== sending) throw new Problem(0, "Not sent: another text was loaded meanwhile");
      const old = sign === chosen ? edited : undefined;
      const write =
        draft.kind === "message"
          ? sendMessage(sign, old?.id)
          : sendPage(sign, name, before, old?.name);
      sent.set(sign, await write);
    }
  } finally {
    const what = { text: "what the sign said", page: `the page “${name}”`, message: "the message" };
    const undoAll = () => Promise.all([...sent.values()].map(({ undo }) => undo()));
    if ([...sent.values()].some(({ replaced }) => replaced))
      offerUndo(`Replaced ${what[sending.kind]}`, undoAll);
  }

  const { receipt, version } = sent.get(chosen) ?? {};
  if (sending.kind === "page")
    Object.assign(sending, { name, origin: { sign: chosen, kind: "page", name, version } });
  else if (edited) edited.id = receipt?.id;
  if (draft === sending) draftChanged({ unsent: false });
  const warnings = [...sent].flatMap(([sign, one]) =>
    one.receipt.warnings.map((warning) => (signs.length > 1 ? `${sign}: ${warning}` : warning)),
  );
  return receipt && { ...receipt, warnings };
}
