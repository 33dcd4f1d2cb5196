// A form and its outcome. Each edit goes to the server, which returns the new text and form.

import { recall, remember } from "./drafts.js";
import { Habits } from "./habits.js";
import { morph } from "./morph.js";
import { Outcome } from "./outcome.js";
import { ask, tell } from "./server.js";
import { attendToSheets } from "./sheet.js";
import { TypeAhead } from "./type-ahead.js";

// Nothing is drawn or evaluated if another key comes before the server has answered.
const PAUSE_IN_TYPING = 140; // milliseconds

export class Task {
  constructor(name) {
    this.name = name;
    this.section = document.getElementById(name);
    this.outcome = new Outcome(this.section);
    this.part = this.outcome.part;
    this.form = this.part("form");
    this.typeAhead = new TypeAhead(this.form);
    this.draft = this.stored();
    this.version = this.preparing = 0;
    this.turn = Promise.resolve();
    this.form.addEventListener("input", ({ target }) => this.entered(target));
    this.habits = new Habits(this);
    attendToSheets(this);
    this.section.addEventListener("click", ({ target }) => this.clicked(target.closest("button")));
  }

  stored() {
    return { path: "", text: "", edits: [], options: recall(`options ${this.name}`) ?? {} };
  }

  keep() {
    remember(`options ${this.name}`, this.draft.options);
  }

  // When its page comes into view, or the window regains the focus.
  async show() {
    await this.watch();
    const { state } = this.section.dataset;
    if (state === "current") return this.settle();
    if (state !== "working" && state !== "stopped") this.changed(0);
  }

  // Other programs may change the files at any time.
  async watch() {
    const { version } = this;
    const { state } = this.section.dataset;
    if (state !== "current" && state !== "error") return;
    const isOutdated = await this.outcome.isOutdated();
    if (version !== this.version) return;
    if (isOutdated) return this.changed(0);
    if (state === "current") this.outcome.confirm();
  }

  entered(field) {
    const { option, keys, text } = field.dataset;
    if (option && field.type === "checkbox") {
      const ticked = this.form.querySelectorAll(`[data-option=${option}]:checked`);
      this.draft.options[option] = [...ticked].map((box) => box.value).join("\n");
    } else if (option) this.draft.options[option] = field.value;
    else if (keys) this.edit({ ...editOf(field), visit: this.habits.visit });
    else if (text !== undefined) this.retype(field.value);
    else return;
    this.changed(field.matches("select, [type=checkbox]") ? 0 : PAUSE_IN_TYPING);
  }

  async clicked(button) {
    if (!button) return;
    if (button.dataset.do) return this[button.dataset.do]();
    if ("more" in button.dataset) return button.setAttribute("aria-expanded", button.ariaExpanded !== "true");
    if (button.dataset.options || button.dataset.focus) return this.asked(button);
    if (!button.dataset.keys) return;
    const edit = editOf(button);
    const row = button.closest(".row");
    const neighbours = [row, row?.previousElementSibling, this.form];
    this.edit(edit);
    this.typeAhead.hold();
    // What is typed after a removal was meant for no row, so none of the others may take it.
    this.typeAhead.continueIn(() => {
      const start = CSS.escape(JSON.stringify(edit.keys).slice(0, -1));
      const added = edit.action === "append" && [...this.form.querySelectorAll(`.row[data-at^="${start},"]`)].at(-1);
      const fields = [added, ...neighbours].map((near) => near?.isConnected && near.querySelector("input, select, textarea"));
      fields.find(Boolean)?.focus();
      return edit.action === "remove" ? undefined : fields.find(Boolean);
    });
    await this.rearranged();
  }

