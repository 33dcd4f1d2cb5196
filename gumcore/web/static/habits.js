// What people who come from a spreadsheet expect of Enter and of pasting.

import { tell } from "./server.js";

const FIELDS = "input[data-keys], input[data-option]:not([type=checkbox]), .equation-row textarea";

// Otherwise the next figure would join the last one.
export function moveOnWithEnter(event) {
  const field = event.target;
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || !field.matches(FIELDS)) return;
  event.preventDefault();
  if (field.dataset.action === "list") return append(field, "");
  if (field.matches("textarea")) return field.value.trim() && nextEquation(field.closest(".row")).focus();
  const column = field.closest(".quantity > span")?.classList[0];
  const cells = [...event.currentTarget.querySelectorAll(`.quantity > .${column} > input`)];
  const next = (cells.includes(field) && cells[cells.indexOf(field) + 1]) || field;
  next.focus();
  next.select();
}

// The server's next form will have this row, but the person types on before that.
function nextEquation(row) {
  if (!row.nextElementSibling.matches(".row")) {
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
  const needsComma = /[^\s,;]\s*$/.test(field.value.slice(0, field.selectionStart));
  document.execCommand("insertText", false, (needsComma ? ", " : "") + text);
}

// A field would join the cells with spaces, which read as one long number.
export function pasteAsList(event) {
  const field = event.target;
  const text = event.clipboardData.getData("text").trim();
  const cells = text.split(/\s*[\t\n]\s*/);
  if (cells.length < 2 || !field.matches("[data-action=amount], [data-action=list]")) return;
  event.preventDefault();
  if (text.includes("\t") && text.includes("\n")) return tell("These cells are a block. Copy one column or one row of them.");
  tell("");
  // The comma of 1,005 could mark thousands, unless another cell shows that it does not.
  const hasDecimalCommas = !text.includes(".") && cells.some((cell) => /,(?!\d{3}(?!\d))\d|^\D?0,\d/.test(cell));
  const list = cells.map((cell) => (hasDecimalCommas ? cell.replace(/(?<=\d),(?=\d)/, ".") : cell)).join("; ");
  if (field.dataset.action === "list") append(field, list);
  else document.execCommand("insertText", false, `[${list}]`);
}
