// A comparison: it takes participants' files as a pile, and gives documents to send out.

import { FileTask } from "./file-task.js";
import { Refusal, send, tell } from "./server.js";

export class CompareTask extends FileTask {
  constructor(name) {
    super(name);
    this.part("format").value = ".docx";
    // A name is changed once it is complete, since half of it may be another laboratory's.
    this.form.addEventListener("change", ({ target }) => {
      if (!("lab" in target.dataset) || !target.matches("input")) return;
      this.edit({ action: "rename", keys: ["gathering", "lab", target.dataset.lab], value: target.value });
      this.changed(0);
    });
  }

  async startFrom(folder) {
    await this.create("");
    this.gather("folder", folder);
  }

  gather(what, value) {
    tell("");
    this.edit({ action: "append", keys: ["gathering", what, ""], value });
    return this.changed(0);
  }

  async receive(stored) {
    const tables = stored.filter(({ task }) => task === "table").map(({ path }) => path);
    const joinsOthers = tables.length && this.form.querySelector("[data-takes-files]");
    if (tables.length < 2 && !joinsOthers) return super.receive(stored);
    return this.gather("files", JSON.stringify(tables));
  }

  clicked(button) {
    const { findings, budgetOf } = button?.dataset ?? {};
    if (findings) return this.downloadFindings(findings);
    if (!budgetOf) return super.clicked(button);
    const { options } = this.draft;
    options["budget-of"] = options["budget-of"] === budgetOf ? "" : budgetOf;
    return this.settle();
  }

  downloadWord() {
    if (this.section.dataset.state !== "current") throw new Refusal("The report can be downloaded once the result is up to date.");
    this.part("format").value = ".docx";
    return this.download();
  }

  async downloadFindings(lab) {
    await this.settle();
    const { path, text } = this.draft;
    const response = await send("compare/findings", { draft: { path, text }, lab });
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `audit-${lab}.docx` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
