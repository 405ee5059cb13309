// Small previews, fetched as they scroll into view.

import { Problem } from "./api.js";
import { isAboutBody } from "./feedback.js";
import { coalesce, sleep } from "./pace.js";
import { Player, fetchPreview } from "./player.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {(player: Player, preview: import("./types.js").Preview) => void} Draw */
/** @typedef {{player: Player, body: Fields, draw: Draw, drawn: boolean, inView: boolean}} Thumbnail */

const RETRY_MS = 1000;

export class Thumbnails {
  /** @type {Map<Element, Thumbnail>} */
  #all = new Map();

  #sight = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      const thumbnail = this.#all.get(target);
      if (thumbnail) thumbnail.inView = isIntersecting;
    }
    this.#fetchAll();
  });

  // One at a time, which leaves the daemon's other previews free for other users.
  #fetchAll = coalesce(async () => {
    for (const [host, thumbnail] of this.#all) {
      if (!host.isConnected) {
        this.#sight.unobserve(host);
        this.#all.delete(host);
      } else if (thumbnail.inView && !thumbnail.drawn && !(await this.#fetch(thumbnail))) {
        sleep(RETRY_MS).then(this.#fetchAll);
        return;
      }
    }
  }, 0);

  /**
   * False if it is worth trying again.
   * @param {Thumbnail} thumbnail
   */
  async #fetch(thumbnail) {
    thumbnail.drawn = true;
    try {
      thumbnail.draw(thumbnail.player, await fetchPreview(thumbnail.body));
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      thumbnail.drawn &&= isAboutBody(problem);
    }
    return thumbnail.drawn;
  }

  /**
   * Does nothing if the host shows this body already.
   * @param {HTMLElement} host It must be in the page.
   * @param {Fields} body As for /preview.
   * @param {Draw} draw
   */
  show(host, body, draw) {
    const old = this.#all.get(host);
    if (JSON.stringify(old?.body) === JSON.stringify(body)) return;
    const player = old?.player ?? new Player(host);
    this.#all.set(host, { player, body, draw, drawn: false, inView: old?.inView ?? false });
    this.#sight.observe(host);
    this.#fetchAll();
  }

  /**
   * For when the same bodies would look different.
   * @param {(body: Fields) => boolean} [differs] All do, without it.
   */
  redraw(differs = () => true) {
    for (const thumbnail of this.#all.values()) thumbnail.drawn &&= !differs(thumbnail.body);
    this.#fetchAll();
  }
}
