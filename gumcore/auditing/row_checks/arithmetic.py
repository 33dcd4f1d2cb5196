"""The arithmetic of one row: from its spread, through u, to its contribution and powers of that.

Each printed figure narrows the interval that the figures before it allow. After a wrong one, both
it and the right one stay possible, so that what follows from either is not reported again.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from gumcore.auditing.divisors import (
    USUAL,
    check_divisor,
    name_of,
    possible_divisors,
    printed_divisor,
)
from gumcore.auditing.findings import Suspects, discrepancy, likely_cause, remark
from gumcore.auditing.printed import Figure, PrintedBudget, PrintedRow
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import clash, conversion, product_scales
from gumcore.auditing.spans import Span
from gumcore.errors import quoted
from gumcore.model.units import NO_UNIT, Unit

ONE = Span.exact(1.0)
_ROOTS = Span(0.995, 1.005, 1.0)  # 1.73 for √3, and the like


@dataclass(eq=False)
class CheckedRow:
    printed: PrintedRow
    # What the current figure may be, with the right one first and the one last printed at the end.
    readings: list[Span] = field(default_factory=list)
    unit: Unit = NO_UNIT  # of the readings
    u: Span | None = None
    u_unit: Unit = NO_UNIT
    findings: list[Finding] = field(default_factory=list)
    doubts: list[Finding] = field(default_factory=list)  # that leave its figures as they are
    checks: int = 0

    @property
    def contribution(self) -> Span:
        """Whatever a total may have used, with the right value as its point."""
        span = self.readings[0]
        for other in self.readings[1:]:
            span = span.widened(other)
        return span

    def hold(
        self, figure: Figure, code: str, what: str, suspects: Suspects = (), power: int = 1
    ) -> None:
        """Hold a figure that is in the readings' unit, or its square, against them."""
        printed = figure.span ** (1 / power)
        if not self.readings:
            self.readings = [printed]
            return
        self.checks += 1
        fitting = [span.narrowed(printed) for span in self.readings if span.meets(printed)]
        if fitting and not self.findings:
            self.readings = fitting[:1]
        elif fitting:
            self.readings = [self.readings[0], *fitting]
        else:
            right = self.readings[0] ** power
            cause = likely_cause(figure.span, right, suspects)
            wording = f"The {what} is {{printed}}, but the row gives {{recomputed}}."
            self.findings.append(
                discrepancy(
                    "error", code, figure, right.point, wording, row=self.printed.name, cause=cause
                )
            )
            self.readings = [self.readings[0], printed]

    def convert(self, unit: Unit) -> None:
        factor = conversion(self.unit, unit)
        self.readings = [span * factor for span in self.readings]
        self.unit = unit if unit.symbol else self.unit


def check_row(row: PrintedRow, budget: PrintedBudget, u_is_contribution: bool) -> CheckedRow:
    checked, figures = CheckedRow(row), row.figures
    _from_spread(checked, budget.spread_is)
    if "u" in figures and not u_is_contribution:
        _hold_u(checked, figures["u"])
    if checked.readings:
        checked.u, checked.u_unit = checked.readings[0], checked.unit
    contribution = figures.get("u" if u_is_contribution else "contribution")
    if u_is_contribution and contribution and contribution.has_unit_of_input:
        contribution = replace(contribution, unit=NO_UNIT)
    _times_sensitivity(checked, contribution, budget.unit)
    checked.convert(budget.unit)
    if square := figures.get("square"):
        checked.hold(
            square,
            "square",
            "square",
            [("is not squared", span) for span in checked.readings],
            power=2,
        )
    return checked


def _from_spread(checked: CheckedRow, spread_is: str) -> None:
    row = checked.printed
    if (spread := row.figures.get("spread")) is None:
        return
    possible = possible_divisors(row, spread_is)
    if figure := row.figures.get("divisor"):
        checked.findings += check_divisor(row, figure, spread_is)
        divisors = [printed_divisor(figure, possible)]
        if any(finding.severity == "error" for finding in checked.findings):
            divisors.insert(0, Span.exact(checked.findings[0].recomputed or 1))
    elif possible:
        divisors = [Span.exact(divisor) for divisor in possible[: 2 if "u" in row.figures else 1]]
    elif row.figures.keys() & {"u", "contribution", "square"}:
        return  # nothing says what the spread is, and a later figure stands in
    else:
        divisors = [Span.exact(2.0 if spread_is == "expanded" else 1.0)]
    checked.readings, checked.unit = [spread.span / divisor for divisor in divisors], spread.unit

    later, estimate = row.figures.get("u"), row.figures.get("estimate")
    if spread.unit.is_ratio and later and later.unit.dimension:  # a relative spread
        size = estimate and estimate.span * float(spread.unit.factor)
        checked.readings = [span * size for span in checked.readings] if size else []
        checked.unit = estimate.unit if estimate and estimate.unit.symbol else later.unit


