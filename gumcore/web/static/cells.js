// A spreadsheet's habits among the cells of a comparison. Each cell is a field like any other.

const CELL = ".sheet td input";
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [1, 0] };

export class Cells {
  constructor(task) {
    this.task = task;
    this.form = task.form;
    // They capture, so that they come before the habits of the other fields.
    const listen = (kind, handle) => this.form.addEventListener(kind, (event) => task.typeAhead.places || handle(event), true);
    listen("mousedown", (event) => event.target.matches(CELL) && this.pressed(event));
    listen("focusin", ({ target }) => target.matches(CELL) && (this.entered = { cell: target, text: target.value }));
    listen("keydown", (event) => event.target.matches(CELL) && this.keyed(event));
    listen("paste", (event) => this.pasted(event));
    listen("click", ({ target }) => this.clicked(target.dataset));
  }

  cells() {
    return [...this.form.querySelectorAll(CELL)];
  }

  // A title that spans its row is the cell of every column.
  at(row, column) {
    const ofRow = this.form.querySelectorAll(`${CELL}[data-keys^='["results",${row},']`);
    return column < 0 ? undefined : ofRow[Math.min(column, ofRow.length - 1)];
  }

  // The first click takes the whole cell, so that typing replaces it. The second sets the caret.
  pressed(event) {
    if (event.target === document.activeElement) return;
    event.preventDefault();
    enter(event.target);
  }

  keyed(event) {
    const action = !event.isComposing && !event.altKey && this.actionOf(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  actionOf({ target: cell, key, shiftKey, ctrlKey, metaKey }) {
    const [row, column] = placeOf(cell);
    if (ctrlKey || metaKey) {
      return { Enter: () => this.addRow(row + 1), Home: () => enter(this.cells()[0]), End: () => enter(this.cells().at(-1)) }[key];
    }
    if (key === "F2") return () => cell.setSelectionRange(cell.value.length, cell.value.length);
    if (key === "Escape") return () => this.restore(cell);
    if (key === "Tab") {
      const cells = this.cells();
      const next = cells[cells.indexOf(cell) + (shiftKey ? -1 : 1)];
      return next && (() => enter(next));
    }
    if (key === "Enter" && shiftKey) return () => enter(this.at(row - 1, column) ?? cell);
    if (shiftKey || !(key in STEPS) || movesTheCaret(cell, key)) return null;
    const [down, right] = STEPS[key];
    return () => enter(this.at(row + down, column + right) ?? cell);
  }

  restore(cell) {
    if (this.entered?.cell === cell && cell.value !== this.entered.text) {
      cell.value = this.entered.text;
      cell.dispatchEvent(new Event("input", { bubbles: true }));
    }
    cell.select();
  }

  pasted(event) {
    const { target } = event;
    const text = event.clipboardData.getData("text");
    const isTable = target.matches("#another [data-paste]");
    if (!isTable && !(target.matches(CELL) && /[\t\n]/.test(text))) return;
    event.preventDefault();
    event.stopPropagation();
    if (!isTable) return this.change("append", placeOf(target), text, placeOf(target));
    if (!text.trim()) return;
    target.closest("details").open = false;
    this.change("append", [], text, [0, 0]);
  }

  clicked({ add, removeRow }) {
    if (!add && !removeRow) return;
    const [lastRow] = placeOf(this.cells().at(-1));
    const current = this.entered?.cell.isConnected && placeOf(this.entered.cell);
    const width = this.form.querySelectorAll("#reading thead th").length;
    const [firstRow] = placeOf(this.cells()[0]);
    if (add === "row") this.addRow((current ? current[0] : lastRow) + 1);
    else if (add === "column") this.change("append", [firstRow, width], "", [firstRow, width]);
    else this.change("remove", [Number(removeRow)], "", [Math.min(Number(removeRow), lastRow - 1), 0]);
  }

  addRow(row) {
    this.change("append", [row], "", [row, 0]);
  }

  // One step to undo, after which the keys go on in the cell at `next`.
  change(action, place, value, next) {
    const { task } = this;
    task.edit({ action, keys: ["results", ...place], value });
    task.isReplaced = true;
    task.typeAhead.hold();
    task.typeAhead.continueIn(() => {
      const cell = this.at(...next) ?? this.cells().at(-1);
      enter(cell);
      return action === "remove" ? undefined : cell; // what was typed meanwhile was meant for no cell
    });
    return task.rearranged();
  }
}

function placeOf(cell) {
  return JSON.parse(cell.dataset.keys).slice(1);
}

function enter(cell) {
  cell?.focus();
  cell?.select();
}

// Within a text, left and right move the caret. At its ends, or with all of it selected, they leave.
function movesTheCaret({ selectionStart, selectionEnd, value }, key) {
  if (key === "ArrowLeft") return selectionStart > 0;
  return key === "ArrowRight" && selectionEnd < value.length;
}
