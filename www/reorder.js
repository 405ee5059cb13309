// Lets the rows of a list be moved by their handles: by dragging, or with the arrow keys.

import { make } from "./dom.js";

/** How near to the window's edge a drag scrolls the page, in pixels. */
const EDGE = 48;

/** @type {Record<string, number>} */
const MOVES = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };

/** @param {Element} row */
const indexOf = (row) => [...(row.parentElement?.children ?? [])].indexOf(row);

/**
 * The other rows are moved, since a row that is taken out loses the focus and the pointer.
 * @param {Element} row
 * @param {number} index
 */
function moveRow(row, index) {
  while (indexOf(row) < index && row.nextElementSibling) row.before(row.nextElementSibling);
  while (indexOf(row) > index && row.previousElementSibling) row.after(row.previousElementSibling);
}

/**
 * @param {Element} row
 * @param {number} y
 */
function moveRowTo(row, y) {
  const isAbove = (/** @type {Element} */ other) => {
    const { top, height } = other.getBoundingClientRect();
    return other !== row && top + height / 2 < y;
  };
  moveRow(row, [...(row.parentElement?.children ?? [])].filter(isAbove).length);
  if (y < EDGE || y > innerHeight - EDGE) scrollBy(0, y < EDGE ? -EDGE / 4 : EDGE / 4);
}

/**
 * The row that it is put in has the class "moving" during a drag.
 * @param {string} subject
 * @param {(from: number, to: number) => unknown} moved Called with the row already in its new place.
 */
export function createHandle(subject, moved) {
  const ariaLabel = `Move ${subject}`;
  const title = "Drag, or use the arrow keys";
  const handle = make("button", { type: "button", className: "handle", ariaLabel, title });
  const row = () => handle.closest("li") ?? handle;
  let from = 0;
  const finish = () => indexOf(row()) !== from && moved(from, indexOf(row()));

  handle.addEventListener("keydown", (event) => {
    if (!(event.key in MOVES)) return;
    event.preventDefault();
    from = indexOf(row());
    moveRow(row(), from + MOVES[event.key]);
    handle.scrollIntoView({ block: "nearest" });
    finish();
  });
  handle.addEventListener("pointerdown", ({ pointerId }) => {
    if (handle.disabled) return;
    from = indexOf(row());
    handle.setPointerCapture(pointerId);
    row().classList.add("moving");
  });
  handle.addEventListener("pointermove", ({ pointerId, clientY }) => {
    if (handle.hasPointerCapture(pointerId)) moveRowTo(row(), clientY);
  });
  handle.addEventListener("lostpointercapture", () => {
    row().classList.remove("moving");
    finish();
  });
  return handle;
}
