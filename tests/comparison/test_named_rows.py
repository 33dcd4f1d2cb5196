"""Rows that the user calls a result, a heading, or one to ignore."""

import pytest

import gumcore
from gumcore.errors import InputError
from tests.helpers import call_command

TABLE = "Lab,Value,u\nA,10,3\nB,35,4\nC,90,5\n"


def compared(tmp_path, table, **roles):
    (tmp_path / "r.csv").write_text(table)
    return gumcore.compare(tmp_path / "r.csv", table={"row_roles": roles})


def labs(comparison):
    return [result.lab for result in comparison.measurands[0].labs]


@pytest.mark.parametrize("name", ["C", 4, "cell B4"])
def test_an_ignored_row_is_left_out_and_told_of(tmp_path, name):
    comparison = compared(tmp_path, TABLE, ignore=name)
    assert labs(comparison) == ["A", "B"]
    assert 'Ignored, as asked: "C" in row 4.' in comparison.how_read


def test_a_row_that_reads_like_a_summary_can_be_a_result(tmp_path):
    table = TABLE.replace("C,", "Reference,")
    assert labs(compared(tmp_path, table)) == ["A", "B"]
    assert labs(compared(tmp_path, table, result=4)) == ["A", "B", "Reference"]


def test_a_table_begins_at_its_heading(tmp_path):
    (tmp_path / "r.csv").write_text("Proef,Dag,Uur\nX,3,12\nWie,2019,Hoe\nA,10,3\nB,35,4\n")
    roles = {"columns": {"lab": "A", "value": "B", "u": "C"}, "row_roles": {"heading": 3}}
    comparison = gumcore.compare(tmp_path / "r.csv", table=roles)
    assert labs(comparison) == ["A", "B"]
    assert 'These rows above the heading are not read: "Proef" and "X".' in comparison.warnings


def test_no_result_passes_to_another_measurand_when_a_row_is_ignored(tmp_path):
    table = "Measurand,Lab,Value,u\n1 mm,A,1,1\n,B,2,1\n5 mm,A,3,1\n,C,4,1\n"
    with pytest.raises(InputError, match='cell A5: this blank cell stands for "5 mm"'):
        compared(tmp_path, table, ignore=4)


@pytest.mark.parametrize(
    ("roles", "words"), [({"ignore": "D"}, 'no row "D"'), ({"total": 2}, "not a role")]
)
def test_a_slip_is_refused(tmp_path, roles, words):
    with pytest.raises(InputError, match=words):
        compared(tmp_path, TABLE, **roles)


def test_the_command_to_paste_keeps_the_roles_of_rows(tmp_path):
    (tmp_path / "r.csv").write_text(TABLE.replace(",u", ",Uncertainty"))
    run = call_command("compare", "r.csv", "--row", "ignore=C", cwd=tmp_path)
    assert "--row ignore=C --k" in run.stderr
