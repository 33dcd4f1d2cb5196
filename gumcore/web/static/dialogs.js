// The two questions of saving.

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
