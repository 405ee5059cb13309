// Follows the events of some signs for as long as the page is in sight, and reconnects by itself.

import { Problem, get } from "./api.js";
import { SharedEvents } from "./share.js";

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 3000;

/** @returns {Promise<string[]>} */
export const chosenSign = async () => [(await get("status")).name];

export class Stream {
  /** @type {SharedEvents | undefined} */
  #events;
  #wanted = false;
  #attempt = 0;
  #timer = 0;
  #retryMs = FIRST_RETRY_MS;

  /**
   * @param {() => Promise<string[]>} findSigns Asks the daemon, and so also checks the token.
   * @param {string[]} kinds
   * @param {import("./share.js").Listener} listener
   */
  constructor(findSigns, kinds, listener) {
    this.findSigns = findSigns;
    this.kinds = kinds;
    this.listener = listener;
    // A browser slows or freezes a tab that is out of sight, which then must not read for others.
    const resume = () => this.#wanted && this.restart();
    document.addEventListener("visibilitychange", resume);
    addEventListener("pageshow", (event) => event.persisted && resume());
    addEventListener("pagehide", () => this.#leave());
  }

  /** Starts it, or starts it again for another sign or token. */
  async restart() {
    this.#leave();
    this.#wanted = true;
    if (document.hidden) return;
    const attempt = this.#attempt;
    try {
      const signs = await this.findSigns();
      if (attempt === this.#attempt) this.#join(signs);
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      if (attempt === this.#attempt) this.#retry(problem);
    }
  }

  stop() {
    this.#leave();
    this.#wanted = false;
  }

  #leave() {
    this.#attempt++;
    clearTimeout(this.#timer);
    this.#events?.close();
    this.#events = undefined;
  }

  /** @param {string[]} signs */
  #join(signs) {
    this.#events = new SharedEvents(
      { signs, kinds: this.kinds },
      {
        opened: () => {
          this.#retryMs = FIRST_RETRY_MS;
          this.listener.opened();
        },
        heard: this.listener.heard,
        lost: (problem) => this.#retry(problem),
      },
    );
  }

  /** @param {Problem} problem */
  #retry(problem) {
    this.#leave();
    this.#timer = setTimeout(() => this.restart(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
    this.listener.lost(problem);
  }
}
