// What people who come from a spreadsheet expect of the keys and of pasting. The server reads the text.

const FIELDS = "input[data-keys], input[data-option]:not([type=checkbox]), .equation-row textarea";
const CELLS = ".quantity > span :is(input, select, button)";

export class Habits {
  // One stay in a field. Its keystrokes replace each other, and are one step to undo.
  visit = 0;

  constructor(task) {
    this.task = task;
    const { form, section } = task;
    this.note = section.querySelector(".taken");
    this.note.lastElementChild.onclick = () => this.tell([]);
    form.addEventListener("keydown", (event) => this.pressed(event));
    form.addEventListener("focusin", ({ target }) => this.arrived(target));
    form.addEventListener("focusout", ({ target }) => this.left(target));
    form.addEventListener("input", ({ target }) => (this.typedIn = target));
    form.addEventListener("mousedown", (event) => this.pointed(event));
    addEventListener("paste", (event) => section.hidden || this.pasted(event));
    new MutationObserver(() => this.redrawn()).observe(form, { subtree: true, attributeFilter: ["value"] });
  }

  // How an edit was taken. It stays until there is more to say, or the same field takes it back.
  // A note with an offer goes with that, at the next edit.
  tell(notes, visit) {
    const isOver = visit === undefined || visit === this.toldOf || !this.task.part("instead").hidden;
    if (!notes.length && !isOver) return;
    this.toldOf = visit;
    this.note.firstElementChild.textContent = notes.join(" ");
    this.note.classList.toggle("told", notes.length > 0);
    this.offer("");
  }

  // A paste that can be read in two ways offers the other, which then takes the place of the first.
  offer(label, edit) {
    const button = this.task.part("instead");
    Object.assign(button, { textContent: label, hidden: !label });
    button.onclick = () => {
      this.task.edit({ ...edit, other_way: !edit.other_way });
      this.task.changed(0);
      this.task.form.querySelector(`[data-keys="${CSS.escape(JSON.stringify(edit.keys))}"]`)?.focus();
    };
  }

  // What was filled in gives way to the first key, also after a click.
  pointed(event) {
    if (!event.target.matches("input[data-filled]") || event.target === this.typedIn) return;
    event.preventDefault();
    enterCell(event.target);
  }

  arrived(field) {
    // A cell may become a list while it is typed in, which must not change what Enter does.
    if (field !== this.typedIn) this.isInList = field.dataset.action === "list";
  }

  // A field that is left shows what was saved of it.
  left(field) {
    if (field === document.activeElement) return; // only the window has lost the focus
    this.visit += 1;
    const differs = field === this.typedIn && field.matches("input[data-keys], .equation-row textarea") && field.value !== field.defaultValue;
    this.typedIn = null;
    if (differs) this.task.settle().then(() => this.redrawn(), () => {}); // the edit itself will say so if it fails
  }

  // A redrawing spares the field with the focus, but a paste or another cell may have filled it.
  redrawn() {
    const field = document.activeElement;
    if (field === this.typedIn || !field.matches(".quantity input") || field.value === field.defaultValue) return;
    field.value = field.defaultValue;
    field.select();
  }

  pressed(event) {
    const { target: field, key } = event;
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    let isTaken = false;
    if (key === "Enter") isTaken = this.enter(field, event.shiftKey);
    else if (key.startsWith("Arrow") && !event.shiftKey && field.matches(CELLS)) isTaken = arrow(field, key);
    if (isTaken) event.preventDefault();
  }

  enter(field, goesUp) {
    if (field.matches(".equation-row textarea")) {
      if (goesUp) return false;
      enterCell(field.value.trim() ? nextEquation(field.closest(".row")) : this.task.form.querySelector(CELLS));
    } else if (!goesUp && this.isInList && awaitsMore(field)) {
      endItem(field);
    } else if (field.matches(CELLS) && !field.matches("button")) {
      const next = cellInColumn(field, goesUp ? -1 : 1);
      if (!next) field.blur(); // so that the last row too shows what was saved
      enterCell(next ?? field);
    } else if (field.matches(FIELDS)) {
      field.select(); // otherwise the next figure would join the last one
    } else return false;
    return true;
  }

