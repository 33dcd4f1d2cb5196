// The u, sensitivity and share in each row of a budget. The server has worked out and rounded them.

function element(name, className, textContent = "") {
  return Object.assign(document.createElement(name), { className, textContent });
}

export class RowFigures {
  constructor(form) {
    this.form = form;
    this.choice = Object.assign(document.createElement("select"), { onchange: () => this.draw() });
    this.choice.addEventListener("input", (event) => event.stopPropagation()); // it is no edit
    this.chooser = element("label", "", "Figures for ");
    this.chooser.append(this.choice);
    this.clear();
  }

  clear() {
    this.budgets = [];
    this.entries = [];
    this.hasResult = false;
    this.choice.replaceChildren();
  }

  // Without a result, the last sensitivities and shares stay, as stale as that result.
  take({ run, budgets, entries }) {
    this.hasResult = Boolean(run);
    this.entries = entries ?? [];
    this.form.closest("section").toggleAttribute("data-has-current-u", Boolean(run || entries));
    if (!run) return;
    this.budgets = budgets ?? [];
    const chosen = this.choice.value;
    const names = this.budgets.map(({ name }) => name);
    if (names.join("\n") === [...this.choice.options].map(({ value }) => value).join("\n")) return;
    this.choice.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  }

  outdate() {
    this.form.closest("section").removeAttribute("data-has-current-u");
  }

  draw() {
    const heading = this.form.querySelector(".figures-for");
    if (!heading) return;
    const budget = this.budgets[this.choice.selectedIndex];
    heading.querySelector("small")?.remove();
    if (budget?.note) heading.prepend(element("small", "", budget.note));
    if (this.budgets.length < 2) this.chooser.remove();
    else if (!this.chooser.isConnected) heading.append(this.chooser);

    const byKeys = (entries) => new Map(entries.map((entry) => [JSON.stringify(entry.keys), entry]));
    const [inResult, alone] = [byKeys(budget?.entries ?? []), byKeys(this.entries)];
    for (const row of this.form.querySelectorAll(".quantity[data-at]")) {
      const [ofResult, ofRow] = [inResult.get(row.dataset.at), alone.get(row.dataset.at)];
      if (this.hasResult) fill(row, ofResult ?? ofRow ?? {});
      else fill(row, ofRow ? { ...ofResult, u: ofRow.u, statistics: ofRow.statistics } : {});
    }
  }
}

function fill(row, { u, sensitivity, share, fraction, statistics, remark }) {
  const cells = [figure("u", "u", u), figure("sensitivity", "sensitivity", sensitivity), figure("share", "share", share)];
  if (share) cells[2].style.setProperty("--share", fraction);
  const figures = row.querySelector(".figures");
  figures?.replaceChildren(...cells);
  if (figures) figures.title = remark ?? "";
  row.querySelector(".statistics")?.replaceChildren(statistics ?? "");
}

// The table's heading is hidden from a screen reader, so each figure says what it is.
function figure(className, label, text) {
  const cell = element("span", className, text);
  if (text) cell.prepend(element("span", "unseen", `${label} `));
  return cell;
}
