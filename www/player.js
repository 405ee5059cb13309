// Plays the films that /preview gives.

import { request } from "./api.js";
import { Display } from "./display.js";

/** @typedef {import("./types.js").Film} Film */

/** A film goes on for this long after its last step. */
export const FILM_TAIL_MS = 1000;

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * @param {import("./types.js").Fields} body
 * @returns {Promise<Film>}
 */
export const fetchFilm = (body) => request("POST", "preview", body);

/**
 * The instant in the second from `fromMs` at which most is lit: blinking text is then on.
 * @param {Film} film
 * @param {number} fromMs
 */
export function fullestAfter({ frames }, fromMs) {
  let best = { atMs: fromMs, lit: 0 };
  for (const { at_ms, picture } of frames) {
    // In base64, dark dots are the letter A.
    const lit = picture.dots.replaceAll("A", "").length;
    if (at_ms <= fromMs) best = { atMs: fromMs, lit };
    else if (at_ms < fromMs + FILM_TAIL_MS && lit >= best.lit) best = { atMs: at_ms, lit };
  }
  return best.atMs;
}

export class Player {
  #display;
  #timer = 0;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.host = host;
    this.#display = new Display(host);
  }

  /**
   * Stops, and shows one instant of a film. Returns when the picture next changes.
   * @param {Film} film
   * @param {number} atMs
   */
  still({ frames, length_ms }, atMs) {
    clearTimeout(this.#timer);
    const next = frames.findIndex((frame) => frame.at_ms > atMs);
    this.#display.show(frames[(next < 0 ? frames.length : next) - 1].picture);
    return next < 0 ? length_ms : frames[next].at_ms;
  }

  /**
   * @param {Film} film
   * @param {{fromMs?: number, loop?: boolean}} [options] A loop ends when it goes out of sight.
   */
  play(film, { fromMs = 0, loop = false } = {}) {
    const start = performance.now() - fromMs;
    const advance = () => {
      const atMs = Math.max(0, performance.now() - start);
      const nextMs = this.still(film, atMs);
      if (atMs < film.length_ms) this.#timer = setTimeout(advance, Math.ceil(nextMs - atMs));
      else if (loop && this.host.clientWidth > 0) this.play(film, { loop });
      else this.still(film, fullestAfter(film, Math.max(0, film.length_ms - FILM_TAIL_MS / 2)));
    };
    advance();
  }
}
