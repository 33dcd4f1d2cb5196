// The result of a task. Whenever it is not that of the form as it stands, it is marked as stale.

import { unsavedDrafts } from "./drafts.js";
import { nameOfDownload, offerDownloads } from "./downloads.js";
import { morph } from "./morph.js";
import { clearProblems, listed, placeOf, reveal, showGap, showProblem } from "./problems.js";
import { RowFigures } from "./row-figures.js";
import { ask, news, NO_ANSWER, Refusal, send } from "./server.js";

const PATIENCE = 2000; // milliseconds, for which what is being typed is no error

export class Outcome {
  constructor(section) {
    this.section = section;
    this.part = (name) => section.querySelector(`[data-part=${name}], [data-do=${name}]`);
    this.bar = section.querySelector("progress");
    this.form = this.part("form");
    this.rowFigures = new RowFigures(this.form);
    this.marks = {};
    this.part("widen")?.addEventListener("click", ({ target }) => (target.ariaPressed = target.ariaPressed !== "true"));
    this.form.addEventListener("input", ({ target }) => {
      this.typed = target.matches("select, [type=checkbox]") ? null : { field: target, at: Date.now() };
    });
    this.form.addEventListener("focusout", () => this.endPatience());
    // A picture stays dim until its new version has come.
    this.part("result").addEventListener("load", (event) => event.target.classList.add("current"), true);
    this.part("sections").onchange = ({ target }) => this.headings()[target.value]?.scrollIntoView();
  }

  headings() {
    return [...this.part("result").querySelectorAll("h2")];
  }

  clear() {
    this.stop("working", "");
    this.shown = null;
    this.marks = {};
    this.rowFigures.clear();
    this.part("result").replaceChildren();
    this.part("result").scrollTop = this.part("form").scrollTop = 0;
    this.part("sections").hidden = true;
  }

  stop(state, status, advice = "") {
    this.running?.abort();
    clearTimeout(this.patience);
    this.withheld = null;
    if (state === "working" || state === "stopped") this.rowFigures.outdate();
    this.section.dataset.state = state;
    const isStale = this.shown && !["current", "working"].includes(state);
    this.part("status").textContent = status + (isStale ? " The result below is stale." : "");
    this.part("advice").textContent = advice;
    this.part("advice").hidden = !advice;
    this.part("download").disabled = state !== "current";
    this.part("run").hidden = state !== "stopped";
    const hadFocus = document.activeElement === this.part("cancel");
    this.bar.hidden = this.part("cancel").hidden = true;
    if (hadFocus) this.part(state === "stopped" ? "run" : "result").focus();
  }

  async run(draft) {
    this.stop("working", "Working…");
    const { signal } = (this.running = new AbortController());
    const started = Date.now();
    let last = {};
    try {
      for await (last of news(`${this.section.id}/run`, draft, signal)) {
        if (last.progress && Date.now() - started > 700 && !signal.aborted) this.showProgress(...last.progress);
      }
    } catch (error) {
      last = { advice: error instanceof Refusal ? error.message : NO_ANSWER, isBroken: true };
    }
    if (signal.aborted) return;
    this.files = last.files ?? {};
    this.rowFigures.take(last);
    if (last.problems) return this.showFaults(last);
    if (last.run) this.show(last);
    else if (last.problem) this.stop("error", "There is an error.", last.problem.message);
    else if (last.advice && !last.isBroken) this.stop("waiting", "", last.advice);
    else this.stop("stopped", "The run broke off.", last.advice);
    this.marks = { problems: last.problem ? [last.problem] : [] };
    this.mark();
    const place = last.problem && placeOf(this.form, last.problem);
    if (place) reveal(place);
  }

  // All errors and gaps of a form. An error that comes of half-typed text is withheld for a while.
  showFaults(faults) {
    const wait = this.typed?.field === document.activeElement ? this.typed.at + PATIENCE - Date.now() : 0;
    const isKnown = ({ subject, message }) => this.marks.problems?.some((old) => old.subject === subject && old.message === message);
    const problems = wait > 0 ? faults.problems.filter(isKnown) : faults.problems;
    const count = problems.length;
    if (count) this.stop("error", count > 1 ? `There are ${count} errors.` : "There is an error.");
    else this.stop("waiting", "Not complete yet.");
    this.part("advice").replaceChildren(...problems.map((problem) => listed(this.form, problem)), faults.advice);
    this.part("advice").hidden = !count && !faults.advice;
    this.marks = { problems, gaps: faults.gaps, isListed: true };
    this.mark();
    if (count === faults.problems.length) return;
    this.withheld = faults;
    this.patience = setTimeout(() => this.endPatience(), wait);
  }

  endPatience() {
    this.typed = null;
    if (this.withheld) this.showFaults(this.withheld);
  }

  // What the last run has put into the form must go before that is drawn anew, and come back after.
  unmark() {
    clearProblems(this.form);
  }

  mark() {
    const { problems = [], gaps = [], isListed } = this.marks;
    this.unmark();
    problems.forEach((problem, number) => showProblem(this.form, problem, number, isListed));
    gaps.forEach((keys) => showGap(this.form, keys));
    this.rowFigures.draw();
  }

  showProgress(done, expected) {
    if (expected) Object.assign(this.bar, { max: expected, value: done });
    else this.bar.removeAttribute("value");
    this.bar.hidden = this.part("cancel").hidden = false;
  }

  confirm() {
    const edited = unsavedDrafts().map(({ path }) => path).filter((path) => path in this.shown.files);
    const advice = edited.length ? `This takes ${edited.join(" and ")} as saved, without your later edits.` : "";
    this.stop("current", "Up to date", advice);
  }

  show(outcome) {
    this.shown = outcome;
    this.confirm();
    const result = this.part("result");
    result.querySelectorAll("img").forEach((image) => image.removeAttribute("class"));
    morph(result, `${outcome.html}<p class="hint command">On the command line<b>, once you have saved</b>: <code></code></p>`);
    result.querySelector("code").textContent = outcome.command;
    for (const table of result.querySelectorAll(".table")) table.tabIndex = 0; // to scroll a wide one by keys
    offerDownloads(this.part, outcome.downloads);
    const sections = this.headings().map((heading, index) => new Option(heading.textContent, index));
    this.part("sections").replaceChildren(new Option("Go to…", ""), ...sections);
    this.part("sections").hidden = sections.length < 3;
  }

  // Whether another file that the last run read has changed since.
  async isOutdated() {
    const { files } = this;
    const digests = await ask("digests", { paths: Object.keys(files) });
    return Object.keys(files).some((path) => digests[path] !== files[path]);
  }

  async download(name, isSaved) {
    const suffix = this.part("format").value;
    const response = await send(`runs/${this.shown.run}/report`, { suffix, is_saved: isSaved });
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: nameOfDownload(name, suffix) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
