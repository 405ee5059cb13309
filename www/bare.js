// The bare view: just the sign, for a dashboard's iframe.

import { Display } from "./display.js";
import { byId, setText } from "./dom.js";
import { Stream, chosenSign } from "./stream.js";
import { readOut } from "./words.js";

const host = byId("sign");
const display = new Display(host, { exactly: true });
addEventListener("resize", () => display.refit());

/** @param {string} trouble Empty if there is none. */
function showTrouble(trouble) {
  setText(byId("trouble"), trouble);
  document.body.classList.toggle("offline", Boolean(trouble));
}

new Stream(chosenSign, ["screen", "link"], {
  opened: () => showTrouble(""),
  heard({ kind, data }) {
    if (kind === "link") showTrouble(data.reason ?? "");
    if (kind !== "screen") return;
    display.show(data.picture);
    host.ariaLabel = `The sign shows: ${readOut(data.lines)}`;
  },
  lost: ({ status, message }) =>
    showTrouble(status === 401 ? "Add the read-only token to this address, as ?token=" : message),
}).restart();
