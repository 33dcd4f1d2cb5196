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

// Other tabs may have the same file open. Each writes only what it has itself changed.
export function keep(draft) {
  const kept = keptOf(draft);
  if (JSON.stringify(kept) === draft.known) return;
  remember(`draft ${draft.path}`, kept);
  draft.known = JSON.stringify(recall(`draft ${draft.path}`)); // there may have been no room
}

export function isChangedElsewhere(draft) {
  return JSON.stringify(recall(`draft ${draft.path}`)) !== draft.known;
}

export function draftOf({ task, path, text, saved = text, digest, edits = [] }, isKept = false) {
  const draft = { task, path, text, saved, digest, edits, options: recall(`options ${path}`) ?? {} };
  return { ...draft, known: JSON.stringify(isKept ? keptOf(draft) : null) };
}

function keptOf(draft) {
  const { task, path, text, saved, digest, edits } = draft;
  return isUnsaved(draft) ? { task, path, text, saved, digest, edits } : null;
}

// All that is kept of a file goes to its new name. Without a name, it is forgotten.
export function moveDraft(path, name) {
  const draft = recall(`draft ${path}`);
  const options = recall(`options ${path}`);
  for (const kind of ["draft", "options"]) remember(`${kind} ${path}`, null); // first, to make room
  if (!name) return;
  remember(`draft ${name}`, draft && { ...draft, path: name });
  remember(`options ${name}`, options);
}

export function unsavedDrafts() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(`${prefix}draft `));
  return keys.sort().map((key) => JSON.parse(localStorage.getItem(key)));
}
