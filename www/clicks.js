// Makes a double click on a button with `data-once` count as one click. The second click is dropped
// wherever it lands, since the next row's Delete may have slid under the pointer by then.

const DOUBLE_CLICK_MS = 600;
const DOUBLE_CLICK_PIXELS = 24;

const touchScreen = matchMedia("(any-pointer: coarse)");

/** @type {MouseEvent | undefined} The last click, if it was on such a button. */
let guarded;

/** @param {MouseEvent} event */
function isSecondClick({ detail, timeStamp, clientX, clientY }) {
  if (!guarded || detail === 0) return false;
  // Phones count every tap as a first click.
  if (detail > 1 || !touchScreen.matches) return detail > 1;
  const distance = Math.hypot(clientX - guarded.clientX, clientY - guarded.clientY);
  const isSoon = timeStamp - guarded.timeStamp < DOUBLE_CLICK_MS;
  return isSoon && distance < DOUBLE_CLICK_PIXELS;
}

/** @param {MouseEvent} event */
function filterClick(event) {
  if (isSecondClick(event)) {
    event.preventDefault();
    event.stopPropagation();
  } else {
    const isOnce = event.target instanceof Element && event.target.closest("[data-once]");
    guarded = isOnce ? event : undefined;
  }
}

export function setUpClicks() {
  addEventListener("click", filterClick, { capture: true });
  // A key that is held down presses its button again and again.
  addEventListener("keydown", (event) => {
    const isOnce = event.target instanceof Element && event.target.closest("[data-once]");
    if (isOnce && event.repeat && event.key === "Enter") event.preventDefault();
  });
}
