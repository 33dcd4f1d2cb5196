"""One comparison, saved in many ways."""

import pytest
from pytest import approx

import gumcore
from tests.comparison.helpers import refused
from tests.tables.workbooks import WRITERS

CLEAN = """\
measurand,lab,value,u,unit
0.5 mm,PTB,1.5,1,nm
0.5 mm,KIM-LIPI,-3.5,2,nm
100 mm,PTB,10,3,nm
100 mm,KIM-LIPI,20,4,nm
"""
LAYOUTS = {
    "clean": CLEAN,
    "crlf with a mark": "\ufeff" + CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("1.5", '"1,5"').replace("-3.5", '"−3,5"'),
    "each line quoted": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "markdown": "| " + CLEAN.replace(",", " | ").replace("\n", " |\n|---|---|---|---|---|\n| ", 1).replace("nm\n", "nm |\n| "),
    "titles and notes": "Key comparison, 2014\n\n,,\n" + CLEAN + ",,,,\n100 mm,NRC,—,—,\n100 mm,Mean,15,2,nm\n* A footnote.\n",
    "units in cells": "Artefact;Participant;Result;Std. unc.\n0.5 mm;PTB*;1.5 nm;1\n;KIM-LIPI;-0.0035 µm;2 nm\n100 mm;ptb;10 nm (1);3\n;KIM–LIPI;20 nm;20 %",
    "a row of units": "Nominal,NMI,x,U,k\nmm,,nm,µm,\n0.5,PTB,1.5,0.002,2\n0.5,KIM-LIPI,-3.5,0.002,1\n100,PTB,10,0.009,3\n100,KIM-LIPI,20,0.008,2",
    "u beside U": "Nominal length / mm,Lab,Deviation [nm],u,U (k=2)\n0.5,PTB,1.5,1,2\n0.5,KIM-LIPI,-3.5,,4\n100,PTB,10,3,6\n100,KIM-LIPI,20,4,8",
    "a pair for each lab": "Gauges;;;;\nNominal / mm;PTB x / nm;PTB u / nm;KIM-LIPI x / nm;KIM-LIPI u / nm\n0,5;1,5;1;-3,5;2\n100;10;3;20;4",
    "u(lab)": "Block,PTB (nm),u(PTB),KIM-LIPI (nm),u(KIM-LIPI)\n0.5 mm,1.5,1,-3.5,2\n100 mm,10,3,20,4",
    "lab, then u": "Block,PTB / nm,u,KIM-LIPI / nm,u\n0.5 mm,1.5,1,-3.5,2\n100 mm,10,3,20,4",
    "labs above": "L / mm,PTB,,KIM-LIPI,\n,x (nm),U95 (nm),x (nm),U95 (nm)\n0.5,1.5,2,-3.5,4\n100,10,6,20,8",
    "measurands above": ",0.5 mm,,100 mm,\n,d (nm),u (nm),d (nm),u (nm)\nPTB,1.5,1,10,3\nKIM-LIPI,-3.5,2,20,4",
    "matrices side by side": ",Values (nm),,Standard uncertainties (nm),\nLab,0.5 mm,100 mm,0.5 mm,100 mm\nPTB,1.5,10,1,3\nKIM-LIPI,-3.5,20,2,4",
    "matrices stacked": "Values / nm\nLab,0.5 mm,100 mm\nPTB,1.5,10\nKIM-LIPI,-3.5,20\n\nExpanded uncertainties (k = 2) / nm\nLab,100 mm,0.5 mm\nKIM-LIPI,8,4\nPTB,6,2",
    "a unit within a title": "Table 1. Results in nm.\nLab,0.5 mm,100 mm\nPTB*,1.5,10\nKIM-LIPI,-3.5,20\nTable 2. Standard uncertainties (µm) as reported\nLab,0.5 mm,100 mm\nPTB,0.001,0.003\nKIM-LIPI,0.002,0.004\nEn\nLab,0.5 mm,100 mm\nPTB,1,1",
    "matrices with dates and k": "Values / nm\nLab,Date,0.5 mm,100 mm\nPTB,2020-01,1.5,10\nKIM-LIPI,2020-02,-3.5,20\nExpanded uncertainties\nLab,0.5 mm,100 mm,k\nPTB,2,6,2\nKIM-LIPI,6,12,3",
    "k in the row of units": "Block,Lab,Value,u,Note\n,,nm,µm (k=2),-\n0.5 mm,PTB,1.5,0.002\n,KIM-LIPI,-3.5,0.004\n100 mm,PTB,10,0.006\n,KIM-LIPI,20,0.008",
    "a row of k": "Block,Lab,Value / nm,u / nm\n,,,(k=2)\n0.5 mm,PTB,1.5,2\n,KIM-LIPI,-3.5,4\n100 mm,PTB,10,6\n,KIM-LIPI,20,8",
    "units above": ",,nm,µm\nBlock,Lab,Value,u\n0.5 mm,PTB,1.5,0.001\n,KIM-LIPI,-3.5,0.002\n100 mm,PTB,10,0.003\n,KIM-LIPI,20,0.004",
    "units and k by the labs": "Nominal / mm,PTB (nm; k=1),,KIM-LIPI (µm; k=2),\n,x,U,x,U\n0.5,1.5,1,-0.0035,0.004\n100,10,3,0.020,0.008\nMean,5,1,5,1",
    "a date beside the pairs": "Lab,Date,0.5 mm,,100 mm,\n,,x / nm,u / nm,x / nm,u / nm\nPTB,2020-01,1.5,1,10,3\nKIM-LIPI,2020-02,-3.5,2,20,4\nReference value (KCRV),,0,1,0,1",
    "labels last": "PTB u,PTB x (nm),KIM-LIPI u,KIM-LIPI x (nm),Nominal (mm)\n1,1.5,2,-3.5,0.5\n3,10,4,20,100",
    "a block for each": "0.5 mm\nLab,x / nm,u\nPTB,1.5,1\nKIM-LIPI,-3.5,2\n\n100 mm\nLab,x / nm,u / µm\nPTB,10,0.003\nKIM-LIPI,20,0.004\nWeighted mean x_w,13,2",
    "units by the labs of a matrix": "x,PTB (nm),KIM-LIPI (µm)\n0.5 mm,1.5,-0.0035\n100 mm,10,0.02\nu,PTB (nm),KIM-LIPI (µm)\n0.5 mm,1,0.002\n100 mm,3,0.004",
    "a total": CLEAN + "Total,,28,10,",
    "matrices by corner": "x / nm,PTB,KIM-LIPI\n0.5 mm,1.5,-3.5\n100 mm,10,20\nu / nm,PTB,KIM-LIPI\n0.5 mm,1,2\n100 mm,3,4",
}  # fmt: skip


