// Lets every view of one daemon, in any frame or tab, share one connection to /events.
//
// A browser opens at most six connections to a host, and a stream keeps one for good. So the views
// say what they want on a BroadcastChannel. The oldest reads the stream for all of them, and passes
// its events on. When it leaves or falls silent, the next oldest takes over.

import { Problem, ROOT, currentToken } from "./api.js";
import { readEvents } from "./events.js";

/** @typedef {import("./events.js").Subscription} Subscription */
/** @typedef {import("./events.js").SignEvent} SignEvent */

/**
 * @typedef {object} Listener
 * @property {() => void} opened The current state follows. Events before it may have been missed.
 * @property {(event: SignEvent) => void} heard
 * @property {(problem: Problem) => void} lost
 */

/**
 * @typedef {{type: "here", from: string, wants: Subscription, served: boolean}
 *   | {type: "gone", from: string}
 *   | {type: "opened", covers: Subscription, to?: string, state: SignEvent[]}
 *   | {type: "event", event: SignEvent}
 *   | {type: "lost", status: number, detail: string}} Message
 */

/** How long a view listens for older ones before it opens the stream itself. */
const SETTLE_MS = 80;
const HEARTBEAT_MS = 2000;
const SILENT_MS = 7000;
/** The events that say how things are, and that a view that joins later needs too. */
const STATE_KINDS = ["link", "keypad", "screen"];

/**
 * @param {Subscription} whole
 * @param {Subscription} part
 */
const includes = (whole, part) =>
  part.signs.every((sign) => whole.signs.includes(sign)) &&
  part.kinds.every((kind) => whole.kinds.includes(kind));

export class SharedEvents {
  /** These sort by age. */
  #id = `${Date.now()} ${Math.random()}`;
  #channel = new BroadcastChannel(`ledsignd events ${ROOT.pathname} ${currentToken()}`);
  /** @type {Map<string, {wants: Subscription, heardAt: number}>} Every view, this one too. */
  #views = new Map();
  #served = false;
  #heartbeat = setInterval(() => this.#announce(), HEARTBEAT_MS);
  #settling = 0;
  /** @type {{covers: Subscription, control: AbortController, state: Map<string, SignEvent>} | undefined} */
  #reading;
  /** @type {AbortController | undefined} A connection that is to replace the one being read. */
  #opening;

  /**
   * @param {Subscription} wants With each sign's name as its status spells it.
   * @param {Listener} listener After `lost`, close this and make another.
   */
  constructor(wants, listener) {
    this.wants = wants;
    this.listener = listener;
    this.#channel.onmessage = ({ data }) => this.#receive(data);
    this.#announce();
  }

  close() {
    clearInterval(this.#heartbeat);
    clearTimeout(this.#settling);
    this.#stopReading();
    this.#channel.postMessage({ type: "gone", from: this.#id });
    this.#channel.close();
  }

  /** @param {Message} message */
  #post(message) {
    this.#channel.postMessage(message);
    this.#receive(message);
  }

  #announce() {
    this.#post({ type: "here", from: this.#id, wants: this.wants, served: this.#served });
  }

  /** @param {Message} message */
  #receive(message) {
    if (message.type === "here") {
      this.#noteView(message.from, message.wants, message.served);
    } else if (message.type === "gone") {
      const wasReader = message.from === this.#oldest();
      this.#views.delete(message.from);
      if (wasReader) this.#announce();
    } else if (message.type === "opened") {
      if ((message.to ?? this.#id) !== this.#id || !includes(message.covers, this.wants)) return;
      this.#served = true;
      this.listener.opened();
      for (const event of message.state) this.#deliver(event);
    } else if (message.type === "event") {
      if (this.#served) this.#deliver(message.event);
    } else {
      this.listener.lost(new Problem(message.status, message.detail));
    }
  }

  /** @param {SignEvent} event */
  #deliver(event) {
    const { signs, kinds } = this.wants;
    if (signs.includes(event.sign) && [...kinds, "missed"].includes(event.kind))
      this.listener.heard(event);
  }

  #oldest() {
    return [...this.#views.keys()].sort()[0];
  }

  /**
   * @param {string} id
   * @param {Subscription} wants
   * @param {boolean} served
   */
  #noteView(id, wants, served) {
    const isNew = !this.#views.has(id);
    this.#views.set(id, { wants, heardAt: performance.now() });
    if (isNew && id !== this.#id && this.#oldest() === this.#id) this.#announce();
    if (!served && this.#reading) {
      const { covers, state } = this.#reading;
      this.#post({ type: "opened", covers, to: id, state: [...state.values()] });
    }
    this.#settling ||= setTimeout(() => this.#settle(), SETTLE_MS);
  }

  #settle() {
    this.#settling = 0;
    for (const [id, { heardAt }] of this.#views) {
      if (id !== this.#id && performance.now() - heardAt > SILENT_MS) this.#views.delete(id);
    }
    const union = (/** @type {keyof Subscription} */ part) => [
      ...new Set([...this.#views.values()].flatMap(({ wants }) => wants[part])),
    ];
    const wanted = { signs: union("signs"), kinds: union("kinds") };
    const covers = this.#reading?.covers;
    const isRight = covers && includes(covers, wanted) && includes(wanted, covers);
    if (this.#oldest() !== this.#id) this.#stopReading();
    else if (!isRight && !this.#opening) this.#read(wanted);
  }

  #stopReading() {
    this.#opening?.abort();
    this.#reading?.control.abort();
    this.#opening = this.#reading = undefined;
  }

  /**
   * The old connection is read until the new one is open, so that no event falls between them.
   * @param {Subscription} covers
   */
  async #read(covers) {
    const control = (this.#opening = new AbortController());
    /** @type {Map<string, SignEvent>} */
    const state = new Map();
    const problem = await readEvents(covers, control.signal, {
      opened: () => {
        if (control.signal.aborted) return;
        this.#reading?.control.abort();
        this.#reading = { covers, control, state };
        this.#opening = undefined;
        this.#post({ type: "opened", covers, state: [] });
        this.#announce();
      },
      heard: (event) => {
        if (control.signal.aborted) return;
        if (STATE_KINDS.includes(event.kind)) state.set(`${event.kind} ${event.sign}`, event);
        this.#post({ type: "event", event });
      },
    });
    if (control.signal.aborted) return;
    // A 404 is about one sign, which may be another view's. Each view finds out for itself.
    const status = problem.status === 404 ? 0 : problem.status;
    this.#post({ type: "lost", status, detail: problem.message });
  }
}
