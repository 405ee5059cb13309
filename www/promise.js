// Says what is being edited, and what Send will do with it.

import { draft, editedItem } from "./draft.js";
import { live } from "./live.js";
import { count, formatExactDuration } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */

export function describeDraft() {
  const { kind, origin } = draft;
  if (editedItem())
    return kind === "page" ? `Editing the page “${origin?.name}”` : "Editing a message";
  const isCopy = origin?.kind === kind && live.status;
  return isCopy ? `Copy of a ${kind} from ${origin.sign}` : `New ${kind}`;
}

/** Why it cannot go up at once, or nothing. */
function describeWait() {
  const { link, showing, night } = live.status ?? {};
  const { kind, body } = draft;
  const isAlarm = kind === "message" && body.priority === "critical";
  if (link === "down") return "when the sign is back";
  if (showing?.kind === "off" && !(isAlarm && night)) return "when the sign is on again";
  if (showing?.kind === "message") return kind === "message" ? "in its turn" : "after the messages";
  return body.schedule ? "when its schedule says" : "";
}

/**
 * @param {{pages: Fields[], paused: boolean}} rotation
 */
export function describeSending({ pages, paused }) {
  const { kind, body } = draft;
  const own = kind === "text" ? ["main"] : [draft.name, editedItem()?.name];
  const others = pages.filter(
    ({ name, enabled }) => enabled !== false && !own.includes(name),
  ).length;
  const when = describeWait();
  const end = typeof body.ttl === "number" ? ` for ${formatExactDuration(body.ttl)}` : "";
  const turns = `takes turns with ${count(others, "other page")}`;

  if (kind === "message") {
    const length = body.hold ? `until it is dismissed${end && ", at most"}${end}` : "for a while";
    return `Interrupts the pages ${length}${when && `, ${when}`}.`;
  }
  if (body.enabled === false) return "Is kept, but stays switched off.";
  if (others === 0 || (paused && kind === "text"))
    return `Goes up ${when || "now"}, and stays${end}.`;
  if (kind === "text") return `Goes up ${when || "now"}, then ${turns}.`;
  return paused ? "Joins the playlist, which is paused." : `It ${turns}${when && `, ${when}`}.`;
}
