"""Cells and grids of them, whatever kind of file they came from."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from gumcore import limits
from gumcore.errors import InputError, Place
from gumcore.tables.markup import plain

Stored = float | datetime.date

# The text of a cell whose formula has no stored result. Left empty, such a cell would pass for "no
# result".
NOT_CALCULATED = "#FORMULA!"  # followed by the formula
REFERENCE = "cell "  # how the reference to a cell begins


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    row: int  # from 1; in a text file, its line
    column: int  # from 1; 0 in a list or in prose, which have no columns
    file: str
    sheet: str = ""
    stored: Stored | None = None  # what a workbook holds, where that is not text
    is_exact: bool = False  # a formula computed it, so it was not rounded
    formula: str = ""  # of a workbook, without its "="
    is_merged: bool = False  # it repeats the cell above, with which it is merged
    is_hidden: bool = False  # its row or its column is
    page: int | None = None  # of a PDF
    table: int = 0  # in Word, HTML and LaTeX, the number of the table whose rows `row` counts
    line: int | None = None  # in HTML, LaTeX and YAML, where it stands in the source
    digits: Decimal | None = None  # where a workbook keeps no more of a number than it shows
    is_inline: bool = False  # it stands in a comparison file, whose rows are not its lines

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def address(self) -> str:
        """The column and the row as a spreadsheet writes them, such as C12."""
        return f"{column_letters(self.column)}{self.row}"

    @property
    def reference(self) -> str:
        """The words by which an option names this cell, and no other in its file."""
        if self.page:
            return f"{REFERENCE}{self.address} of page {self.page}"
        if self.table:
            return f"{REFERENCE}{self.address} of table {self.table}"
        if self.sheet:
            return f"{REFERENCE}{self.sheet}!{self.address}"
        return f"{REFERENCE}{self.address}"

    @property
    def place(self) -> Place:
        """Where the user will find the cell, in the terms of its kind of file."""
        if self.page:
            return Place(self.file, cell=self.address if self.column else "", page=self.page)
        if self.table:
            return Place(self.file, self.line, f"{self.address} of table {self.table}")
        if self.line:
            return Place(self.file, self.line, self.address if self.is_inline else "")
        if self.sheet:
            return Place(self.file, cell=f"{self.sheet}!{self.address}")
        return Place(self.file, self.row or None, self.address if self.column else "")

    def empty_at(self, column: int) -> "Cell":
        """An empty cell in the same row."""
        return Cell(
            "",
            self.row,
            column,
            self.file,
            self.sheet,
            page=self.page,
            table=self.table,
            line=self.line,
            is_inline=self.is_inline,
        )

    def error(self, cause: str, fix: str) -> InputError:
        return InputError(cause, fix, self.place)


Row = Sequence[Cell]


@dataclass(frozen=True)
class Grid:
    """Cells as a carrier found them. They may be several tables, with lines of text between."""

    rows: Sequence[Row]  # each with its filled cells only; one with none is a gap
    how_read: str
    warnings: Sequence[str] = ()
    is_one_table: bool = False  # the carrier knows where it begins and ends
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    faults: Sequence[InputError] = ()  # of lines that could not be split into their cells


# What a carrier makes of a file: grids, and the lines of prose around them.
Part = Grid | Cell


def prose(text: str, line: int, file: str, page: int | None = None) -> Cell:
    """Makes a line of text that stands outside every table, and so has no column."""
    return Cell(plain(text), line, 0, file, page=page)


def text_row(texts: Iterable[str], row: int, file: str, page: int | None = None) -> Row:
    """Makes a row of a grid from the texts of all its columns. Empty cells are left out."""
    cleaned = enumerate(map(plain, texts), 1)
    return [Cell(text, row, column, file, page=page) for column, text in cleaned if text]


def check_cells(count: int, file: str) -> None:
    """Refuses a table of more cells than the limit."""
    if count > limits.TABLE_CELLS:
        raise InputError(
            f"the table spans more than the limit of {limits.TABLE_CELLS} cells.",
            "Copy it into a new file, without stray cells far from it.",
            Place(file),
        )


def column_letters(column: int) -> str:
    """Gives A for column 1, and AA for column 27."""
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


def column_number(letters: str) -> int:
    """Gives 1 for column A, and 27 for column AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number
