// The steps that Undo and Redo go through. A step has those fields of a draft that it changes.

import { recall, remember } from "./drafts.js";

export class History {
  done = [];
  burst = null; // the field whose edits in a row are one step

  constructor(draft) {
    this.draft = draft;
    const kept = recall(`undone ${draft.path}`, sessionStorage);
    this.undone = kept?.text === draft.text ? kept.undone : [];
  }

  // The state before a change, after which there is nothing to redo.
  record(state) {
    this.done.push(state);
    this.undone = [];
  }

  undo() {
    return this.step(this.done, this.undone);
  }

  redo() {
    return this.step(this.undone, this.done);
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
}
