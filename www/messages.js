// The list of messages.

import { editItem } from "./compose.js";
import { byId, rowButton } from "./dom.js";
import { perform } from "./feedback.js";
import { dismissMessages, isAlert } from "./items.js";
import { setUpListing } from "./listing.js";
import { signName } from "./live.js";
import { describeExpiry, formatDuration, summarise } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

/** @type {Record<string, string>} */
const PRIORITIES = { info: "Notice", warning: "Warning", critical: "Alarm" };

/** @param {Fields} message */
function describeLength(message) {
  if (isAlert(message)) return "until resolved";
  return message.hold ? "until dismissed" : formatDuration(message.duration);
}

export function setUpMessages() {
  const card = byId("messages");
  const dismiss = (/** @type {Fields[]} */ messages) =>
    perform(card, () => dismissMessages(signName(), messages), "");
  const listed = setUpListing(card, "messages", {
    title: (message) => PRIORITIES[message.priority],
    text: summarise,
    notes: (message) => [message.key, describeLength(message), describeExpiry(message)],
    buttons: (title, current) => [
      ...(isAlert(current())
        ? []
        : [rowButton("Edit", title, () => editItem("message", current()))]),
      rowButton("Dismiss", title, () => dismiss([current()]), "once", "writes"),
    ],
  });
  byId("messages-clear").addEventListener("click", () => dismiss(listed()));
}