  // One cell is pasted as if it were typed. Several go to the server as they were copied.
  pasted(event) {
    const { target } = event;
    const text = event.clipboardData.getData("text");
    if (!/[\t\n]/.test(text.trim())) return;
    if (target.matches("[data-action=list]")) {
      // They replace the list, as they would a cell, unless it is waiting for its next item.
      const after = /[;,]\s*$/.test(target.value) && !isAllSelected(target) ? target.value : "";
      this.send(event, { action: "list", keys: JSON.parse(target.dataset.keys), value: text, after, required: "required" in target.dataset });
    } else if (target.matches(".quantity > span:not(.component) :is(input, select)")) {
      this.pasteIntoTable(event, JSON.parse(target.dataset.keys), text);
    } else if (this.task.form.querySelector("#quantities") && takesTable(target, text)) {
      this.pasteIntoTable(event, ["model", 0], text);
      target.blur(); // so that it shows the equation that it gets
    } else if (target.matches("[data-action=amount]")) {
      // The field would join the cells with spaces, which read as one long number.
      event.preventDefault();
      this.tell(["This field takes one figure. Copy one cell."]);
    }
  }

  pasteIntoTable(event, keys, value) {
    const rows = [...this.task.form.querySelectorAll(".quantity[data-at]")].map((row) => JSON.parse(row.dataset.at));
    this.send(event, { action: "paste", keys, value, rows });
  }

  // A paste is a visit of its own, and so a step of its own to undo.
  send(event, edit) {
    event.preventDefault();
    this.typedIn = null;
    this.task.edit({ ...edit, visit: (this.visit += 1) });
    this.visit += 1;
    if (edit.action !== "list") return this.task.changed(0);
    const { target } = event;
    this.task.typeAhead.hold(); // or the next key would send the old list again
    this.task.typeAhead.continueIn(() => {
      target.value = target.defaultValue;
      enterCell(target);
      return target;
    });
    return this.task.rearranged();
  }
}

// A table may be pasted anywhere outside the fields, or in place of an equation.
function takesTable(target, text) {
  if (!text.trim().includes("\t") || !text.trim().includes("\n")) return false;
  const isEquation = /^\s*\w*\s*=|^[^\t\n]*\t=/u.test(text); // also with its sides in two cells
  return target.matches(".equation-row textarea") ? !isEquation : !target.matches("input, textarea");
}

// Up and down go through the choices of a list, as they do everywhere.
function arrow(field, key) {
  const step = ["ArrowUp", "ArrowLeft"].includes(key) ? -1 : 1;
  if (["ArrowUp", "ArrowDown"].includes(key)) {
    if (field.matches("select")) return false;
    enterCell(cellInColumn(field, step));
    return true;
  }
  if (field.matches("input") && !isAllSelected(field)) {
    const edge = step < 0 ? 0 : field.value.length;
    if (field.selectionStart !== edge || field.selectionEnd !== edge) return false;
  }
  const cells = [...field.closest(".row").querySelectorAll(CELLS)];
  enterCell(cells[cells.indexOf(field) + step]);
  return true;
}

function cellInColumn(field, step) {
  const column = field.closest(".quantity > span").classList[0];
  const within = field.parentElement.matches("label") ? "label > input" : ":is(input, select, button)";
  const cells = [...field.closest("#quantities").querySelectorAll(`.quantity > .${column} > ${within}`)];
  return cells[cells.indexOf(field) + step];
}

function enterCell(cell) {
  cell?.focus();
  cell?.select?.();
}

function isAllSelected({ selectionStart, selectionEnd, value }) {
  return selectionStart === 0 && selectionEnd === value.length;
}

// In a list, Enter ends an item. It moves on after a second Enter, or after the second of two limits.
function awaitsMore(field) {
  const hasBothLimits = "pair" in field.dataset && /(;|, )\s*\S/.test(field.value);
  return !isAllSelected(field) && !hasBothLimits && !/[,;]\s*$/.test(field.value.slice(0, field.selectionStart));
}

// The server's next form will have this row, but the person types on before that.
function nextEquation(row) {
  if (!row.nextElementSibling?.matches(".row")) {
    const copy = row.cloneNode(true);
    const number = Number(row.id.split("-")[1]);
    copy.id = `equation-${number + 1}`;
    copy.replaceChildren(copy.firstElementChild);
    copy.firstElementChild.value = "";
    copy.firstElementChild.dataset.keys = JSON.stringify(["model", number]);
    row.after(copy);
  }
  return row.nextElementSibling.querySelector("textarea");
}

function endItem(field) {
  if (field.value.slice(0, field.selectionStart).trim()) document.execCommand("insertText", false, "; ");
}
