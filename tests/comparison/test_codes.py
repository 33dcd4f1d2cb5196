"""Codes in place of names: nothing that is shown or written may tell who is who."""

import csv
import json
import re
import zipfile

import pytest
from matplotlib.text import Text

import gumcore
from gumcore import files
from tests.comparison.helpers import refused, results
from tests.helpers import call_command, text_of

LABS = ["Zurbaran", "KIM-LIPI", "Aalto", "Murillo", "Quevedo"]
TABLE = """Table of Zurbaran; all uncertainties are expanded

measurand,lab,date,value,u,unit
1 mm,Zurbaran,2031-01,10,4,nm
1 mm,KIM-LIPI,2031-02,18,6,nm
1 mm,Aalto,2031-03,13,5,nm
1 mm,Murillo,2031-04,91,7,nm
1 mm,Quevedo,2031-05,16,5,nm
1 mm,Zurbaran,2031-06,31,4,nm
Aalto's block,Zurbaran,2031-01,3,4,nm
Aalto's block,KIM-LIPI,2031-02,5,6,nm
Aalto's block,Aalto,2031-03,4,5,nm
Aalto's block,Murillo,2031-04,1,7,nm
"""
FILE = """gumcore: 1
title: The blocks of ZURBARAN
description: Sent round by Zurbaran, and last to Quevedo.
results: zurbaran.csv
codes: key.csv
exclude: en
pairs: true
trials: 1000
seed: 1
decisions:
  - {action: exclude, lab: Quevedo, reason: "Quevedo's thermometer, lent by kim lipi, failed"}
participants:
  Aalto: {budget: aalto.yaml}
  Murillo: {budget: murillo.yaml}
report: {laboratory: The provider, notice: Draft for Murillo}
"""
TELLING = re.compile("zurbaran|lipi|aalto|murillo|quevedo|helsinki|2031", re.I)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "zurbaran.csv").write_text(TABLE, "utf-8")
    (tmp_path / "c.yaml").write_text(FILE, "utf-8")
    for lab, name in (("aalto", "helsinki"), ("murillo", "b")):
        inputs = {"a": f"value: 0 nm, u: 6 nm, description: By {lab}", name: "value: 0 nm, u: 8 nm"}
        more = f"title: {lab}\nreport: {{notice: Of {lab}}}\nclaimed: {{u: 8.5 nm}}"
        (tmp_path / f"{lab}.yaml").write_text(text_of(f"y = a + {name}", more, **inputs), "utf-8")
    return tmp_path


