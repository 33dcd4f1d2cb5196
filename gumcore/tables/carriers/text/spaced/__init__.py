"""Text whose cells are parted by single spaces, as a PDF viewer copies a table.

Only the words tell where a cell ends. An empty cell cannot be seen, so a row that lacks one is
refused, unless it has a single figure, as a total has.

Start at `read_spaced`, which finds the lines of each table. `fields` cuts a line into words and
figures, `headings` cuts the line of headings, and `columns` puts each field under its heading.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from gumcore.errors import InputError, Place
from gumcore.tables import shapes
from gumcore.tables.carriers.text.spaced.columns import LABELS, Layout
from gumcore.tables.carriers.text.spaced.fields import fields_of, is_value
from gumcore.tables.carriers.text.spaced.headings import cut_heading, usual_cuts
from gumcore.tables.cells import Grid, Part, Row, prose, text_row
from gumcore.tables.markup import plain
from gumcore.tables.vocabulary import Vocabulary

_MOST_LINES_BETWEEN = 3  # two rows, or a heading and the first row
_LONGEST_LINE, _LONGEST_REMARK = 80, 6  # words
_ENDS_AS_SENTENCE = re.compile(r"\d ?\S*[.:;,]$")  # "… was measured at 20 °C."
_WITH_DECIMALS = re.compile(r"\S?\d+[.,]\d")  # 0.5 or ±0,5
_NOT_OF_A_RULE = re.compile(r"[^-=_\s]")
_HOW_READ = "text separated by spaces"


class _Line(NamedTuple):
    number: int
    text: str
    fields: list[str]

    @property
    def values(self) -> int:
        """The number of fields from the first figure on. The first field is always a label."""
        first = next((i for i, field in enumerate(self.fields) if i and is_value(field)), None)
        return 0 if first is None else len(self.fields) - first

    @property
    def label(self) -> str:
        return " ".join(self.fields[: len(self.fields) - self.values])

    @property
    def is_prose(self) -> bool:
        is_sentence = bool(_ENDS_AS_SENTENCE.search(self.text)) and len(self.fields) > 5
        return is_sentence or shapes.is_caption(self.text)

    @property
    def is_row(self) -> bool:
        """In a sentence, far more words than figures follow the first figure."""
        tail = self.fields[len(self.fields) - self.values :]
        has_decimals = any(map(_WITH_DECIMALS.match, tail))
        words_allowed = _LONGEST_REMARK if has_decimals and self.text[-1] != "." else 1
        return 0 < len(tail) <= 2 * sum(map(is_value, tail)) + words_allowed and not self.is_prose


def read_spaced(text: str, first_line: int, file: str, vocabulary: Vocabulary) -> list[Part]:
    """Gives a grid for each run of lines that end in figures, and the other lines as prose."""
    sources = enumerate(text.split("\n"), first_line)
    lines = [_line(number, source) for number, source in sources if _NOT_OF_A_RULE.search(source)]
    parts: list[Part] = []
    done = 0
    for block in _blocks(lines, vocabulary):
        start = _heading_above(lines, block.start, done, vocabulary)
        if start < block.start:
            grid = _with_heading(lines[start], lines[start + 1 : block.stop], file, vocabulary)
        else:
            grid = _without_heading(lines[start : block.stop], file, vocabulary)
        if grid is None:
            continue
        if start > done and (names := _names_over_groups(lines[start - 1], grid, file)):
            grid, start = replace(grid, rows=[names, *grid.rows]), start - 1
        parts += [prose(line.text, line.number, file) for line in lines[done:start]]
        parts.append(grid)
        done = block.stop
    return parts + [prose(line.text, line.number, file) for line in lines[done:]]


def read_gapped(text: str, file: str) -> Grid | None:
    """Reads a table that is not aligned, but has two spaces or more between all its cells."""
    numbered = enumerate(text.split("\n"), 1)
    rows = {number: re.split(" {2,}", line.strip()) for number, line in numbered if line.strip()}
    if not rows or not all(map(_is_gapped, rows.values())):
        return None
    width = len(rows[min(rows)])
    if len(rows[max(rows)]) > width:  # its labels have no heading
        return None
    for number, cells in rows.items():
        if len(cells) != width:
            raise _misfit(number, width, file)
    return Grid([text_row(cells, number, file) for number, cells in rows.items()], _HOW_READ)


def _is_gapped(cells: list[str]) -> bool:
    """Tells whether the wide gaps gave three cells at least, and left no two figures in one."""
    return len(cells) >= 3 and all(sum(map(is_value, fields_of(cell))) <= 1 for cell in cells)


def _line(number: int, source: str) -> _Line:
    """Cuts a line into fields, unless it is a short title such as "# Budget 2", or a paragraph."""
    text = plain(source).removeprefix("# ")
    spaces = text.count(" ")
    is_title = source.startswith("# ") and spaces < 3
    if is_title or spaces > _LONGEST_LINE:
        return _Line(number, text, [text])
    return _Line(number, text, fields_of(text))


def _known(line: _Line, vocabulary: Vocabulary) -> int:
    """Counts the headings that the vocabulary finds in a line, or gives 0 if they are too few."""
    if line.is_row or len(line.fields) < 2 or line.is_prose:
        return 0
    cells = usual_cuts(line.text, vocabulary)[0]
    known = sum(bool(shapes.roles_of(cell, vocabulary)) for cell in cells)
    return known if 3 * known >= len(line.fields) else 0


def _blocks(lines: list[_Line], vocabulary: Vocabulary) -> Iterator[range]:
    """Yields the positions of each table, from its first row of figures to its last."""
    rows = [
        i for i, line in enumerate(lines) if line.is_row and not shapes.is_page_number(line.text)
    ]
    if not rows:
        return
    start = rows[0]
    for row, following in pairwise(rows):
        if _parts_tables(lines[row + 1 : following], vocabulary):
            yield range(start, row + 1)
            start = following
    yield range(start, rows[-1] + 1)


def _parts_tables(between: list[_Line], vocabulary: Vocabulary) -> bool:
    """Tells whether the lines between two rows are many, or hold a heading or a caption."""
    if len(between) > _MOST_LINES_BETWEEN:
        return True
    return any(_known(line, vocabulary) > 1 or shapes.is_caption(line.text) for line in between)


def _heading_above(lines: list[_Line], start: int, earliest: int, vocabulary: Vocabulary) -> int:
    """Gives the position of the heading, or `start` if the row there has none.

    A subheading may stand between the two, so the line with the most known headings is taken.
    """
    candidates = []
    for index in reversed(range(max(start - _MOST_LINES_BETWEEN, earliest), start)):
        if lines[index].is_prose:
            break
        if len(lines[index].fields) >= max(lines[start].values - 1, 2):
            candidates.append(index)
    return max(candidates, key=lambda index: _known(lines[index], vocabulary), default=start)


def _names_over_groups(line: _Line, grid: Grid, file: str) -> Row:
    """Makes a row of a line such as "PTB NPL", if it stands over headings such as "x u x u"."""
    heading = grid.rows[0]
    starts = [heading[i].column for i in shapes.starts_of_groups([cell.text for cell in heading])]
    if not starts or len(line.fields) < len(starts) or line.is_prose:
        return []
    names = dict(zip(starts, line.fields[-len(starts) :], strict=True))
    corner = " ".join(line.fields[: -len(starts)])
    texts = [names.get(column, "") for column in range(2, starts[-1] + 1)]
    return text_row([corner, *texts], line.number, file)


class _Body(NamedTuple):
    """The lines of a table under its heading."""

    lines: list[_Line]
    sources: list[_Line]  # the rows that are no totals, and so should fill every column
    width: int  # the number of columns that most of those have
    rows_of_that_width: int

    @property
    def fields(self) -> list[list[str]]:
        return [row.fields for row in self.sources]


def _body(lines: list[_Line], roles: set[str], vocabulary: Vocabulary) -> _Body:
    lines = [_with_columns(line, roles) for line in lines if not shapes.is_page_number(line.text)]
    rows = [line for line in lines if line.is_row]
    sources = [row for row in rows if not shapes.names_total(row.label, vocabulary)] or rows
    counts = Counter(row.values + 1 for row in sources)
    width = max(counts, key=lambda width: (counts[width], width), default=0)
    return _Body(lines, sources, width, counts[width])


def _without_heading(lines: list[_Line], file: str, vocabulary: Vocabulary) -> Grid | None:
    """Reads rows alone. Two must be alike, since one could be any sentence with a figure."""
    body = _body(lines, set(), vocabulary)
    if body.rows_of_that_width < 2:
        return None
    headings = ["" for _ in range(body.width)]
    return Grid(_rows(body, headings, file, vocabulary), _HOW_READ, [])


def _with_heading(
    heading: _Line, lines: list[_Line], file: str, vocabulary: Vocabulary
) -> Grid | None:
    """Reads rows under the cut of their heading that fits them, or else guesses one and warns."""
    cuts = usual_cuts(heading.text, vocabulary)
    roles = {role for cell in cuts[0] for role in shapes.roles_of(cell, vocabulary)}
    body = _body(lines, roles, vocabulary)
    fewest_rows = 1 if _known(heading, vocabulary) > 1 else 2
    if body.rows_of_that_width < fewest_rows:
        return None
    headings = _fitting_cut(cuts, body.fields, vocabulary)
    warnings = []
    if not headings:
        # No guess is made if cells are surely empty, or may be, as under a + b L.
        if _sure_headings(cuts[0], vocabulary) > body.width or "proportional" in roles:
            raise _misfit(body.sources[0].number, len(cuts[0]), file)
        headings = cut_heading(heading.text, body.width, vocabulary)
        warnings.append(
            f"Only spaces part the headings in line {heading.number}, which are read as "
            f"{' | '.join(headings)}. If that is wrong, put tabs between the cells."
        )
    rows = [text_row(headings, heading.number, file), *_rows(body, headings, file, vocabulary)]
    return Grid(rows, _HOW_READ, warnings)


def _rows(body: _Body, headings: list[str], file: str, vocabulary: Vocabulary) -> list[Row]:
    layout = Layout(headings, body.fields, vocabulary)
    return [text_row(_cells(line, layout, file), line.number, file) for line in body.lines]


def _sure_headings(cells: list[str], vocabulary: Vocabulary) -> int:
    """Counts the known headings, but for words in lower case that may end the heading before."""
    starts = [cell for cell in cells if cell[0].isupper() or cells[0].islower()]
    return sum(bool(shapes.roles_of(cell, vocabulary)) for cell in starts)


def _with_columns(line: _Line, roles: set[str]) -> _Line:
    """Under a heading for units or for types, the A of "0.5 A" is a cell of its own."""
    if not roles & {"unit", "type"} or len(line.fields) < 2:
        return line
    fields = fields_of(line.text, joins_units="unit" not in roles, has_types="type" in roles)
    return line._replace(fields=fields)


def _fitting_cut(cuts: list[list[str]], rows: list[list[str]], vocabulary: Vocabulary) -> list[str]:
    """Gives the first cut that most rows fit, or else the first that half of them fit."""
    with_corner = [["", *cut] for cut in cuts]  # the labels may have no heading
    if _is_heading_of_figures(cuts[0][0], vocabulary):
        cuts = with_corner + cuts
    else:
        cuts = cuts + with_corner
    shares = [sum(map(Layout(cut, rows, vocabulary).fits, rows)) / len(rows) for cut in cuts]
    needed = 0.51 if max(shares) > 0.5 else 0.5
    fitting = (cut for cut, share in zip(cuts, shares, strict=True) if share >= needed)
    return next(fitting, [])


def _is_heading_of_figures(heading: str, vocabulary: Vocabulary) -> bool:
    """Tells whether it is known and, unlike "Source" or "Lab", stands over no labels."""
    roles = shapes.roles_of(heading, vocabulary)
    roles |= {match.role for match in vocabulary.matches("budget_columns", heading) if match.start}
    return bool(roles) and not roles & {*LABELS, "ignore"}


def _cells(line: _Line, layout: Layout, file: str) -> list[str]:
    if not line.is_row and (line.is_prose or not layout.fits(line.fields)):
        return [line.text]
    if cells := layout.cells(line.fields):
        return cells
    raise _misfit(line.number, layout.width, file)


def _misfit(line: int, width: int, file: str) -> InputError:
    return InputError(
        f"the cells of this line do not fit the {width} columns of the table.",
        "Put a dash in each empty cell, or save with tabs or semicolons.",
        Place(file, line),
    )
