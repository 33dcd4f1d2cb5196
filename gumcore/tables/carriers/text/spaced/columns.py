"""Which column each field of a line belongs in, when only single spaces part them."""

import re
from collections.abc import Sequence

from gumcore.tables import shapes
from gumcore.tables.carriers.text.spaced.fields import is_value
from gumcore.tables.vocabulary import Vocabulary

# Roles of columns.
LABELS = {"source", "lab", "measurand", "symbol"}
_OF_WORDS = {"distribution", "type", "unit", "sensitivity_unit"}
_OF_EITHER = LABELS | {"ignore", "loop", "contributes", "excluded", "date"}
_NOT_FOR_TOTALS = {"dof", "share", "k", "ignore", "date", "square", "fourth"}

# A label may end in a whole number, as "Lab 1" does, but hardly in one with decimals.
_DECIMAL = re.compile(r"[-+−±]?\d*[.,]\d+( \S+)?")
_SAMPLE = 100  # rows


class Layout:
    """The last fields of a line go in the last columns, and the rest are its label."""

    def __init__(self, headings: list[str], rows: Sequence[list[str]], words: Vocabulary) -> None:
        self.width, self._vocabulary = len(headings), words
        self._roles = [shapes.roles_of(heading, words) for heading in headings[1:]]
        tails = [row[1 - self.width :] for row in rows[:_SAMPLE] if len(row) >= self.width]
        fullest = max((sum(map(is_value, tail)) for tail in tails), default=0)
        tails = [tail for tail in tails if sum(map(is_value, tail)) == fullest]
        self._rows = rows[:_SAMPLE]
        self._has_figures = [
            _has_figures(roles, [tail[index] for tail in tails])
            for index, roles in enumerate(self._roles)
        ]

    def fits(self, fields: list[str]) -> bool:
        return bool(self._in_full(fields))

    def _in_full(self, fields: list[str]) -> list[str]:
        """Its cells, if it has one for every column. The N of "0.4 N" may be a distribution."""
        parted = [part for field in fields for part in re.split(r" (?=[NRTU]$)", field)]
        return self._from_the_right(fields) or self._from_the_right(parted)

    def _from_the_right(self, fields: list[str]) -> list[str]:
        rest, cells = list(fields), list[str]()
        for index in reversed(range(self.width - 1)):
            taken = self._count_for(index, rest)
            if taken is None:
                return []
            cells.insert(0, " ".join(rest[len(rest) - taken :]))
            del rest[len(rest) - taken :]
        if not rest or not cells or (len(rest) > 1 and _DECIMAL.fullmatch(rest[-1])):
            return []
        return [" ".join(rest), *cells]

    def _count_for(self, index: int, fields: list[str]) -> int | None:
        """How many of the last fields a column takes. Words between figures are one cell."""
        if not fields:
            return None
        if _is_dash(fields[-1]) or (self._has_figures[index] and is_value(fields[-1])):
            return 1
        if self._has_figures[index]:
            return None
        words = next(
            (i for i, field in enumerate(reversed(fields)) if is_value(field)), len(fields)
        )
        if words == 0:
            return 0 if "ignore" in self._roles[index] else None  # a remark may be left out
        return words if index > 0 and self._has_figures[index - 1] else 1

    def cells(self, fields: list[str]) -> list[str]:
        """None at all, if there is no telling which of its cells are empty."""
        if cells := self._in_full(fields):
            return cells
        figures = [i for i, field in enumerate(fields) if i and _is_result(field)]
        if not figures:
            return [" ".join(fields)]
        label, rest = " ".join(fields[: figures[-1]]), fields[figures[-1] + 1 :]
        is_total = shapes.names_total(label, self._vocabulary)
        if not is_total and len(figures) == 1 and self._is_numbered_title(fields):
            return [" ".join(fields)]
        if len(figures) > 1 or (not is_total and (rest or self._may_be_in_any_column(fields))):
            return self._total_with_several(fields, figures)
        if not all(map(shapes.is_unit, rest)):
            label, rest = " ".join([label, *rest]), []  # such as (k = 2)
        figure = " ".join([fields[figures[-1]], *rest])
        return [label, *[""] * (self._column_for(figure) - 1), figure]

    def _total_with_several(self, fields: list[str], figures: list[int]) -> list[str]:
        """Its figures fill the last columns, as u with its degrees of freedom or its share does."""
        label, tail = " ".join(fields[: figures[0]]), fields[figures[0] :]
        first = self.width - len(tail)
        if shapes.names_total(label, self._vocabulary) and first == self._column_for(tail[0]):
            return [label, *[""] * (first - 1), *tail]
        # Or the label has a number of its own, as in "U for 100 mm".
        if figures[-1] == len(fields) - 1 and shapes.names_total(label, self._vocabulary):
            return [" ".join(fields)]
        return []

    def _is_numbered_title(self, fields: list[str]) -> bool:
        """Such as "Point 2", among rows of several figures."""
        return (
            fields[-1].isdigit() and len(fields[-1]) == 1 and fields[-2] != "k" and self.width > 3
        )

    def _may_be_in_any_column(self, fields: list[str]) -> bool:
        """The one figure of a source could be its limit, or the fixed part of a length term."""
        if any("proportional" in roles for roles in self._roles):
            return True
        words = [field for field in fields[1:] if len(field) > 3]
        return any(self._vocabulary.role("budget_distributions", word) for word in words)

    def _column_for(self, total: str) -> int:
        """The last that may hold one. Of those, one with its unit or with decimals is preferred."""
        full = [cells[1:] for cells in map(self._in_full, self._rows) if cells]

        def fitness(index: int) -> tuple[bool, bool, bool, int]:
            roles, figures = self._roles[index], [tail[index] for tail in full]
            may_hold = self._has_figures[index] and not (roles and roles <= _NOT_FOR_TOTALS)
            has_unit = bool(_unit(total)) and _unit(total) in map(_unit, figures)
            return may_hold, has_unit, bool(roles) or any(map(_DECIMAL.fullmatch, figures)), index

        return 1 + max(range(self.width - 1), key=fitness)


def _unit(figure: str) -> str:
    return figure.rpartition(" ")[2] if figure[-1:].isalpha() and " " in figure else ""


def _has_figures(roles: set[str], fields: list[str]) -> bool:
    if roles and not roles & _OF_EITHER:
        return not roles & _OF_WORDS
    if roles == {"ignore"}:  # remarks
        return bool(fields) and all(map(str.isdigit, fields))
    return 2 * sum(map(is_value, fields)) > len(fields)


def _is_dash(field: str) -> bool:
    return not re.search(r"\w", field)


def _is_result(field: str) -> bool:
    """The k = 2 in the label of a total is not its figure."""
    return is_value(field) and not _is_dash(field) and not re.match(r"\(?[kp] ?=", field)
