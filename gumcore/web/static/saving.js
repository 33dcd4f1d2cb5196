// Writes a task's draft to disk, and asks before it replaces what it has not seen.

import { askForName, askToReplace } from "./dialogs.js";
import { recall, remember } from "./drafts.js";
import { ask, Refusal, tell } from "./server.js";

export async function saveByName(task) {
  const { draft } = task;
  const path = await askForName(draft.path);
  if (!path) return;
  if (path !== draft.path && recall(`draft ${path}`)) {
    throw new Refusal(`${path} has unsaved edits of its own. Save or revert those first, or give another name.`);
  }
  return saveTo(task, path, path === draft.path ? draft.digest : "");
}

// `known` is the digest that the file should have on disk, or "" if there should be none.
export async function saveTo(task, path, known) {
  const { draft } = task;
  await task.settle();
  const { text } = draft;
  let digest;
  try {
    ({ digest } = await ask("save", { path, text, digest: known }));
  } catch (error) {
    if (!error.digest) throw error;
    const answer = await askToReplace(path, known ? "was changed by another program since you opened it" : "exists already");
    return answer === "replace" ? saveTo(task, path, error.digest) : answer && saveByName(task);
  }
  const isRenamed = path !== draft.path;
  if (isRenamed) {
    remember(`draft ${draft.path}`, null);
    draft.known = "null";
  }
  Object.assign(draft, { path, digest, saved: text, warning: "" });
  tell("");
  return isRenamed ? task.changed(0) : task.keep();
}
