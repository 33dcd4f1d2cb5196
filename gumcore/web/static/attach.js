// A file that is meant for one field of a form, such as a logo or the table of a set.
// It is chosen, dropped or pasted, is copied into the folder, and becomes the choice of that field.
// These listeners come before those of the page, which would start a new budget from a table.

import { ask, tell, upload } from "./server.js";

async function attach(place, file) {
  const isLogo = place.dataset.attach === "logo";
  const { path } = await (isLogo ? ask(`logo?name=${encodeURIComponent(file.name)}`, file) : upload(file));
  const value = (place.dataset.up ?? "") + path;
  const list = place.querySelector("select");
  if (![...list.options].some((option) => option.value === value)) list.add(new Option(value, value));
  list.value = value;
  tell("");
  list.dispatchEvent(new Event("input", { bubbles: true }));
}

// A field that still waits for its table takes one wherever on the page it is dropped.
function placeOfDrop(target, file) {
  if (/\.(ya?ml|json)$/i.test(file.name)) return null;
  const waiting = [...document.querySelectorAll(".task:not([hidden]) [data-attach][data-waiting]")];
  return target.closest?.("[data-attach]") ?? waiting.at(-1); // the last was asked for last
}

function intercept(kind, find) {
  const listener = (event) => {
    const [place, file] = find(event);
    if (!place || !file) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    attach(place, file);
    if (kind === "change") event.target.value = "";
  };
  addEventListener(kind, listener, { capture: true });
}

intercept("change", ({ target }) => [target.closest("[data-attach]"), target.files?.[0]]);
intercept("drop", ({ target, dataTransfer: { files } }) => [files.length && placeOfDrop(target, files[0]), files[0]]);
intercept("paste", ({ target, clipboardData }) => {
  const cells = clipboardData.getData("text");
  return [target.closest?.("[data-attach]:has([data-paste])"), cells.trim() && new File([cells], "pasted.tsv")];
});
