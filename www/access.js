// Finds out whether the token may write and, if not, switches off the controls marked `data-writes`.

import { Problem, request } from "./api.js";
import { emit, keepFresh, live } from "./live.js";

/** @type {Set<HTMLButtonElement | HTMLInputElement>} */
const switchedOff = new Set();

function switchOffWrites() {
  for (const control of document.querySelectorAll("[data-writes]:enabled")) {
    if (!(control instanceof HTMLButtonElement || control instanceof HTMLInputElement)) continue;
    control.disabled = true;
    switchedOff.add(control);
  }
}

const newRows = new MutationObserver(switchOffWrites);

async function check() {
  const refusal = await request("PATCH", "settings?dry_run=true", {}).catch((problem) => problem);
  if (refusal instanceof Problem && refusal.status !== 403) throw refusal;
  live.readOnly = refusal instanceof Problem;
  if (live.readOnly) {
    switchOffWrites();
    newRows.observe(document.body, { childList: true, subtree: true });
  } else {
    newRows.disconnect();
    for (const control of switchedOff) control.disabled = false;
    switchedOff.clear();
  }
  emit("access");
}

export const setUpAccess = () => keepFresh(document.body, [], check);
