"""A pilot's way from the participants' files to the findings of the audit and to Draft A."""

import html
import json
import re
from pathlib import Path

import docx
import pytest
from playwright.sync_api import expect

from gumcore.errors import InputError
from gumcore.web import pages
from gumcore.web.edits import Draft, Edit
from gumcore.web.runs import as_if_saved
from gumcore.web.tasks import TASKS
from gumcore.web.trees import tree_of
from tests.gathering import folders
from tests.gathering.folders import ALPHA, BETA, GAMMA, table, weighted_mean, write
from tests.web.pages import (
    assert_accessible,
    assert_rounded_from,
    assert_the_command_line_agrees,
    field,
    leave_pictures_undrawn,
    press,
    result,
)


def downloaded_in_word(page, button):
    with page.expect_download() as download:
        press(page, button)
    with download.value.path().open("rb") as file:
        document = docx.Document(file)
    rows = [[cell.text for cell in row.cells] for grid in document.tables for row in grid.rows]
    lines = [paragraph.text for paragraph in document.paragraphs] + [" ".join(r) for r in rows]
    return "\n".join(" ".join(line.split()) for line in lines).replace("−", "-")


def test_from_a_folder_of_reports_to_a_finding_and_draft_a(page, server):
    leave_pictures_undrawn(page)
    folders.reports_with_results(server.folder)
    page.reload()
    press(page, "Start a comparison from these files")
    expect(field(page, "Participant Alpha")).to_contain_text("2 results, 2 budgets")
    press(page, "2 budgets of Alpha, to show")
    expect(field(page, "Participant Alpha")).to_contain_text("Reference block")
    expect(field(page, "Participant Gamma")).to_contain_text("passed")
    finding = "The contribution is 24.0, but the row gives 34 nm"
    expect(field(page, "Participant Beta")).to_contain_text(finding)

    field(page, "Name of participant 2").fill("BET")
    field(page, "Name of participant 2").press("Tab")
    audit = downloaded_in_word(page, "Download the audit of BET")
    assert finding in audit
    assert "Alpha" not in audit

    field(page, "Description").fill("Two steel gauge blocks went round.")
    result(page)
    assert_accessible(page)
    draft = downloaded_in_word(page, "Download Draft A in Word")
    assert all(text in draft for text in ("Two steel gauge blocks went round.", "BET", finding))
    reference_values = draft[draft.index("χ²", draft.index("Measurand")) :]
    for length in ("10 mm", "100 mm"):
        shown = re.search(rf"(?m)^{length} (\S+) (\S+) 3 ", reference_values)
        assert_rounded_from(shown.groups(), weighted_mean(length))
    press(page, "Save")
    page.get_by_label("Name of the file").first.press("Enter")
    expect(page.locator("#compare [data-part=state]")).to_have_text("saved")
    assert_the_command_line_agrees(page, server)


class Form:
    """A comparison that is edited without a browser."""

    def __init__(self):
        self.draft = Draft(path="comparison.yaml", text="gumcore: 1\n")

    def edit(self, *keys, value="", action="text"):
        text = TASKS["compare"].edited(self.draft, Edit(action=action, keys=keys, value=value))
        self.draft = Draft(path=self.draft.path, text=text)

    def gather(self, what, name="", value=""):
        self.edit("gathering", what, name, value=value, action="append")

    @property
    def tree(self):
        return tree_of(self.draft.text)

    @property
    def html(self):
        with as_if_saved(self.draft):
            return html.unescape(pages.form("compare", self.draft))

    def references(self):
        with as_if_saved(self.draft):
            comparison = TASKS["compare"].run(self.draft, lambda *_: None)
        return {m.name: (m.reference, m.u_reference) for m in comparison.measurands}


