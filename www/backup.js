// Downloads a backup of the sign, and restores one.

import { open, request } from "./api.js";
import { byId, download, find } from "./dom.js";
import { perform } from "./feedback.js";
import { onThisSign, signName } from "./live.js";
import { offerUndo } from "./undo.js";

const picker = find("#backup-file", HTMLInputElement);

/**
 * The bytes as they came: parsing them could change how a number is written.
 * @param {string} path
 */
const fetchBackup = async (path) => (await open("GET", path)).blob();

async function save() {
  const today = new Date().toLocaleDateString("sv");
  download(`${signName()}-${today}.json`, await fetchBackup(onThisSign("backup")));
}

/** @param {File} file */
async function restore(file) {
  const path = onThisSign("backup");
  const before = await fetchBackup(path);
  const receipt = await request("PUT", path, file);
  offerUndo(`Restored ${file.name}`, () => request("PUT", path, before));
  return receipt;
}

export function setUpBackup() {
  byId("backup-save").addEventListener("click", () => perform(byId("backup"), save, "Downloaded"));
  byId("backup-restore").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (file) await perform(byId("backup"), () => restore(file), "Restored");
    picker.value = "";
  });
}
