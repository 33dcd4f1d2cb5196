"""The totals of a budget table, wherever they stand."""

import re
from collections.abc import Mapping
from dataclasses import replace

from gumcore.auditing.printed import Figure
from gumcore.auditing.reading.figures import FigureReader, is_empty
from gumcore.auditing.reading.vocabulary import Meaning, total_meaning
from gumcore.auditing.spans import Span
from gumcore.errors import InputError, Place, quoted
from gumcore.model.units import NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import Cell, Row

Labelled = tuple[Cell, Meaning, list[tuple[int, Cell]]]  # a label, and the cells that follow it

_FIGURE = re.compile(r"[-+−±≈~<>≥=]*\s*[\d.,∞√#]|inf", re.I)
_COLUMN_GIVES = {"dof": "dof", "square": "square"}  # in the row of the combined uncertainty


def totals_in(row: Row) -> list[Labelled]:
    """A row may have several, and a label may have its figure after "=" in the same cell."""
    found: list[Labelled] = []
    for index, cell in enumerate(row):
        label, _, figure = (part.strip() for part in re.sub(r":", "=", cell.text).rpartition("="))
        inline = (
            total_meaning(label)
            if _FIGURE.match(figure) and not re.search(r"(?<=.)\bk$", label)
            else Meaning("")
        )
        meaning = (
            inline
            if inline.role
            else total_meaning(cell.text)
            if cell and not _FIGURE.match(cell.text)
            else Meaning("")
        )
        if meaning.role and not (found and not found[-1][2] and found[-1][1].role == meaning.role):
            found.append((cell, meaning, [(-1, replace(cell, text=figure))] if inline.role else []))
        elif found and cell and not meaning.role:
            found[-1][2].append((index, cell))
    return found


class ClaimReader:
    def __init__(self, figures: FigureReader, columns: Mapping[int, Meaning]) -> None:
        self._figures = figures
        self._columns = columns
        self.claims: dict[str, Figure] = {}
        self.unreadable: list[tuple[Place, str]] = []

    def read(self, label: Cell, meaning: Meaning, cells: list[tuple[int, Cell]]) -> None:
        numbers = [
            (index, cell)
            for index, cell in cells
            if _FIGURE.match(cell.text) and not is_empty(cell)
        ]
        unit = next((own for _, cell in cells if (own := unit_in(cell)).symbol), meaning.unit)
        if meaning.role == "u" and (
            numbers[1:] or meaning.word == "sum" or meaning.word == "total"
        ):
            numbers = self._without_column_sums(numbers)
        if numbers:
            preferred = [n for n in numbers if self._role_at(n[0]) == "contribution"]
            index, cell = (preferred or numbers)[-1 if meaning.role == "u" else 0]
            of_column = (
                self._columns[index].unit if self._role_at(index) == "contribution" else NO_UNIT
            )
            self._claim(meaning.role, cell, unit if unit.symbol else of_column)
        self._from_label(label, meaning)

    def _role_at(self, index: int) -> str:
        return self._columns[index].role if index in self._columns else ""

    def _without_column_sums(self, numbers: list[tuple[int, Cell]]) -> list[tuple[int, Cell]]:
        for index, cell in numbers:
            if role := _COLUMN_GIVES.get(self._role_at(index)):
                self._claim(role, cell, NO_UNIT)
        return [
            n
            for n in numbers
            if self._role_at(n[0]) not in ("dof", "square", "fourth", "share", "estimate")
        ]

    def _claim(self, role: str, cell: Cell, unit: Unit) -> None:
        try:
            figure = self._figures.read(cell, role, unit if role in ("u", "U") else NO_UNIT)
        except InputError as error:
            self.unreadable.append(
                (cell.place, f"The total cannot be read: {error.cause} {error.fix}")
            )
            return
        if role == "p":
            figure = replace(figure, span=figure.span * (0.01 if figure.span.point > 1 else 1.0))
        earlier = self.claims.setdefault(role, figure)
        if (
            role in ("u", "U")
            and earlier.unit == figure.unit
            and not earlier.span.meets(figure.maybe_rounded_up)
        ):
            message = (
                f"There is a second total, {quoted(cell.text)}. Give each budget its own heading."
            )
            self.unreadable.append((cell.place, message))

    def _from_label(self, label: Cell, meaning: Meaning) -> None:
        """As in "Expanded uncertainty (k = 2, 95 %)"."""
        if meaning.role not in ("U", "k"):
            return
        if k := re.search(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)", label.text):
            self._claim("k", replace(label, text=k[1].replace(",", "."), stored=None), NO_UNIT)
        if p := re.search(r"(\d\d(?:[.,]\d+)?)\s*%", label.text):
            probability = float(p[1].replace(",", ".")) / 100
            self.claims.setdefault("p", Figure(Span.exact(probability), p[0], label.place))


def unit_in(cell: Cell) -> Unit:
    try:
        return NO_UNIT if cell.text.strip("-–—") in ("", "1") else parse_unit(cell.text.strip("[]"))
    except InputError:
        return NO_UNIT
