"""Which column each field of a line belongs in, when only single spaces part them."""

import re
from collections.abc import Sequence
from itertools import takewhile

from gumcore.tables import shapes
from gumcore.tables.carriers.text.spaced.fields import is_value
from gumcore.tables.vocabulary import Vocabulary

# The roles of columns that hold labels, words, or either words or figures, and of those under
# which no total stands.
LABELS = {"source", "lab", "measurand", "symbol"}
_OF_WORDS = {"distribution", "type", "unit", "sensitivity_unit"}
_OF_EITHER = LABELS | {"ignore", "loop", "contributes", "excluded", "date"}
_NOT_FOR_TOTALS = {"dof", "share", "k", "ignore", "date", "square", "fourth"}

# A label may end in a whole number, as "Lab 1" does, but hardly in one with decimals.
_DECIMAL = re.compile(r"[-+−±]?\d*[.,]\d+( \S+)?")
_BEFORE_DISTRIBUTION = re.compile(r" (?=[NRTU]$)")  # the space of "0.4 N", if N means normal
_COVERAGE = re.compile(r"\(?[kp] ?=")  # the start of "(k = 2)" or "p = 95 %"
_SAMPLE = 100  # rows


class Layout:
    """The last fields of a line go in the last columns, and the rest are its label."""

    def __init__(
        self, headings: list[str], rows: Sequence[list[str]], vocabulary: Vocabulary
    ) -> None:
        self.width, self._vocabulary = len(headings), vocabulary
        # The roles, the tails and _has_figures leave out the first column, that of the labels.
        self._roles = [shapes.roles_of(heading, vocabulary) for heading in headings[1:]]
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
        """Gives the cells of a line that has one for every column, and else nothing."""
        parted = [part for field in fields for part in _BEFORE_DISTRIBUTION.split(field)]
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
        """Counts the last fields that a column takes. It gives None if they do not suit it."""
        if not fields:
            return None
        if _is_dash(fields[-1]) or (self._has_figures[index] and is_value(fields[-1])):
            return 1
        if self._has_figures[index]:
            return None
        words = len(list(takewhile(lambda field: not is_value(field), reversed(fields))))
        if words == 0:
            return 0 if "ignore" in self._roles[index] else None  # a remark may be left out
        follows_figures = index > 0 and self._has_figures[index - 1]
        return words if follows_figures else 1  # words between two figures are one cell

    def cells(self, fields: list[str]) -> list[str]:
        """Gives the cells of a line, or nothing if there is no telling which of them are empty."""
        if cells := self._in_full(fields):
            return cells
        positions = [i for i, field in enumerate(fields) if i > 0 and _is_result(field)]
        if not positions:  # a subheading
            return [" ".join(fields)]
        if len(positions) > 1:
            return self._total_with_several(fields, positions)
        return self._with_one_figure(fields, positions[0])

    def _with_one_figure(self, fields: list[str], position: int) -> list[str]:
        """Reads "Combined uncertainty 32 nm", or a source that states only its contribution."""
        label, rest = " ".join(fields[:position]), fields[position + 1 :]
        if not shapes.names_total(label, self._vocabulary):
            if self._is_numbered_title(fields):
                return [" ".join(fields)]
            if rest or self._may_be_in_any_column(fields):
                return []
        if not all(map(shapes.is_unit, rest)):
            label, rest = " ".join([label, *rest]), []  # such as (k = 2)
        figure = " ".join([fields[position], *rest])
        return _placed(label, [figure], self._column_for(figure))

    def _total_with_several(self, fields: list[str], positions: list[int]) -> list[str]:
        """Reads a total whose figures fill the last columns, as u and its degrees of freedom do."""
        label, tail = " ".join(fields[: positions[0]]), fields[positions[0] :]
        if not shapes.names_total(label, self._vocabulary):
            return []
        first_column = self.width - len(tail)
        if first_column == self._column_for(tail[0]):
            return _placed(label, tail, first_column)
        if positions[-1] == len(fields) - 1:  # the label has a number: "U for 100 mm 0.3"
            return [" ".join(fields)]
        return []

    def _is_numbered_title(self, fields: list[str]) -> bool:
        """Tells a title such as "Point 2" among rows of several figures. "k 2" is none."""
        ends_in_one_digit = fields[-1].isdigit() and len(fields[-1]) == 1
        return ends_in_one_digit and fields[-2] != "k" and self.width > 3

    def _may_be_in_any_column(self, fields: list[str]) -> bool:
        """The one figure of a source could be its limit, or the fixed part of a length term."""
        if any("proportional" in roles for roles in self._roles):
            return True
        words = [field for field in fields[1:] if len(field) > 3]
        return any(self._vocabulary.role("budget_distributions", word) for word in words)

    def _column_for(self, total: str) -> int:
        """Gives the column of a total, counted from 0: the last of those that suit it best.

        A column suits it if it may hold a total, then if it has the total's unit, and then if it
        has a known heading or decimals.
        """
        full = [cells[1:] for cells in map(self._in_full, self._rows) if cells]

        def fitness(index: int) -> tuple[bool, bool, bool, int]:
            roles, figures = self._roles[index], [tail[index] for tail in full]
            may_hold = self._has_figures[index] and not (roles and roles <= _NOT_FOR_TOTALS)
            has_unit = bool(_unit(total)) and _unit(total) in map(_unit, figures)
            is_measured = bool(roles) or any(map(_DECIMAL.fullmatch, figures))
            return may_hold, has_unit, is_measured, index

        return 1 + max(range(self.width - 1), key=fitness)


def _placed(label: str, figures: list[str], first_column: int) -> list[str]:
    empty = ["" for _ in range(1, first_column)]
    return [label, *empty, *figures]


def _unit(figure: str) -> str:
    return figure.rpartition(" ")[2] if figure[-1:].isalpha() and " " in figure else ""


def _has_figures(roles: set[str], fields: list[str]) -> bool:
    """Tells whether a column holds figures: by its heading if that is clear, else by its fields."""
    if roles and not roles & _OF_EITHER:
        return not roles & _OF_WORDS
    if roles == {"ignore"}:  # remarks
        return bool(fields) and all(map(str.isdigit, fields))
    return 2 * sum(map(is_value, fields)) > len(fields)


def _is_dash(field: str) -> bool:
    return not re.search(r"\w", field)


def _is_result(field: str) -> bool:
    """The k = 2 in the label of a total is not its figure."""
    return is_value(field) and not _is_dash(field) and not _COVERAGE.match(field)
