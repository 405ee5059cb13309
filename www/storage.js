// What the page remembers on this device: drafts and recent texts.

import { ROOT } from "./api.js";

// Daemons under different paths of one proxy share the storage.
const keyOf = (/** @type {string} */ name) => `ledsignd ${name} ${ROOT.pathname}`;

/**
 * @template T
 * @param {string} name
 * @param {T} fallback For when nothing is stored, or the browser allows no storage.
 * @returns {T}
 */
export function recall(name, fallback) {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)) ?? "null") ?? fallback;
  } catch {
    return fallback;
  }
}

/**
 * @param {string} name
 * @param {unknown} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(value));
  } catch {
    // The storage is full or forbidden, so the value lasts as long as the page.
  }
}