def assert_right(path, **choices):
    measurands = gumcore.compare(path, **choices).measurands
    assert [(m.name, m.unit) for m in measurands] == [("0.5 mm", "nm"), ("100 mm", "nm")]
    assert [lab.lab for m in measurands for lab in m.labs] == ["PTB", "KIM-LIPI"] * 2
    figures = [x for m in measurands for x in (m.reference, m.u_reference)]
    assert figures == approx([0.5, 0.8**0.5, 13.6, 2.4])


def saved(folder, text, encoding="utf-8", name="t.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(tmp_path, name):
    assert_right(saved(tmp_path, LAYOUTS[name]))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_encodings(tmp_path, encoding):
    assert_right(saved(tmp_path, LAYOUTS["units in cells"], encoding))


def typed(text):
    def value(cell):
        return float(cell) if cell.lstrip("-").replace(".", "").isdigit() else cell

    return [[value(cell) for cell in line.split(",")] for line in text.splitlines()]


@pytest.mark.parametrize("suffix", WRITERS)
def test_workbooks(tmp_path, suffix):
    path = tmp_path / f"t.{suffix}"
    for name in ("titles and notes", "labs above", "matrices stacked"):
        WRITERS[suffix](path, Notes=[["Draft A"]], Results=typed(LAYOUTS[name]))
        assert_right(path)
    values, spreads = (
        typed(LAYOUTS["matrices by corner"])[:3],
        typed("Block,PTB,KIM-LIPI\n0.5 mm,1,2\n100 mm,3,4"),
    )
    WRITERS[suffix](path, Values=values, Uncertainties=spreads)
    assert "--k" in refused(path)
    assert_right(path, table={"k": 1})


def test_matrices_in_two_files(tmp_path):
    values = saved(tmp_path, "Lab,0.5 mm,100 mm\nPTB,1.5,10\nKIM-LIPI,-3.5,20")
    spreads = saved(tmp_path, "Lab,0.5 mm,100 mm\nPTB,2,6\nKIM-LIPI,4,8", name="u.csv")
    assert_right(values, table={"uncertainties": spreads, "k": 2, "unit": "nm"})


@pytest.mark.parametrize(
    "text",
    [
        'lab,value,u,unit\nA,1,1,"\nB,3,1,"\n',
        'lab,value (")\tu\nA,1,1'.replace("\t", ",") + "\nB,3,1",
        'lab,value,u\nA,1",1"\nB,3",1"',
    ],
)
def test_a_bare_mark_for_seconds_of_arc(tmp_path, text):
    (measurand,) = gumcore.compare(saved(tmp_path, text)).measurands
    assert (measurand.unit, measurand.reference) == ('"', 2)


def test_it_says_how_the_table_was_read(tmp_path):
    comparison = gumcore.compare(
        saved(tmp_path, "NMI;x;U (k=2);Colour\nA;1,5;1;red\nB;2;1;blue\nC;-;-;")
    )
    for words in (
        "2 results",
        "semicolons",
        'lab from "NMI"',
        "Decimal commas",
        "k = 2",
        '"C" are marked',
    ):
        assert words in comparison.how_read
    assert '"Colour"' in comparison.warnings[0]


@pytest.mark.parametrize(
    ("text", "cell", "option", "settled"),
    [
        ("lab;value;u\nA;1,000;1\nB;3;1", "B2", "--decimal", {"decimal": "comma"}),
        ("lab,value,uncertainty\nA,1,2\nB,3,2", "C1", "--k", {"k": 2}),
        ("lab,value,uncertainty\nA,1,1\nB,3,1", "C1", "--k", {"columns": {"u": "uncertainty"}}),
        ("lab,value\nA,1 ± 2 nm\nB,3 nm ± 2 nm", "B1", "--k", {"k": 2}),
        ("LAB,VALUE,U\nA,1,1\nB,3,1", "C1", "--k", {"k": 1}),
        ("lab,value,u,k\nA,1,2,2\nB,3,2,2", "C1", "--column", {"columns": {"U": "u"}}),
        (
            "Wer,Was,Wie\nA,1,1\nB,3,1",
            "A1",
            "--column",
            {"columns": {"lab": "A", "value": "Was", "u": "C"}},
        ),
        ("lab,x,result,u\nA,7,1,1\nB,7,3,1", "C1", "--column", {"columns": {"value": "result"}}),
        (
            "KCRV,lab,x,u\n1,A,1,1\n1,B,3,1\n0,C,9,1",
            "A1",
            "contributes=KCRV",
            {"columns": {"contributes": "KCRV"}},
        ),
        ("lab,value,u (nm)\nA,1,1\nB,3,1", "C2", "--unit", {"unit": "nm"}),
        (",A x,A u,B x,B u\nball,1,1,3,1", "A1", "--rows", {"rows": "measurands"}),
    ],
)
def test_what_is_ambiguous_names_the_cell_and_the_option(tmp_path, text, cell, option, settled):
    message = refused(saved(tmp_path, text))
    assert f"cell {cell}" in message
    assert option in message
    (measurand,) = gumcore.compare(tmp_path / "t.csv", table=settled).measurands
    assert (measurand.reference, measurand.u_reference) == approx((2, 0.5**0.5))


def test_an_ambiguous_date_stops_only_an_analysis_that_needs_it(tmp_path):
    path = saved(tmp_path, "lab,date,x,u\nA,03/04/2001,0,1\nB,03/05/2001,1,1\nC,03/06/2001,2,1")
    assert "--dates" in gumcore.compare(path).warnings[0]
    assert "cell B2" in refused(path, drift="linear")
    drift = (
        gumcore.compare(path, drift="linear", table={"dates": "month-first"}).measurands[0].drift
    )
    assert drift.slope == approx(365.25 / 12)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lab,value,u\nA,1,0\nB,3,1", 't.csv:2, cell C2: "A" has an uncertainty of zero'),
        ("lab,value,u\nA,1,\nB,3,1", 'cell C2: "A" has a value, but no uncertainty'),
        ("lab,value,u\nA,1,-1\nB,3,1", "negative"),
        ("lab,value,u\nA,,1\nB,3,1", "no value"),
        ("lab,value,u\n,1,1\nB,3,1", "no laboratory"),
        ("lab,value,u\nA,1,1\na,3,1", "second result"),
        ("lab,value,u\nA,1 nm,1\nB,3″,1", "the first for its measurand"),
        ("lab,value,u\nA,1 nm,1\nB,3,1", "without a unit"),
        ("lab,value (nm),u,unit\nA,1,1,µm\nB,3,1,µm", "is not that of"),
        ("lab,value,u\nA,1,5,0,2\nB,3,1", "decimal comma"),
        ("lab,value,u,include\nA,1,1,maybe\nB,3,1,yes", "yes or no"),
        ("lab,value,u\n", "no results"),
        ("lab,x / mm,u,u unit\nA,1,8,nm\nB,1,8,nm", "seems to give units"),
        ("lab  value  U  k\nA  1  2  2\nB     10  2", "dash in each empty cell"),
        (
            "Lab,KCRV,1 mm x,1 mm u,2 mm x,2 mm u\nA,yes,1,1,1,1\nB,no,1,1,1,1",
            '"KCRV" is not known',
        ),
        ("Angle,lab,x,u\n5,A,1,1\n6,A,1,1", 'not used: "Angle"'),
        ("\n\n", "empty"),
        ("just some words", "--column"),
    ],
)
def test_refusals(tmp_path, text, words):
    assert words in refused(saved(tmp_path, text))


