// The keys for saving, undoing and redoing.

const PLAIN = { s: "save", y: "redo", z: "undo" };
const SHIFTED = { s: "saveAs", z: "redo" };

// The name of the task's method that the keys stand for, if any.
export function shortcutOf({ key = "", code, ctrlKey, metaKey, shiftKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return undefined; // Windows reports AltGr as Ctrl+Alt
  // A Latin layout goes by the letter, wherever it lies. A Greek or Cyrillic one goes by the key's place.
  const letter = /^[ -~]$/.test(key) ? key : code?.replace("Key", "");
  return (shiftKey ? SHIFTED : PLAIN)[letter?.toLowerCase()];
}
