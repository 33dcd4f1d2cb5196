"""Text whose cells are parted by single spaces, as a PDF viewer copies a table.

Only the words tell where a cell ends. An empty cell cannot be seen, so a row that lacks one is
refused, unless it has a single figure, as a total has.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gumcore.errors import InputError, Place
from gumcore.tables import shapes
from gumcore.tables.carriers.text.spaced.columns import LABELS, Layout
from gumcore.tables.carriers.text.spaced.fields import cut_heading, fields_of, is_value, usual_cuts
from gumcore.tables.cells import Grid, Part, Row, prose, text_row
from gumcore.tables.markup import plain
from gumcore.tables.vocabulary import Vocabulary

_MOST_LINES_BETWEEN = 3
_LONGEST_LINE, _LONGEST_REMARK = 80, 6  # words


class _Line(NamedTuple):
    number: int
    text: str
    fields: list[str]

    @property
    def values(self) -> int:
        """How many fields there are from the first figure on. The first field is a label."""
        first = next((i for i, field in enumerate(self.fields) if i and is_value(field)), None)
        return 0 if first is None else len(self.fields) - first

    @property
    def label(self) -> str:
        return " ".join(self.fields[: len(self.fields) - self.values])

    @property
    def is_prose(self) -> bool:
        is_sentence = bool(re.search(r"\d ?\S*[.:;,]$", self.text)) and len(self.fields) > 5
        return is_sentence or shapes.is_caption(self.text)

    @property
    def is_row(self) -> bool:
        """In a sentence, far more words than figures follow the first figure."""
        tail = self.fields[len(self.fields) - self.values :]
        has_decimals = any(re.match(r"\S?\d+[.,]\d", field) for field in tail)
        words_allowed = _LONGEST_REMARK if has_decimals and self.text[-1] != "." else 1
        return 0 < len(tail) <= 2 * sum(map(is_value, tail)) + words_allowed and not self.is_prose


def read_spaced(text: str, first_line: int, file: str, vocabulary: Vocabulary) -> list[Part]:
    sources = [(n, line) for n, line in enumerate(text.split("\n"), first_line) if line.strip()]
    lines = [_line(number, source) for number, source in sources if re.search(r"[^-=_\s]", source)]
    parts: list[Part] = []
    done = 0
    for block in _blocks(lines, vocabulary):
        start = _heading_above(lines, block.start, done, vocabulary)
        heading = lines[start] if start < block.start else None
        grid = _table(heading, lines[start + bool(heading) : block.stop], file, vocabulary)
        if grid is None:
            continue
        if start > done and (names := _names_over_groups(lines[start - 1], grid, file)):
            grid, start = replace(grid, rows=[names, *grid.rows]), start - 1
        parts += [prose(line.text, line.number, file) for line in lines[done:start]]
        parts.append(grid)
        done = block.stop
    return parts + [prose(line.text, line.number, file) for line in lines[done:]]


def read_gapped(text: str, file: str) -> Grid | None:
    """A table that is not aligned, but has two spaces or more between all its cells."""
    numbered = enumerate(text.split("\n"), 1)
    lines = [(n, re.split(r" {2,}", line.strip())) for n, line in numbered if line.strip()]
    cells = (cell for _, row in lines for cell in row)
    if any(len(row) < 3 for _, row in lines) or not lines:
        return None
    if any(sum(map(is_value, fields_of(cell))) > 1 for cell in cells):
        return None
    width = len(lines[0][1])
    if len(lines[-1][1]) > width:  # its labels have no heading
        return None
    for number, row in lines:
        if len(row) != width:
            raise _misfit(_Line(number, "", row), width, file)
    return Grid([text_row(row, number, file) for number, row in lines], "text separated by spaces")


def _line(number: int, source: str) -> _Line:
    text = plain(source).removeprefix("# ")
    is_comment = (source.startswith("# ") and text.count(" ") < 3) or text.count(
        " "
    ) > _LONGEST_LINE
    return _Line(number, text, [text] if is_comment else fields_of(text))


def _known(line: _Line, vocabulary: Vocabulary) -> int:
    """The number of headings that the vocabulary finds in it, if they make up most of it."""
    if line.is_row or len(line.fields) < 2 or line.is_prose:
        return 0
    cells = usual_cuts(line.text, vocabulary)[0]
    known = sum(bool(shapes.roles_of(cell, vocabulary)) for cell in cells)
    return known if 3 * known >= len(line.fields) else 0


def _blocks(lines: list[_Line], vocabulary: Vocabulary) -> Iterator[range]:
    rows = [
        i for i, line in enumerate(lines) if line.is_row and not shapes.is_page_number(line.text)
    ]
    start = 0
    for order, index in enumerate(rows):
        following = rows[order + 1] if order + 1 < len(rows) else None
        between = lines[index + 1 : following]
        is_parted = len(between) > _MOST_LINES_BETWEEN or any(
            _known(line, vocabulary) > 1 or shapes.is_caption(line.text) for line in between
        )
        if following is None or is_parted:
            yield range(rows[start], index + 1)
            start = order + 1


def _heading_above(lines: list[_Line], start: int, earliest: int, words: Vocabulary) -> int:
    """Where the table begins. A subheading may stand between the heading and the rows."""
    candidates = []
    for index in range(start - 1, max(start - 3, earliest) - 1, -1):
        if lines[index].is_prose:
            break
        if len(lines[index].fields) >= max(lines[start].values - 1, 2):
            candidates.append(index)
    return max(candidates, key=lambda index: _known(lines[index], words), default=start)


def _names_over_groups(line: _Line, grid: Grid, file: str) -> Row:
    """Such as the laboratories, if x and u repeat in the heading under the line."""
    heading = grid.rows[0]
    starts = [heading[i].column for i in shapes.starts_of_groups([cell.text for cell in heading])]
    if not starts or len(line.fields) < len(starts) or line.is_prose:
        return []
    texts = dict(zip(starts, line.fields[-len(starts) :], strict=True))
    corner = " ".join(line.fields[: -len(starts)])
    return text_row(
        [corner, *(texts.get(c, "") for c in range(2, starts[-1] + 1))], line.number, file
    )


def _table(
    heading: _Line | None, lines: list[_Line], file: str, vocabulary: Vocabulary
) -> Grid | None:
    cuts = usual_cuts(heading.text, vocabulary) if heading else []
    roles = {role for cut in cuts[:1] for cell in cut for role in shapes.roles_of(cell, vocabulary)}
    lines = [_with_columns(line, roles) for line in lines if not shapes.is_page_number(line.text)]
    rows = [line for line in lines if line.is_row]
    sources = [row for row in rows if not shapes.names_total(row.label, vocabulary)] or rows
    counts = Counter(row.values for row in sources)
    values, count = max(counts.items(), key=lambda item: (item[1], item[0]), default=(0, 0))
    if count < (1 if heading and _known(heading, vocabulary) > 1 else 2):
        return None
    fields = [row.fields for row in sources]
    headings, warnings = _fitting_cut(cuts, fields, vocabulary), []
    if heading and not headings:
        if _sure_headings(cuts[0], vocabulary) > values + 1 or "proportional" in roles:
            raise _misfit(sources[0], len(cuts[0]), file)
        headings = cut_heading(heading.text, values + 1, vocabulary)
        warnings.append(
            f"Only spaces part the headings in line {heading.number}, which are read as "
            f"{' | '.join(headings)}. If that is wrong, put tabs between the cells."
        )
    layout = Layout(headings or [""] * (values + 1), fields, vocabulary)
    grid = [text_row(headings, heading.number, file)] if heading else []
    grid += [text_row(_cells(line, layout, file), line.number, file) for line in lines]
    return Grid(grid, "text separated by spaces", warnings)


def _sure_headings(cells: list[str], vocabulary: Vocabulary) -> int:
    """A word in lower case may be the rest of the heading before it, if that has a capital."""
    starts = [cell for cell in cells if cell[0].isupper() or cells[0].islower()]
    return sum(bool(shapes.roles_of(cell, vocabulary)) for cell in starts)


def _with_columns(line: _Line, roles: set[str]) -> _Line:
    """Under a heading for units or for types, the A of "0.5 A" is a cell of its own."""
    if not roles & {"unit", "type"} or len(line.fields) < 2:
        return line
    return line._replace(fields=fields_of(line.text, "unit" not in roles, "type" in roles))


def _fitting_cut(cuts: list[list[str]], rows: list[list[str]], words: Vocabulary) -> list[str]:
    """The first that most rows fit. The labels may have no heading."""
    first = cuts[0][0] if cuts else ""
    roles = shapes.roles_of(first, words)
    roles |= {match.role for match in words.matches("budget_columns", first) if match.start}
    with_corner = [["", *cut] for cut in cuts]
    cuts = with_corner + cuts if roles and not roles & {*LABELS, "ignore"} else cuts + with_corner
    shares = [sum(map(Layout(cut, rows, words).fits, rows)) / len(rows) for cut in cuts]
    needed = 0.51 if max(shares, default=0) > 0.5 else 0.5
    fitting = (cut for cut, share in zip(cuts, shares, strict=True) if share >= needed)
    return next(fitting, [])


def _cells(line: _Line, layout: Layout, file: str) -> list[str]:
    if not line.is_row and (line.is_prose or not layout.fits(line.fields)):
        return [line.text]
    if cells := layout.cells(line.fields):
        return cells
    raise _misfit(line, layout.width, file)


def _misfit(line: _Line, width: int, file: str) -> InputError:
    return InputError(
        f"the cells of this line do not fit the {width} columns of the table.",
        "Put a dash in each empty cell, or save with tabs or semicolons.",
        Place(file, line.number),
    )
