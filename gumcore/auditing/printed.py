"""A budget as it was printed: what `reading` gives, and all that the checks see of a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gumcore.auditing.spans import Span
from gumcore.errors import Place
from gumcore.model.quantities import Quantity
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Row
from gumcore.tables.reading import Reading


@dataclass(frozen=True)
class Figure:
    """The magnitude that a cell stands for."""

    span: Span
    text: str
    place: Place
    unit: Unit = NO_UNIT
    is_negative: bool = False
    digits: int | None = None  # significant ones; None if it was not rounded
    has_unit_of_input: bool = False  # from a column of units that serves its whole row

    @property
    def value(self) -> float:
        return -self.span.point if self.is_negative else self.span.point

    @property
    def maybe_rounded_up(self) -> Span:
        """A total may be rounded up, and then stands for a whole step below it."""
        step = 2 * (self.span.high - self.span.point)
        low = max(min(self.span.low, self.span.point - step), 0)
        return Span(low, self.span.high, self.span.point)


@dataclass(frozen=True, eq=False)
class PrintedRow:
    """One source of uncertainty, or a subtotal of some."""

    name: str
    place: Place
    # By role: estimate, spread, divisor, u, sensitivity, contribution, square, dof, fourth, share.
    figures: Mapping[str, Figure]
    other_names: tuple[str, ...] = ()
    distribution: str = ""  # one of gumcore's names, or "type A"
    stated_k: float | None = None  # where the row's words give that of its spread
    # What its spread is, where the cell says so: "half-width", "expanded", "u" or "deviation".
    spread_is: str = ""
    readings: int | None = None  # their number, where the cell gives it beside their deviation
    is_subtotal: bool = False
    is_covariance: bool = False


@dataclass(frozen=True)
class InLength:
    """The two parts of a budget in terms of the length L."""

    constant: "PrintedBudget"
    slope: "PrintedBudget"  # for one unit of L
    unit: Unit  # of L
    length: Quantity  # at which the budget itself is given
    in_quadrature: bool
    has_formula: bool  # whether a total, too, is in terms of L


@dataclass(frozen=True)
class PrintedBudget:
    """The rows of a table, and the totals that it claims for them."""

    name: str
    place: Place
    rows: Sequence[PrintedRow]
    # By role: u, square, dof, k, p, U, and the result's estimate, "relative u" and "relative U".
    claims: Mapping[str, Figure]
    unit: Unit  # of the result
    how_read: str
    sheet: str = ""
    cells: Sequence[Row] = ()  # its headings and lines, and none of another budget
    reading: Reading | None = None  # of its lines, without the headings
    headings: Row = ()  # of its columns, if it has a row for each source
    # For each role that only the arithmetic has found, the heading or the letter of its column.
    guessed: Mapping[str, str] = field(default_factory=dict)
    in_length: InLength | None = None
    has_total_labels: bool = False  # even if they have no figures
    spread_is: str = ""  # "half-width" or "expanded", where its heading says so
    u_follows_sensitivity: bool = False  # in the order of the columns
    unreadable: Sequence[tuple[Place, str]] = field(default_factory=list)  # so it cannot pass
    unchecked: Sequence[str] = field(default_factory=list)
    notes_on_file: Sequence[str] = ()  # those of `unchecked` that speak of other tables
    warnings: Sequence[str] = ()  # about the file, such as that a row is hidden