  // A button that brings a part of the form into view, or puts it away. It may edit the file too.
  async asked(button) {
    const { options = "{}", keys, focus } = button.dataset;
    Object.assign(this.draft.options, JSON.parse(options));
    if (keys) this.edit(editOf(button));
    this.typeAhead.hold();
    this.typeAhead.continueIn(() => {
      const part = this.form.querySelector(`#${CSS.escape(focus)}`);
      const field = part?.querySelector("input, textarea, select");
      part?.closest("details")?.toggleAttribute("open", true);
      part?.scrollIntoView({ block: "nearest" });
      (field ?? part?.querySelector("button"))?.focus();
      return field;
    });
    await this.rearranged();
  }

  // Rows are about to move, so whatever is typed waits until the form is drawn anew, however late.
  async rearranged(prepare) {
    this.typeAhead.hold();
    this.preparing += 1;
    try {
      await prepare?.();
    } catch (error) {
      this.preparing -= 1;
      this.changed(0).catch(() => {}); // to draw the form as it is, which frees it
      throw error;
    }
    this.preparing -= 1;
    await this.changed(0);
  }

  changed(pause) {
    this.version += 1;
    this.keep();
    this.outcome.stop("working", "Working…");
    clearTimeout(this.timer);
    if (!pause) return this.update();
    this.timer = setTimeout(() => this.update(), pause);
  }

  async update() {
    const { version } = this;
    // The server evaluates the text while the browser draws its form.
    const compute = () => version === this.version && this.compute();
    await this.settle(compute).catch((error) => {
      this.form.inert = Boolean(this.typeAhead.places); // its rows are out of step with the text
      this.outcome.stop("stopped", "The edit has not been applied yet.");
      throw error;
    });
  }

  // Applies the edits in turn, and draws the form, unless the person has typed on.
  settle(beforeDrawing) {
    const work = async () => {
      const { draft } = this;
      let reply, version;
      do {
        ({ version } = this);
        reply = await this.exchange(draft);
      } while (draft.edits.length);
      if (version !== this.version || draft !== this.draft) return;
      beforeDrawing?.();
      this.outcome.unmark();
      morph(this.form, reply.html, !this.isReplaced);
      this.isReplaced = false;
      this.form.inert = false;
      this.outcome.mark();
      this.keep();
      if (!this.preparing) this.typeAhead.release();
    };
    return (this.turn = this.turn.then(work, work));
  }

  exchange({ path, text, options }, edit) {
    return ask(`${this.name}/form`, { draft: { path, text, options }, edit });
  }

  compute() {
    const { path, text, options } = this.draft;
    return this.outcome.run({ path, text, options });
  }

  run() {
    this.part("result").focus();
    return this.changed(0);
  }

  cancel() {
    this.outcome.stop("stopped", "Cancelled.");
  }

  download() {
    return this.outcome.download(this.name, true);
  }

  // A file of the folder has a new name, or none if it is deleted.
  followMove(path, name) {
    const { options } = this.draft;
    const naming = Object.keys(options).filter((option) => options[option].split("\n").includes(path));
    for (const option of naming) {
      options[option] = options[option].split("\n").map((line) => (line === path ? name : line)).filter(Boolean).join("\n");
    }
    // The corrections to the reading of a table are options that are named after it.
    const start = JSON.stringify([path]).slice(0, -1);
    const corrections = name ? Object.keys(options).filter((option) => option.startsWith(start)) : [];
    for (const option of corrections) {
      options[JSON.stringify([name]).slice(0, -1) + option.slice(start.length)] = options[option];
      delete options[option];
    }
    if (naming.length || corrections.length) this.keep();
  }

  // Files that were dropped or pasted, and now lie in the folder.
  receive(stored) {
    if (this.name === "cmc") {
      for (const { path, task } of stored) this.draft.options[task === "budget" ? task : "evidence"] = path;
    } else {
      const paths = [...(this.draft.options.files?.split("\n") ?? []), ...stored.map(({ path }) => path)];
      this.draft.options.files = [...new Set(paths)].join("\n");
    }
    tell("");
    return this.changed(0);
  }
}

function editOf({ dataset, value }) {
  return { action: dataset.action, keys: JSON.parse(dataset.keys), value, required: "required" in dataset };
}
