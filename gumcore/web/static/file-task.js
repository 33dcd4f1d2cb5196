// A task whose form edits a file. It holds the draft of that file, and applies the edits to it.

import { draftOf, isUnsaved, keep, recall, remember, unsavedDrafts } from "./drafts.js";
import { History } from "./history.js";
import { saveByName, saveTo } from "./saving.js";
import { ask, Refusal, tell } from "./server.js";
import { Task } from "./task.js";
import { Watcher } from "./watcher.js";

export class FileTask extends Task {
  operations = Promise.resolve();
  history = new History(this.draft);
  watcher = new Watcher(this);

  // Whatever takes another draft, text or digest waits for the last such thing to end.
  // A save could otherwise write the text of the file that was opened after it.
  inTurn(operation) {
    return (this.operations = this.operations.then(operation, operation));
  }

  stored() {
    return { path: "", text: "", edits: [], options: {} };
  }

  keep() {
    const { draft } = this;
    const isSaved = Boolean(draft.digest) && !isUnsaved(draft) && !draft.warning;
    keep(draft);
    remember(`options ${draft.path}`, draft.options);
    for (const storage of [sessionStorage, localStorage]) remember(`open ${this.name}`, draft.path, storage);
    this.section.toggleAttribute("data-unsaved", !isSaved);
    this.part("path").textContent = this.part("path").title = draft.path;
    this.part("state").textContent = isSaved ? "saved" : "not saved";
    this.part("toggleView").textContent = draft.options.view ? "Show table" : "Show text";
    // Unlike disabled ones, they keep the focus when they have nothing more to do.
    this.part("undo").ariaDisabled = !this.history.done.length;
    this.part("redo").ariaDisabled = !this.history.undone.length;
    this.part("revert").ariaDisabled = !isUnsaved(draft) && !draft.warning;
  }

  async show() {
    if (this.draft.path) return super.show();
    const path = recall(`open ${this.name}`, sessionStorage) ?? recall(`open ${this.name}`);
    return path ? this.open(path).catch(() => this.create("")) : this.create("");
  }

  async watch() {
    if (!this.draft.path || this.watcher.isLooking) return;
    await this.watcher.look();
    return super.watch();
  }

  async latest(path) {
    const kept = recall(`draft ${path}`);
    return kept ? draftOf(kept, true) : draftOf({ task: this.name, ...(await ask("open", { path })) });
  }

  async blank(table) {
    const taken = unsavedDrafts().map(({ path }) => path);
    const audit = { options: recall("options audit") ?? {} };
    const file = await ask(`${this.name}/new`, { table, taken, audit });
    remember(`options ${file.path}`, null);
    return draftOf({ task: this.name, ...file, saved: table ? "" : file.text });
  }

  take(draft) {
    this.draft = draft;
    this.history = new History(draft);
    this.isReplaced = true;
    this.part("refusal").hidden = true;
    this.habits.tell([]);
  }

  open(path) {
    return this.inTurn(async () => this.begin(await this.latest(path)));
  }

  create(table) {
    return this.inTurn(async () => this.begin(await this.blank(table)));
  }

  // On a page that is in view already. Keys that come before the form go to the field that this finds.
  createEmpty(selector) {
    this.typeAhead.abandon();
    this.form.replaceChildren();
    this.outcome.clear();
    this.typeAhead.hold();
    this.typeAhead.continueIn(() => this.form.querySelector(selector));
    return this.rearranged(() => this.inTurn(async () => this.take(await this.blank(""))));
  }

  // From a template or another tool's file. That may give several, of which the first is opened.
  createFrom(route, source) {
    return this.inTurn(async () => {
      const files = await ask(route, { ...source, taken: unsavedDrafts().map(({ path }) => path) });
      for (const { path, options } of files) remember(`options ${path}`, options);
      const [first, ...others] = files.map((file) => draftOf({ task: this.name, ...file, saved: "", digest: "" }));
      others.forEach(keep);
      if (others.length) tell(`The file has ${files.length} calculations. This is the first, and Files lists the others.`);
      return this.begin(first);
    });
  }