@pytest.fixture
def form(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Form()


def gathered(form, **reports):
    for lab, blocks in reports.items():
        write(Path(f"{lab}.csv"), *blocks)
    form.gather("folder", value=".")


def gamma(heading="u / nm", first="10 mm|5|15", second="100 mm|-55|20"):
    return [table(f"Gauge|Result / nm|{heading}", first, second)]


def test_a_file_that_is_open_or_unreadable_stops_no_other(form):
    Path("Delta.pdf").write_bytes(b"\x89PNG")
    gathered(
        form, Alpha=ALPHA, Beta=BETA, Gamma=gamma("Uncertainty", "10 mm|5|30", "100 mm|-55|40")
    )
    assert "the file is a picture" in form.html
    assert "could be a standard or an expanded uncertainty" in form.html
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm", ["Alpha", "Beta"]))
    form.gather("reading", "Gamma", json.dumps(["Gamma.csv", 1]))
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm"))
    assert "could be a standard" not in form.html


def test_a_measurand_under_another_name_is_asked_about(form):
    gathered(form, Alpha=ALPHA, Beta=BETA, Gamma=gamma(first="Cale 10|5|15"))
    assert "Only Gamma reported “Cale 10”" in form.html
    form.gather("measurand", "Cale 10", "10 mm")
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm"))
    assert 'class="query"' not in form.html


def test_a_changed_file_changes_no_figure_until_it_is_read_again(form):
    gathered(form, Alpha=ALPHA, Beta=BETA, Gamma=gamma(first="10 mm|50|15"))
    before = form.references()
    write(Path("Gamma.csv"), *gamma())
    assert "Gamma.csv says something other" in form.html
    assert form.references() == before
    form.gather("reading", "Gamma", json.dumps(["Gamma.csv", 0]))
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm"))


def test_a_late_file_joins_and_a_renamed_laboratory_keeps_its_choices(form):
    gathered(form, Alpha=ALPHA, Beta=BETA)
    decision = {"action": "exclude", "lab": "Beta", "reason": "Its budget has an error"}
    form.edit("decisions", value=json.dumps(decision), action="append")
    form.gather("lab", "Beta", "B")
    write(Path("Gamma report.csv"), *GAMMA)
    form.gather("files", value=json.dumps(["Gamma report.csv"]))
    assert list(form.tree["participants"]) == ["Alpha", "B", "Gamma"]
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm", ["Alpha", "Gamma"]))


@pytest.mark.parametrize("way", ["with them", "dropped later", "pasted later"])
def test_budgets_are_matched_to_a_table_of_all_results(form, way):
    folders.budgets_and_a_table(Path())
    if way == "with them":
        form.gather("folder", value=".")
    else:
        form.gather("files", value=json.dumps(["Alpha/budgets.csv", "Beta/annex 2.csv"]))
    if way == "dropped later":
        form.gather("files", value=json.dumps(["all.csv"]))
    if way == "pasted later":
        cells = Path("all.csv").read_text(encoding="utf-8-sig").replace(";", "\t")
        form.edit("results", value=cells, action="append")
    assert form.references()["100 mm"] == pytest.approx(weighted_mean("100 mm"))
    assert form.tree["participants"]["Beta"] == {"submitted": {"100 mm": "Beta/annex 2.csv"}}
    assert "the row gives 34 nm" in form.html


def test_results_that_are_typed_for_a_scan_count(form):
    Path("Gamma.pdf").write_bytes(b"\x89PNG")
    gathered(form, Alpha=ALPHA, Beta=BETA)
    assert "The report has no results of Gamma" in form.html
    assert "Gamma" in TASKS["compare"].downloads(form.draft, None).remark
    form.edit("results", 5, 2, value="5 nm\t15 nm", action="append")
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm"))


def test_an_ignored_row_stays_ignored_when_rows_above_it_go(form):
    gathered(form, Aaa=gamma(), Alpha=ALPHA, Beta=BETA, Gamma=GAMMA)
    form.edit("table", "row_roles", 7, value="ignore", action="correct")
    form.gather("without", "Aaa")
    assert form.references()["10 mm"] == pytest.approx(weighted_mean("10 mm", ["Alpha", "Beta"]))


def test_budgets_without_titles_wait_until_the_pilot_gives_them_their_measurands(form):
    untitled = [*ALPHA[:4], "First", ALPHA[5], "Second", ALPHA[7]]
    gathered(form, Alpha=untitled, Beta=BETA)
    assert "It has 2 budgets, not audited yet." in form.html
    form.gather("budget", "Alpha", "Alpha.csv")
    assert "Budget for 100 mm" in form.html
    for length in ("10 mm", "100 mm"):
        choice = json.dumps(["Alpha.csv", "Alpha: Second"])
        form.edit("gathering", "budget", "Alpha", length, value=choice, action="choose")
    assert "Alpha reported u = 10 nm in the comparison, but this budget gives 25 nm" in form.html


def test_only_choices_that_go_together_are_offered(form):
    gathered(form, Alpha=ALPHA, Beta=BETA)
    assert '"bootstrap" disabled' in form.html
    form.edit("reference", value="dersimonian-laird")
    assert '"bootstrap" disabled' not in form.html
    form.edit("u_reference", value="bootstrap")
    assert '"linear" disabled' in form.html
    form.edit("reference", value="median")
    assert "u_reference" not in form.tree


def in_micrometres():
    return [table("Gauge|Result / µm|u / µm", "10 mm|1.250|0.015", "100 mm|-0.055|0.020")]


@pytest.mark.parametrize("mark", ["", "comma", "point"])
def test_no_decimal_mark_changes_a_gathered_figure(form, mark):
    gathered(form, Alpha=ALPHA, Gamma=in_micrometres())
    form.edit("results", 1, 2, value="12,5 nm", action="correct")
    form.edit("table", "decimal", value=mark)
    mean = (12.5 / 10**2 + 1250 / 15**2) / (1 / 10**2 + 1 / 15**2)
    assert form.references()["10 mm"][0] == pytest.approx(mean)


def test_a_gathered_column_keeps_its_role(form):
    gathered(form, Alpha=ALPHA, Gamma=gamma())
    with pytest.raises(InputError, match="keeps its role"):
        form.edit("table", "columns", 3, value="U", action="correct")
    assert "k, if none is stated" not in form.html


def test_a_unit_is_given_to_one_participant_at_a_time(form):
    def bare(first, second):
        return [table("Gauge|Result|u", f"10 mm|{first}", f"100 mm|{second}")]

    gathered(
        form, Alpha=ALPHA, Beta=bare("0.020|0.013", "-0.021|0.026"), Gamma=bare("5|15", "-55|20")
    )
    assert "Results of Gamma state no unit" in form.html
    form.gather("unit", "Gamma", "nm")
    form.gather("unit", "Beta", "µm")
    assert form.references()["100 mm"] == pytest.approx(weighted_mean("100 mm"))
    assert 'class="query"' not in form.html


def test_an_only_budget_without_a_title_is_held_against_the_u_that_it_gives_or_else_asks(form):
    sound = [*gamma(), "Budget", folders.budget(12, 16, "20.0")]
    too_large = [*gamma(), "Budget", folders.budget(30, 40, "45.0")]
    gathered(form, Delta=too_large, Gamma=sound)
    assert form.tree["participants"]["Gamma"] == {"submitted": {"100 mm": "Gamma.csv"}}
    assert "is held against the u for 100 mm" in form.html
    assert "Gamma reported" not in form.html
    assert "Which measurand is the budget of Delta for?" in form.html
    assert "Delta reported" not in form.html
    with as_if_saved(form.draft):
        budgets = TASKS["compare"].run(form.draft, lambda *_: None).budgets
    (of_delta,) = [budget for budget in budgets if budget.lab == "Delta"]
    assert of_delta.u_reported is None
    assert [f.code for f in of_delta.findings] == ["total-too-small", "not-in-comparison"]

    form.gather("budget-is-for", "Delta", "100 mm")
    assert form.tree["participants"]["Delta"] == {"submitted": {"100 mm": "Delta.csv"}}
    assert "Delta reported u = 20 nm in the comparison, but this budget gives 45 nm" in form.html
    form.gather("budget-is-for", "Delta", "10 mm")
    assert "Delta reported u = 15 nm" in form.html


def test_a_guessed_role_can_be_confirmed(form):
    unknown = table(
        "Effect|Size|Divisor|Lever|Load",
        "a|3.0|1|1|3.0",
        "b|4.0|2|2|4.0",
        "c|8.0|2|3|12",
        "Combined uncertainty||||13",
    )
    write(Path("budget.csv"), unknown)
    gathered(form, Alpha=ALPHA, Beta=BETA)
    form.gather("budget", "Alpha", "budget.csv")
    form.draft = Draft(path=form.draft.path, text=form.draft.text, options={"budget-of": "Alpha"})
    assert len(re.findall(r'<option value="" selected>[^<]+, guessed<', form.html)) == 3

    Path("budget.csv").write_text(Path("budget.csv").read_text().replace("8.0", "18.0"))
    assert 'class="verdict error">not understood<' in form.html


def test_a_repeat_is_no_participant_and_budget_files_have_a_field_each(form):
    Path("r.csv").write_text(
        "measurand,lab,value,u,contributes\nx,A,1,1,yes\nx,B,2,1,yes\nx,A repeat,1,1,no\n"
    )
    participants = "participants: {B: {budget: {x: b.yaml}}}\n"
    form.draft = Draft(
        path=form.draft.path, text=f"gumcore: 1\nresults: r.csv\npilot: A\n{participants}"
    )
    shown = form.html
    assert re.findall(r'aria-label="Participant ([^"]+)"', shown) == ["A", "B"]
    assert re.findall(r'class="verdict[^>]*>([^<]+)', shown) == ["not audited", "in the report"]
    assert 'value="b.yaml"' in shown


def test_measurands_keep_their_order_and_the_unit_of_most_if_a_row_is_ignored(form):
    gathered(form, Alpha=ALPHA, Beta=BETA, Delta=gamma(), Gamma=GAMMA)
    form.edit("table", "row_roles", 1, value="ignore", action="correct")
    name, reference = next(iter(form.references().items()))
    assert name == "10 mm"
    assert reference == pytest.approx(weighted_mean("10 mm", ["Beta", "Gamma", "Gamma"]))