@pytest.mark.parametrize(
    "names", [("PTB", "PTB"), ("PTB", "PTB (2)"), ("PTB1", "PTB2"), ("PTB (start)", "PTB-II")]
)
def test_a_pilots_repeat_under_its_usual_names(tmp_path, names):
    long = "Lab,x,u\n{},1,1\nNPL,3,1\n{},9,5"
    matrices = "x,1 mm,2 mm\n{0},1,1\nNPL,3,3\n{1},9,9\nu,1 mm,2 mm\n{0},1,1\nNPL,1,1\n{1},5,5"
    pairs = "Block,{},,NPL,,{},\n,x,u,x,u,x,u\n1 mm,1,1,3,1,9,5"
    for layout in (long, matrices, pairs):
        first = gumcore.compare(saved(tmp_path, layout.format(*names)), pilot="PTB").measurands[0]
        assert (first.reference, [lab.u for lab in first.labs]) == (2, [1, 1, 5])


@pytest.mark.parametrize(
    "remark", ["Uncertainties are expanded (k = 2)", "* Excluded from the KCRV"]
)
def test_a_remark_that_would_change_the_result_is_pointed_out(tmp_path, remark):
    (warning,) = gumcore.compare(saved(tmp_path, f"Lab,x,u\nA,1,1\nB*,1,1\n{remark}")).warnings
    assert f'cell A4 says "{remark}"' in warning


