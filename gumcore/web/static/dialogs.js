// The questions of saving, renaming and deleting.

import { Refusal } from "./server.js";

function answerTo(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

// In the same folder, from where the files that it names are found, and in the same language.
export async function askForName(path) {
  const dialog = document.getElementById("naming");
  const input = dialog.querySelector("input");
  const [, folder = "", stem, suffix] = path.match(/^(.*\/)?(.*)(\.[^.]*)$/);
  input.value = stem + suffix;
  input.setSelectionRange(0, stem.length);
  return (await answerTo(dialog)) && folder + input.value.trim().replace(/\.(ya?ml|json)$/i, "") + suffix;
}

// The answer is "replace", "rename" or "".
export function askToReplace(path, reason) {
  const dialog = document.getElementById("conflict");
  dialog.querySelector("p").textContent = `${path} ${reason}. If you replace it, that version is lost.`;
  return answerTo(dialog);
}

function usedBy(path, names) {
  return `${path} is named in ${new Intl.ListFormat("en-GB").format(names)}, which will no longer find it`;
}

// It asks until `rename` takes the new path without a refusal, or the person gives up.
export async function askForNewName(path, namedBy, rename) {
  const dialog = document.getElementById("renaming");
  const [input, ending, warning, problem] = ["input", "span", ".to-settle", ".problem"].map((part) => dialog.querySelector(part));
  const [, folder = "", stem, suffix] = path.match(/^(.*\/)?(.*)(\.[^.]*)$/);
  input.value = stem;
  ending.textContent = suffix;
  Object.assign(warning, { textContent: namedBy.length ? `${usedBy(path, namedBy)} until you give the new name there.` : "", hidden: !namedBy.length });
  problem.hidden = true;
  for (input.select(); await answerTo(dialog); input.select()) {
    const typed = input.value.trim();
    try {
      return await rename(folder + (typed.endsWith(suffix) ? typed : typed + suffix));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      Object.assign(problem, { textContent: error.message, hidden: false });
    }
  }
}

export function askToDelete(path, namedBy) {
  const dialog = document.getElementById("deleting");
  dialog.querySelector("p").textContent = `${usedBy(path, namedBy)}. You can restore it under “Deleted files”.`;
  return answerTo(dialog);
}
