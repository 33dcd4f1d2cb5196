"""Follows what the user says of single rows: that one is a result, a heading, or to be ignored."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from gumcore.comparison.reading.choosing.offer import Sources
from gumcore.comparison.reading.records import Layout
from gumcore.comparison.reading.roles import Roles
from gumcore.comparison.schema import TableOptions
from gumcore.errors import InputError, listed, quoted, suggestion
from gumcore.tables.cells import Cell, Row
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import Vocabulary

ROW_ROLES = ("result", "heading", "ignore")
_REPEATED_DOWNWARDS = ("lab", "measurand", "nominal", "loop")  # by a blank cell


class NamedRows:
    """The rows that the options name, by a number, by their first text, or by one of their cells.

    A line of text above or below a table counts as a row.
    """

    def __init__(self, sources: Sources, options: TableOptions) -> None:
        self._sources = sources
        self._columns = options.columns
        self._rows: dict[Cell, tuple[str, Row]] = {}  # by the first filled cell, with the role
        for role, names in options.row_roles.items():
            if role not in ROW_ROLES:
                fix = suggestion(role, ROW_ROLES) + f"The roles are {', '.join(ROW_ROLES)}."
                raise InputError(f"{quoted(role)} is not a role that a row can have.", fix)
            rows = list(_rows_of(sources.regions, options.sheet))
            for name in names:
                self._rows |= {first_of(row): (role, row) for row in _called(name, rows)}

    def role_of(self, row: Row) -> str:
        return next((self._rows[cell][0] for cell in row if cell in self._rows), "")

    def rows_with(self, role: str) -> list[Row]:
        return [row for given, row in self._rows.values() if given == role]

    def roles(self, vocabulary: Vocabulary) -> Roles:
        """Gives the roles of columns, which also know of these rows."""
        results = {cell.text for row in self.rows_with("result") for cell in row}
        headings = {cell for row in self.rows_with("heading") for cell in row if cell}
        return Roles(self._columns, vocabulary, results, headings)

    @property
    def notes(self) -> list[str]:
        rows = map(first_of, self.rows_with("ignore"))
        ignored = [f"{quoted(cell.text)} in row {cell.row}" for cell in rows]
        return [f"Ignored, as asked: {', '.join(ignored)}."] if ignored else []

    @property
    def warnings(self) -> list[str]:
        if not self.rows_with("heading"):
            return []
        tables = (self._without_ignored(region).rows for region in self._sources.regions)
        above = [first_of(row).text for rows in tables for row in rows[: self._starts(rows)[0]]]
        return [f"These rows above the heading are not read: {listed(above)}."] if above else []

    def sources(self) -> Sources:
        """Gives the tables without the ignored rows, and with a new one from each heading on."""
        if not self._rows:
            return self._sources
        kept = filter(lambda region: region.rows, map(self._without_ignored, self._sources.regions))
        regions = [part for region in kept for part in self._cut_at_headings(region)]
        if not regions:
            raise InputError("all the rows of the table are ignored.", "Keep some.")
        return replace(self._sources, regions=regions)

    def _without_ignored(self, region: Region) -> Region:
        return replace(
            region,
            rows=[row for row in region.rows if self.role_of(row) != "ignore"],
            above=[line for line in region.above if self.role_of([line]) != "ignore"],
            below=[line for line in region.below if self.role_of([line]) != "ignore"],
        )

    def _cut_at_headings(self, region: Region) -> Iterator[Region]:
        """What stands above the first heading is no part of the table."""
        bounds = [*self._starts(region.rows), len(region.rows)]
        for start, end in pairwise(bounds):
            above = region.above if start == bounds[0] else ()
            below = region.below if end == bounds[-1] else ()
            yield replace(region, rows=region.rows[start:end], above=above, below=below)

    def _starts(self, rows: Sequence[Row]) -> list[int]:
        starts = set()
        for index, row in enumerate(rows):
            if self.role_of(row) == "heading":
                start = index  # with the titles and the other rows of the heading above it
                while start and self._goes_with_the_heading(rows[start - 1]):
                    start -= 1
                starts.add(start)
        return sorted(starts) or [0]

    def _goes_with_the_heading(self, row: Row) -> bool:
        return self.role_of(row) == "heading" or sum(map(bool, row)) == 1

    def require_labels_kept(self, layout: Layout) -> None:
        """Refuses a blank label under an ignored row. It would repeat that of the wrong row."""
        if not self.rows_with("ignore"):
            return
        lost = self._labels_lost()
        for record in layout.records:
            for role in _REPEATED_DOWNWARDS:
                if role in record and (label := lost.get(id(record[role].cell))):
                    raise record[role].cell.error(
                        f"this blank cell stands for {quoted(label.text)}, whose row is ignored.",
                        "Fill it in.",
                    )

    def _labels_lost(self) -> Mapping[int, Cell]:
        """For each blank cell under an ignored one, by its identity, the text that it repeats."""
        lost: dict[int, Cell] = {}
        for region in self._sources.regions:
            for upper, lower in pairwise(region.rows):
                if self.role_of(upper) != "ignore":
                    continue
                for above, cell in zip(upper, lower, strict=True):
                    if not cell and (label := above or lost.get(id(above))):
                        lost[id(cell)] = label
        return lost


def first_of(row: Row) -> Cell:
    return next((cell for cell in row if cell), row[0])


def _rows_of(regions: Sequence[Region], sheet: str | None) -> Iterator[Row]:
    for region in regions:
        if sheet in (None, region.sheet):
            yield from region.rows
            yield from ([line] for line in (*region.above, *region.below))


def _called(name: str, rows: Sequence[Row]) -> list[Row]:
    if name.isdecimal():
        named = [row for row in rows if str(first_of(row).row) == name]
        firsts = list(map(first_of, named))
        if len({(cell.sheet, cell.page, cell.table) for cell in firsts}) > 1:
            cells = listed((cell.reference for cell in firsts), "or")
            raise InputError(f"several tables have a row {name}.", f"Name it by {cells}.")
    else:
        named = [
            row for row in rows if name == first_of(row).text or name in (c.reference for c in row)
        ]
    if not named:
        fix = "Give its number, or the text of its first cell."
        raise InputError(f"there is no row {quoted(name)} to give a role to.", fix)
    return named
