"""The report of an audit. Its figures are those of EUROMET.L-K1, or worked out in the helpers."""

import io
import zipfile

import pytest

import gumcore
from gumcore.auditing.findings import CODES
from gumcore.identity import Identity
from gumcore.report.audit.advice import ADVICE
from gumcore.report.audit.separate import archive_of, write_separately
from gumcore.report.document import Paragraph, Table
from gumcore.report.writing import report_of
from tests.auditing.helpers import PUBLISHED, SOUND, SOUND_U, changed, saved
from tests.helpers import text_of
from tests.report.documents import HOSTILE, rows_of, sections_of, words_of

TABLES = PUBLISHED.parent / "tables"
SLIP = changed("16.6 nm", "1.66 nm")


def page_of(audit, name):
    return sections_of(audit)[f"Audit of the budget “{name}”"]


@pytest.fixture(scope="module")
def k1():
    return gumcore.audit(PUBLISHED / "euromet-l-k1-100mm-steel.csv")


def test_every_finding_has_its_advice():
    assert set(ADVICE) == set(CODES)


def test_the_conclusion_comes_first_and_counts_the_verdicts(k1):
    _, heading, statement, *rest = report_of(k1)
    assert heading.text == "Conclusion"
    assert statement.text == "Of 17 budgets, 15 passed (6 with warnings), and 2 failed."
    summary = next(block for block in rest if isinstance(block, Table))
    assert ["12", "IPQ", "13", "23.2", "1", "0", "FAILED"] in rows_of(summary)


def test_a_page_starts_anew_and_tells_nothing_of_the_others(k1):
    names = {budget.name for budget in k1.budgets}
    for name in names:
        page = page_of(k1, name)
        assert page[0].starts_page
        assert names & set(words_of(page).split()) == {name}
        assert "median" not in words_of(page)
    assert "IPQ, wavefront" in words_of(sections_of(k1)["The sources side by side"])


def test_a_budget_on_one_line_runs_down_the_page_with_its_cell_marked(k1):
    assert ["M", "claimed_u", "13 ✖"] in rows_of(page_of(k1, "IPQ")[-1])


@pytest.mark.parametrize("repeats_headings", [False, True])
def test_stacked_budgets_show_only_their_own_lines(tmp_path, repeats_headings):
    headings = "Source,Standard uncertainty,Sensitivity,Contribution\n"
    first = "Alpha,,,\nprobe,3.0,1,3.0\nscale,4.0,1,4.0\nCombined uncertainty,,,5.0\n"
    second = "laser,5.0,1,5.0\nair,12.0,1,12.0\nCombined uncertainty,,,13.0\n"
    text = headings + first + "Beta,,,\n" + (headings if repeats_headings else "") + second
    one, other = gumcore.audit(saved(tmp_path, text)).split()
    one, other = words_of(report_of(one)), words_of(report_of(other))
    assert [word in one for word in ("probe", "laser", "Beta")] == [True, False, False]
    assert [word in other for word in ("laser", "probe", "Alpha")] == [True, False, False]


def test_a_finding_has_its_place_its_figures_and_what_to_do(tmp_path):
    sections = sections_of(gumcore.audit(saved(tmp_path, SLIP)))
    assert next(iter(sections)) == "Conclusion"
    ((kind, place, words, printed, recomputed),) = rows_of(sections["Findings"][1])
    assert (kind, place, printed) == ("Error", "G3, Temperature", "1.66 nm")
    assert recomputed.startswith("16.6")  # 0.05 K / √3 × 575 nm/K
    assert "10 times too small" in words
    assert "Please check the row" in words
    assert "1.66 nm ✖" in words_of(sections["The budget as it was read"])


def test_the_totals_are_recomputed_in_the_unit_in_which_they_are_printed(tmp_path):
    audit = gumcore.audit(saved(tmp_path, changed("42 nm", "0.042 µm")))
    totals = sections_of(audit)["Totals"][1]
    u, dof, k, _, expanded = rows_of(totals)
    assert (u[1:], dof[1:]) == (["20.9 nm", "20.89 nm"], ["459", "459"])
    assert k[1:] == ["2", "2.01"]  # GUM table G.2: 2.025 at ν = 100, and 2.000 at ∞
    assert expanded[1:] == ["0.042 µm", "0.0418 µm"]
    assert totals.rows[-1].cells[2].value == pytest.approx(2e-3 * SOUND_U, rel=1e-3)


def test_what_was_not_understood_gives_no_totals_and_no_options(tmp_path):
    text = SOUND + "Flatness,,,,8.0 nm,1,8.0 nm,\nWringing,see text,,,lots,1,many,\n"
    audit = gumcore.audit([saved(tmp_path, text), saved(tmp_path, SOUND, "b.csv")])
    assert any(" --" in finding.message for finding in audit.budgets[0].findings)
    page = words_of(page_of(audit, "t"))
    assert "could not be checked in full" in page
    assert "Combined standard uncertainty u_c" not in page
    assert "--" not in page
    assert " --" in words_of(sections_of(audit)["How the files were read"])


