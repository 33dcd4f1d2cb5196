"""The report of a CMC claim. At k = 2, its small budget gives U = Q[20.2 nm, 0.242e-6 L]."""

import json
import math
import zipfile

import pytest

import gumcore
from gumcore.report.document import Table
from gumcore.report.writing import report_of, screen_of
from tests.helpers import COMPARISONS, budget, shown_in
from tests.report.documents import HOSTILE, rows_of, sections_of, words_of

OVER = "L=0.5 mm..100 mm"
ALLOWED = "What has been allowed for"
RESULTS = "Lab,Measurand,Value,u\n{0},10 mm,5 nm,10 nm\nB,10 mm,-5 nm,10 nm\n"


def block(more="", d="value: 0 nm, u: 10.1 nm"):
    more = f"parameters: {{L: 50 mm}}\n{shown_in('nm')}\n{more}"
    return budget("y = L + d + e*L", more, d=d, e="value: 0, u: 0.121e-6")


def table_in(blocks):
    return next(block for block in blocks if isinstance(block, Table))


def at_round_values(claim):
    return table_in(sections_of(claim)["How to read the claim"])


@pytest.fixture(scope="module")
def claim():
    return gumcore.cmc(block(), over=OVER, trials=300_000)


def test_it_says_that_it_is_a_cmc_and_states_the_claim_first(claim):
    title, _, statement, *_ = report_of(claim)
    assert title.kind == "Calibration and measurement capability (CMC)"
    expected = "U = Q[21 nm, 0.25e-6 L] for L from 0.5 mm to 100 mm, k = 2, p ≈ 95 %"
    assert words_of([statement]) == expected


def test_q_is_typeset_where_it_is_used(claim, tmp_path):
    gumcore.write_report(claim, tmp_path / "c.docx")
    with zipfile.ZipFile(tmp_path / "c.docx") as file:
        equation = file.read("word/document.xml").decode().partition("<m:oMath")[2]
    assert "Q[" in equation
    assert "<m:rad>" in equation
    assert "Q" not in words_of(report_of(gumcore.cmc(claim="20 nm + 0.2e-6 L")))


def test_round_lengths_are_tabulated(claim):
    rows = [[cell.value for cell in row.cells] for row in at_round_values(claim).rows]
    assert [row[0] for row in rows] == [0.5, 1, *range(10, 101, 10)]
    for length, claimed, by_gum, sampled, _ in rows:
        assert claimed == pytest.approx(math.hypot(21, 0.25 * length))
        assert by_gum == pytest.approx(math.hypot(20.2, 0.242 * length), rel=1e-5)
        assert sampled == pytest.approx(by_gum, rel=0.01)


@pytest.mark.parametrize(
    ("over", "values"),
    [
        ("L=1 mm..1000 mm", [1, 10, *range(100, 1001, 100)]),
        ("L=0 m..0.3 m", [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]),
        ("L=-25 mm..25 mm", list(range(-25, 26, 5))),
        ("L=125 mm..500 mm", [125, *range(150, 501, 50)]),
    ],
)
def test_the_round_values_of_a_range(over, values):
    table = at_round_values(gumcore.cmc(claim="Q[20 nm, 0.2e-6 L]", over=over))
    assert [row.cells[0].value for row in table.rows] == values


def test_the_ends_of_sub_ranges_are_tabulated():
    claim = gumcore.cmc(claim="30 nm for L=1 mm..15 mm; 3e-6 L for L=15 mm..100 mm")
    assert rows_of(at_round_values(claim))[2:4] == [["15", "30.0"], ["20", "60.0"]]


def test_a_claim_that_falls_short_is_marked_and_was_not_rounded():
    claim = gumcore.cmc(block(), over=OVER, claim="Q[21 nm, 0.2e-6 L]", monte_carlo=False)
    # 21² + 0.2² L² = 20.2² + 0.242² L² at L = 42.1 mm.
    short = [row.cells[0].value for row in at_round_values(claim).rows if row.tone == "bad"]
    assert short == [50, 60, 70, 80, 90, 100]
    sections = sections_of(claim)
    assert "NOT supported" in words_of(sections["The claim"])
    assert "rounded" not in words_of(sections[ALLOWED])
    assert "not been checked by Monte Carlo" in words_of(sections[ALLOWED])


def test_it_says_what_was_rounded_and_that_nothing_else_was_added(claim):
    words = words_of(sections_of(claim)[ALLOWED])
    assert "from a = 20.2 nm and b = 2.42e-7" in words
    assert "nothing was added" in words
    assert "names no best existing device" in words


def test_it_says_that_k_and_the_best_device_are_allowed_for():
    d = "value: 0 nm, u: 30 nm, dof: 4, best_device: {u: 10 nm}"
    claim = gumcore.cmc(block(d=d), over=OVER, monte_carlo=False)
    words = words_of(sections_of(claim)[ALLOWED])
    assert "u = 10 nm for d" in words
    assert "calls for k = 2.87" in words  # GUM table G.2, for ν = 4
    assert "enough for" not in words


