"""A comparison file that holds its table itself, as rows of cells."""

import pytest

import gumcore
from gumcore.errors import InputError

LONG = """
  - [Deviations from 100 mm]
  - []
  - [Lab, Value / µm, U / nm (k = 2)]
  - [A, "0,010", 6]
  - [B, "0,035", 8]
"""
MATRICES = """
  - [Values / nm]
  - [Lab, 1 mm, 100 mm]
  - [A, 10, 1]
  - [B, 35, 2]
  - []
  - [Standard uncertainties / nm]
  - [Lab, 1 mm, 100 mm]
  - [A, 3, 1]
  - [B, 4, 1]
"""


def compared(tmp_path, rows, more=""):
    path = tmp_path / "c.yaml"
    path.write_text(f"gumcore: 1\nresults:{rows}{more}", encoding="utf-8")
    return gumcore.compare(path)


@pytest.mark.parametrize(("rows", "nanometres"), [(LONG, 1000), (MATRICES, 1)])
def test_rows_of_cells_are_read_like_a_sheet(tmp_path, rows, nanometres):
    first = compared(tmp_path, rows).measurands[0]
    # (10/9 + 35/16) / (1/9 + 1/16) = 19, and (1/9 + 1/16)^-½ = 2.4
    assert first.reference * nanometres == pytest.approx(19)
    assert first.u_reference * nanometres == pytest.approx(2.4)


def test_an_error_names_the_line_and_the_cell(tmp_path):
    with pytest.raises(InputError, match=r"c\.yaml:7, cell C5"):
        compared(tmp_path, LONG.replace("8]", "eight]"))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (" [[], ['']]", "all empty"),
        (" [[lab, value], {lab: A}]", "neither a file nor a list"),
        (" [[lab, [value]]]", "neither a file nor a list"),
        (LONG.replace('"0,010"', "0,010"), "decimal"),
    ],
)
def test_what_is_no_table_is_refused(tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        compared(tmp_path, rows)
