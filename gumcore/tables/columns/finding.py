"""The heading of a column, below whatever a logger has written first, and the unit that it has."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from gumcore.errors import InputError, Place, listed, quoted, suggestion
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Cell
from gumcore.tables.columns.sheets import NO_SEPARATOR, Line, Sheet, Source
from gumcore.tables.headings import (
    UNIT_HEADING,
    names_unit,
    parse_heading,
    parse_title,
    unit_in,
    with_small_unit,
)
from gumcore.tables.markup import plain
from gumcore.tables.numbers import is_blank, starts_with_number

_RULE = re.compile(r"[-=:+_ ]{6,}")  # a row of dashes under the headings
# A line of a preamble such as "# Unit: µm", with spaces for its separators.
_UNIT_LINE = re.compile(rf"[#\s]*{UNIT_HEADING.pattern}[\s:=]+(\S+)\s*", re.I)
_UNCERTAINTY = re.compile(r"[uU](?![^\W\d_])")  # u, U95 or u(x), whose case says which it is
_TITLE_ROWS = 40  # above a heading, in which a unit is sought
_ROWS_LOOKED_AT = 4  # below a heading, to tell it from the same word in a preamble


@dataclass(frozen=True)
class Top:
    """Where a column begins."""

    sheet: Sheet
    index: int  # of the line of headings, within the sheet's head
    position: int  # of the column, from 0
    rival: Cell | None = None  # the same heading elsewhere, with fewer numbers below it
    is_other_case: bool = False  # than that of the name that was asked for

    @property
    def line(self) -> Line:
        return self.sheet.head[self.index]

    @property
    def heading(self) -> Cell:
        return self.sheet.cell(self.line, self.position)

    @cached_property
    def below(self) -> list[Line]:
        """The lines of the head that follow the headings and are not empty."""
        texts = ((line, "".join(line[1]).strip()) for line in self.sheet.head[self.index + 1 :])
        return [line for line, text in texts if text and not _RULE.fullmatch(text)]

    @property
    def row_of_units(self) -> Line | None:
        """The first line below, if it has no number, and a unit that stands above one.

        That is the same for every column. A label such as "A" beside a missing reading is no unit.
        """
        if len(self.below) < 2:
            return None
        line, next_line = self.below[:2]
        cells = self.sheet.cells(line)
        if any(map(_is_figure, cells)):
            return None
        if _says_no_units(line):
            return line
        units = [cell for cell in cells if names_unit(cell.text) and not is_blank(cell)]
        beneath = (self.sheet.cell(next_line, cell.column - 1) for cell in units)
        return line if any(map(starts_with_number, beneath)) else None

    @property
    def first_lines(self) -> list[Line]:
        return self.below[1:] if self.row_of_units else self.below

    @property
    def evidence(self) -> int:
        """How many of the first cells below are numbers."""
        cells = [
            self.sheet.cell(line, self.position) for line in self.first_lines[:_ROWS_LOOKED_AT]
        ]
        return sum(map(starts_with_number, cells))

    @property
    def begins_with_number(self) -> bool:
        cells = [self.sheet.cell(line, self.position) for line in self.first_lines[:1]]
        return any(map(starts_with_number, cells))

    def stated_units(self) -> Iterator[tuple[Unit, Cell]]:
        """The unit of the heading and that of a row of units, each with its cell."""
        stated = [(parse_heading(with_small_unit(self.heading.text)).unit, self.heading)]
        if line := self.row_of_units:
            cell = self.sheet.cell(line, self.position)
            if cell.text.strip("-–()[] ") and not names_unit(cell.text):
                raise cell.error(f"{quoted(cell.text)} is not a known unit.", "Write its symbol.")
            stated.append((unit_in(cell.text) or NO_UNIT, cell))
        yield from ((unit, cell) for unit, cell in stated if unit.symbol)

    def units_nearby(self) -> list[tuple[Unit, Cell]]:
        """Those of a title, a preamble or a column of units, which may be meant for others."""
        stated = [*self._units_above(), *self._units_in_columns()]
        return [(unit, cell) for unit, cell in stated if unit.symbol]

    def _units_above(self) -> Iterator[tuple[Unit, Cell]]:
        above = self.sheet.head[: self.index]
        for line in above:
            if match := _UNIT_LINE.fullmatch(" ".join(line[1])):
                yield unit_in(match[1]) or NO_UNIT, self.sheet.cell(line, 0)
        for line in above[-_TITLE_ROWS:]:
            for cell in self.sheet.cells(line):
                yield parse_title(cell.text).unit, cell

    def _units_in_columns(self) -> Iterator[tuple[Unit, Cell]]:
        for heading in self.sheet.cells(self.line):
            if UNIT_HEADING.fullmatch(heading.text):
                cells = (self.sheet.cell(line, heading.column - 1) for line in self.first_lines)
                yield from ((unit_in(cell.text) or NO_UNIT, cell) for cell in cells)

    def position_of(self, name: str) -> int:
        """That of another column of the same table."""
        positions = _positions(self.line, name) or _positions_in_any_case(self.line, name)
        if len(positions) != 1:
            headings = [cell.text for cell in self.sheet.cells(self.line)]
            raise self.heading.error(
                f"this row has the heading {quoted(name)} {len(positions)} times, and not once.",
                f"Its headings are {listed(headings)}.",
            )
        return positions[0]


def _says_no_units(line: Line) -> bool:
    """A row of dashes. Under a lone heading, a dash is rather a missing reading."""
    return len(line[1]) > 1 and all(text.strip() in ("", "-", "–") for text in line[1])


def _is_figure(cell: Cell) -> bool:
    return starts_with_number(cell) and not cell.text.startswith("1/")  # as 1/K is a unit


def find_heading(source: Source, name: str, sheet_name: str) -> Top:
    if source.texts and sheet_name:
        raise InputError(f"{quoted(source.file)} has no sheets.", 'Remove "sheet".')
    tops = _tops_in(source, sheet_name, lambda line: _positions(line, name))
    if not any(top.evidence for top in tops):
        others = _tops_in(source, sheet_name, lambda line: _positions_in_any_case(line, name))
        tops = [replace(top, is_other_case=True) for top in others if top.evidence] or tops
    if not tops:
        raise _no_such_column(source, name, [*source.texts[:1], *source.grids(sheet_name)])
    return _best(tops)


def _tops_in(source: Source, sheet_name: str, positions: Callable[[Line], list[int]]) -> list[Top]:
    """By the first way to read the file that puts numbers below the heading."""
    without_numbers: list[Top] = []
    for sheet in source.texts:
        tops = list(filter(_is_split_rightly, _tops([sheet], positions)))
        if any(top.evidence for top in tops):
            return tops
        without_numbers += tops
    return _tops(source.grids(sheet_name), positions) or without_numbers[:1]


def _tops(sheets: Sequence[Sheet], positions: Callable[[Line], list[int]]) -> list[Top]:
    return [
        Top(sheet, index, position)
        for sheet in sheets
        for index, line in enumerate(sheet.head)
        for position in positions(line)
    ]


def _positions(line: Line, name: str) -> list[int]:
    """Where the line has this very heading, or else has it with a unit."""
    wanted = plain(name)
    headings = {
        position: plain(text).lstrip("# ")
        for position, text in enumerate(line[1])
        if wanted[:1] in text or not text.isascii()  # which spares most cells the work
    }
    exact = [position for position, text in headings.items() if text == wanted]
    return exact or [p for p, text in headings.items() if parse_heading(text).label == wanted]


def _positions_in_any_case(line: Line, name: str) -> list[int]:
    if _UNCERTAINTY.match(name):
        return []
    wanted = plain(name).casefold()
    headings = [with_small_unit(plain(text).lstrip("# ")) for text in line[1]]
    return [
        position
        for position, text in enumerate(headings)
        if wanted in text.casefold()  # which spares most cells the work
        and wanted in (text.casefold(), parse_heading(text).label.casefold())
    ]


def _is_split_rightly(top: Top) -> bool:
    """Under the one heading "d" or "d, mm", the comma of 1,5 is a decimal mark."""
    fields = top.line[1]
    if top.sheet.separator == NO_SEPARATOR:
        return True
    if top.sheet.separator == "," and len(fields) == 2 and fields[1].startswith(" "):
        rows = [line[1] for line in top.first_lines[:_ROWS_LOOKED_AT]]
        is_spaced_alike = any(len(row) > 1 and row[1].startswith(" ") for row in rows)
        return is_spaced_alike or not names_unit(fields[1])
    return len(fields) > 1


def _best(tops: list[Top]) -> Top:
    best, *others = sorted(tops, key=lambda top: -top.evidence)
    if not others or not others[0].evidence:
        return best
    rival = others[0]
    is_in_preamble = rival.sheet is best.sheet and rival.index < best.index
    if is_in_preamble and rival.evidence < best.evidence:
        return replace(best, rival=rival.heading)
    fix = "Give each column a heading of its own."
    if rival.sheet.name != best.sheet.name:
        fix = f'Add "sheet: {best.sheet.name}" or "sheet: {rival.sheet.name}".'
    elif rival.heading.text != best.heading.text:
        fix = f"Name it in full: {listed([best.heading.text, rival.heading.text], 'or')}."
    raise rival.heading.error(
        f"{quoted(rival.heading.text)} heads this column, and that of {best.heading.place}.", fix
    )


def _no_such_column(source: Source, name: str, sheets: Sequence[Sheet]) -> InputError:
    headings = list(dict.fromkeys(text for sheet in sheets for text in _likely_headings(sheet)))
    fix = "Put a heading above the numbers."
    if headings:
        labels = [parse_heading(text).label for text in headings]
        fix = suggestion(name, [*headings, *labels]) + f"Its headings are {listed(headings)}."
    if any(sheet.name and sheet.warnings for sheet in sheets):
        fix += ' A very large sheet is read only if "sheet" names it.'
    return InputError(f"there is no column {quoted(name)}.", fix, Place(source.file))


def headings_of_numbers(source: Source) -> list[Cell]:
    """The headings that have numbers below them, for someone who is to choose one."""
    for sheet in source.texts:
        if tops := list(filter(_is_split_rightly, _tops_of_numbers(sheet))):
            return [top.heading for top in tops]
    return [top.heading for sheet in source.grids("") for top in _tops_of_numbers(sheet)]


def _tops_of_numbers(sheet: Sheet) -> list[Top]:
    """Those of the line without figures that heads most of them. The first wins over its units."""
    best: list[Top] = []
    for index, line in enumerate(sheet.head[:_TITLE_ROWS]):
        cells = sheet.cells(line)
        if len(cells) > len(best) and not any(map(_is_figure, cells)):
            tops = [Top(sheet, index, cell.column - 1) for cell in cells]
            best = max(best, [top for top in tops if top.begins_with_number], key=len)
    return best


def _likely_headings(sheet: Sheet) -> list[str]:
    """The widest line without figures."""
    rows = [sheet.cells(line) for line in sheet.head[:100]]
    of_words = [row for row in rows if not any(map(_is_figure, row))]
    return [cell.text for cell in max(of_words, key=len, default=[])]
