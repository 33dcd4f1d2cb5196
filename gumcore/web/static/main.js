// Sets up the pages, and passes keys and other events to the one that is in view.

import { listenForArrivals } from "./arrivals.js";
import { CompareTask } from "./compare-task.js";
import { FileTask } from "./file-task.js";
import { FilesPage } from "./files-page.js";
import { Housekeeping } from "./housekeeping.js";
import { currentPage, display, go, pages } from "./navigation.js";
import "./pointer.js";
import { Refusal, tell } from "./server.js";
import { shortcutOf } from "./shortcuts.js";
import { Task } from "./task.js";

const tasks = {
  budget: new FileTask("budget"),
  compare: new CompareTask("compare"),
  audit: new Task("audit"),
  cmc: new Task("cmc"),
};
Object.assign(pages, { files: new FilesPage(), ...tasks });
const housekeeping = new Housekeeping(Object.values(tasks), () => {
  display();
  return currentPage().show();
});

// These buttons are on several pages. In a task's menu, they mean the file that is open.
document.querySelector("main").addEventListener("click", async ({ target: { dataset } }) => {
  const open = currentPage().draft?.path;
  if (dataset.template) await go("budget", (page) => page.createFrom("template", { name: dataset.template }));
  else if ("renameFile" in dataset) await housekeeping.rename(dataset.renameFile || open);
  else if ("deleteFile" in dataset) await housekeeping.delete(dataset.deleteFile || open);
  else if (dataset.restore) await housekeeping.restore(dataset.restore);
});
listenForArrivals();
addEventListener("keydown", (event) => {
  const page = currentPage();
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
addEventListener("focus", () => currentPage().show());
addEventListener("storage", watch);
setInterval(watch, 2000);
addEventListener("hashchange", start);

// If the server is gone, the next thing that the person does will say so.
function watch() {
  if (!document.hidden) currentPage().watch?.().catch(() => {});
}

function start() {
  tell("");
  display();
  return currentPage().show();
}

history.replaceState(null, "", `/${location.hash}`); // a cookie now holds the token
start();
