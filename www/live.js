// What the page knows of the sign, and who hears when that changes.
//
// Topics: the events of /events; each part that `change` names; "status"; "lost", with a Problem;
// "section"; "seconds"; "sign", when it is another sign or size; and "reset", after that or a
// reconnection, when anything fetched earlier may be out of date.

import { Problem, get, target } from "./api.js";
import { coalesce } from "./pace.js";
import { Stream } from "./stream.js";

const REFETCH_REST_MS = 150;

/** @type {{status: import("./types.js").Status | undefined, connected: boolean}} */
export const live = { status: undefined, connected: false };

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

/**
 * Runs `load` after a reset and on each of the topics, but puts that off while `element` is hidden.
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
      // The stream tells the user of a daemon that has gone, and resets when it is back.
      if (!(error instanceof Problem)) throw error;
      stale = true;
    }
  }, REFETCH_REST_MS);

  on("section", catchUp);
  for (const topic of ["reset", ...topics]) {
    on(topic, () => {
      stale = true;
      catchUp();
    });
  }
}

/** @param {import("./types.js").Status | undefined} status */
const makeOf = (status) =>
  JSON.stringify([status?.name, status?.columns, status?.rows, status?.capabilities]);

/** @param {import("./types.js").Status} status */
function takeStatus(status) {
  const wasConnected = live.connected;
  const isAnother = makeOf(status) !== makeOf(live.status);
  Object.assign(live, { status, connected: true });
  emit("status", status);
  if (isAnother) emit("sign");
  if (isAnother || !wasConnected) emit("reset");
}

export async function refreshStatus() {
  const { sign } = target;
  const status = await get("status");
  if (live.connected && sign === target.sign) takeStatus(status);
}

const stream = new Stream("events", {
  opened() {
    live.connected = false;
  },
  heard(kind, data) {
    if (kind === "link") takeStatus(data);
    else if (kind === "change") emit(data.part);
    else emit(kind === "missed" ? "reset" : kind, data);
  },
  lost(problem) {
    live.connected = false;
    emit("lost", problem);
  },
});

export const connect = () => stream.restart();
