// What the page knows of the sign, and who hears when that changes.
//
// | Topic | When |
// | "screen", "delivery", "pages" and so on | An event of /events, or the part that `change` names |
// | "status", "access" | `live.status` or `live.readOnly` is new |
// | "lost" | The daemon cannot be reached. It comes with a Problem |
// | "leaving" | Another sign was chosen: what is on the page is about the old one |
// | "sign" | The status is of another sign or size than before |
// | "reset" | After that or a reconnection: anything fetched earlier may be out of date |
// | "section", "seconds" | Another section is in view; a couple of seconds have passed |

import { Problem, get, pathOn, target } from "./api.js";
import { coalesce } from "./pace.js";
import { Stream, chosenSign } from "./stream.js";

/** @typedef {import("./types.js").Status} Status */

const REFETCH_REST_MS = 150;

/** @type {{status: Status | undefined, signs: string[], connected: boolean, readOnly: boolean}} */
export const live = { status: undefined, signs: [], connected: false, readOnly: false };

const bus = new EventTarget();

/**
 * @param {string} topic
 * @param {(data: any) => unknown} listener
 */
export function on(topic, listener) {
  bus.addEventListener(topic, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/**
 * @param {string} topic
 * @param {unknown} [detail]
 */
export function emit(topic, detail) {
  bus.dispatchEvent(new CustomEvent(topic, { detail }));
}

/** @param {string} feature */
export const signCan = (feature) => live.status?.capabilities.features.includes(feature) ?? false;

/** The chosen sign's name. It throws a Problem while that is not known. */
export function signName() {
  const name = target.sign || live.signs[0] || live.status?.name;
  if (!name) throw new Problem(0, "The daemon does not answer");
  return live.signs.find((known) => known.toLowerCase() === name.toLowerCase()) ?? name;
}

/**
 * A path that stays with the sign that is chosen now.
 * @param {string} path
 */
export const onThisSign = (path) => pathOn(signName(), path);

/**
 * Runs `load` after a reset and on each of the topics, but puts that off while `element` is hidden.
 * Runs never overlap, so the last answer to be shown is the newest.
 * @param {HTMLElement} element
 * @param {string[]} topics
 * @param {() => Promise<unknown>} load
 */
export function keepFresh(element, topics, load) {
  let stale = false;
  const catchUp = coalesce(async () => {
    if (!stale || !live.connected || element.closest("[hidden]")) return;
    stale = false;
    try {
      await load();
    } catch (error) {
      // The stream tells the user of a daemon that has gone. This only has to try again.
      if (!(error instanceof Problem)) throw error;
      stale = true;
    }
  }, REFETCH_REST_MS);

  on("section", catchUp);
  on("seconds", () => stale && catchUp());
  for (const topic of ["reset", ...topics]) {
    on(topic, () => {
      stale = true;
      catchUp();
    });
  }
}

/** @param {Status | undefined} status */
const makeOf = (status) =>
  JSON.stringify([status?.name, status?.columns, status?.rows, status?.capabilities]);

/** @param {Status} status */
function setStatus(status) {
  const wasConnected = live.connected;
  const isAnother = makeOf(status) !== makeOf(live.status);
  Object.assign(live, { status, connected: true });
  emit("status", status);
  if (isAnother) emit("sign");
  if (isAnother || !wasConnected) emit("reset");
}

// The status comes both as an event and as an answer. An answer may have been overtaken on its way
// by an event, which is then the newer of the two.
async function refreshStatus() {
  const before = live.status;
  const status = await get("status");
  if (live.status !== before) emit("stale status");
  else if (live.connected) setStatus(status);
}

const stream = new Stream(chosenSign, ["screen", "delivery", "link", "change"], {
  opened() {
    live.connected = false;
  },
  heard({ kind, data }) {
    if (kind === "link") setStatus(data);
    else if (kind === "change") emit(data.part);
    else emit(kind === "missed" ? "reset" : kind, data);
  },
  lost(problem) {
    live.connected = false;
    emit("lost", problem);
  },
});

keepFresh(document.body, ["showing", "settings", "rotation", "stale status"], refreshStatus);

export function connect() {
  live.connected = false;
  stream.restart();
}

/** @param {string} name Empty for the default sign. */
export function chooseSign(name) {
  target.sign = name === live.signs[0] ? "" : name;
  const url = new URL(location.href);
  if (target.sign) url.searchParams.set("sign", name);
  else url.searchParams.delete("sign");
  history.replaceState(null, "", url);
  emit("leaving");
  connect();
}
