// The pages, and the ways in which a file comes to a task.

import { CompareTask } from "./compare-task.js";
import { unsavedDrafts } from "./drafts.js";
import { FileTask } from "./file-task.js";
import { Housekeeping } from "./housekeeping.js";
import { morph } from "./morph.js";
import "./pointer.js";
import { ask, Refusal, tell, tellAlso } from "./server.js";
import { shortcutOf } from "./shortcuts.js";
import { Task } from "./task.js";
import { chosenFiles, droppedFiles, store } from "./uploads.js";

const files = {
  async show() {
    const drafts = unsavedDrafts();
    document.getElementById("unsaved").hidden = !drafts.length;
    document.querySelector("#unsaved ul").replaceChildren(...drafts.map(itemFor));
    const { html } = await ask("files");
    const sought = document.getElementById("search")?.value ?? "";
    morph(document.getElementById("listing"), html);
    showOnly(sought);
  },
  receive(stored) {
    const [{ path, task }, ...others] = stored;
    const tables = stored.filter((file) => file.task === "table");
    if (task in pages && !others.length) return go(task, (page) => page.open(path));
    if (task === "table" && !others.length) tell(`${path} is now in the folder.`, offersFor(path));
    if (tables.length > 1) tell(`There are ${tables.length} new tables.`, offersForAll(tables));
    return this.show();
  },
};
const pages = {
  files,
  budget: new FileTask("budget"),
  compare: new CompareTask("compare"),
  audit: new Task("audit"),
  cmc: new Task("cmc"),
};
const housekeeping = new Housekeeping([pages.budget, pages.compare, pages.audit, pages.cmc], () => {
  display();
  return pages[currentName()].show();
});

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

// If the table cannot be read, the audit shows it, and there its columns and rows can be given their roles.
async function makeBudget(table) {
  try {
    await go("budget", (page) => page.create(table));
  } catch (error) {
    if (!(error instanceof Refusal) || !error.keys) throw error; // only the library's refusals have keys
    await go("audit", (page) => page.receive([{ path: table }]));
    tell(`No budget could be made yet. ${error.message}`, { "Make the budget now": () => makeBudget(table) });
  }
}

function importFile(path) {
  return go("budget", (page) => page.createFrom("import", { path }));
}

function showOnly(sought) {
  const search = document.getElementById("search");
  if (search) search.value = sought;
  const part = search ? sought.trim().toLowerCase() : "";
  for (const item of document.querySelectorAll("#listing [data-file]")) item.hidden = !item.dataset.file.toLowerCase().includes(part);
}

function itemFor({ path, task }) {
  const item = document.createElement("li");
  const button = item.appendChild(Object.assign(document.createElement("button"), { className: "link", textContent: path }));
  Object.assign(button.dataset, { open: path, task });
  return item;
}

function currentName() {
  const name = location.hash.slice(1);
  return Object.hasOwn(pages, name) ? name : "files";
}

function display() {
  for (const name of Object.keys(pages)) {
    document.getElementById(name).hidden = name !== currentName();
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === currentName() ? "page" : null;
  }
}

async function go(name, prepare) {
  tell("");
  await prepare(pages[name]);
  history.pushState(null, "", `#${name}`);
  display();
  const blank = document.querySelector(`#${name} #equation-1 textarea:placeholder-shown`);
  (blank ?? document.querySelector(`nav [href="#${name}"]`)).focus();
}

async function receive(arrivals) {
  const page = pages[currentName()];
  const { stored, messages } = await store(arrivals);
  const usable = stored.filter(({ task }) => task && task !== "foreign");
  const [only] = stored.length === 1 ? stored : [];
  const unknown = stored.filter(({ task }) => !task).map(({ path }) => path);
  if (unknown.length) messages.push(`Neither a budget nor a comparison: ${unknown.join(", ")}.`);
  tell("");
  try {
    if (only?.task === "foreign") await importFile(only.path);
    else if (only?.task === "table" && page === pages.budget) await makeBudget(only.path);
    else if (usable.length) await page.receive(usable);
    else if (stored.length) await page.show();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    tell(error.message);
  }
  if (!only && stored.some(({ task }) => task === "foreign")) messages.push("Files of other tools can be imported under Files.");
  tellAlso(messages.join(" "));
}

// These buttons are on several pages. In a task's menu, they mean the file that is open.
document.querySelector("main").addEventListener("click", async ({ target: { dataset } }) => {
  const open = pages[currentName()].draft?.path;
  if (dataset.template) await go("budget", (page) => page.createFrom("template", { name: dataset.template }));
  else if ("renameFile" in dataset) await housekeeping.rename(dataset.renameFile || open);
  else if ("deleteFile" in dataset) await housekeeping.delete(dataset.deleteFile || open);
});
document.getElementById("files").addEventListener("input", ({ target }) => target.id === "search" && showOnly(target.value));
document.getElementById("files").addEventListener("click", async ({ target: { dataset } }) => {
  if (dataset.example) {
    const { path, task } = await ask("example", { name: dataset.example });
    await go(task, (page) => page.open(path));
  } else if (dataset.open) await go(dataset.task, (page) => page.open(dataset.open));
  else if (dataset.gather) await go("compare", (page) => page.startFrom(dataset.gather));
  else if (dataset.audit) await go("audit", (page) => page.receive([{ path: dataset.audit }]));
  else if (dataset.import) await importFile(dataset.import);
  else if (dataset.restore) await housekeeping.restore(dataset.restore);
  else if (dataset.new && dataset.task === "budget") await makeBudget(dataset.new);
  else if ("new" in dataset) await go(dataset.task, (page) => page.create(dataset.new));
});

for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (kind === "drop") droppedFiles(event.dataTransfer).then(receive);
  });
}
addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  receive(chosenFiles(target));
  target.value = "";
});
addEventListener("paste", (event) => {
  if (!event.target.matches("[data-paste]")) return;
  event.preventDefault();
  const cells = event.clipboardData.getData("text");
  if (cells.trim()) receive([{ file: new File([cells], "pasted.tsv"), folders: [] }]);
});
addEventListener("keydown", (event) => {
  const page = pages[currentName()];
  const action = shortcutOf(event);
  const hasOwnUndo = event.target.matches("[data-text], [data-option], dialog *");
  if (!page[action] || (["undo", "redo"].includes(action) && hasOwnUndo)) return;
  event.preventDefault();
  if (!document.querySelector("dialog[open]")) page[action]();
});
addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) event.preventDefault();
  tell(event.reason.message);
});
addEventListener("focus", () => pages[currentName()].show());
addEventListener("storage", watch);
setInterval(watch, 2000);
addEventListener("hashchange", start);

// If the server is gone, the next thing that the person does will say so.
function watch() {
  if (!document.hidden) pages[currentName()].watch?.().catch(() => {});
}

function start() {
  tell("");
  display();
  return pages[currentName()].show();
}

history.replaceState(null, "", `/${location.hash}`); // a cookie now holds the token
start();