def test_what_was_assumed_stays_in_the_conclusion(tmp_path):
    in_length = sections_of(gumcore.audit(TABLES / "length-terms.csv"))
    assert "It was taken to be mm." in words_of(in_length["Conclusion"])
    unknown = saved(tmp_path, changed("Limit,", "Foo,", "Divisor,", "Bar,"))
    assert "Some headings" in words_of(sections_of(gumcore.audit(unknown))["Conclusion"])


def test_a_row_that_was_passed_over_stays_in_the_conclusion(tmp_path):
    audit = gumcore.audit(saved(tmp_path, SOUND + "Wringing,see text,,,lots,1,many,\n"))
    assert "F9" in words_of(sections_of(audit)["Conclusion"])


def test_only_the_checks_that_were_made_are_named(k1, tmp_path):
    assert "Each row" not in words_of(page_of(k1, "PTB"))
    table = saved(tmp_path, SOUND)
    assert "comparison" not in words_of(report_of(gumcore.audit(table)))
    results = saved(tmp_path, "Lab,Value,u\nt,12 nm,15 nm\nb,-5 nm,13 nm\n", "results.csv")
    sections = sections_of(gumcore.audit(table, comparison=results))
    assert "reported in the comparison" in words_of(sections["What was checked"])
    assert rows_of(sections["Findings"][1])[0][-2:] == ["15 nm", "20.9 nm"]


def test_a_budget_file_has_its_contributions_in_place_of_a_table(tmp_path):
    text = text_of("y = a + b", "claimed: {u: 5.0}", a="value: 0, u: 3", b="value: 0, u: 4")
    sections = sections_of(gumcore.audit(saved(tmp_path, text, "b.yaml")))
    assert "that its model gives" in words_of(sections["What was checked"])
    assert sorted(rows_of(sections["The budget as it was read"][1])) == [["a", "3"], ["b", "4"]]


def test_a_file_that_cannot_be_read_is_a_warning_and_gets_no_page(tmp_path):
    audit = gumcore.audit([tmp_path / "absent.csv", saved(tmp_path, SOUND)])
    sections = sections_of(audit)
    warnings = [
        b for b in sections["Conclusion"] if isinstance(b, Paragraph) and b.tone == "warning"
    ]
    assert "there is no such file" in words_of(warnings)
    assert [name for name in sections if name.startswith("Audit of")] == ["Audit of the budget “t”"]


def test_the_lines_to_sign_come_before_the_pages(k1, tmp_path):
    gumcore.write_report(k1, tmp_path / "a.md")
    text = (tmp_path / "a.md").read_text("utf-8")
    assert text.index("Prepared by") < text.index("Audit of the budget")


def test_an_archive_has_a_file_for_each_budget(k1):
    with zipfile.ZipFile(io.BytesIO(archive_of(k1, ".md"))) as archive:
        assert archive.namelist() == [f"audit-{budget.name}.md" for budget in k1.budgets]


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    rows = "".join(f"x {name},3.0,1,3.0\n" for name in HOSTILE)
    text = f"Source,u,Sensitivity,Contribution\n{rows}{HOSTILE[5]},3.0,1,30\n"
    folder = tmp_path_factory.mktemp("hostile")
    text += "Combined uncertainty,,,9.0\n"
    return gumcore.audit([saved(folder, text, f"{name}.csv") for name in ("-1.5", "=1+1", "$x$")])


@pytest.mark.parametrize("suffix", [".pdf", ".docx", ".xlsx", ".html", ".tex", ".csv"])
def test_no_name_breaks_a_format(hostile, tmp_path, suffix):
    gumcore.write_report(hostile, tmp_path / f"a{suffix}")
    assert (tmp_path / f"a{suffix}").stat().st_size > 1000


def test_decimal_commas_leave_names_and_the_quoted_table_as_they_are(hostile, tmp_path):
    gumcore.write_report(hostile, tmp_path / "a.html", decimal_comma=True)
    text = (tmp_path / "a.html").read_text("utf-8")
    assert "“-1.5”" in text
    assert ">9.0<" in text
    assert "9,0" in text


def test_advice_on_options_stands_in_the_appendix_alone(tmp_path):
    unknown = saved(tmp_path, "Bron,Onzekerheid\ndrift,3.0\nruis,4.0\n", "unknown.csv")
    sections = sections_of(gumcore.audit([saved(tmp_path, SLIP), unknown]))
    conclusion = words_of(sections["Conclusion"])
    assert "no column is known to hold uncertainties" in conclusion
    assert "--" not in conclusion
    assert str(tmp_path) not in conclusion
    assert "--column" in words_of(sections["How the files were read"])


def test_a_separate_page_says_what_it_is_and_names_no_folder(tmp_path):
    audit = gumcore.audit(saved(tmp_path, SLIP, "JV.csv"))
    (path,) = write_separately(audit, tmp_path / "a.csv", Identity())
    text = path.read_text("utf-8")
    assert "Audit of the uncertainty budget “JV”" in text
    assert "JV.csv" in text
    assert tmp_path.name not in text
