// A task whose form edits a file: opening, undoing and saving.

import { askToReplace, askForName } from "./dialogs.js";
import { draftOf, isChangedElsewhere, isUnsaved, keep, recall, remember, unsavedDrafts } from "./drafts.js";
import { ask, Refusal, tell } from "./server.js";
import { Task } from "./task.js";

const ABANDONED_AFTER = 5000; // milliseconds

export class FileTask extends Task {
  operations = Promise.resolve();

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
    this.part("undo").ariaDisabled = !this.history.length;
    this.part("redo").ariaDisabled = !this.undone.length;
    this.part("revert").ariaDisabled = !isUnsaved(draft) && !draft.warning;
  }

  async show() {
    if (this.draft.path) return super.show();
    const path = recall(`open ${this.name}`, sessionStorage) ?? recall(`open ${this.name}`);
    return path ? this.open(path).catch(() => this.create("")) : this.create("");
  }

  async watch() {
    const { draft } = this;
    const { path, digest } = draft;
    if (!path || this.isWatching) return;
    this.isWatching = true;
    try {
      const onDisk = (await ask("digests", { paths: [path] }))[path];
      const isSame = () => draft === this.draft && draft.path === path && draft.digest === digest;
      await this.inTurn(() => isSame() && (isChangedElsewhere(draft) ? this.followTab(onDisk) : this.followDisk(onDisk)));
    } finally {
      this.isWatching = false;
    }
    return super.watch();
  }

  // All tabs share one draft of a file. Edits under way are left to the tab that makes them,
  // unless they lie so long that it must have been closed.
  followTab(onDisk) {
    const { path } = this.draft;
    const kept = recall(`draft ${path}`);
    if (this.seen?.json !== JSON.stringify(kept)) this.seen = { json: JSON.stringify(kept), at: Date.now() };
    if (kept?.edits.length && Date.now() - this.seen.at < ABANDONED_AFTER) return;
    if (!kept && !onDisk) tell(`Another tab has put ${path} aside, or saved it under a name that Files lists.`);
    return this.rearranged(async () => this.take(await (kept || onDisk ? this.latest(path) : this.blank(""))));
  }

  followDisk(onDisk) {
    const { draft } = this;
    const hasChanged = Boolean(draft.digest) && onDisk !== draft.digest;
    if (hasChanged && onDisk && !isUnsaved(draft)) {
      tell("");
      return this.rearranged(async () => this.take(await this.latest(draft.path)));
    }
    const change = onDisk
      ? "has changed on disk. Revert takes that version, and Save asks before it replaces it."
      : "is gone from the disk. Save writes it again.";
    const warning = hasChanged ? `${draft.path} ${change}` : "";
    if (warning === (draft.warning ?? "")) return;
    tell((draft.warning = warning));
    this.keep();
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
    this.history = [];
    const kept = recall(`undone ${draft.path}`, sessionStorage);
    this.undone = kept?.text === draft.text ? kept.undone : [];
    this.burst = null;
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
    if (this.burst !== "text") this.history.push({ text: this.draft.text });
    this.burst = "text";
    this.undone = [];
    this.draft.text = text;
  }

  // Edits in a row to one field each start from the text before the first. They are then one step
  // to undo, and to empty a field and fill it again, or to pass through a list, loses nothing.
  async exchange(draft) {
    const [edit] = draft.edits;
    if (!edit) return super.exchange(draft);
    const goesOn = draft === this.draft && fieldOf(edit) && fieldOf(edit) === this.burst;
    const { text } = goesOn ? this.history.at(-1) : draft;
    const reply = await super.exchange({ ...draft, text }, edit);
    draft.edits.shift();
    draft.text = reply.text;
    if (draft !== this.draft) return reply; // what is kept of it still has the edit to apply
    keep(draft);
    if (!goesOn) this.history.push({ text });
    if (reply.text !== text) this.undone = [];
    this.burst = fieldOf(edit);
    this.habits.tell(reply.notes, edit.visit ?? null);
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
      this.burst = null;
      this.isReplaced = true;
    };
    return this.rearranged(() => this.inTurn(prepare));
  }

  undo() {
    return this.replace(() => this.step(this.history, this.undone));
  }

  redo() {
    return this.replace(() => this.step(this.undone, this.history));
  }

  // Takes the last state from one list, and leaves the present one on the other.
  step(from, to) {
    const { draft } = this;
    const differs = (state) => Object.keys(state).some((key) => state[key] !== draft[key]);
    while (from.length && !differs(from.at(-1))) from.pop(); // as that of an edit that was refused
    const state = from.pop();
    if (!state) return {};
    to.push(Object.fromEntries(Object.keys(state).map((key) => [key, draft[key]])));
    // What was undone exists nowhere else, so it must outlast a reload or a look at another file.
    remember(`undone ${draft.path}`, { text: state.text, undone: this.undone }, sessionStorage);
    return state;
  }

  // To undo it brings the old digest back too, so that a save still asks.
  revert() {
    return this.replace(async ({ path, text, saved, digest }) => {
      const file = digest ? await ask("open", { path }) : await this.blank("");
      if (file.text !== text) {
        this.history.push(file.digest === digest ? { text } : { text, saved, digest });
        this.undone = [];
      }
      tell("");
      return { text: file.text, saved: file.text, digest: file.digest, warning: "" };
    });
  }

  toggleView() {
    return this.replace(({ options }) => ({ options: { ...options, view: options.view ? "" : "text" } }));
  }

  save() {
    return this.inTurn(() => (this.draft.digest ? this.saveTo(this.draft.path, this.draft.digest) : this.saveByName()));
  }

  saveAs() {
    return this.inTurn(() => this.saveByName());
  }

  async saveByName() {
    const { draft } = this;
    const path = await askForName(draft.path);
    if (!path) return;
    if (path !== draft.path && recall(`draft ${path}`)) {
      throw new Refusal(`${path} has unsaved edits of its own. Save or revert those first, or give another name.`);
    }
    return this.saveTo(path, path === draft.path ? draft.digest : "");
  }

  async saveTo(path, known) {
    const { draft } = this;
    await this.settle();
    const { text } = draft;
    let digest;
    try {
      ({ digest } = await ask("save", { path, text, digest: known }));
    } catch (error) {
      if (!error.digest) throw error;
      const answer = await askToReplace(path, known ? "was changed by another program since you opened it" : "exists already");
      return answer === "replace" ? this.saveTo(path, error.digest) : answer && this.saveByName();
    }
    const isRenamed = path !== draft.path;
    if (isRenamed) {
      remember(`draft ${draft.path}`, null);
      draft.known = "null";
    }
    Object.assign(draft, { path, digest, saved: text, warning: "" });
    tell("");
    return isRenamed ? this.changed(0) : this.keep();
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
