// Renaming, deleting and restoring files. What the browser keeps of a file goes with it.

import { askForNewName, askToDelete } from "./dialogs.js";
import { moveDraft, recall, unsavedDrafts } from "./drafts.js";
import { ask, Refusal, tell } from "./server.js";

export class Housekeeping {
  // `refresh` draws the page that is in view again.
  constructor(tasks, refresh) {
    Object.assign(this, { tasks, refresh });
  }

  namedBy(path) {
    const unsaved = Object.fromEntries(unsavedDrafts().map((draft) => [draft.path, draft.text]));
    return ask("named-by", { path, unsaved });
  }

  // If the file is open, it must neither be saved nor be looked for on the disk while it moves.
  moving(path, work) {
    const editor = this.tasks.find(({ draft }) => draft.path === path);
    return editor ? editor.inTurn(() => editor.settle().then(work)) : work();
  }

  follow(path, name) {
    moveDraft(path, name);
    for (const task of this.tasks) task.followMove(path, name);
  }

  async rename(path) {
    const namedBy = await this.namedBy(path);
    await askForNewName(path, namedBy, async (name) => {
      if (name === path) return;
      if (recall(`draft ${name}`)) throw new Refusal(`${name} is the name of a file with unsaved edits. Give another.`);
      await this.moving(path, async () => {
        await ask("rename", { path, new: name });
        this.follow(path, name);
      });
      tell("");
      await this.refresh();
      document.querySelector(`#files:not([hidden]) [data-rename-file="${CSS.escape(name)}"]`)?.focus();
    });
  }

  async delete(path) {
    const namedBy = await this.namedBy(path);
    if (namedBy.length && !(await askToDelete(path, namedBy))) return;
    const { name } = await this.moving(path, async () => {
      const deletion = await ask("delete", { path, unsaved: await this.unsavedText(path) });
      this.follow(path, "");
      return deletion;
    });
    history.pushState(null, "", "#files");
    await this.refresh();
    tell(`${path} is now under “Deleted files”.`, { Restore: () => this.restore(name) });
    document.querySelector("#notice button").focus();
  }

  // A tab that was closed may have left edits that are not yet in the text.
  async unsavedText(path) {
    const kept = recall(`draft ${path}`);
    if (!kept) return null;
    let { text } = kept;
    for (const edit of kept.edits) ({ text } = await ask(`${kept.task}/form`, { draft: { path, text }, edit }));
    return text;
  }

  async restore(name) {
    const [path, unsaved] = await ask("restore", { name });
    await this.refresh();
    tell(`${path} is restored.${unsaved ? ` Its unsaved edits are in ${unsaved}.` : ""}`);
  }
}