def _hold_u(checked: CheckedRow, figure: Figure) -> None:
    _require_dimension(checked, figure, "the spread")
    factor = conversion(checked.unit, figure.unit)
    checked.convert(figure.unit)
    allowed, suspects = checked.readings, list(_other_divisors(checked, factor))
    checked.hold(figure, "standard-uncertainty", "standard uncertainty", suspects)
    spread = checked.printed.figures.get("spread")
    if allowed and spread and spread.digits == 1 and (figure.digits or 3) > 2:
        checked.doubts += _coincidence(checked, figure, allowed, suspects)


def _coincidence(
    checked: CheckedRow, figure: Figure, allowed: list[Span], suspects: Suspects
) -> Iterator[Finding]:
    """A limit such as 1 may be rounded from 0.87, but hardly so as to imitate another divisor."""
    if checked.findings or any(figure.span.meets(Span.exact(s.point) * _ROOTS) for s in allowed):
        return
    for cause, span in suspects:
        if figure.span.meets(Span.exact(span.point)):
            wording = (
                "The standard uncertainty is {printed}. Unless the spread is rounded, "
                "it is {recomputed}."
            )
            severity, name = "note" if figure.digits else "warning", checked.printed.name
            yield discrepancy(
                severity,
                "only-by-rounding",
                figure,
                allowed[0].point,
                wording,
                row=name,
                cause=cause,
            )
            return


def _other_divisors(checked: CheckedRow, factor: float) -> Iterator[tuple[str, Span]]:
    if checked.readings and (spread := checked.printed.figures.get("spread")):
        own = (spread.span * factor / checked.readings[0]).point
        yield "is the spread itself, as when U is taken as u", spread.span * factor
        for name, divisor in USUAL.items():
            yield f"fits a divisor of {name}, not {name_of(own)}", spread.span * (factor / divisor)
        yield "is multiplied by the divisor", spread.span * (factor * own)


def _require_dimension(checked: CheckedRow, figure: Figure, source: str) -> None:
    if checked.readings and clash(checked.unit, figure.unit):
        message = (
            f"It is in {quoted(figure.unit.symbol)}, "
            f"but {source} is in {quoted(checked.unit.symbol)}."
        )
        checked.findings.append(
            remark("error", "unit", figure.place, message, checked.printed.name)
        )
        checked.unit = figure.unit


def _times_sensitivity(checked: CheckedRow, figure: Figure | None, result: Unit) -> None:
    row, u = checked.printed, checked.readings
    target = figure.unit if figure and figure.unit.symbol else result
    sensitivity = row.figures.get("sensitivity")
    if u and not sensitivity and (figure or "square" in row.figures):
        checked.readings = u = []  # any sensitivity may lie between the two
    if u:
        scales = product_scales(checked.unit, sensitivity, target)
        if not scales:
            own = sensitivity.unit.symbol if sensitivity else ""
            product = (
                f"{quoted(checked.unit.symbol)} times {quoted(own)}"
                if own
                else quoted(checked.unit.symbol)
            )
            message = f"The row is in {product}, which does not give {quoted(target.symbol)}."
            place = (sensitivity or row.figures.get("u") or row).place
            checked.findings.append(remark("error", "unit", place, message, row.name))
        factor = sensitivity.span if sensitivity else ONE
        decides = figure or "square" in row.figures
        checked.readings = [
            span * factor * s for s in (scales or [1.0])[: None if decides else 1] for span in u
        ]
    checked.unit = target
    if figure:
        checked.hold(
            figure, "contribution", "contribution", _other_products(checked, u, sensitivity)
        )
        if clash(target, result):
            message = (
                f"It is in {quoted(target.symbol)}, but the result is in {quoted(result.symbol)}."
            )
            checked.findings.append(remark("error", "unit", figure.place, message, row.name))


def _other_products(
    checked: CheckedRow, u: list[Span], sensitivity: Figure | None
) -> Iterator[tuple[str, Span]]:
    if u and sensitivity and sensitivity.span.point != 1:
        product, factor = checked.readings[0], sensitivity.span
        yield "leaves out the sensitivity", u[-1]
        yield "leaves out the sensitivity", product / factor
        yield "has the sensitivity squared", product * factor
        yield "is divided by the sensitivity", product / factor**2
    if u and sensitivity:
        product = checked.readings[0]
        if divisor := checked.printed.figures.get("divisor"):
            yield "leaves out the divisor", product * divisor.span
            for name, other in USUAL.items():
                yield (
                    f"fits a divisor of {name}, not {divisor.text}",
                    product * divisor.span * (1 / other),
                )
