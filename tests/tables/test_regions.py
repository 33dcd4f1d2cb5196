import pytest

from gumcore import InputError
from gumcore.tables.shapes import is_caption
from tests.tables.helpers import from_text, regions, shown, texts

HEADING = "Source,Limit,Distribution,u\n"
ROWS = "Scale,0.3,Normal,0.3\nDrift,0.8,Normal,0.4\n"


@pytest.mark.parametrize(
    "rest",
    [
        "\nCombined uncertainty,,,0.5\n",
        "\n\n,,,0.5\n",
        "\nType B,from certificates\nZero,0.1,Normal,0.1\n",
        "(1) A footnote.\n\nZero,0.1,Normal,0.1\n",
        "\nWear,negligible,Rectangular,small\nZero,0.1,Normal,0.1\nTilt,0.1,Normal,0.1\n",
        "\nu_c,k,U\n0.5,2,1.0\n",
        "\n,mm,,mm\nZero,0.1,Normal,0.1\n",
    ],
)
def test_what_follows_a_gap_stays_in_the_table(tmp_path, rest):
    text = HEADING + ROWS + rest
    (region,) = from_text(tmp_path, text)
    assert len(region.rows) == len(text.split("\n")) - text.split("\n").count("")


def test_lines_with_figures_above_the_heading_stay(tmp_path):
    (region,) = from_text(
        tmp_path, "Ring\nInstrument,Caliper\nCombined uncertainty,0.5\n\n" + HEADING + ROWS
    )
    assert (texts(region.above), shown(region)[1]) == (["Ring"], "Combined uncertainty|0.5||")


def test_a_new_heading_begins_a_table_and_text_between_goes_to_both(tmp_path):
    first, second = from_text(tmp_path, f"One\n{HEADING}{ROWS}\nTwo\n{HEADING}{ROWS}The end\n")
    assert [texts(lines) for lines in (first.above, first.below, second.above, second.below)] == [
        ["One"], ["Two"], ["Two"], ["The end"],
    ]  # fmt: skip
    assert second.rows[1][3].place.line == 8


def test_tables_side_by_side(tmp_path):
    left, right = from_text(tmp_path, "Source,u,,Source,u\nA,1,,C,3\nB,2,,D,4\n,,,E,5\n")
    assert (shown(left), shown(right)) == (
        ["Source|u", "A|1", "B|2"],
        ["Source|u", "C|3", "D|4", "E|5"],
    )


@pytest.mark.parametrize(
    "text",
    [
        "Gauge,PTB,,,NPL,\n,x,u,,x,u\nRing,1,2,,3,4\nPlug,1,2,,3,4\n",
        "Source,Limit,,Distribution,u\nScale,1,,Normal,1\nDrift,2,,Triangular,0.8\n",
        "Bron,Grens,,Verdeling,u\nSchaal,1,,normaal,1\nVerloop,2,,driehoek,0.8\n",
    ],
)
def test_an_empty_column_alone_parts_nothing(tmp_path, text):
    assert len(from_text(tmp_path, text)) == 1


@pytest.mark.parametrize("heading", ["Source\tu\n", ""])
def test_a_table_goes_on_over_a_page(tmp_path, heading):
    text = f"Source\tu\nA\t1\nB\t2\n\nPage 1 of 2\n\fReport 7\n{heading}C\t3\nD\t4\n"
    (region,) = from_text(tmp_path, text)
    assert shown(region) == ["Source|u", "A|1", "B|2", "C|3", "D|4"]


def test_but_not_after_its_total(tmp_path):
    text = "Source\tu\nA\t1\nCombined uncertainty\t1\n\nPage 1\nSource\tu\nC\t3\nD\t4\n"
    assert len(from_text(tmp_path, text)) == 2


def test_joining_without_a_page_break_is_announced(tmp_path):
    table = "| Source | u |\n|---|---|\n| {} | 1 |\n| {} | 2 |\n\n"
    (region,) = from_text(tmp_path, table.format("A", "B") + table.format("C", "D"))
    assert "line 6 repeats the heading" in region.warnings[0]
    assert len(from_text(tmp_path, table.format("A", "B") * 2)) == 2


def test_a_row_that_is_commented_out_is_none(tmp_path):
    (region,) = from_text(tmp_path, "# Ring\nlab,value,u\nA,1,2\n# B,1,2\nC,1,2\n")
    assert (texts(region.above), shown(region)) == (["Ring"], ["lab|value|u", "A|1|2", "C|1|2"])


def test_files_with_no_table(tmp_path):
    with pytest.raises(InputError, match="empty"):
        from_text(tmp_path, "\n\n")
    with pytest.raises(InputError, match="no table"):
        from_text(tmp_path, "<html><p>Dear colleague</p></html>")
    with pytest.raises(InputError, match="only a PDF"):
        regions(tmp_path / "table.txt", page=2)


def test_a_row_of_uncertainties_is_no_total_that_ends_a_page(tmp_path):
    page = "Lab\tRing\tPlug\n{}\t1\t2\nCombined uncertainty\t3\t4\n{}\t1\t2\nCombined uncertainty\t3\t4\n"
    (region,) = from_text(tmp_path, page.format("A", "B") + "\nPage 1\n" + page.format("C", "D"))
    assert len(region.rows) == 9


def test_a_form_after_a_budget_and_a_paragraph_is_no_part_of_it(tmp_path):
    text = f"Source\tu\nA\t1\nCombined uncertainty\t1\n{'More words. ' * 20}\nName:\tA. Other\nDate:\t1.2.03\n"
    assert len(from_text(tmp_path, text)[0].rows) == 3


@pytest.mark.parametrize(
    "text", ["Table 3", "Tabelle A.1: Budget", "Cuadro IV", "TABLE A-II. Results"]
)
def test_a_caption_has_a_number(text):
    assert is_caption(text)


@pytest.mark.parametrize("text", ["Table values are in nm", "Table index", "Table axis"])
def test_a_word_after_table_is_no_roman_numeral(text):
    assert not is_caption(text)
