"""Puts a budget together from its figures, which may be in terms of the length L."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.printed import Figure, InLength, PrintedBudget, PrintedRow
from gumcore.auditing.reading.lengths import MILLIMETRE, USUAL_LENGTH, Parts
from gumcore.model.quantities import Quantity
from gumcore.model.units import NO_UNIT, Unit, with_unit

_RESULTS = ("contribution", "square")


@dataclass(frozen=True)
class Source:
    """A row of a budget. Its figures are kept beside `printed` until the length L is settled."""

    printed: PrintedRow
    figures: Mapping[str, Parts]

    @property
    def grows(self) -> bool:
        return any(parts.slope for parts in self.figures.values())


@dataclass(frozen=True)
class Lengths:
    """What the table and the user say of L. Each is None where nothing is said."""

    unit: Unit | None  # in which L is counted, as in "L in mm"
    stated: Quantity | None  # by the table, as in "for L = 100 mm"
    wanted: Quantity | None  # by the user, with --at

    def chosen(self, has_formula: bool) -> Quantity:
        """A total that is a formula holds for any length, and a plain one only for that stated."""
        if has_formula:
            return self.wanted or self.stated or USUAL_LENGTH
        return self.stated or self.wanted or USUAL_LENGTH

    @property
    def disagree(self) -> bool:
        return bool(self.wanted and self.stated) and self.wanted != self.stated


def assembled(
    frame: PrintedBudget, sources: Sequence[Source], claims: Mapping[str, Parts], lengths: Lengths
) -> PrintedBudget:
    """Fills a frame with the figures of its sources and totals, taken at one length."""
    has_formula = any(parts.slope for parts in claims.values())
    length = lengths.chosen(has_formula)
    number = float(length.converted(lengths.unit or MILLIMETRE).number)
    is_for_unknown_length = not (has_formula or lengths.stated)
    if is_for_unknown_length:
        sources = [_without_unneeded_lengths(source) for source in sources]
    budget = _view(frame, sources, claims, lambda parts: parts.at(number))
    if not (has_formula or any(source.grows for source in sources)):
        return budget

    budget = replace(budget, how_read=f"{budget.how_read}; {_how_read(length, lengths.unit)}")
    if is_for_unknown_length and not lengths.wanted and claims.keys() & {"u", "U"}:
        return _without_its_length(budget)
    return _with_terms_in_length(budget, sources, claims, lengths, has_formula)


def _with_terms_in_length(
    budget: PrintedBudget,
    sources: Sequence[Source],
    claims: Mapping[str, Parts],
    lengths: Lengths,
    has_formula: bool,
) -> PrintedBudget:
    formulas = {role: parts for role, parts in claims.items() if parts.slope or role in ("k", "p")}
    constant, slope = _two_terms(budget, sources, formulas)
    unit, length = lengths.unit or MILLIMETRE, lengths.chosen(has_formula)
    in_quadrature = all(parts.in_quadrature for parts in claims.values())
    in_length = InLength(constant, slope, unit, length, in_quadrature, has_formula)
    if has_formula and lengths.disagree:
        # Its plain totals are of another length than the one that is checked.
        budget = replace(budget, claims={r: f for r, f in budget.claims.items() if r in formulas})
    return replace(budget, in_length=in_length)


def _how_read(length: Quantity, of_length: Unit | None) -> str:
    shown = with_unit(f"{float(length.number):g}", length.unit.symbol)
    if of_length:
        return f"at L = {shown}, with L counted in {of_length.symbol}"
    return f"at L = {shown}, with L counted in {MILLIMETRE.symbol}, which the table does not say"


def _without_its_length(budget: PrintedBudget) -> PrintedBudget:
    total = budget.claims.get("u") or budget.claims["U"]
    message = "The rows depend on the length L, and the total does not. Give its length with --at."
    return replace(budget, unreadable=[*budget.unreadable, (total.place, message)])


def _two_terms(
    budget: PrintedBudget, sources: Sequence[Source], formulas: Mapping[str, Parts]
) -> tuple[PrintedBudget, PrintedBudget]:
    """Gives the budgets of a and of b in Q[a, b L]."""
    constant = [source for source in sources if all(p.constant for p in source.figures.values())]
    growing = [source for source in sources if source.grows]
    return (
        _view(budget, constant, formulas, lambda parts: parts.constant),
        _view(budget, growing, formulas, lambda parts: parts.slope or parts.constant),
    )


def _without_unneeded_lengths(source: Source) -> Source:
    """Beside a contribution for one length, a sensitivity in L is no more than a symbol."""
    if not any(role in source.figures and not source.figures[role].slope for role in _RESULTS):
        return source
    return replace(source, figures={r: p for r, p in source.figures.items() if not p.slope})


def _view(
    frame: PrintedBudget,
    sources: Sequence[Source],
    claims: Mapping[str, Parts],
    take: Callable[[Parts], Figure | None],
) -> PrintedBudget:
    """Gives the budget with one figure for each cell, which `take` makes of the cell's parts."""

    def figures(of: Mapping[str, Parts]) -> dict[str, Figure]:
        return {role: figure for role, parts in of.items() if (figure := take(parts))}

    rows = [replace(source.printed, figures=figures(source.figures)) for source in sources]
    budget = replace(frame, rows=rows, claims=figures(claims))
    return budget if frame.unit.symbol else replace(budget, unit=_unit_of_result(budget))


def _unit_of_result(budget: PrintedBudget) -> Unit:
    """Takes the unit of a contribution or of u; else of a row that needs no factor; else of U."""
    rows = [row.figures for row in budget.rows]
    figures = [
        *(row.get("contribution") for row in rows),
        budget.claims.get("u"),
        *map(_figure_in_unit_of_result, rows),
        budget.claims.get("U"),
    ]
    return next((figure.unit for figure in figures if figure and figure.unit.symbol), NO_UNIT)


def _figure_in_unit_of_result(row: Mapping[str, Figure]) -> Figure | None:
    """Gives the u or the limit of a row with no contribution, and a sensitivity of 1 or none."""
    sensitivity = row.get("sensitivity")
    is_direct = sensitivity is None or (sensitivity.span.point == 1 and not sensitivity.unit.symbol)
    if is_direct and row.keys().isdisjoint(_RESULTS):
        return row.get("u") or row.get("spread")
    return None
