// Says what is being edited, and what Send will do with it.

import { draft, editedItem } from "./draft.js";
import { isInTurn, pageNamed } from "./items.js";
import { live } from "./live.js";
import { count, formatExactDuration } from "./words.js";

/** @typedef {import("./types.js").Fields} Fields */
/** @typedef {{pages: Fields[], rotation: Fields, settings: Fields}} Outlook */

export function describeDraft() {
  const { kind, origin } = draft;
  if (editedItem())
    return kind === "page" ? `Editing the page “${origin?.name}”` : "Editing a message";
  const isCopy = origin?.kind === kind && live.status;
  return isCopy ? `Copy of a ${kind} from ${origin.sign}` : `New ${kind}`;
}

/**
 * Why it cannot go up at once, or nothing.
 * @param {Fields} settings
 */
function describeWait({ power, night }) {
  const { link, showing, raw_client } = live.status ?? {};
  const { kind, body } = draft;
  const isAlarm = kind === "message" && body.priority === "critical";
  if (link === "down") return "when the sign is back";
  if (raw_client) return "when the raw client has left";
  if (showing?.kind === "off" && !(isAlarm && power && night?.wake))
    return "when the sign is on again";
  if (showing?.kind === "message" && kind !== "message") return "after the messages";
  if (showing?.kind === "message" && showing.id !== editedItem()?.id)
    return isAlarm ? "in turn with any other alarm" : "in its turn";
  return body.schedule ? "when its schedule says" : "";
}

/** @param {Outlook} [outlook] Nothing is promised until it is known. */
export function describeSending(outlook) {
  if (!outlook || !live.connected) return "";
  const { pages, rotation, settings } = outlook;
  const { kind, body } = draft;
  const when = describeWait(settings);
  const end = typeof body.ttl === "number" ? ` for ${formatExactDuration(body.ttl)}` : "";
  if (kind === "message") {
    const length = body.hold ? `until it is dismissed${end && ", at most"}${end}` : "for a while";
    return `Interrupts the pages ${length}${when && `, ${when}`}.`;
  }

  const edited = editedItem()?.name;
  const own = kind === "text" ? ["main"] : [draft.name, edited];
  const old = kind === "page" ? pageNamed(pages, edited ?? draft.name) : undefined;
  if (edited && !old) return "This page has left the sign. Save puts it back.";
  if ((body.enabled ?? old?.enabled) === false) return "Is kept, but stays switched off.";

  const others = pages.filter((page) => isInTurn(page) && !own.includes(page.name)).length;
  const goesUp = `Goes up ${when || "now"}`;
  const isPausedOn = rotation.paused && own.includes(rotation.current);
  if (others === 0 || isPausedOn) return `${goesUp}, and stays${end}.`;
  if (rotation.paused)
    return kind === "text"
      ? `${goesUp} for one turn, as the playlist is paused.`
      : "Waits in the playlist, which is paused.";
  const turns = `takes turns with ${count(others, "other page")}`;
  return kind === "text" ? `${goesUp}, then ${turns}.` : `It ${turns}${when && `, ${when}`}.`;
}
