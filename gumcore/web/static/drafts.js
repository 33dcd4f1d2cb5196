// What the browser remembers of a folder. A draft is a file's text with the edits that the
// server has yet to apply, the text and digest of the file as it was opened, and its options.

import { tell } from "./server.js";

const prefix = `${document.body.dataset.folder}\n`;

export function recall(key, storage = localStorage) {
  return JSON.parse(storage.getItem(prefix + key));
}

export function remember(key, value, storage = localStorage) {
  try {
    if (value) storage.setItem(prefix + key, JSON.stringify(value));
    else storage.removeItem(prefix + key);
  } catch {
    tell("The browser has no room to keep your edits. Save them before you leave this page.");
  }
}

export function isUnsaved(draft) {
  return Boolean(draft.path) && (draft.text !== draft.saved || draft.edits.length > 0);
}

export function keep(draft) {
  remember(`draft ${draft.path}`, isUnsaved(draft) ? draft : null);
}

export function unsavedDrafts() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(`${prefix}draft `));
  return keys.sort().map((key) => JSON.parse(localStorage.getItem(key)));
}
