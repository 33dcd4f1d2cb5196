// Copies files and whole folders into the working folder.

import { ask, upload } from "./server.js";

const SUFFIXES = document.body.dataset.suffixes.split(",");
const MOST_FILES = Number(document.body.dataset.mostFiles);
const DEEPEST = Number(document.body.dataset.deepest);
const NAMED = 8; // of the files that were skipped

// Each is a file with the names of the folders in which it came.
export function chosenFiles(input) {
  return [...input.files].map((file) => ({ file, folders: file.webkitRelativePath.split("/").slice(0, -1) }));
}

// The browser shows what was dropped only during the event, so all is taken before any waiting.
export async function droppedFiles({ items }) {
  const dropped = [...items].filter(({ kind }) => kind === "file").map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const files = [];
  for (const [entry, file] of dropped) {
    if (entry?.isDirectory) await gather(entry, [entry.name], files);
    else files.push({ file, folders: [] });
  }
  return files;
}

async function gather(folder, folders, files) {
  const reader = folder.createReader(); // it gives a hundred entries at a time
  for (let entries; (entries = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const entry of entries.filter(({ name }) => !isHidden(name))) {
      if (files.length > MOST_FILES) return;
      if (entry.isDirectory) await gather(entry, [...folders, entry.name], files);
      else files.push({ file: await new Promise((...ends) => entry.file(...ends)), folders });
    }
  }
}

// Office programs leave such files while a document is open.
function isHidden(name) {
  return name.startsWith(".") || name.startsWith("~$");
}

function nameOf({ file, folders }) {
  return [...folders.slice(1), file.name].join("/");
}

// A folder becomes a new one with the same layout. So files of one name stay apart, and a budget
// finds the table that came with it. Returns what was stored, and what the person must be told.
export async function store(arrivals) {
  if (arrivals.length > MOST_FILES) return { stored: [], messages: [`These are more than ${MOST_FILES} files. Choose a smaller folder.`] };
  const visible = arrivals.filter(({ file, folders }) => !folders.length || ![...folders.slice(1), file.name].some(isHidden));
  visible.sort((one, other) => (one.folders.length && other.folders.length ? nameOf(one).localeCompare(nameOf(other)) : 0));
  const [stored, messages, skipped, copies] = [[], [], [], new Map()];
  for (const arrival of visible) {
    const { file, folders: [top, ...below] } = arrival;
    if (top && !SUFFIXES.some((suffix) => file.name.toLowerCase().endsWith(suffix))) skipped.push(nameOf(arrival));
    else if (below.length >= DEEPEST) messages.push(`${nameOf(arrival)} lies too deep. Drop its own folder.`);
    else {
      if (top && !copies.has(top)) copies.set(top, (await ask("folder", { name: top })).path);
      const into = top ? [copies.get(top), ...below].join("/") : "";
      await upload(file, into).then((copy) => stored.push(copy), (error) => messages.push(error.message));
    }
  }
  if (skipped.length) {
    const more = skipped.length > NAMED ? ` and ${skipped.length - NAMED} more` : "";
    messages.unshift(`Skipped, since gumcore reads no such files: ${skipped.slice(0, NAMED).join(", ")}${more}.`);
  }
  if (copies.size) messages.unshift(`Copied ${stored.length} ${stored.length === 1 ? "file" : "files"} to ${[...copies.values()].join(" and ")}.`);
  if (!visible.length) messages.push("The folder has no files.");
  return { stored, messages };
}
