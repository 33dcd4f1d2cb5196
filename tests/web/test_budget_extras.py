"""Sweeps, sets, certificates, tolerances, data files and fits, as the form's edits make them."""

import asyncio
import html
import io
import json
import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest

from gumcore.errors import InputError
from gumcore.examples import find_example
from gumcore.web import pages
from gumcore.web.edits import Draft, Edit
from gumcore.web.runs import Runs, as_if_saved
from gumcore.web.starting import from_other_tool
from gumcore.web.tasks import TASKS
from gumcore.web.tasks.budget.extras import certificates
from gumcore.web.tasks.task import UnfinishedError
from gumcore.web.trees import tree_of
from tests.helpers import call_command

TASK = TASKS["budget"]
MICROMETER = """gumcore: 1
model: y = d + L*a
outputs: {y: {unit: µm}}
inputs:
  d: {value: 1 µm, u: 0.3}
  L: %s
  a: {value: 0, u: 1e-5}
"""
SWEEP = {"for": "over", "from": "0", "to": "40", "points": "3", "gum-only": "yes"}


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def draft_of(text="gumcore: 1\n", **options):
    return Draft(path="b.yaml", text=text, options={"trials": "1000"} | options)


def edit(draft, *keys, value="", action="text"):
    draft.text = TASK.edited(draft, Edit(action=action, keys=keys, value=value))


def add(draft, *keys):
    edit(draft, *keys, action="append")


def run(draft):
    with as_if_saved(draft):
        return TASK.run(draft, lambda done, expected: None)


def form(draft):
    with as_if_saved(draft):
        return html.unescape(pages.form("budget", draft))


def command_line(draft, *more):
    Path(draft.path).write_text(draft.text, encoding="utf-8")
    return call_command(*TASK.command(draft), *more)


def assert_same_as_command(draft):
    printed = json.loads(command_line(draft, "--json").stdout)
    assert printed == json.loads(json.dumps(run(draft).to_dict()))


def example(name):
    return draft_of(find_example(name).copy_to(".").read_text(encoding="utf-8"))


@pytest.mark.parametrize("entry", ["25 mm", "{value: 25 mm}", "{value: 25, unit: mm}"])
def test_a_plain_value_is_made_exact_and_swept(entry):
    draft = draft_of(MICROMETER % entry, **SWEEP)
    assert "Make L exact" in form(draft)
    add(draft, "add", "parameter")
    swept = [point.outputs["y"].gum.u for point in run(draft).points]
    assert swept == pytest.approx([0.3, math.hypot(0.3, 0.2), 0.5])


@pytest.mark.parametrize(
    "entry", ["{value: 25 mm, u: 0.002}", "{value: 25, unit: mm, u: 2 µm}", "25.000 ± 0.002 mm"]
)
def test_an_uncertain_input_keeps_its_uncertainty_when_it_is_swept(entry):
    draft = draft_of((MICROMETER % entry).replace("d + L*a", "d + L*(1 + a)"), **SWEEP)
    with pytest.raises(UnfinishedError, match="To sweep L"):
        run(draft)
    add(draft, "add", "parameter")
    last = run(draft).points[-1].outputs["y"].gum
    assert (last.value, last.u) == pytest.approx((40001, math.hypot(0.5, 2)))


@pytest.mark.parametrize(
    "options",
    [
        SWEEP | {"from": "1,5 mm", "log": "yes", "each": "idle.csv"},
        SWEEP | {"log": "list", "values": "0,5; 5 mm", "cmc": "Q[1 µm, 1e-6 L]"},
        SWEEP | {"for": "plan", "target-u": "0.35 µm", "indices": "yes"},
        SWEEP | {"for": "", "cmc-at": "idle"},
    ],
)
def test_the_command_gives_the_same_and_has_no_idle_option(options):
    assert_same_as_command(example("micrometer").model_copy(update={"options": options}))


def test_an_error_in_the_range_is_shown_at_its_field():
    draft = example("micrometer")
    draft.options |= SWEEP | {"log": "yes"}
    with pytest.raises(InputError, match="cannot be divided") as refusal:
        run(draft)
    assert refusal.value.place.file == "--over"


def set_of(rows):
    draft = example("gauge-block-set")
    Path("set.csv").write_text(f"Serial,L (mm),d,d\n{rows}")
    draft.options |= {"for": "each", "each": "set.csv", "gum-only": "yes"}
    return draft


def confirm_job(draft):
    draft.options["job"] = certificates.form(draft).job.confirmation


def has_certificate(draft):
    return bool(TASK.downloads(draft, run(draft)).labels)


