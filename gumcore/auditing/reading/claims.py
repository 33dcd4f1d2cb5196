"""Reads the figures that a budget claims as its totals: u, U, k, p and the degrees of freedom."""

from collections.abc import Sequence
from dataclasses import replace

from gumcore.auditing.printed import Figure
from gumcore.auditing.reading.account import Account
from gumcore.auditing.reading.columns import Column, indices_of
from gumcore.auditing.reading.figures import approximate, is_empty, size_of
from gumcore.auditing.reading.labels import unit_in
from gumcore.auditing.reading.lengths import LengthReader, Parts
from gumcore.auditing.reading.statements import COVERAGE_FACTOR, PROBABILITY, Total
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span
from gumcore.errors import InputError, quoted
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Cell

Numbers = Sequence[tuple[int, Cell]]  # each with the index of its column

# What else the row of a total may hold, by the column that it stands in.
_BESIDE = {"u": {"dof": "dof", "square": "square"}, "U": {"dof": "dof", "divisor": "k"}}
_ROUNDING_OF_A_SQUARE = 0.1  # as a share of it


class ClaimReader:
    def __init__(self, figures: LengthReader, columns: Sequence[Column], account: Account) -> None:
        self._figures = figures
        self._columns = columns
        self._account = account
        self._has_factors = bool(indices_of(columns, "sensitivity", "contribution"))
        self._length: float | None = None  # for which a total is given
        self._claims: dict[str, Parts] = {}

    def read(self, totals: Sequence[Total]) -> dict[str, Parts]:
        """Gives the claimed figures by their roles."""
        totals = [
            replace(total, figures=[pair for pair in total.figures if not is_empty(pair[1])])
            for total in totals
        ]
        # One in % goes last, so that one in the unit of the result is the total that is checked.
        for total in sorted(self._settled(totals), key=lambda total: total.meaning.is_relative):
            if not total.figures:
                label = quoted(total.label.text)
                self._account.unchecked.append(f"{label} has no figure beside it.")
            elif self._is_bare_fraction(total):
                cells = (cell for _, cell in total.figures)
                self._account.pass_over(cells, "a relative total is checked only if it is in %")
            elif total.role in ("u", "U"):
                self._uncertainty(total)
            else:
                of_its_kind = self._under(total.figures, total.role)
                self._claim(total.role, (of_its_kind or total.figures)[0][1], NO_UNIT)
            reason = f"only one figure of {quoted(total.label.text)} is checked"
            self._account.pass_over((cell for _, cell in total.figures), reason)
            if total.role in ("U", "k"):
                self._coverage(total)
        return self._claims

    def _is_bare_fraction(self, total: Total) -> bool:
        """Tells whether it gives a total again with no unit: "Relative uncertainty 2e-6"."""
        figure = approximate(total.figures[0][1])
        has_unit = _unit_among_words(total).symbol or (figure and figure.unit.symbol)
        return total.meaning.is_relative and total.role in self._claims and not has_unit

    def _settled(self, totals: Sequence[Total]) -> list[Total]:
        """Decides what each row called "Sum" or "Combined" is. The last of them gives u.

        Sum            125     <- the sum of the squares
        Combined       11.2    <- u
        """
        sums = [total for total in totals if total.role in ("u", "sum") and total.figures]
        settled = []
        for total in totals:
            if total in sums:
                settled += self._meanings_of_sum(total, _final(sums))
            elif total.role != "sum":
                settled.append(total)
        return settled

    def _meanings_of_sum(self, total: Total, final: Total) -> list[Total]:
        """Gives the totals that such a row holds. A plain sum holds none but that of squares."""
        squares = self._under(total.figures, "square")
        is_only_square = bool(squares) and len(total.figures) == 1
        if total is final:
            if total.role == "u":
                return [total]
            return [total.as_role("square" if is_only_square else "u")]
        if is_only_square or _is_square_of(total, final):
            return [total.as_role("square")]
        if total.role == "u":
            return [total]
        cells = (cell for _, cell in total.figures)
        self._account.pass_over(cells, "a plain sum plays no part in u")
        return [replace(total.as_role("square"), figures=[square]) for square in squares]

    def _role_at(self, index: int) -> str:
        return self._columns[index].role if 0 <= index < len(self._columns) else ""

    def _under(self, numbers: Numbers, *roles: str) -> Numbers:
        """Gives those that stand in columns with these roles, in the order of the roles."""
        return [pair for role in roles for pair in numbers if self._role_at(pair[0]) == role]

    def _uncertainty(self, total: Total) -> None:
        """Claims u or U. Of several figures in its row, that under the contributions is meant."""
        numbers, slopes = total.figures, self._under(total.figures, "proportional")
        if len(numbers) > 1:
            numbers = [pair for pair in self._without_other_columns(total) if pair not in slopes]
        if not numbers:
            return
        likeliest = self._under(numbers, "contribution") or self._under(numbers, "u") or numbers
        index, cell = likeliest[-1] if total.role == "u" else likeliest[0]
        unit = self._unit_of(total, index)
        others = (*slopes, *self._under(numbers, "type_b"))
        other_part = next((pair for pair in others if pair[1] is not cell), None)
        self._length = self._figures.length_in(total.words) or self._length
        self._claim(total.role, cell, unit, other_part)

    def _unit_of(self, total: Total, index: int) -> Unit:
        """Its own words count first, and then its column if that is in the unit of the result."""
        unit = _unit_among_words(total)
        role = self._role_at(index)
        is_of_result = role == "contribution" or (role == "u" and not self._has_factors)
        return self._columns[index].unit if is_of_result and not unit.symbol else unit

    def _without_other_columns(self, total: Total) -> Numbers:
        """Claims what else the row of a total holds, such as its dof, and gives the rest."""
        beside = _BESIDE[total.role]
        for index, cell in self._under(total.figures, *beside):
            self._claim(beside[self._role_at(index)], cell, NO_UNIT)
        for index, cell in self._under(total.figures, "spread") if total.role == "u" else ():
            column = self._columns[index]
            if column.k and column.spread_is == "expanded":  # "k = 2" beside "k = 1"
                self._claim("U", cell, column.unit)
                self._claim("k", replace(column.heading, text=f"{column.k:g}"), NO_UNIT)
        others = self._under(total.figures, *beside, "fourth", "share", "estimate")
        reason = "the estimate and the sums of columns play no part in u"
        self._account.pass_over((cell for _, cell in others), reason)
        return [pair for pair in total.figures if pair not in others]

    def _claim(
        self, role: str, cell: Cell, unit: Unit, other_part: tuple[int, Cell] | None = None
    ) -> None:
        try:
            parts = self._figures.read(cell, role, unit)
            if other_part:
                parts = self._with_other_part(parts, *other_part)
        except InputError as error:
            self._account.fail(cell, f"The total cannot be read: {error.cause} {error.fix}")
            return
        self._account.use(cell)
        figure = parts.at(1.0)
        if role in ("k", "dof", "p") and figure.unit.symbol not in ("", "%"):
            self._account.fail(cell, f"{quoted(cell.text)} cannot be {role}, which has no unit.")
            return
        if role == "p" and figure.span.point > 1:
            parts = Parts(replace(figure, span=figure.span * 0.01))
        earlier = self._claims.setdefault(role, parts)
        if role in ("u", "U") and earlier is not parts:
            self._second(role, cell, parts, earlier)

    def _with_other_part(self, parts: Parts, index: int, cell: Cell) -> Parts:
        """Adds the figure from a second column to a total: its term in L, or its part of type B."""
        self._account.use(cell)
        column = self._columns[index]
        unit = column.unit if column.unit.symbol else parts.at(1.0).unit
        if column.role == "type_b":
            return parts.joined(self._figures.read(cell, "u", unit))
        return replace(parts, slope=self._figures.read_slope(cell, "u", unit))

    def _second(self, role: str, cell: Cell, parts: Parts, first: Parts) -> None:
        """Deals with a second u or U, which may be another term, a formula or a relative one."""
        if bool(parts.slope) != bool(first.slope) and not (parts.constant and first.constant):
            self._claims[role] = first.joined(parts)  # a row for 12 nm, and one for 0.1 L
            return
        if parts.slope and not first.slope:  # the formula says more than one length does
            first, parts = parts, first
            self._claims[role] = first
        self._hold_against_first(role, cell, parts, first)

    def _hold_against_first(self, role: str, cell: Cell, parts: Parts, first: Parts) -> None:
        """A total that is given again, as in "U = 23 nm" and "U = 0.023 µm", must be the same."""
        length = self._length or 1.0
        figure, earlier = parts.at(length), first.at(length)
        if figure.unit.is_ratio and earlier.unit.dimension:
            self._claims.setdefault(f"relative {role}", parts)
            return
        again = figure.maybe_rounded_up * conversion(figure.unit, earlier.unit)
        is_comparable = self._have_one_form(parts, first) and (
            earlier.unit.dimension == figure.unit.dimension
        )
        if is_comparable and earlier.span.meets(again):
            return
        message = f"There is a second total, {quoted(figure.text)}"
        if not is_comparable or (role == "U" and earlier.span.is_below(again)):
            self._account.unchecked.append(f"{message}, which is not checked.")
        elif role == "U" and earlier.unit.symbol != figure.unit.symbol:
            self._claims[role] = parts  # converted wrongly, and so the one to report
        else:
            fix = "If it belongs to another budget, give that its own heading."
            self._account.fail(cell, f"{message}, which differs from the first. {fix}")

    def _have_one_form(self, first: Parts, second: Parts) -> bool:
        """A formula can be held against a plain figure only if the length of that is stated."""
        return bool(self._length) or bool(first.slope) == bool(second.slope)

    def _coverage(self, total: Total) -> None:
        """Claims the k and the p in a label such as "Expanded uncertainty (k = 2, 95 %)"."""
        if k := COVERAGE_FACTOR.search(total.words):
            cell = replace(total.label, text=k[1].replace(",", "."), stored=None)
            self._claim("k", cell, NO_UNIT)
        if p := PROBABILITY.search(total.words):
            probability = Span.exact(float(p[1].replace(",", ".")) / 100)
            self._claims.setdefault("p", Parts(Figure(probability, p[0], total.label.place)))


def _final(sums: Sequence[Total]) -> Total:
    """Gives the last that is called an uncertainty and is not relative, or else the last of all."""
    named = [total for total in sums if total.role == "u" and not total.meaning.is_relative]
    return (named or sums)[-1]


def _unit_among_words(total: Total) -> Unit:
    """Gives the unit in the label of a total, or in a cell after its figure."""
    if total.meaning.unit.symbol:
        return total.meaning.unit
    after_label = total.words.partition(total.label.text)[2].split()
    units = (unit_in(word) for word in after_label[-2:] if word not in ("U", "k", "u"))
    return next((unit for unit in units if unit.symbol), NO_UNIT)


def _is_square_of(total: Total, root: Total) -> bool:
    """Tells whether its only figure is the square of one of the root's. Near 1, none can tell."""
    square = size_of(total.figures[0][1]) if len(total.figures) == 1 else None
    if square is None:
        return False
    roots = [size_of(cell) for _, cell in root.figures]
    return any(
        abs(square / size**2 - 1) < _ROUNDING_OF_A_SQUARE < abs(square / size - 1)
        for size in roots
        if size
    )