def test_what_might_be_a_repeat_or_a_subheading_is_pointed_out(tmp_path):
    path = saved(tmp_path, "Lab,x,u\nPTB,1,1\nNPL,1,1\nNot in the KCRV\nPTB repeat,1,1\n* Footnote")
    passed_over, repeat = gumcore.compare(path).warnings
    assert passed_over.endswith('"Not in the KCRV".')
    assert '--pilot "PTB"' in repeat


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Block,Nominal / mm,Lab,x,u\nA,1,P,1,1\n,1,Q,3,1\nB,9,P,5,1\n,9,Q,7,1", ["A", "B"]),
        (
            "Item,Nominal / mm,Lab,x,u\nsteel,1,P,1,1\n,,Q,3,1\n,9,P,5,1\n,,Q,7,1",
            ["steel 1 mm", "steel 9 mm"],
        ),
        ("Item,Lab,x,u\n1 mm (a),P,1,1\n,Q,3,1\n1 mm (b),P,5,1\n,Q,7,1", ["1 mm (a)", "1 mm (b)"]),
        (
            "Item,Lab,x,u\n30 deg,P,1,1\n30.0°,Q,3,1\n1 300 mm,P,5,1\n1.3 m,Q,7,1",
            ["30 deg", "1300 mm"],
        ),
        ("Loop,Lab,x,u\nA,P,1,1\n,Q,3,1\nB,R,5,1\n,S,7,1", ["A", "B"]),
        ("Loop A\nLab,x,u\nP,1,1\nQ,3,1\nLoop B\nLab,x,u\nR,5,1\nS,7,1", ["A", "B"]),
    ],
)
def test_which_results_belong_together(tmp_path, text, expected):
    measurands = gumcore.compare(saved(tmp_path, text)).measurands
    assert [(m.name or m.loop, m.reference) for m in measurands] == list(
        zip(expected, (2, 6), strict=True)
    )
