// While rows are about to move, what the person types and clicks in a form waits here.
// It is carried out, in its order, once the form is drawn anew.

import { controlAt, controlsIn, foundAgain, placesIn } from "./places.js";
import { tell } from "./server.js";
import { shortcutOf } from "./shortcuts.js";

const MOVES = {
  ArrowLeft: ["backward", "character"],
  ArrowRight: ["forward", "character"],
  Home: ["backward", "lineboundary"],
  End: ["forward", "lineboundary"],
};
const DELETIONS = { Backspace: "delete", Delete: "forwardDelete" };
const OTHER_KEYS = ["Tab", "Enter", "Escape", "ArrowUp", "ArrowDown", "F2"];
const TEXT_FIELD = "textarea, input:not([type=checkbox], [type=radio], [type=file])";

export class TypeAhead {
  steps = [];
  places = null; // of the form's controls, while it is held

  constructor(form) {
    this.form = form;
    // A real field takes the keys, so that dead keys and input methods give their characters.
    this.catcher = Object.assign(document.createElement("textarea"), { className: "unseen", hidden: true, tabIndex: -1, ariaLabel: "One moment" });
    form.after(this.catcher);
    this.catcher.addEventListener("input", (event) => event.isComposing || this.takeText());
    this.catcher.addEventListener("compositionend", () => this.takeText());
    this.catcher.addEventListener("keydown", (event) => this.takeKey(event));
    this.catcher.addEventListener("paste", (event) => this.take(event, { pasted: event.clipboardData.getData("text") }));
    for (const kind of ["mousedown", "click", "focusin", "input"]) {
      form.addEventListener(kind, (event) => this.places && this.takeFromForm(event), true);
    }
    addEventListener("beforeunload", (event) => textOf(this.steps) && event.preventDefault());
  }

  hold() {
    if (this.places) return;
    const focused = document.activeElement;
    this.places = placesIn(this.form);
    this.form.ariaBusy = "true";
    this.catcher.hidden = false;
    if (!this.places.has(focused)) return;
    this.steps.unshift({ ...this.stepTo(focused), isWhereItWas: true });
    this.catcher.focus({ preventScroll: true });
  }

  stepTo(control) {
    const [place, places] = [this.places.get(control), this.places];
    const isSelected = Boolean(control.value) && control.selectionStart === 0 && control.selectionEnd === control.value.length;
    return { find: () => place && foundAgain(place, places, this.form), isSelected };
  }

  // The keys go on in the control that this finds, such as that of a new row.
  continueIn(find) {
    if (this.steps[0]?.isWhereItWas) this.steps.shift();
    this.steps.unshift({ find, isWhereItWas: true });
    this.catcher.focus({ preventScroll: true });
  }

  take(event, step) {
    event.preventDefault();
    event.stopPropagation();
    if (step) this.steps.push(step);
  }

  takeText() {
    for (const key of this.catcher.value) this.steps.push({ key, isText: true });
    this.catcher.value = "";
  }

