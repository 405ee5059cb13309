// A glyph's dots: as an icon, and as a grid to draw on with a pointer or the keyboard.

import { make } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";
const WIDTH = 5;

/** @type {Record<string, number>} */
const MOVES = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -WIDTH, ArrowDown: WIDTH };

/** @param {Element} dot */
const isLit = (dot) => dot.ariaPressed === "true";

/** @param {string[]} rows */
function createIcon(rows) {
  const icon = document.createElementNS(SVG, "svg");
  icon.setAttribute("viewBox", `-1 -1 6 ${rows.length + 1}`);
  icon.ariaHidden = "true";
  for (const [mark, name] of [
    ["#", "lit"],
    [".", "dark"],
  ]) {
    // A line of no length with round ends is a dot.
    const dots = rows.flatMap((row, y) =>
      [...row].map((dot, x) => (dot === mark ? `M${x} ${y}h0` : "")),
    );
    const path = icon.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("class", name);
    path.setAttribute("d", dots.join(""));
  }
  return icon;
}

/**
 * @param {import("./types.js").Glyph} glyph
 * @param {() => unknown} onclick
 */
export const createGlyphTile = ({ name, rows }, onclick) =>
  make("li", {}, make("button", { type: "button", onclick }, createIcon(rows), name));

export class DotGrid {
  /** @type {HTMLButtonElement[]} */
  #dots = [];
  /** What a drag makes of the dots that it crosses. */
  #ink = true;

  /** @param {HTMLElement} host It gets an `input` event at each change that the user makes. */
  constructor(host) {
    this.host = host;
    host.addEventListener("keydown", (event) => this.#move(event));
    host.addEventListener("pointerdown", (event) => {
      this.#ink = !isLit(/** @type {Element} */ (event.target));
      this.#paintUnder(event);
    });
    host.addEventListener("pointermove", (event) => this.#paintUnder(event));
  }

  /** As the API writes them, such as "..#..". */
  get rows() {
    return (
      this.#dots
        .map((dot) => (isLit(dot) ? "#" : "."))
        .join("")
        .match(/.{5}/g) ?? []
    );
  }

  /**
   * @param {string[]} rows
   * @param {number} height Rows that are missing are dark.
   */
  load(rows, height) {
    this.#dots = Array.from({ length: WIDTH * height }, (_, index) => {
      const [row, column] = [Math.floor(index / WIDTH), index % WIDTH];
      const dot = make("button", {
        type: "button",
        tabIndex: index === 0 ? 0 : -1,
        ariaLabel: `Row ${row + 1}, column ${column + 1}`,
        ariaPressed: String(rows[row]?.[column] === "#"),
        // A click by a pointer, which has a count in `detail`, was painted as it went down.
        onclick: ({ detail }) => detail === 0 && this.#paint(dot, !isLit(dot)),
      });
      return dot;
    });
    this.host.replaceChildren(...this.#dots);
  }

  /** @param {(lit: boolean) => boolean} change */
  changeAll(change) {
    for (const dot of this.#dots) this.#paint(dot, change(isLit(dot)));
  }

  /**
   * @param {Element} dot
   * @param {boolean} lit
   */
  #paint(dot, lit) {
    if (isLit(dot) === lit) return;
    dot.ariaPressed = String(lit);
    this.host.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** @param {PointerEvent} event */
  #paintUnder({ buttons, clientX, clientY }) {
    // A finger's events all go to the dot that it came down on.
    const dot = buttons === 1 ? document.elementFromPoint(clientX, clientY) : null;
    if (dot?.parentElement === this.host) this.#paint(dot, this.#ink);
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    if (!(event.key in MOVES)) return;
    event.preventDefault();
    const from = this.#dots.findIndex((dot) => dot === event.target);
    const next = this.#dots[from + MOVES[event.key]];
    if (!next) return;
    for (const dot of this.#dots) dot.tabIndex = dot === next ? 0 : -1;
    next.focus();
  }
}