def test_it_says_that_monte_carlo_is_allowed_for():
    squared = budget("y = x^2", x="value: 0, u: 1")
    words = words_of(sections_of(gumcore.cmc(squared, trials=300_000))[ALLOWED])
    assert "The GUM interval is too short" in words
    assert "already includes that" in words
    assert "nothing was added" not in words


def test_the_sources_add_up_in_parts_per_million(claim):
    table = table_in(sections_of(claim)["What makes up the uncertainty"])
    assert table.columns[-1].below == "(10⁻⁶)"
    assert rows_of(table)[-1] == ["Root sum of squares", "20.2", "0.242"]


def test_evidence_has_its_verdict_in_the_conclusion_and_its_criteria_as_formulas():
    claim = gumcore.cmc(COMPARISONS / "euramet-l-k3.yaml", lab="KIM-LIPI", claim="0.28″")
    sections = sections_of(claim)
    assert "do not meet all the criteria" in words_of(sections["The claim"])
    criteria = rows_of(table_in(sections["Support by the comparison"]))
    assert [row[-1] for row in criteria] == ["no", "no", "yes"]
    assert "p_count = 21 %" in criteria[1][1]  # 1 − (1 − 0.0455)⁵
    assert "k*(u - r) ≤ U_claim" in words_of(report_of(claim))


def comparison_in(folder, lab="A"):
    (folder / "r.csv").write_text(RESULTS.format(lab), "utf-8")
    identity = "report: {laboratory: Pilot, notice: Draft A}"
    (folder / "c.yaml").write_text(f"gumcore: 1\nresults: r.csv\n{identity}\n", "utf-8")
    return folder / "c.yaml"


def test_a_claim_has_the_identity_of_its_file(tmp_path):
    comparison, ours = comparison_in(tmp_path), block("report: {laboratory: Ours, notice: Made up}")
    by_budget = gumcore.cmc(ours, evidence=comparison, lab="A", monte_carlo=False)
    texts = []
    for result in (gumcore.cmc(comparison, lab="A"), by_budget):
        gumcore.write_report(result, tmp_path / "c.md")
        texts.append((tmp_path / "c.md").read_text("utf-8"))
    words = ("Pilot", "Draft A", "Ours", "Made up")
    assert [word in texts[0] for word in words] == [True, True, False, False]
    assert [word in texts[1] for word in words] == [False, True, True, True]
    assert "Made up" in screen_of(by_budget)[1].text


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    text = json.dumps(" ".join(HOSTILE[1:]), ensure_ascii=False)
    source = block(f"title: {text}", f"value: 0 nm, u: 10.1 nm, description: {text}")
    return gumcore.cmc(
        source,
        over=OVER,
        evidence=comparison_in(tmp_path_factory.mktemp("hostile"), "#let -1.5"),
        lab="#let -1.5",
        service="2.2.1",
        conditions=dict(zip(HOSTILE, reversed(HOSTILE), strict=True)),
        monte_carlo=False,
    )


@pytest.mark.parametrize("suffix", [".pdf", ".docx", ".xlsx", ".tex"])
def test_no_name_breaks_a_format(hostile, tmp_path, suffix):
    gumcore.write_report(hostile, tmp_path / f"c{suffix}")
    assert (tmp_path / f"c{suffix}").stat().st_size > 1000


def test_decimal_commas_leave_names_as_they_are(hostile, tmp_path):
    gumcore.write_report(hostile, tmp_path / "c.csv", decimal_comma=True)
    text = (tmp_path / "c.csv").read_text("utf-8-sig")
    assert "Q[21 nm; 0,25 × 10⁻⁶ L]" in text
    assert "#let -1.5" in text
    assert "−1,5" not in text


@pytest.mark.parametrize(
    ("claimed", "verdict", "remark"),
    [
        ("18 nm", "NOT supported", "U > claim"),
        ("19.5 nm", "supported", "U > claim, within rounding"),  # u = 10 nm may be 9.5 nm
        ("20 nm", "supported", "0.35"),  # no remark after En = 5/(2 × 10/√2)
    ],
)
def test_the_verdict_leads_and_a_larger_reported_u_is_marked(tmp_path, claimed, verdict, remark):
    claim = gumcore.cmc(comparison_in(tmp_path), lab="A", claim=claimed)
    sections = sections_of(claim)
    framed = next(b for b in sections["The claim"] if getattr(b, "tone", "") == "statement")
    assert framed.text.startswith(f"The claim is {verdict}: U = {claimed}")
    _, results = (b for b in sections["Support by the comparison"] if isinstance(b, Table))
    assert rows_of(results)[0][-1] == remark
