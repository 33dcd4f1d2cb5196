// A task whose form edits a file: opening, undoing and saving.

import { isUnsaved, keep, recall, remember, unsavedDrafts } from "./drafts.js";
import { ask, Refusal, tell } from "./server.js";
import { Task } from "./task.js";

export class FileTask extends Task {
  stored() {
    return { path: "", text: "", edits: [], options: {} };
  }

  keep() {
    const { draft } = this;
    keep(draft);
    remember(`options ${draft.path}`, draft.options);
    for (const storage of [sessionStorage, localStorage]) remember(`open ${this.name}`, draft.path, storage);
    this.part("path").textContent = this.part("path").title = draft.path;
    this.part("state").textContent = isUnsaved(draft) || !draft.digest ? "not saved" : "saved";
    this.part("toggleView").textContent = draft.options.view ? "Show table" : "Show text";
    // They stay in the order of the Tab key, and so keep the focus when they have nothing more to do.
    this.part("undo").ariaDisabled = !this.history.length;
    this.part("revert").ariaDisabled = !isUnsaved(draft);
  }

  async show() {
    if (!this.draft.path) {
      const path = recall(`open ${this.name}`, sessionStorage) ?? recall(`open ${this.name}`);
      return path ? this.open(path).catch(() => this.create("")) : this.create("");
    }
    if (!(await this.followDisk())) return super.show();
  }

  // A file without edits follows what another program has saved.
  async followDisk() {
    const { draft } = this;
    if (!draft.digest) return false;
    const now = (await ask("digests", { paths: [draft.path] }))[draft.path];
    if (!now || now === draft.digest) return false;
    const file = await ask("open", { path: draft.path });
    if (draft !== this.draft) return false;
    if (isUnsaved(draft)) {
      tell(`${draft.path} has changed on disk. Revert takes that version, and Save asks before it replaces it.`);
      return false;
    }
    await this.replace(file.text, { saved: file.text, digest: file.digest });
    return true;
  }

  async open(path) {
    return this.adopt(recall(`draft ${path}`) ?? fresh(await ask("open", { path })));
  }

  async create(table) {
    const taken = unsavedDrafts().map(({ path }) => path);
    const draft = fresh(await ask(`${this.name}/new`, { table, taken }));
    remember(`options ${draft.path}`, null);
    return this.adopt({ ...draft, saved: table ? "" : draft.text });
  }

  adopt(draft) {
    this.draft = { ...draft, task: this.name, options: recall(`options ${draft.path}`) ?? {} };
    this.history = [];
    this.problem = this.burst = null;
    this.part("refusal").hidden = true;
    this.form.replaceChildren();
    this.outcome.clear();
    return this.changed(0);
  }

  edit(edit) {
    const { edits } = this.draft;
    // The first of them may be on its way to the server.
    if (edits.length > 1 && fieldOf(edits.at(-1)) && fieldOf(edits.at(-1)) === fieldOf(edit)) edits.pop();
    edits.push(edit);
  }

  retype(text) {
    if (this.burst !== "text") this.history.push(this.draft.text);
    this.burst = "text";
    this.draft.text = text;
  }

  // Edits in a row to one field each start from the text before the first. They are then one
  // step to undo, and a field that is emptied and filled again keeps its place in the file.
  async exchange(draft) {
    const [edit] = draft.edits;
    if (!edit) return super.exchange(draft);
    const goesOn = fieldOf(edit) && fieldOf(edit) === this.burst;
    const before = goesOn ? this.history.at(-1) : draft.text;
    const reply = await super.exchange({ ...draft, text: before }, edit);
    draft.edits.shift();
    draft.text = reply.text;
    keep(draft);
    if (draft !== this.draft) return reply;
    if (!goesOn) this.history.push(before);
    this.burst = fieldOf(edit);
    this.isReplaced ||= Boolean(reply.refusal);
    Object.assign(this.part("refusal"), { textContent: reply.refusal, hidden: !reply.refusal });
    return reply;
  }

  replace(text, more = {}) {
    Object.assign(this.draft, { text }, more);
    this.burst = null;
    this.isReplaced = true;
    return this.changed(0);
  }

  async undo() {
    await this.settle();
    if (this.history.length) return this.replace(this.history.pop());
  }

  async revert() {
    await this.settle();
    const { draft } = this;
    if (!isUnsaved(draft)) return;
    const file = draft.digest ? await ask("open", { path: draft.path }) : { text: "gumcore: 1\n", digest: "" };
    this.history.push(draft.text);
    tell("");
    return this.replace(file.text, { saved: file.text, digest: file.digest });
  }

  async toggleView() {
    await this.settle();
    this.draft.options.view = this.draft.options.view ? "" : "text";
    return this.section.dataset.state === "current" ? this.settle() : this.changed(0);
  }

  save() {
    return this.draft.digest ? this.saveTo(this.draft.path, this.draft.digest) : this.saveAs();
  }

  // Only within its folder, since the files that it names are found from there.
  async saveAs() {
    const dialog = document.getElementById("naming");
    const input = dialog.querySelector("input");
    const [, folder, name] = this.draft.path.match(/^(.*\/)?(.*)$/);
    input.value = name;
    input.select();
    if (!(await answerTo(dialog))) return;
    const typed = input.value.trim();
    const path = (folder ?? "") + (/\.(ya?ml|json)$/i.test(typed) ? typed : `${typed}.yaml`);
    if (path !== this.draft.path && recall(`draft ${path}`)) {
      throw new Refusal(`${path} has unsaved edits of its own. Save or revert those first, or give another name.`);
    }
    return this.saveTo(path, path === this.draft.path ? this.draft.digest : "");
  }

  async saveTo(path, known) {
    await this.settle();
    const { draft } = this;
    const { text } = draft;
    let digest;
    try {
      ({ digest } = await ask("save", { path, text, digest: known }));
    } catch (error) {
      if (!error.digest) throw error;
      const dialog = document.getElementById("conflict");
      const reason = known ? "was changed by another program since you opened it" : "exists already";
      dialog.querySelector("p").textContent = `${path} ${reason}. If you replace it, that version is lost.`;
      const answer = await answerTo(dialog);
      return answer === "replace" ? this.saveTo(path, error.digest) : answer && this.saveAs();
    }
    const isRenamed = path !== draft.path;
    remember(`draft ${draft.path}`, null);
    Object.assign(draft, { path, digest, saved: text });
    tell("");
    return isRenamed ? this.changed(0) : this.keep();
  }

  download() {
    const name = this.draft.path.replace(/^.*\/|\.[^.]*$/g, "");
    return this.outcome.download(name, !isUnsaved(this.draft));
  }

  async receive([{ path, task }, ...others]) {
    tell(others.length ? `${path} is taken. The others are under Files.` : "");
    if (task === this.name) return this.open(path);
    if (task !== "table") throw new Refusal(`${path} is of another kind. It is now under Files.`);
    if (this.name === "budget") return this.create(path);
    const up = "../".repeat(this.draft.path.split("/").length - 1);
    this.edit({ action: "choose", keys: ["results"], value: up + path });
    return this.changed(0);
  }
}

function fresh(file) {
  return { ...file, saved: file.text, edits: [] };
}

// Only typing in a field can be repeated from an earlier text.
function fieldOf({ action, keys }) {
  return ["text", "amount", "list"].includes(action) ? JSON.stringify(keys) : null;
}

function answerTo(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}
