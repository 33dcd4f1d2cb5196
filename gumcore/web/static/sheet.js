// The table as it is read: corrections of the roles of its columns and rows.

import { Cells } from "./cells.js";

export function attendToSheets(task) {
  const { form } = task;
  // It captures, so that the options are in order before the task sends them.
  form.addEventListener("input", ({ target }) => takeRoleFromOthers(task, target), true);
  form.addEventListener("click", ({ target }) => target.dataset.forget && forgetRoles(task, target));
  if (task.name === "compare") new Cells(task);
}

// An audit has no file, so its corrections are options, named like ["a.pdf","columns","Limit"].
// Only one column of a table can have a role, except in a set, whose readings take several.
function takeRoleFromOthers(task, list) {
  if (!list.matches(".sheet thead [data-option]") || list.value === "ignore" || list.closest("#set")) return;
  for (const other of list.closest("tr").querySelectorAll("select")) {
    if (other !== list && task.draft.options[other.dataset.option] === list.value) delete task.draft.options[other.dataset.option];
  }
}

function forgetRoles(task, button) {
  const [file] = JSON.parse(button.dataset.forget);
  const starts = ["columns", "rows"].map((kind) => JSON.stringify([file, kind]).slice(0, -1));
  for (const name of Object.keys(task.draft.options)) {
    if (starts.some((start) => name.startsWith(start))) delete task.draft.options[name];
  }
  button.closest("details").firstElementChild.focus();
  task.changed(0);
}
