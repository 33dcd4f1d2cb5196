// The pages, and the ways in which a file comes to a task.

import { CompareTask } from "./compare-task.js";
import { unsavedDrafts } from "./drafts.js";
import { FileTask } from "./file-task.js";
import { morph } from "./morph.js";
import "./pointer.js";
import { ask, Refusal, tell, upload } from "./server.js";
import { shortcutOf } from "./shortcuts.js";
import { Task } from "./task.js";

const files = {
  async show() {
    const drafts = unsavedDrafts();
    document.getElementById("unsaved").hidden = !drafts.length;
    document.querySelector("#unsaved ul").replaceChildren(...drafts.map(itemFor));
    morph(document.getElementById("listing"), (await ask("files")).html);
  },
  receive([{ path, task }, ...others]) {
    return task in pages && !others.length ? go(task, (page) => page.open(path)) : this.show();
  },
};
const pages = {
  files,
  budget: new FileTask("budget"),
  compare: new CompareTask("compare"),
  audit: new Task("audit"),
  cmc: new Task("cmc"),
};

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

async function receive(dropped) {
  const page = pages[currentName()];
  const stored = [];
  const refusals = [];
  for (const file of dropped) await upload(file).then((copy) => stored.push(copy), (error) => refusals.push(error.message));
  if (stored.length) await page.receive(stored);
  if (refusals.length) tell(refusals.join(" "));
}

document.getElementById("files").addEventListener("click", async ({ target: { dataset } }) => {
  if (dataset.example) {
    const { path, task } = await ask("example", { name: dataset.example });
    await go(task, (page) => page.open(path));
  } else if (dataset.open) await go(dataset.task, (page) => page.open(dataset.open));
  else if (dataset.gather) await go("compare", (page) => page.startFrom(dataset.gather));
  else if (dataset.audit) await go("audit", (page) => page.receive([{ path: dataset.audit }]));
  else if ("new" in dataset) await go(dataset.task, (page) => page.create(dataset.new));
});

for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (kind === "drop") receive([...event.dataTransfer.files]);
  });
}
addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  receive([...target.files]);
  target.value = "";
});
addEventListener("paste", (event) => {
  if (!event.target.matches("[data-paste]")) return;
  event.preventDefault();
  const cells = event.clipboardData.getData("text");
  if (cells.trim()) receive([new File([cells], "pasted.tsv")]);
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
