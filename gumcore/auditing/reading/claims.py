"""The figures of a budget's totals."""

import re
from collections.abc import Mapping
from dataclasses import replace

from gumcore.auditing.printed import Figure
from gumcore.auditing.reading.figures import FigureReader, is_empty
from gumcore.auditing.reading.labels import FIGURE, Total
from gumcore.auditing.reading.vocabulary import Meaning
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span
from gumcore.errors import InputError, Place, quoted
from gumcore.model.units import NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import Cell

Numbers = list[tuple[int, Cell]]


class ClaimReader:
    def __init__(self, figures: FigureReader, columns: Mapping[int, Meaning]) -> None:
        self._figures = figures
        self._columns = columns
        self.claims: dict[str, Figure] = {}
        self.unreadable: list[tuple[Place, str]] = []
        self.unchecked: list[str] = []

    def read(self, total: Total) -> None:
        role = total.meaning.role
        numbers = [
            (i, cell) for i, cell in total.cells if FIGURE.match(cell.text) and not is_empty(cell)
        ]
        units = (unit_in(cell) for _, cell in total.cells if len(cell.text) < 9)
        unit = next((own for own in units if own.symbol), total.meaning.unit)
        if not numbers and self._columns:
            self.unchecked.append(f"{quoted(total.label.text)} has no figure beside it.")
        if role in ("u", "U") and (numbers[1:] or total.meaning.word in ("sum", "total")):
            numbers = self._without_column_sums(numbers, role)
        if numbers:
            under = [
                [n for n in numbers if self._role_at(n[0]) == r] for r in ("contribution", "u")
            ]
            index, cell = (under[0] or under[1] or numbers)[-1 if role == "u" else 0]
            if not unit.symbol and self._role_at(index) == "contribution":
                unit = self._columns[index].unit
            self._claim(role, cell, unit)
        if role in ("U", "k"):
            for cell in (total.label, *(c for _, c in total.cells if not FIGURE.match(c.text))):
                self._coverage_in(cell)

    def _role_at(self, index: int) -> str:
        return self._columns[index].role if index in self._columns else ""

    def _without_column_sums(self, numbers: Numbers, of: str) -> Numbers:
        """The row of a total may hold ν_eff, the sum of squares or k, each in its column."""
        gives = {"dof": "dof"} | ({"square": "square"} if of == "u" else {"divisor": "k"})
        for index, cell in numbers:
            if role := gives.get(self._role_at(index)):
                self._claim(role, cell, NO_UNIT)
        others = (*gives, "fourth", "share", "estimate")
        return [n for n in numbers if self._role_at(n[0]) not in others]

    def _claim(self, role: str, cell: Cell, unit: Unit) -> None:
        try:
            figure = self._figures.read(cell, role, unit if role in ("u", "U") else NO_UNIT)
        except InputError as error:
            message = f"The total cannot be read: {error.cause} {error.fix}"
            self.unreadable.append((cell.place, message))
            return
        if role in ("k", "dof", "p") and figure.unit.symbol not in ("", "%"):
            self.unreadable.append(
                (cell.place, f"{quoted(cell.text)} cannot be {role}, which has no unit.")
            )
            return
        if role == "p":
            figure = replace(figure, span=figure.span * (0.01 if figure.span.point > 1 else 1.0))
        earlier = self.claims.setdefault(role, figure)
        if role not in ("u", "U"):
            return
        again = figure.maybe_rounded_up * conversion(figure.unit, earlier.unit)
        is_comparable = earlier.unit.dimension == figure.unit.dimension
        if is_comparable and earlier.span.meets(again):
            return
        message = f"There is a second total, {quoted(cell.text)}"
        if not is_comparable or (role == "U" and earlier.span.is_below(again)):
            self.unchecked.append(f"{message}, which is not checked.")
        else:
            fix = "If it belongs to another budget, give that its own heading."
            self.unreadable.append((cell.place, f"{message}, which differs from the first. {fix}"))

    def _coverage_in(self, cell: Cell) -> None:
        """As in "Expanded uncertainty (k = 2, 95 %)"."""
        if k := re.search(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)", cell.text):
            self._claim("k", replace(cell, text=k[1].replace(",", "."), stored=None), NO_UNIT)
        if p := re.search(r"(?<![\d.,])([6-9]\d(?:[.,]\d+)?)\s*%", cell.text):
            probability = float(p[1].replace(",", ".")) / 100
            self.claims.setdefault("p", Figure(Span.exact(probability), p[0], cell.place))


def unit_in(cell: Cell) -> Unit:
    try:
        return NO_UNIT if cell.text.strip("-–—") in ("", "1") else parse_unit(cell.text.strip("[]"))
    except InputError:
        return NO_UNIT
