// Follows what other tabs and other programs do to the file that a task has open.

import { isChangedElsewhere, isUnsaved, recall } from "./drafts.js";
import { ask, tell } from "./server.js";

const ABANDONED_AFTER = 5000; // milliseconds

export class Watcher {
  isLooking = false;

  constructor(task) {
    this.task = task;
  }

  async look() {
    const { task } = this;
    const { draft } = task;
    const { path, digest } = draft;
    this.isLooking = true;
    try {
      const onDisk = (await ask("digests", { paths: [path] }))[path];
      await task.inTurn(() => {
        if (draft !== task.draft || draft.path !== path || draft.digest !== digest) return;
        return isChangedElsewhere(draft) ? this.followTab(onDisk) : this.followDisk(onDisk);
      });
    } finally {
      this.isLooking = false;
    }
  }

  // All tabs share one draft of a file. Edits under way are left to the tab that makes them,
  // unless they lie so long that it must have been closed.
  followTab(onDisk) {
    const { task } = this;
    const { path } = task.draft;
    const kept = recall(`draft ${path}`);
    if (this.seen?.json !== JSON.stringify(kept)) this.seen = { json: JSON.stringify(kept), at: Date.now() };
    if (kept?.edits.length && Date.now() - this.seen.at < ABANDONED_AFTER) return;
    if (kept || onDisk) return this.takeLatest();
    tell(`Another tab has deleted, discarded or renamed ${path}.`);
    return task.rearranged(async () => {
      task.take(await task.blank(""));
      task.outcome.clear();
    });
  }

  followDisk(onDisk) {
    const { draft } = this.task;
    const hasChanged = Boolean(draft.digest) && onDisk !== draft.digest;
    if (hasChanged && onDisk && !isUnsaved(draft)) {
      tell("");
      return this.takeLatest();
    }
    const change = onDisk
      ? "has changed on disk. Revert takes that version, and Save asks before it replaces it."
      : "is gone from the disk. Save writes it again.";
    const warning = hasChanged ? `${draft.path} ${change}` : "";
    if (warning === (draft.warning ?? "")) return;
    tell((draft.warning = warning));
    this.task.keep();
  }

  takeLatest() {
    const { task } = this;
    return task.rearranged(async () => task.take(await task.latest(task.draft.path)));
  }
}
