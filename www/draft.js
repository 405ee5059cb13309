// What is being written. It is the body of a request, which the form and the JSON view both change,
// and it is kept on this device, so that a reload loses nothing.

import { Problem } from "./api.js";
import { without } from "./fields.js";
import { emit, live } from "./live.js";
import { recall, remember } from "./storage.js";
import { offerUndo } from "./undo.js";
import { summarise } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {"text" | "page" | "message"} Kind */

/** @typedef {{sign: string, kind: Kind, name?: string, id?: number, version?: string}} Origin */

/**
 * @typedef {object} Draft
 * @property {Kind} kind
 * @property {string} name For a page. Empty to have one made from its first words.
 * @property {Fields} body
 * @property {Fields} setAside Fields that only another kind takes, in case the user goes back to it.
 * @property {Origin} [origin] What it is an edit of.
 * @property {string} [brokenJson] The JSON view's text, while that is not an object.
 * @property {boolean} unsent Whether the user has changed it since it was loaded or sent.
 */

const PAGE_FIELDS = ["duration", "ttl", "schedule", "enabled"];
const MESSAGE_FIELDS = ["duration", "ttl", "priority", "key", "hold"];
/** What a listing adds to the body that was written. */
const LISTED_ONLY = [
  "id",
  "name",
  "state",
  "showing",
  "reason",
  "expires_in",
  "next_due",
  "due",
  "alert",
];
const NAME_LENGTH = 24;

/**
 * A listed page or message, as it would be written.
 * @param {Fields} item
 */
export const bodyOf = (item) => without(item, LISTED_ONLY);

/**
 * Differs once a page says something else, or at other times. Its id will not do: that changes
 * with every write, even of the same words.
 * @param {Fields | undefined} page As it is listed.
 */
export const versionOf = (page) =>
  page && JSON.stringify(Object.entries(without(bodyOf(page), ["enabled", "ttl"])).sort());

/**
 * Only what a page or message says, and not when.
 * @param {Fields} item
 */
export const contentOf = (item) => without(bodyOf(item), [...PAGE_FIELDS, ...MESSAGE_FIELDS]);

/**
 * The same content, cut where it would scroll. A ticker's preview would be 30 seconds long.
 * @param {Fields} content
 * @returns {Fields}
 */
export const stopTickers = (content) =>
  JSON.parse(
    JSON.stringify(content, (key, value) =>
      key === "overflow" && value === "scroll" ? "clip" : value,
    ),
  );

/**
 * @param {Kind} kind
 * @param {Fields} body
 * @returns {Draft}
 */
export const createDraft = (kind, body) => ({
  kind,
  name: "",
  body: structuredClone(body),
  setAside: {},
  unsent: false,
});

/** @type {Draft} */
export let draft = { ...createDraft("text", { text: "Hello, world" }), ...recall("draft", {}) };

/** Call it after each change to the draft. */
export function draftChanged({ unsent = true } = {}) {
  draft.unsent = unsent;
  remember("draft", draft);
  emit("draft");
}

/**
 * Takes the place of the draft. Work that was never sent can be had back.
 * @param {Draft} next
 */
export function replaceDraft(next) {
  const old = draft;
  draft = next;
  if (old.unsent && (old.brokenJson || summarise(old.body)))
    offerUndo("Put your unsent text aside", () => replaceDraft(old));
  emit("new draft");
  draftChanged({ unsent: next.unsent });
}

/** @param {Kind} kind */
export function setKind(kind) {
  const [own, others] =
    kind === "message" ? [MESSAGE_FIELDS, PAGE_FIELDS] : [PAGE_FIELDS, MESSAGE_FIELDS];
  const foreign = others.filter((name) => !own.includes(name));
  const all = { ...draft.body, ...draft.setAside };
  draft.kind = kind;
  draft.body = without(all, foreign);
  draft.setAside = without(all, Object.keys(draft.body));
}

/** @param {string} text It becomes the body if it is a JSON object. */
export function setJson(text) {
  draft.brokenJson = text;
  try {
    draft.body = parseBody(text);
    delete draft.brokenJson;
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
  }
}

/** @param {string} text */
function parseBody(text) {
  let body;
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw new Problem(400, `This is not JSON: ${/** @type {Error} */ (error).message}`, "json");
  }
  if (typeof body === "object" && body && !Array.isArray(body)) return body;
  throw new Problem(400, 'It must be an object, such as {"text": "Hello"}', "json");
}

/**
 * It throws a Problem while the JSON view is broken.
 * @returns {Fields}
 */
export const checkedBody = () =>
  draft.brokenJson === undefined ? draft.body : parseBody(draft.brokenJson);

/** What Send would replace, if the draft is an edit of something on the chosen sign. */
export function editedItem() {
  const { origin, kind } = draft;
  return origin?.sign === live.status?.name && origin?.kind === kind ? origin : undefined;
}

/** A page's name, made from its first words. */
export function suggestedName() {
  const wordsIn = (/** @type {string} */ text) => text.match(/[\p{L}\p{N}]+/gu);
  const line = summarise(draft.body).split(" / ")[0];
  const words = wordsIn(line.replace(/‹.*?›/g, " ")) ?? wordsIn(line) ?? ["page"];
  const fits = (/** @type {string} */ _, /** @type {number} */ index) =>
    index === 0 || words.slice(0, index + 1).join("-").length <= NAME_LENGTH;
  return [...words.filter(fits).join("-").toLowerCase()].slice(0, NAME_LENGTH).join("");
}
