// Plays the frames that /preview gives.

import { request } from "./api.js";
import { Display } from "./display.js";

/** @typedef {import("./types.js").Preview} Preview */

/** A preview goes on for this long after its last step. */
export const PREVIEW_TAIL_MS = 1000;

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * @param {import("./types.js").Fields} body
 * @returns {Promise<Preview>}
 */
export const fetchPreview = (body) => request("POST", "preview", body);

/**
 * The instant in the second from `fromMs` at which most is lit: blinking text is then on.
 * @param {Preview} preview
 * @param {number} fromMs
 */
function fullestAfter({ frames }, fromMs) {
  let best = { atMs: fromMs, lit: 0 };
  for (const { at_ms, picture } of frames) {
    // In base64, dark dots are the letter A.
    const lit = picture.dots.replaceAll("A", "").length;
    if (at_ms <= fromMs) best = { atMs: fromMs, lit };
    else if (at_ms < fromMs + PREVIEW_TAIL_MS && lit >= best.lit) best = { atMs: at_ms, lit };
  }
  return best.atMs;
}

/**
 * By then the first screenful has crossed the wire.
 * @param {Preview} preview
 */
const settledMs = ({ length_ms }) => Math.min(length_ms - 0.9 * PREVIEW_TAIL_MS, PREVIEW_TAIL_MS);

export class Player {
  #display;
  #timer = 0;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.host = host;
    this.#display = new Display(host);
  }

  /** Stops, and shows nothing. */
  clear() {
    clearTimeout(this.#timer);
    this.#display.clear();
  }

  /**
   * Shows the first screenful, standing still.
   * @param {Preview} preview
   */
  stillSettled(preview) {
    this.still(preview, fullestAfter(preview, settledMs(preview)));
  }

  /**
   * Plays on from the first screenful.
   * @param {Preview} preview
   */
  playSettled(preview) {
    if (reducedMotion.matches) this.stillSettled(preview);
    else this.play(preview, { fromMs: settledMs(preview) });
  }

  /**
   * Stops, and shows one instant of a preview. Returns when the picture next changes.
   * @param {Preview} preview
   * @param {number} atMs
   */
  still({ frames, length_ms }, atMs) {
    clearTimeout(this.#timer);
    const next = frames.findIndex((frame) => frame.at_ms > atMs);
    this.#display.show(frames[(next < 0 ? frames.length : next) - 1].picture);
    return next < 0 ? length_ms : frames[next].at_ms;
  }

  /**
   * @param {Preview} preview
   * @param {{fromMs?: number, loop?: boolean}} [options] A loop ends when it goes out of sight.
   */
  play(preview, { fromMs = 0, loop = false } = {}) {
    const start = performance.now() - fromMs;
    const advance = () => {
      const atMs = Math.max(0, performance.now() - start);
      const nextMs = this.still(preview, atMs);
      if (atMs < preview.length_ms) this.#timer = setTimeout(advance, Math.ceil(nextMs - atMs));
      else if (loop && this.host.clientWidth > 0) this.play(preview, { loop });
      else
        this.still(
          preview,
          fullestAfter(preview, Math.max(0, preview.length_ms - PREVIEW_TAIL_MS / 2)),
        );
    };
    advance();
  }
}
