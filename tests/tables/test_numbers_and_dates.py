import datetime

import pytest

from gumcore import InputError
from gumcore.tables.cells import Cell
from gumcore.tables.dates import DateReader
from gumcore.tables.headings import parse_heading
from gumcore.tables.numbers import NumberReader, is_blank


def cells(*texts):
    return [Cell(text, row, 2, "t.csv") for row, text in enumerate(texts, 1)]


def number(*texts, mark=None):
    """The first, in a table with the others."""
    return NumberReader(cells(*texts), mark).read(cells(*texts)[0])


@pytest.mark.parametrize(
    ("texts", "digits"),
    [
        (["0.070"], "0.070"),
        (["−0,070"], "-0.070"),
        (["- 0.29"], "-0.29"),
        (["+.5"], "0.5"),
        (["1,5E-3"], "0.0015"),
        (["5,4 × 10⁻⁸"], "5.4E-8"),
        (["1.234"], "1.234"),
        (["1,234", "0,5"], "1.234"),
        (["1,234", "5,000.5"], "1234"),
        (["1.234,5"], "1234.5"),
        (["1,234,567"], "1234567"),
        (["1 234,500"], "1234.500"),
        (["1'234.5"], "1234.5"),
        (["30°00'01,2\""], "108001.2"),
        (["50.000 623"], "50.000623"),
        *(
            ([f"0.60{mark}"], "0.60")
            for mark in (" (1)", "*", "†", "¹", " a)", " [2]", "⁽¹⁾", " nm*")
        ),
    ],
)
def test_a_number_keeps_its_printed_digits(texts, digits):
    assert str(number(*texts).digits) == digits


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["1,234"], "--decimal"),
        (["1,234", "0.5"], "--decimal"),
        (["1.234", "0,5"], "--decimal"),
        (["0.60(11)"], "a column of its own"),
        (["0.60 ± 0.11"], "a column of its own"),
        (["<0.1"], "not a number"),
        (["1.2.3"], "not a number"),
        (["12 34"], "not a number"),
        (["1O"], "not a known unit"),
        (["1e999"], "outside"),
        (["#DIV/0!"], "an error"),
    ],
)
def test_what_is_not_one_number_is_refused_by_its_cell(texts, words):
    with pytest.raises(InputError, match=f"(?s)t.csv:1, cell B1.*{words}"):
        number(*texts)


def test_the_option_settles_the_mark():
    assert [float(number("1,234", mark=mark)) for mark in ("comma", "point")] == [1.234, 1234]


def test_no_result():
    assert all(
        map(is_blank, cells("", "-", "---", "—", "n/a", "N.A.", "NA", "- (1)", "not measured"))
    )
    assert not any(map(is_blank, cells("0", "-1", "nm", "?")))


@pytest.mark.parametrize(
    "texts",
    [
        *(
            [text]
            for text in (
                "2001-04-03",
                "2001/4/3",
                "20010403",
                "03.04.2001",
                "3 April 2001",
                "April 3rd, 2001",
            )
        ),
        *(
            [text]
            for text in (
                "03-Apr-01",
                "2001-04-03T10:30:00Z",
                "3 avril 2001",
                "36984",
                "Tuesday, 3 Apr 2001",
            )
        ),
        ["03/04/2001", "22/01/2015"],
        ["4/3/01", "1/22/15"],
    ],
)
def test_dates(texts):
    assert DateReader(cells(*texts), None).read(cells(*texts)[0]) == datetime.date(2001, 4, 3)


@pytest.mark.parametrize("text", ["1998-07", "07/1998", "July 1998", "Jul-98", "juillet 1998"])
def test_months(text):
    assert DateReader([], None).read(cells(text)[0]) == datetime.date(1998, 7, 1)


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["03/04/2001"], "--dates"),
        (["21-03-04"], "year-first"),
        (["03/04/2001", "22/01/2015", "01/22/2015"], "--dates"),
        *(
            ([text], "not a date")
            for text in ("April/May 2000", "2001-02-30", "1998", "1998.5", "7-Jul")
        ),
    ],
)
def test_unclear_dates(texts, words):
    with pytest.raises(InputError, match=words):
        DateReader(cells(*texts), None).read(cells(*texts)[0])


@pytest.mark.parametrize(
    ("text", "label", "unit", "k"),
    [
        ("Deviation (″)", "Deviation", "″", None),
        ("u / µm", "u", "µm", None),
        ("u(x) [nm]", "u", "nm", None),
        ("U(d)", "U", "", None),
        ("value_nm", "value", "nm", None),
        ("Result in nm", "Result", "nm", None),
        ("U (k=2) / nm", "U", "nm", 2),
        ("U (nm, k = 2,13)", "U", "nm", 2.13),
        ("U95", "U", "", 2),
        ("Uncertainty (1σ)", "Uncertainty", "", 1),
        ("α (µm/(m K))", "α", "µm/(m K)", None),
    ],
)
def test_headings(text, label, unit, k):
    heading = parse_heading(text)
    assert (heading.label, heading.unit.symbol, heading.k) == (label, unit, k)