def outcome(draft, task=TASK):
    async def last_line():
        return [line async for line in Runs().news(task, draft)][-1]

    # A browser's tests may have left an event loop running in this thread.
    with ThreadPoolExecutor(1) as thread:
        return json.loads(thread.submit(asyncio.run, last_line()).result())


@pytest.mark.parametrize("change", ["table", "input", "customer"])
def test_the_next_job_does_not_get_the_fields_of_the_last_unasked(change):
    draft = set_of("A,1,5,7\n")
    assert not has_certificate(draft)
    confirm_job(draft)
    edit(draft, "certificate", "remarks", value="Cleaned.")
    assert has_certificate(draft)
    if change == "table":
        Path("set.csv").write_text("Serial,L (mm),d,d\nB,1,6,7\n")
    elif change == "input":
        edit(draft, "inputs", "d", "readings", value="1; 2; 4", action="list")
    else:
        edit(draft, "certificate", "customer", value="Another")
    assert not has_certificate(draft)
    assert "Still as in the last job: “Number of the document”" in form(draft)
    assert ("customer" in certificates.form(draft).job.left_over) == (change != "customer")


def test_a_data_file_with_other_readings_is_another_job():
    Path("d.csv").write_text("d\n1\n2\n")
    text = "model: y = d\ninputs: {d: {readings: {file: d.csv, column: d}}}\nreport: {number: C-1}"
    draft = draft_of(f"gumcore: 1\n{text}\n", certificate="yes")
    confirm_job(draft)
    Path("d.csv").write_text("d\n1\n3\n")
    assert certificates.form(draft).job.left_over == ["number"]


def test_a_new_job_keeps_only_the_fields_of_the_laboratory():
    draft = set_of("A,1,5,7\n")
    add(draft, "add", "job")
    lacking = {"number", "date", "customer", "customer_address", "item", "serial", "calibrated"}
    assert set(certificates.form(draft).lacking) == lacking
    assert run(draft).points


def test_a_set_speaks_of_its_table_in_the_words_of_the_form():
    Path("s.csv").write_text("L,d.expanded\n1,0.2\n2,\n")
    text = "model: y = L + d\nparameters: {L: 1}\ninputs: {d: {value: 0, expanded: 1, k: 2}}"
    draft = draft_of(f"gumcore: 1\n{text}\n", **{"for": "each", "each": "s.csv"})
    shown = html.unescape(outcome(draft)["html"])
    assert 'Column A gives "L".' in shown
    assert 'Column B gives the expanded U of "d".' in shown
    assert 'no figure for the expanded U of "d".' in shown
    Path("s.csv").write_text("Nominal,Reading\n1,2\n")
    assert "no heading names a quantity" in outcome(draft)["problems"][0]["message"]


def test_plots_are_offered_only_if_the_report_has_any():
    assert outcome(set_of("A,1,5,7\n"))["downloads"]["has_plots"]
    claim = Draft(options={"claim": "30 nm"})
    assert not outcome(claim, TASKS["cmc"])["downloads"]["has_plots"]


@pytest.mark.parametrize(
    ("part", "step"),
    [
        ("outputs: {y: {tolerance: {}}}", "Give the limits of y"),
        ("outputs: {a: {unit: mm}}\nsolve: {equations: []}", "Type the equation of the fit"),
        ("solve: {equations: [a*d = 2], unknowns: {a: }}", "Give a a start value"),
    ],
)
def test_an_unfinished_part_hides_no_other_error(part, step):
    text = f"gumcore: 1\nmodel: y = d\ninputs: {{d: {{value: 1 mm, u: %s}}}}\n{part}\n"
    faulty = outcome(draft_of(text % "2 kg"))
    assert [problem["keys"] for problem in faulty["problems"]] == [["inputs", "d", "u"]]
    assert step in faulty["advice"]
    assert "problems" not in outcome(draft_of(text % "2 µm"))


def test_a_budget_with_nothing_but_an_unfinished_fit_has_no_error():
    draft = draft_of()
    add(draft, "add", "equations")
    assert "problems" not in outcome(draft)


def test_the_range_of_a_claim_takes_the_unit_of_its_parameter():
    example("micrometer")
    draft = Draft(options={"budget": "micrometer.yaml", "from": "0,5"})
    assert "other end" in outcome(draft, TASKS["cmc"])["advice"]
    draft.options["to"] = "25"
    assert TASKS["cmc"].command(draft) == ["cmc", "micrometer.yaml", "--over", "L=0.5..25 mm"]


