// Follows /events, and reconnects by itself. EventSource would not do: it cannot send a token.

import { Problem, open } from "./api.js";

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 3000;
// The daemon says something every 15 seconds.
const SILENCE_MS = 40_000;

/**
 * @typedef {object} Listener
 * @property {() => void} opened
 * @property {(kind: string, data: any) => void} heard
 * @property {(problem: Problem) => void} lost
 */

/**
 * @param {string} block
 * @param {Listener} listener
 */
function deliver(block, listener) {
  const kind = /^event: ([^\n]*)/m.exec(block);
  const data = /^data: ([^\n]*)/m.exec(block);
  if (kind && data) listener.heard(kind[1], JSON.parse(data[1]));
}

/**
 * @param {Response} response
 * @param {Listener} listener
 * @param {() => void} onSignOfLife
 */
async function readEvents(response, listener, onSignOfLife) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; reader;) {
    const { done, value } = await reader.read().catch(() => ({ done: true, value: "" }));
    if (done) return;
    onSignOfLife();
    const blocks = (rest + value).split("\n\n");
    rest = blocks.pop() ?? "";
    for (const block of blocks) deliver(block, listener);
  }
}

export class Stream {
  /** @type {AbortController | undefined} */
  #connection;
  #timer = 0;
  #retryMs = FIRST_RETRY_MS;

  /**
   * @param {string} path
   * @param {Listener} listener
   */
  constructor(path, listener) {
    this.path = path;
    this.listener = listener;
    // A browser allows a host six connections in all, so tabs out of sight give theirs up.
    document.addEventListener("visibilitychange", () => this.restart());
  }

  /** Starts it, or starts it again for another sign or token. */
  restart() {
    clearTimeout(this.#timer);
    this.#connection?.abort();
    this.#connection = document.hidden ? undefined : new AbortController();
    if (this.#connection) this.#follow(this.#connection);
  }

  /** @param {number} ms */
  #restartIn(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.restart(), ms);
  }

  /** @param {AbortController} connection */
  async #follow({ signal }) {
    let problem = new Problem(0, "The daemon does not answer");
    try {
      this.#restartIn(SILENCE_MS);
      const response = await open("GET", this.path, { signal });
      this.#retryMs = FIRST_RETRY_MS;
      this.listener.opened();
      await readEvents(response, this.listener, () => this.#restartIn(SILENCE_MS));
    } catch (error) {
      if (error instanceof Problem) problem = error;
      else reportError(error);
    }
    if (signal.aborted) return;
    this.#restartIn(this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
    this.listener.lost(problem);
  }
}
