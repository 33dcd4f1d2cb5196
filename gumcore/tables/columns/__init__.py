"""One column of numbers, found by its heading, in a table that may be a log of a million lines.

Start at `DataFile.column`. `sheets` gives the rows of a file, `finding` the heading among them,
and `body` the numbers below it. `summaries` knows the rows of means and totals.

Every column of a table starts in the same row and has no gaps, so columns stay aligned.
"""

from dataclasses import replace
from pathlib import Path

from gumcore import files, limits
from gumcore.errors import Place, located
from gumcore.tables.cells import Cell
from gumcore.tables.columns.body import Column, read_body
from gumcore.tables.columns.finding import find_heading, headings_of_numbers
from gumcore.tables.columns.sheets import Source
from gumcore.tables.headings import case_warning
from gumcore.tables.numbers import DecimalMark

__all__ = ["Column", "DataFile"]


class DataFile:
    """A file that is read once, however many of its columns are asked for."""

    def __init__(self, path: Path) -> None:
        self._source = Source(files.read_bytes(path, limits.DOCUMENT_BYTES), str(path))

    def headings(self) -> list[Cell]:
        """Those of its columns of numbers."""
        return headings_of_numbers(self._source)

    def column(
        self, name: str, sheet: str = "", decimal: DecimalMark | None = None, by: str = ""
    ) -> Column:
        """The numbers under this heading. `by` is the heading of labels that group them."""
        top = find_heading(self._source, name, sheet)
        with located(Place(self._source.file)):
            column = read_body(top, decimal, top.position_of(by) if by else None)
        if top.is_other_case:
            warning = case_warning(top.heading.text, name)
            return replace(column, warnings=(warning, *column.warnings))
        return column