def key_in(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return dict(list(csv.reader(file))[1:])


def text_in(path):
    if path.suffix in (".docx", ".xlsx"):
        archive = zipfile.ZipFile(path)
        parts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
        return b"".join(parts).decode()
    return re.sub(r"base64,[^\"]*", "", path.read_text("utf-8"))


def test_no_output_has_a_name_or_a_date(folder):
    reports = [f"r.{suffix}" for suffix in ("html", "docx", "xlsx", "md", "csv", "tex")]
    options = ["compare", "c.yaml", "--pilot", "Zurbaran"]
    shown = call_command(*options, "--all", *(f"-o{name}" for name in reports), cwd=folder)
    as_json = call_command(*options, "--json", cwd=folder)
    assert (shown.returncode, as_json.returncode) == (0, 0)
    code = key_in(folder / "key.csv")["Murillo"]
    for text in (shown.stdout, as_json.stdout, *(text_in(folder / name) for name in reports)):
        assert code in text
        assert not TELLING.findall(text)
    assert not TELLING.findall(shown.stderr + as_json.stderr)
    # With the digest of the key, a reader could try each way to share out the codes.
    assert not re.search("[0-9a-f]{64}", text_in(folder / "r.md"))
    assert "The provider" in text_in(folder / "r.md")
    named = call_command(*options, "--codes", "none", cwd=folder).stdout
    assert "Murillo" in named
    assert "all uncertainties are expanded" in " ".join(named.split())
    assert "Warnings on the input files are withheld" in shown.stdout


def test_no_plot_has_a_name_or_a_date(folder):
    plots = gumcore.plots(gumcore.compare(folder / "c.yaml", pilot="Zurbaran", drift="linear"))
    texts = [text.get_text() for figure in plots.values() for text in figure.findobj(Text)]
    assert key_in(folder / "key.csv")["Aalto"] in texts
    assert not TELLING.findall(" ".join([*plots, *texts]))


def test_the_figures_are_those_of_a_run_with_names(folder):
    choices = {"pilot": "Zurbaran", "reference": "median"}  # whose draws go by the names
    coded = gumcore.compare(folder / "c.yaml", **choices).measurands[0]
    named = gumcore.compare(folder / "c.yaml", **choices, codes="none").measurands[0]
    key = key_in(folder / "key.csv")
    assert coded.reference == named.reference
    assert {lab.lab: (lab.value, lab.d, lab.U_d) for lab in coded.labs} == {
        key[lab.lab]: (lab.value, lab.d, lab.U_d) for lab in named.labs if lab.lab in key
    }
    values = {lab.lab: lab.value for lab in coded.labs}
    assert len(coded.pairs) == 10
    for pair in coded.pairs:
        assert pair.d == pytest.approx(values[pair.labs[0]] - values[pair.labs[1]])
        assert pair.En == pytest.approx(pair.d / pair.U_d)


def test_the_order_of_the_table_leaves_no_trace(tmp_path):
    rows = results([0, 1, 2, 40, -40], [1] * 5, lab=LABS)
    choices = {"codes": tmp_path / "k.csv", "pairs": True, "exclude": "largest-subset"}
    forward, backward = (gumcore.compare(r, **choices).to_dict() for r in (rows, rows[::-1]))
    assert forward == backward
    (measurand,) = forward["measurands"]
    for codes in ([lab["lab"] for lab in measurand[part]] for part in ("labs", "steps")):
        assert codes == sorted(codes)


def test_the_pilot_cannot_be_told_by_its_repeats(folder):
    comparison = gumcore.compare(folder / "c.yaml", pilot="Zurbaran")
    measurand = comparison.measurands[0]
    assert (len(measurand.labs), len(comparison.labs), comparison.method.pilot) == (5, 5, None)
    (repeats,) = measurand.stability
    assert (repeats.lab, repeats.change, repeats.U_change) == ("The pilot", 21, None)
    assert any("Repeat measurements differ" in warning for warning in comparison.warnings)


def test_a_correction_for_drift_does_not_tell_the_date(folder):
    run = call_command(
        "compare", "c.yaml", "--pilot=Zurbaran", "--drift=linear", "--json", cwd=folder
    )
    labs = json.loads(run.stdout)["measurands"][0]["labs"]
    assert {(lab["value"], lab["date"], lab["date_as_given"]) for lab in labs} == {(None,) * 3}


def test_a_name_in_a_text_is_tied_to_no_other_code(folder):
    comparison = gumcore.compare(folder / "c.yaml", pilot="Zurbaran")
    code = key_in(folder / "key.csv")["Quevedo"]
    assert comparison.title == "The blocks of […]"
    assert comparison.measurands[1].name == "[…]'s block"
    assert comparison.measurands[0].steps[0].reason == f"{code}'s thermometer, lent by […], failed"


def test_a_budget_keeps_only_the_sources_that_all_have(folder):
    for budget in gumcore.compare(folder / "c.yaml", pilot="Zurbaran").budgets:
        sources = {source.name: source.contribution for source in budget.sources}
        assert sources == pytest.approx({"a": 6, "Other sources": 8})
        assert "total-too-small" in {finding.code for finding in budget.findings}


def test_codes_are_drawn_anew_for_each_key_and_kept_by_it(tmp_path):
    rows = results(range(12), [1] * 12)
    first, again, other = (
        [
            (lab.lab, lab.value)
            for lab in gumcore.compare(rows, codes=path, seed=1).measurands[0].labs
        ]
        for path in (tmp_path / "a.csv", tmp_path / "a.csv", tmp_path / "b.csv")
    )
    assert first == again != other
    assert [value for _, value in first] != list(range(12))  # by chance, once in 12! runs


def test_a_key_is_never_changed(tmp_path):
    key, text = tmp_path / "key.csv", "Laboratory;Code\nb;10\nA;9\n"
    key.write_text(text)
    comparison = gumcore.compare(results([1, 2], [1, 1]), codes=key)
    assert [(lab.lab, lab.value) for lab in comparison.measurands[0].labs] == [("9", 1), ("10", 2)]
    assert re.search(r"free: L\d{3} for C\.", refused(results([1, 2, 3], [1] * 3), codes=key))
    with pytest.raises(gumcore.InputError, match="one of the inputs"):
        gumcore.write_report(comparison, key)
    assert key.read_text() == text


def test_a_new_key_is_not_replaced_by_the_report_of_its_own_run(folder):
    run = call_command("compare", "c.yaml", "--pilot", "Zurbaran", "-o", "key.csv", cwd=folder)
    assert run.returncode == 2
    assert set(key_in(folder / "key.csv")) == set(LABS)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lab,value,u\nA,1,1\n", "is no key"),
        ("", "is no key"),
        ("laboratory,code\nA,1\nB,1\n", ':3: two laboratories have the code "1"'),
        ("laboratory,code\nA,1\na,2\n", "has a second code"),
        ("laboratory,code\nA\n", ":2: the line lacks"),
        ("laboratory,code\nA,B\nB,X\n", '"B" is the name of a laboratory'),
    ],
)
def test_a_faulty_key_is_refused(tmp_path, text, words):
    (tmp_path / "key.csv").write_text(text)
    assert words in refused(results([1, 2], [1, 1]), codes=tmp_path / "key.csv")


def test_no_key_is_written_by_a_run_that_fails_or_outside_the_workbench(tmp_path):
    rows = results([1, 2], [1, 1])
    assert "no laboratory" in refused(rows, codes=tmp_path / "key.csv", pilot="Z")
    assert "Give a CSV file" in refused(rows, codes=True)
    with files.confined_to(tmp_path / "inner"):
        assert "outside the folder" in refused(rows, codes=tmp_path / "key.csv")
    assert not list(tmp_path.iterdir())


def test_any_name_survives_in_the_key(tmp_path):
    labs = ["=1+1", "-1.5", "'t Hooft", 'a "b", c; d', "ϑ\uffff", "x" * 300]
    rows = results(range(6), [1] * 6, lab=labs)
    first, again = (gumcore.compare(rows, codes=tmp_path / "k.csv") for _ in range(2))
    assert first == again
    assert not [name for name in key_in(tmp_path / "k.csv") if name[0] in "=-"]
