// Where a file goes that is dropped, chosen or pasted, once it has been copied into the folder.

import { currentPage, go, pages } from "./navigation.js";
import { Refusal, tell, tellAlso } from "./server.js";
import { chosenFiles, droppedFiles, store } from "./uploads.js";

export function listenForArrivals() {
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
}

async function receive(arrivals) {
  const page = currentPage();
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

// If the table cannot be read, the audit shows it, and there its columns and rows can be given their roles.
export async function makeBudget(table) {
  try {
    await go("budget", (page) => page.create(table));
  } catch (error) {
    if (!(error instanceof Refusal) || !error.keys) throw error; // only the library's refusals have keys
    await go("audit", (page) => page.receive([{ path: table }]));
    tell(`No budget could be made yet. ${error.message}`, { "Make the budget now": () => makeBudget(table) });
  }
}

export function importFile(path) {
  return go("budget", (page) => page.createFrom("import", { path }));
}
