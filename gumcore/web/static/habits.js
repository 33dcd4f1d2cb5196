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
    this.note.querySelector("button").onclick = () => this.tell([]);
    form.addEventListener("keydown", (event) => this.pressed(event));
    form.addEventListener("focusin", ({ target }) => this.arrived(target));
    form.addEventListener("focusout", ({ target }) => this.left(target));
    form.addEventListener("input", ({ target }) => (this.typedIn = target));
    form.addEventListener("mousedown", (event) => this.pointed(event));
    addEventListener("paste", (event) => section.hidden || this.pasted(event));
    new MutationObserver(() => this.redrawn()).observe(form, { subtree: true, attributeFilter: ["value"] });
  }

  // How an edit was taken. It stays until there is more to say, or the same field takes it back.
  tell(notes, visit) {
    if (!notes.length && visit !== undefined && visit !== this.toldOf) return;
    this.toldOf = visit;
    this.note.firstElementChild.textContent = notes.join(" ");
    this.note.classList.toggle("told", notes.length > 0);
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
    const differs = field === this.typedIn && field.matches("input[data-keys]") && field.value !== field.defaultValue;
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
      append(field, "");
    } else if (field.matches(CELLS) && !field.matches("button")) {
      const next = cellInColumn(field, goesUp ? -1 : 1);
      if (!next) field.blur(); // so that the last row too shows what was saved
      enterCell(next ?? field);
    } else if (field.matches(FIELDS)) {
      field.select(); // otherwise the next figure would join the last one
    } else return false;
    return true;
  }

  pasted(event) {
    const { target } = event;
    const { form } = this.task;
    const text = event.clipboardData.getData("text");
    const cells = text.trim().split(/\s*[\t\n]\s*/);
    const isBlock = text.trim().includes("\t") && text.trim().includes("\n");
    if (cells.length < 2) return;
    if (target.matches("[data-action=list]") && !isBlock) {
      event.preventDefault();
      this.visit += 1;
      append(target, cells.join("; "));
      this.visit += 1;
    } else if (target.matches(".quantity > span:not(.component) :is(input, select)") && !target.matches("[data-action=list]")) {
      this.pasteIntoTable(event, JSON.parse(target.dataset.keys), text);
    } else if (isBlock && form.querySelector("#quantities") && takesTable(target, cells)) {
      this.pasteIntoTable(event, ["model", 0], text);
    } else if (target.matches("[data-action=amount], [data-action=list]")) {
      // The field would join the cells with spaces, which read as one long number.
      event.preventDefault();
      const isList = target.dataset.action === "list";
      this.tell([isList ? "These cells are a block. Copy one column or one row of them." : "This field takes one figure. Copy one cell."]);
    }
  }

  pasteIntoTable(event, keys, value) {
    event.preventDefault();
    const rows = [...this.task.form.querySelectorAll(".quantity[data-at]")].map((row) => JSON.parse(row.dataset.at));
    this.typedIn = null;
    this.task.edit({ action: "paste", keys, value, rows, visit: (this.visit += 1) });
    this.visit += 1;
    if (keys[0] === "model") event.target.blur(); // so that it shows the equation that it gets
    this.task.changed(0);
  }
}

// A table may be pasted anywhere outside the fields, or in place of an equation.
function takesTable(target, cells) {
  if (target.matches(".equation-row textarea")) return !/^\w+\s*=/u.test(cells[0]) && !cells[1].startsWith("=");
  return !target.matches("input, textarea");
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

function append(field, text) {
  const follows = /[^\s,;]\s*$/.test(field.value.slice(0, field.selectionStart));
  const precedes = /^\s*[^\s,;]/.test(field.value.slice(field.selectionEnd));
  document.execCommand("insertText", false, (follows ? "; " : "") + text + (precedes && text ? "; " : ""));
}