def test_a_certificate_is_that_of_the_command_line():
    draft = set_of("A,1,5,7\nB,50,9,8\n")
    draft.options["cmc"] = "Q[90 nm, 0.5e-6 L]"
    confirm_job(draft)
    result = run(draft)
    assert len(TASK.downloads(draft, result).labels) == 3
    command_line(draft, "--certificate", "c.xml", "--certificate", "c.docx")
    assert certificates.content(result, ".xml") == Path("c.xml").read_bytes()
    downloaded = ZipFile(io.BytesIO(certificates.content(result, ".docx")))
    with ZipFile("c.docx") as written:
        assert downloaded.read("word/document.xml") == written.read("word/document.xml")


@pytest.mark.parametrize(
    ("rows", "key", "value", "offered", "remark"),
    [
        ("A,1,5,7\nB,,9,8\n", "order", "7", 0, "no result for row 3"),
        ("A,1,5,7\n", "customer", "", 0, "still needs “Customer”"),
        ("A,1,5,7\n", "calibrated", "2/3/2026", 0, '“Calibrated on”: "2/3/2026"'),
        ("A,1,5,7\n", "country", "", 2, "none as DCC XML. That needs “Its country”"),
    ],
)
def test_a_certificate_that_cannot_be_given_is_not_offered(rows, key, value, offered, remark):
    draft = set_of(rows)
    edit(draft, "certificate", key, value=value)
    confirm_job(draft)
    downloads = TASK.downloads(draft, run(draft))
    assert len(downloads.labels) == offered
    assert remark in downloads.remark
    assert (">needed" in form(draft)) == (not value)


def test_a_tolerance_asks_for_its_limits_and_decides():
    draft = draft_of("gumcore: 1\nmodel: y = d\ninputs:\n  d: {value: 330 nm, u: 30 nm}\n")
    keys = ("outputs", "y", "tolerance")
    edit(draft, *keys, action="choose")
    with pytest.raises(UnfinishedError, match="limits of y"):
        run(draft)
    for key, value in {"mpe": "380 nm", "rule": "guard-band", "guard_band": "2 u"}.items():
        edit(draft, *keys, key, value=value)
    assert run(draft).outputs["y"].conformity.decision == "fail"
    edit(draft, *keys, "rule", value="simple")
    assert run(draft).outputs["y"].conformity.decision == "pass"


@pytest.mark.parametrize(
    ("headings", "unit"),
    [
        ("x / mm;e / nm", "nm/mm"),
        ("t (°C);b (K)", "K/K"),
        ("R (Ω);t (°C)", "K/Ω"),
        ("angle (°);e (″)", "″/(°)"),
        ("p;q", ""),
    ],
)
def test_a_straight_line_through_two_columns(headings, unit):
    x, y = [0, 10, 20, 30], [1.0, 3.5, 4.5, 7.5]
    rows = "".join(f"P{a};{a};{b}\n" for a, b in zip(x, y, strict=True))
    Path("p.csv").write_text(f"A title\nPoint;{headings}\n{rows}", encoding="utf-8")
    draft = draft_of(**{"data-file": "p.csv"})
    add(draft, "add", "line")
    (fit,) = run(draft).solve
    assert [unknown.value for unknown in fit.unknowns] == pytest.approx(np.polyfit(x, y, 1)[::-1])
    assert tree_of(draft.text)["solve"][0]["unknowns"]["b"] == f"0 {unit}".strip()


def test_a_tolerance_on_one_unknown_keeps_the_other_outputs():
    Path("p.csv").write_text("x,y\n0,1\n1,3\n2,4\n3,7\n")
    draft = draft_of(**{"data-file": "p.csv"})
    add(draft, "add", "line")
    edit(draft, "outputs", "b", "tolerance", "upper", value="3")
    assert list(run(draft).outputs) == ["a", "b"]


def test_a_design_is_typed_line_by_line():
    draft = draft_of("gumcore: 1\nparameters: {d: [3 nm, 5 nm]}\n")
    add(draft, "add", "equations")
    edit(draft, "solve", 0, "equations", 0, value="A - B = d")
    edit(draft, "solve", 0, "restraints", 0, value="A + B = [10 nm]")
    for name in "AB":
        assert f'aria-label="Solve for {name}"' in form(draft)
        add(draft, "solve", 0, "unknowns", name)
        edit(draft, "solve", 0, "unknowns", name, "value", value="0 nm")
    edit(draft, "solve", 0, "weights", value="scatter")
    assert [unknown.value for unknown in run(draft).solve[0].unknowns] == pytest.approx([7, 3])


def test_a_lone_equation_becomes_the_first_of_a_list():
    draft = draft_of("gumcore: 1\nsolve: {unknowns: {a: 0}, equations: a = 1, restraints: a = 2}\n")
    edit(draft, "solve", "equations", 1, value="a = 3")
    edit(draft, "solve", "restraints", 0, action="remove")
    assert tree_of(draft.text)["solve"] == {"unknowns": {"a": "0"}, "equations": ["a = 1", "a = 3"]}


