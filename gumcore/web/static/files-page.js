// The page of files: its list, the search in it, and what its buttons do.

import { importFile, makeBudget } from "./arrivals.js";
import { unsavedDrafts } from "./drafts.js";
import { morph } from "./morph.js";
import { go, pages } from "./navigation.js";
import { ask, tell } from "./server.js";

export class FilesPage {
  sought = "";

  constructor() {
    const section = document.getElementById("files");
    section.addEventListener("click", ({ target }) => clicked(target.dataset));
    section.addEventListener("input", ({ target }) => target.id === "search" && showOnly((this.sought = target.value)));
  }

  async show() {
    const drafts = unsavedDrafts();
    document.getElementById("unsaved").hidden = !drafts.length;
    document.querySelector("#unsaved ul").replaceChildren(...drafts.map(itemFor));
    const { html } = await ask("files");
    morph(document.getElementById("listing"), html);
    showOnly(this.sought);
  }

  receive(stored) {
    const [{ path, task }, ...others] = stored;
    const tables = stored.filter((file) => file.task === "table");
    if (task in pages && !others.length) return go(task, (page) => page.open(path));
    if (task === "table" && !others.length) tell(`${path} is now in the folder.`, offersFor(path));
    if (tables.length > 1) tell(`There are ${tables.length} new tables.`, offersForAll(tables));
    this.sought = ""; // which might hide them
    return this.show();
  }
}

async function clicked(dataset) {
  if (dataset.example) {
    const { path, task } = await ask("example", { name: dataset.example });
    await go(task, (page) => page.open(path));
  } else if (dataset.open) await go(dataset.task, (page) => page.open(dataset.open));
  else if (dataset.gather) await go("compare", (page) => page.startFrom(dataset.gather));
  else if (dataset.audit) await go("audit", (page) => page.receive([{ path: dataset.audit }]));
  else if (dataset.import) await importFile(dataset.import);
  else if ("new" in dataset && dataset.task === "budget") await (dataset.new ? makeBudget(dataset.new) : newBudget());
  else if ("new" in dataset) await go(dataset.task, (page) => page.create(dataset.new));
}

// The page shows before its form has come, since a person starts on the equation at once.
async function newBudget() {
  await go("budget", () => {});
  await pages.budget.createEmpty("#equation-1 textarea");
}

// A short list has no search box.
function showOnly(sought) {
  const search = document.getElementById("search");
  if (search) search.value = sought;
  const part = search ? sought.trim().toLowerCase() : "";
  const items = [...document.querySelectorAll("#listing [data-file]")];
  for (const item of items) item.hidden = !item.dataset.file.toLowerCase().includes(part);
  for (const group of document.querySelectorAll("#listing .group:has([data-file])")) {
    group.hidden = !group.querySelector("[data-file]:not([hidden])");
  }
  if (search) document.getElementById("unfound").textContent = items.every(({ hidden }) => hidden) ? "No file has that in its name." : "";
}

function itemFor({ path, task }) {
  const item = document.createElement("li");
  const button = item.appendChild(Object.assign(document.createElement("button"), { className: "link", textContent: path }));
  Object.assign(button.dataset, { open: path, task });
  return item;
}

function offersFor(table) {
  return {
    "Make a budget of it": () => makeBudget(table),
    "Audit it": () => go("audit", (page) => page.receive([{ path: table }])),
    "Compare its results": () => go("compare", (page) => page.create(table)),
  };
}

function offersForAll(tables) {
  return {
    "Start a comparison from them": () => go("compare", (page) => page.create("").then(() => page.receive(tables))),
    "Audit them": () => go("audit", (page) => page.receive(tables)),
  };
}