  followMove(path, name) {
    for (const storage of [sessionStorage, localStorage]) {
      if (recall(`open ${this.name}`, storage) === path) remember(`open ${this.name}`, name, storage);
    }
    const { draft } = this;
    if (draft.path !== path) return super.followMove(path, name);
    if (name) {
      Object.assign(draft, { path: name, known: JSON.stringify(recall(`draft ${name}`)) });
      return this.changed(0);
    }
    clearTimeout(this.timer);
    this.version += 1;
    this.take(this.stored());
    this.form.replaceChildren();
    this.outcome.clear();
  }

  begin(draft) {
    this.typeAhead.abandon();
    this.take(draft);
    this.form.replaceChildren();
    this.outcome.clear();
    return this.changed(0);
  }

  edit(edit) {
    const { edits } = this.draft;
    // The first of them may be on its way to the server.
    if (edits.length > 1 && fieldOf(edit) && fieldOf(edit) === fieldOf(edits.at(-1))) edits.pop();
    edits.push(edit);
  }

  retype(text) {
    if (this.history.burst !== "text") this.history.record({ text: this.draft.text });
    this.history.burst = "text";
    this.draft.text = text;
  }

  // Edits in a row to one field each start from the text before the first. They are then one step
  // to undo, and to empty a field and fill it again, or to pass through a list, loses nothing.
  async exchange(draft) {
    const [edit] = draft.edits;
    if (!edit) return super.exchange(draft);
    const goesOn = draft === this.draft && fieldOf(edit) && fieldOf(edit) === this.history.burst;
    const { text } = goesOn ? this.history.done.at(-1) : draft;
    const reply = await super.exchange({ ...draft, text }, edit);
    draft.edits.shift();
    draft.text = reply.text;
    if (draft !== this.draft) return reply; // what is kept of it still has the edit to apply
    keep(draft);
    if (!goesOn) this.history.done.push({ text });
    if (reply.text !== text) this.history.undone = [];
    this.history.burst = fieldOf(edit);
    this.habits.tell(reply.notes, edit.visit ?? null);
    this.habits.offer(reply.instead, edit);
    this.isReplaced ||= Boolean(reply.refusal);
    Object.assign(this.part("refusal"), { textContent: reply.refusal, hidden: !reply.refusal });
    return reply;
  }

  replace(findChanges) {
    const prepare = async () => {
      await this.settle();
      const { text } = this.draft;
      Object.assign(this.draft, await findChanges(this.draft));
      if (text !== this.draft.text) this.habits.tell([]);
      this.history.burst = null;
      this.habits.offer("");
      this.part("refusal").hidden = true;
      this.isReplaced = true;
    };
    return this.rearranged(() => this.inTurn(prepare));
  }

  undo() {
    return this.replace(() => this.history.undo());
  }

  redo() {
    return this.replace(() => this.history.redo());
  }

  // To undo it brings the old digest back too, so that a save still asks.
  revert() {
    return this.replace(async ({ path, text, saved, digest }) => {
      const file = digest ? await ask("open", { path }) : await this.blank("");
      if (file.text !== text) this.history.record(file.digest === digest ? { text } : { text, saved, digest });
      tell("");
      return { text: file.text, saved: file.text, digest: file.digest, warning: "" };
    });
  }

  toggleView() {
    return this.replace(({ options }) => ({ options: { ...options, view: options.view ? "" : "text" } }));
  }

  save() {
    return this.inTurn(() => (this.draft.digest ? saveTo(this, this.draft.path, this.draft.digest) : saveByName(this)));
  }

  saveAs() {
    return this.inTurn(() => saveByName(this));
  }

  download() {
    const name = this.draft.path.replace(/^.*\/|\.[^.]*$/g, "");
    return this.outcome.download(name, !this.section.hasAttribute("data-unsaved"));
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

// Of an edit that can be repeated from an earlier text. A row's way may move it to another section.
function fieldOf({ action, keys, visit }) {
  if (["append", "remove", "rename"].includes(action)) return null;
  return JSON.stringify([visit, keys.at(-1) === "way" ? keys.slice(1) : keys]);
}