def test_readings_come_from_the_chosen_column():
    Path("log.csv").write_text("n;d / nm;e / nm\n1;2,0;7\n2;4,0;9\n")
    text = "gumcore: 1\nmodel: y = d\ninputs:\n  d: {value: 1 nm, u: 5 nm}\n"
    draft = draft_of(text, **{"data-file": "log.csv", "column": "d / nm"})
    add(draft, "add", "readings")
    output = run(draft).outputs["y"].gum
    assert (output.value, output.u) == pytest.approx((3, 1))
    edit(draft, "inputs", "d", "readings", "column", value="e / nm")
    assert run(draft).outputs["y"].gum.value == pytest.approx(8)


@pytest.mark.parametrize(
    ("what", "entry", "u"),
    [("list", "{value: 1 nm, u: 5 nm}", 3), ("values", "1 ± 2 nm", math.sqrt(17))],
)
def test_a_column_gives_an_array(what, entry, u):
    Path("log.csv").write_text("d / nm\n2\n4\n")
    text = f"gumcore: 1\nmodel: y = sum(d) + c\ninputs:\n  d: {entry}\n  c: 0 ± 3 nm\n"
    draft = draft_of(text, **{"data-file": "log.csv"})
    add(draft, "add", what)
    output = run(draft).outputs["y"].gum
    assert (output.value, output.u) == pytest.approx((6, u))


def test_a_bare_u_does_not_take_the_unit_of_the_column():
    Path("log.csv").write_text("d / nm\n2\n4\n")
    text = "gumcore: 1\nmodel: y = sum(d)\ninputs:\n  d: {value: 1 µm, u: 0.2}\n"
    draft = draft_of(text, **{"data-file": "log.csv"})
    add(draft, "add", "values")
    with pytest.raises(InputError, match='the column is in "nm", but the budget says "µm"'):
        run(draft)


def test_no_headings_are_listed_of_a_file_outside_the_folder(tmp_path, monkeypatch):
    Path("outside.csv").write_text("secret,y\n1,2\n")
    (tmp_path / "lab").mkdir()
    monkeypatch.chdir(tmp_path / "lab")
    assert "secret" not in form(draft_of(adding="fit", **{"data-file": "../outside.csv"}))


def test_a_matrix_stays_symmetric_and_its_figures_stay_with_their_names():
    draft = draft_of("gumcore: 1\ncorrelations:\n  - {between: [a, b, c], r: 0.5}\n")
    edit(draft, "correlations", 0, "way", value="matrix", action="choose")
    edit(draft, "correlations", 0, "matrix", 0, 2, value="0.1")
    edit(draft, "correlations", 0, "between", value="c, a", action="list")
    expected = {"between": ["c", "a"], "matrix": [["1", "0.1"], ["0.1", "1"]]}
    assert tree_of(draft.text)["correlations"] == [expected]


def texts_in(tree):
    if isinstance(tree, dict | list):
        for item in tree.values() if isinstance(tree, dict) else tree:
            yield from texts_in(item)
    else:
        yield tree.strip()


@pytest.mark.parametrize(
    "name", ["line-scale-fit", "gum-h3-thermometer", "gauge-block-design", "gauge-block-set"]
)
def test_an_example_shows_whole(name):
    draft = example(name)
    shown = form(draft)
    assert [text for text in texts_in(tree_of(draft.text)) if text not in shown] == []
    assert "The file also has" not in shown


def test_keys_without_a_field_are_named():
    assert "also has claimed," in form(draft_of("gumcore: 1\nclaimed: {U: 3 nm}\n"))


@pytest.mark.parametrize(
    "text",
    [
        "solve: 3",
        "solve: [3, {unknowns: [a], equations: {a: b}, restraints: [[1]], new_readings: 2}]",
        "correlations: [3, {between: a, matrix: [3, [1, 2, {a: b}]]}]",
        "certificate: 3\nreport: [1]\nvalidation: 2\noutputs: {y: {tolerance: 3}}",
        "parameters: {x: {file: [1], column: }, y: {file: /}}",
    ],
)
def test_a_file_of_any_shape_has_a_form(text):
    assert "Evaluate for" in form(draft_of(f"gumcore: 1\n{text}\n", **SWEEP))


@pytest.mark.parametrize(("mode", "place"), [("reverse", "Planning"), ("curvefit", "Add a fit")])
def test_what_cannot_be_imported_is_referred_to_the_form(mode, place):
    Path("s.yaml").write_text(f"- mode: {mode}\n  name: a\n")
    with pytest.raises(InputError, match=place):
        from_other_tool(Path("s.yaml"), [])