  takeKey(event) {
    const { key, code, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (event.isComposing) return;
    const isInTurn = shortcutOf(event) && this.steps.length > 1; // Ctrl+S saves what was typed before it
    if (isInTurn || selectsAll(event) || key in MOVES || key in DELETIONS || OTHER_KEYS.includes(key)) {
      this.take(event, { key, code, shiftKey, ctrlKey, metaKey, altKey });
    }
  }

  takeFromForm(event) {
    const control = controlAt(event.target);
    if (!control) return;
    const step = this.stepTo(control);
    if (event.type === "input") this.take(event, { ...step, value: control.value });
    else if (event.type !== "click") this.take(event, { ...step, isSelected: step.isSelected || event.detail > 1 });
    else this.take(event, event.detail < 2 && { ...step, isClick: true });
    this.catcher.focus({ preventScroll: true });
  }

  release() {
    if (!this.places) return;
    const focused = document.activeElement;
    const hasLeft = focused !== this.catcher && focused !== document.body;
    this.catcher.blur(); // which ends a character that is half composed
    this.takeText();
    this.catcher.hidden = true;
    this.places = this.form.ariaBusy = null;
    const [steps, homeless] = [this.steps.splice(0), []];
    let isLost = false;
    while (steps.length && !this.places) {
      const step = steps.shift();
      if (step.find) isLost = !goTo(step);
      else if (isLost || !carryOut(step, this)) homeless.push(step);
    }
    this.steps.push(...steps); // one of them has made the rows move again
    if (hasLeft && !this.places) focused.focus();
    giveBack(homeless);
  }

  // The form is about to show another file.
  abandon() {
    giveBack(this.steps.splice(0));
    this.release();
  }
}

function textOf(steps) {
  return steps.map(({ key, isText, pasted }) => pasted ?? (isText ? key : key === "Tab" ? " " : "")).join("").trim();
}

function giveBack(steps) {
  const text = textOf(steps);
  if (text) tell(`“${text}” has not been entered, since no field was left for it.`);
}

function selectsAll({ key, ctrlKey, metaKey }) {
  return (ctrlKey || metaKey) && key.toLowerCase() === "a";
}

// Returns whether the control is still there.
function goTo({ find, isSelected, isClick, isWhereItWas, value }) {
  const control = find();
  if (!control) return false;
  control.focus();
  if (isSelected) control.select?.();
  else if (!isWhereItWas && control.matches(TEXT_FIELD)) control.setSelectionRange(control.value.length, control.value.length);
  if (isClick) control.click();
  if (value !== undefined) enter(control, value);
  return true;
}

function enter(control, value) {
  control.value = value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

// The form's listeners come first, and then what the browser does for a real key.
// Returns whether the control with the focus could take it.
function carryOut(step, memory) {
  const control = document.activeElement;
  if (!control.dispatchEvent(eventOf(step))) return true;
  const { key, isText, pasted, shiftKey } = step;
  memory.letters = isText && control.matches("select") ? (memory.letters ?? "") + key.toLowerCase() : "";
  if (key === "Tab") return tabFrom(control, shiftKey ? -1 : 1);
  if (control.matches(TEXT_FIELD)) return editText(control, step);
  if (control.matches("select")) return pasted === undefined && choose(control, key, memory.letters);
  if (key === "Enter") control.click();
  return !isText && pasted === undefined;
}

function eventOf(step) {
  const usual = { bubbles: true, cancelable: true };
  if (step.pasted === undefined) return new KeyboardEvent("keydown", { ...step, ...usual });
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", step.pasted);
  return new ClipboardEvent("paste", { clipboardData, ...usual });
}

function tabFrom(control, direction) {
  const stops = controlsIn(document).filter((stop) => stop === control || (stop.tabIndex >= 0 && !stop.disabled && stop.checkVisibility()));
  const next = stops[stops.indexOf(control) + direction];
  next?.focus();
  if (next?.matches("input")) next.select();
  return true;
}

function editText(field, step) {
  const { key, isText, pasted, shiftKey } = step;
  if (isText || pasted !== undefined) return document.execCommand("insertText", false, pasted ?? key);
  if (key in DELETIONS) document.execCommand(DELETIONS[key]);
  else if (key in MOVES) getSelection().modify(shiftKey ? "extend" : "move", ...MOVES[key]);
  else if (selectsAll(step)) field.select();
  else if (key === "Enter" && field.matches("textarea")) document.execCommand("insertText", false, "\n");
  return true;
}

function choose(list, key, letters) {
  const options = [...list.options];
  const shift = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (!shift && !letters) return true;
  const option = shift ? options[list.selectedIndex + shift] : options.find(({ text }) => text.toLowerCase().startsWith(letters));
  if (option) enter(list, option.value);
  return Boolean(option);
}
