"""The rows of a table, each put together from the lines that its cells are wrapped over."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gumcore.tables.carriers.layout.columns import Columns
from gumcore.tables.carriers.layout.headings import heading_levels, joined_text
from gumcore.tables.carriers.layout.lines import HALF_A_LINE, WRAPPED, Line
from gumcore.tables.shapes import is_figure_text, is_unit

_INDENT = 0.2  # in heights of the font
# In pitches, which are the usual distance between two rows of the table.
_NEARER_THAN_ROWS, _GAP = 0.9, 1.7
_UNFINISHED = re.compile(r"(?<=\S)\s?[×·±+/=,(\[]$")  # as "1.2 ×" is
_LIST_AFTER_A_NAME = re.compile(r"[^=]+=.*,(?:\s|$)")  # "U = 24 nm," or "u = 3 nm, from"


@dataclass
class TableRow:
    lines: list[Line]
    texts: dict[int, str]  # by column, from 0
    has_figures: bool = False
    follows_gap: bool = False
    merged: set[int] = field(default_factory=set)  # the columns that repeat the cell above

    def take(self, below: "TableRow") -> None:
        self.lines += below.lines
        self.has_figures |= below.has_figures
        for column, text in below.texts.items():
            self.texts[column] = joined_text(self.texts.get(column, ""), text)


def table_rows(lines: Sequence[Line], columns: Columns) -> list[TableRow]:
    """Gives the levels of the heading, and then the rows."""
    count = _heading_lines(lines, columns)
    heading = [TableRow(*level) for level in heading_levels(lines[:count], columns)]
    body = [_row(line, columns) for line in lines[count:]]
    bands = _bands(body, columns)
    is_ruled = len(bands) > 1 and 2 * len(bands) > sum(row.has_figures for row in body)
    pitch = _pitch(body)
    rows = [row for band in bands for row in _unwrapped(band, is_ruled, pitch)]
    for above, row in pairwise(rows):
        row.follows_gap = row.lines[0].distance_from(above.lines[-1]) > _GAP * pitch
    if columns.is_boxed:
        _repeat_merged_cells(rows, columns)
    return [row for row in heading + rows if row.texts]


def _heading_lines(lines: Sequence[Line], columns: Columns) -> int:
    """Counts the lines before the first figure, but for a subheading or the start of a label."""
    count = next(index for index, line in enumerate(lines) if line.has_figures)
    ruled = [index for index in range(1, count + 1) if columns.is_ruled_above(lines[index])]
    if ruled:
        for start, end in pairwise(ruled):
            if not all(line.has_cells for line in lines[start:end]):  # a subheading
                return start
        return ruled[-1]
    while count > 1 and _begins_label(lines[count - 1], lines[count - 2], columns):
        count -= 1
    return count


def _begins_label(line: Line, above: Line, columns: Columns) -> bool:
    is_lone = not line.has_cells and columns.of(line.phrases[0], line) == 0
    return is_lone and not line.text[0].islower() and line.distance_from(above) > HALF_A_LINE


def _row(line: Line, columns: Columns) -> TableRow:
    texts: dict[int, str] = {}
    for phrase in line.phrases:
        column = columns.of(phrase, line)
        may_be_centred = column > 0 and not columns.is_boxed and not line.has_figures
        if may_be_centred and len(columns.under(phrase)) > 1:
            column = columns.around(phrase)  # as the figure under such a label is
        texts[column] = joined_text(texts.get(column, ""), phrase.text)
    has_figures = any(p.is_figure and columns.of(p, line) > 0 for p in line.phrases)
    return TableRow([line], texts, has_figures)


def _bands(rows: list[TableRow], columns: Columns) -> list[list[TableRow]]:
    """Groups the lines that lie between two horizontal rules."""
    bands: list[list[TableRow]] = []
    for row in rows:
        if not bands or columns.is_ruled_above(row.lines[0]):
            bands.append([])
        bands[-1].append(row)
    return bands


def _pitch(rows: list[TableRow]) -> float:
    """Gives the usual distance between two rows that are not wrapped."""
    distances = [
        below.lines[0].distance_from(above.lines[0])
        for above, below in pairwise(rows)
        if below.has_figures
    ]
    return statistics.median([d for d in distances if d > HALF_A_LINE] or [WRAPPED])


def _unwrapped(band: list[TableRow], is_ruled: bool, pitch: float) -> list[TableRow]:
    """Joins the lines of each row. Where rules part the rows, a band is one row."""
    is_one_row = is_ruled and sum(row.has_figures for row in band) <= 1
    if is_one_row and all("=" in row.lines[0].text and len(row.texts) == 1 for row in band):
        return band  # totals, as equations
    rows = band[:1]
    for row, following in zip(band[1:], [*band[2:], None], strict=False):
        if is_one_row or _goes_with(rows[-1], row, following, pitch):
            rows[-1].take(row)
        else:
            rows.append(row)
    return rows


def _goes_with(above: TableRow, row: TableRow, following: TableRow | None, pitch: float) -> bool:
    """Tells whether a line is more of the row above it."""
    distance = row.lines[0].distance_from(above.lines[-1])
    if distance > WRAPPED:
        return False
    both_have_figures = above.has_figures and row.has_figures
    if distance < HALF_A_LINE:  # cells of one row, centred in its height
        return not (both_have_figures and _has_figure_under_figure(above, row))
    if _goes_on_in_words(above, row, is_tight=distance < _NEARER_THAN_ROWS * pitch):
        return True
    if both_have_figures:
        return _finishes_figures(above, row)
    if _spoils_a_figure(above, row):
        return False
    if following and following.lines[0].distance_from(row.lines[0]) < HALF_A_LINE:
        return not above.has_figures and _reads_on(above, row)  # it begins the next row
    return distance < _NEARER_THAN_ROWS * pitch or _reads_on(above, row)


def _shared_columns(above: TableRow, row: TableRow) -> set[int]:
    return above.texts.keys() & row.texts.keys()


def _goes_on_in_words(above: TableRow, row: TableRow, is_tight: bool) -> bool:
    """Tells whether a line only continues the cells of words in a row of figures.

    Such a piece may look like a figure: "k = 2" under "U = 24 nm,", or "20 °C" under "Mean less".
    """
    figures = {column for column, text in above.texts.items() if _is_whole_figure(text)}
    if len(figures) < 2 or not row.texts.keys() <= above.texts.keys() - figures:
        return False
    if 0 in row.texts and not (is_tight and len(row.texts) > 1):
        return False
    equations = [column for column, text in row.texts.items() if "=" in text]
    return all("," in above.texts[column] for column in equations)  # or else it may be a total


def _is_whole_figure(text: str) -> bool:
    return is_figure_text(text) and not _LIST_AFTER_A_NAME.match(text)


def _finishes_figures(above: TableRow, row: TableRow) -> bool:
    """Tells whether each figure of the line is the rest of one above, as 10⁻⁶ is of "1.2 ×"."""
    if not _shared_columns(above, row):
        return False
    figures = [column for column, text in row.texts.items() if column > 0 and is_figure_text(text)]
    return all(_UNFINISHED.search(above.texts.get(column, "")) for column in figures)


def _has_figure_under_figure(above: TableRow, row: TableRow) -> bool:
    shared = _shared_columns(above, row)
    return any(is_figure_text(above.texts[c]) and is_figure_text(row.texts[c]) for c in shared)


def _spoils_a_figure(above: TableRow, row: TableRow) -> bool:
    """Tells whether joining would put a word after a figure, other than a unit or a remark."""
    shared = _shared_columns(above, row)
    added = [row.texts[c] for c in shared if c > 0 and is_figure_text(above.texts[c])]
    return not all(is_unit(text) or text.startswith("(") for text in added)


def _reads_on(above: TableRow, row: TableRow) -> bool:
    """Tells whether its words go on with those above, as "reference" does after "Drift of the"."""
    column = min(row.texts)
    before, text = above.texts.get(column, ""), row.texts[column]
    if column > 0:
        return not row.has_figures or not above.has_figures
    if not before:
        return False
    if row.has_figures:  # or it is the first row under a subheading, and is indented
        indent = row.lines[0].phrases[0].left - above.lines[0].phrases[0].left
        return text[0].islower() and before[0].isupper() and indent < _INDENT * row.lines[0].size
    return text[0].islower() or text[0] in "([" or before[-1] in "-,("


def _repeat_merged_cells(rows: list[TableRow], columns: Columns) -> None:
    """A rule that stops short of a column leaves one cell there for the rows on both sides."""
    for column in range(len(columns)):
        x = columns.centre(column)
        groups: list[list[TableRow]] = []
        for above, row in zip([None, *rows], rows, strict=False):
            is_closed = any(rule.covers(x) for rule in row.lines[0].rules_above)
            if above is None or is_closed or above.lines[0].page != row.lines[0].page:
                groups.append([])
            groups[-1].append(row)
        for group in groups:
            if any(row.lines[0].rules_above for row in group[1:]):
                _merge(group, column, columns)


def _merge(group: list[TableRow], column: int, columns: Columns) -> None:
    """Gives every row of the group the one text that they have in this column."""
    texts = [row.texts[column] for row in group if column in row.texts]
    is_divided = any(columns.is_ruled_above(row.lines[0]) for row in group[1:])
    if not is_divided or not texts or sum(map(is_figure_text, texts)) > 1:
        return
    for index, row in enumerate(group):
        row.texts[column] = " ".join(texts)
        if index:
            row.merged.add(column)
