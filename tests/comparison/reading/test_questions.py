"""Replicates, repeats, and the one message that asks for all that a table leaves open."""

import json
import shlex

import pytest
from pytest import approx

import gumcore
from tests.comparison.helpers import analysed, refused, results
from tests.comparison.reading.test_layouts import saved
from tests.helpers import call_command


def figures(measurand):
    return [figure for lab in measurand.labs for figure in (lab.value, lab.u)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("lab,run,x,u\nA,1,1,0.5\nA,2,3,0.5\nB,1,4,2\nB,2,8,2", [2, 0.5, 6, 2]),
        ("lab,x,u\nA,1,0.5\n,3,\nB,4,2\n,8,", [2, 0.5, 6, 2]),
        ("lab,x\nA,1\nB,4\nA,3\nB,8", [2, 1, 6, 2]),
        ("lab,run,x\nA,1,1\nA,2,3\nA,mean,2\nB,1,4\nB,2,8", [2, 1, 6, 2]),
        ("Lab,Run 1,Run 2\nA,1,3\nB,4,8", [2, 1, 6, 2]),
        ("Lab,x1,x2,u\nA,1,3,0.5\nB,4,8,2", [2, 0.5, 6, 2]),
    ],
)
def test_replicates(tmp_path, text, expected):
    path = saved(tmp_path, text)
    assert "--replicates mean" in refused(path)
    assert figures(analysed(path, replicates="mean")) == approx(expected)


def test_replicates_that_state_different_uncertainties():
    comparison = gumcore.compare(results([1, 3, 2], [1, 2, 1], lab=list("AAB")), replicates="mean")
    assert figures(comparison.measurands[0]) == approx([2, 1.5, 2, 1])
    assert "different uncertainties" in comparison.warnings[0]


@pytest.mark.parametrize("labs", [("LNE 1", "NPL", "LNE 2"), ("LNE (start)", "NPL", "LNE (end)")])
def test_a_pilots_numbered_results_count_once(labs):
    comparison = gumcore.compare(results([1, 3, 2.5], [1, 1, 1], lab=labs))
    assert comparison.measurands[0].reference == approx(2)
    assert '--pilot "LNE"' in comparison.warnings[0]
    assert not gumcore.compare(results([1, 3, 2.5], [1, 1, 1], lab=labs), pilot="LNE").warnings


def test_the_first_by_number_contributes():
    assert analysed(results([9, 3, 1], [1, 1, 1], lab=["LNE 2", "NPL", "LNE 1"])).reference == 2


@pytest.mark.parametrize(
    "labs", [("Lab 1", "Lab 2", "PTB"), ("P1", "P2", "PTB"), ("AB1", "AB2", "AB3")]
)
def test_codes_are_no_repeats(labs):
    comparison = gumcore.compare(results([1, 2, 3], [1, 1, 1], lab=labs))
    assert (comparison.measurands[0].reference, comparison.warnings) == (approx(2), ())


def test_values_without_uncertainties(tmp_path):
    path = saved(tmp_path, "Lab,Lead,Zinc\nA,1,30\nB,2,31\nC,3,32")
    assert refused(path).endswith("--reference algorithm-a")
    measurands = gumcore.compare(path, reference="algorithm-a").measurands
    assert {m.name: m.reference for m in measurands} == approx({"Lead": 2, "Zinc": 31})


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            "In;Wer da;Was;Uncertainty / nm\n1;P;1,000;1\n1;P;1,000;1\n1;Q;3;1\n1;Q;3;1\n0;R;9;1",
            [
                *("--column", "lab=Wer da", "--column", "value=Was", "--column", "contributes=In"),
                *("--decimal", "comma", "--unit", "nm", "--k", "1", "--replicates", "mean"),
            ],
        ),
        (
            ",P,Q,P\nball,1,3,8\nUncertainty,1,1,1\nring,1,3,8\nUncertainty,1,1,1\n"
            "plug,1,3,8\nUncertainty,1,1,1\n",
            ["--rows", "measurands", "--k", "1", "--pilot", "P"],
        ),
        ("Angle,lab,x,u\n5,P,1,1\n5,Q,3,1\n6,P,7,1\n6,Q,7,1", ["--column", "measurand=Angle"]),
    ],
)
def test_one_message_gives_a_command_that_works(tmp_path, text, options):
    saved(tmp_path, text, name="my results.csv")
    run = call_command("compare", "my results.csv", "--exclude", "en", cwd=tmp_path)
    command = shlex.split(run.stderr.splitlines()[-1])
    assert command == ["gumcore", "compare", "my results.csv", "--exclude", "en", *options]
    run = call_command(*command[1:], "--json", cwd=tmp_path)
    assert json.loads(run.stdout)["measurands"][0]["reference"] == approx(2)


def test_a_fault_that_no_option_mends_is_told_too(tmp_path):
    message = refused(saved(tmp_path, "lab,x,Uncertainty\nA,1,1\nB,3,-1"))
    assert ("--k 1" in message, "is negative" in message) == (True, True)
