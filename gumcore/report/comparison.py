"""The document of a comparison."""

from collections.abc import Iterator

from gumcore.comparison.methods import DEFAULT_ESTIMATOR, ESTIMATORS, RULES, Estimator
from gumcore.comparison.results import Comparison, MeasurandResult, Method
from gumcore.model.units import with_unit
from gumcore.report import comparison_tables as tables
from gumcore.report.charts import comparison as charts
from gumcore.report.comparison_tables import ratio
from gumcore.report.document import (
    Block,
    Document,
    Heading,
    Listing,
    Paragraph,
    Title,
    warnings_as_blocks,
)
from gumcore.rounding import format_estimate, format_number, format_uncertainty

_FEW_MEASURANDS = 6
_ACTIONS = {
    "withdraw": "is withdrawn",
    "exclude": "is excluded",
    "keep": "is kept",
    "straggler": "is a straggler",
}


def screen(comparison: Comparison) -> Document:
    blocks: list[Block] = [
        Title(comparison.title, "Comparison"),
        Paragraph(comparison.how_read, "faint"),
        Listing(list(_method(comparison.method))),
    ]
    for measurand in comparison.measurands:
        blocks += _measurand(measurand, comparison.method)
        # Of two laboratories at many positions, the picture of all positions shows more.
        if len(measurand.labs) > 2 or len(comparison.measurands) <= _FEW_MEASURANDS:
            blocks.append(charts.results(measurand))
        if measurand.drift:
            blocks.append(charts.drift(measurand))
    if len(comparison.measurands) > 1:
        blocks += _all_measurands(comparison)
    return [*blocks, *warnings_as_blocks(comparison.warnings)]


def _all_measurands(comparison: Comparison) -> Iterator[Block]:
    yield Heading("Reference values")
    yield tables.references(comparison.measurands)
    yield Heading("Over all measurands")
    yield tables.laboratories(comparison.labs)
    if any(measurand.link for measurand in comparison.measurands):
        text = "These figures are against this comparison's own reference values, not the parent's."
        yield Paragraph(text, "faint")
    yield from charts.en_maps(comparison.measurands)
    yield from charts.equivalence(comparison.measurands)


def _estimator(method: Method) -> Estimator:
    """Its entry. A reference laboratory's result counts as the weighted mean of that one result."""
    return ESTIMATORS[DEFAULT_ESTIMATOR if method.reference_lab else method.reference]


def _method(method: Method) -> Iterator[str]:
    estimator = _estimator(method)
    if method.reference_lab:
        reference = f"the result of {method.reference_lab}"
    else:
        reference = estimator.in_report
    spread = ", with u from the spread" if method.u_reference == "spread" else ""
    yield f"The reference value is {reference}{spread}."
    if method.drift != "none":
        whose = "the pilot's" if method.drift == "pilot" else "the contributing"
        yield f"Drift is corrected by a line through {whose} results."
    if method.correlated:
        yield "The stated correlations between results are applied."
    yield RULES[method.exclude].in_report
    is_independent = method.doe == "independent" or not estimator.allows_for_correlation
    verb = "ignores" if is_independent else "allows for"
    yield f"U(d) has k = 2, and {verb} correlation with the reference value."
    if method.trials:
        yield f"Monte Carlo: {method.trials} trials, seed {method.seed}."


def _measurand(m: MeasurandResult, method: Method) -> Iterator[Block]:
    if name := tables.name_of(m):
        yield Heading(name)
    yield tables.results(m)
    when = f" at {m.drift.start}" if m.drift else ""
    reference = f"Reference value{when}: {_with_u(m.reference, m.u_reference, m.unit)}"
    if m.tau:
        reference += f"; {_estimator(method).tau_symbol} = {_u(m.tau, m.unit)}"
    yield Paragraph(reference, "strong")
    if facts := [*_consistency(m), *_stability(m), *_steps(m), *_link(m)]:
        yield Listing(facts)
    yield from tables.further(m)


def _u(uncertainty: float, unit: str) -> str:
    return with_unit(format_uncertainty(uncertainty), unit)


def _with_u(value: float, uncertainty: float, unit: str) -> str:
    return f"{with_unit(format_estimate(value, uncertainty), unit)}, u = {_u(uncertainty, unit)}"


def _consistency(m: MeasurandResult) -> Iterator[str]:
    if m.p_value is None or m.u_internal is None or m.u_external is None:
        return
    verdict = "Consistent" if m.consistent else "Not consistent"
    yield f"{verdict}: the Birge ratio is {ratio(m.birge)}, and its limit {ratio(m.birge_limit)}."
    yield (
        f"Weighted mean: u_int = {_u(m.u_internal, m.unit)}, u_ext = {_u(m.u_external, m.unit)}."
    )
    yield f"χ² = {ratio(m.chi_squared)} at ν = {m.dof}, so p = {format_number(m.p_value, 2)}."


def _stability(m: MeasurandResult) -> Iterator[str]:
    if drift := m.drift:
        verdict = "significant" if drift.significant else "not significant"
        yield f"Drift per month since {drift.start}: {_with_u(drift.slope, drift.u_slope, m.unit)}."
        yield f"Its t = {ratio(drift.t)} is {verdict} at 5 %."
    for repeats in m.stability:
        change = with_unit(format_estimate(repeats.change, repeats.U_change or repeats.s), m.unit)
        yield (
            f"{repeats.lab} measured {repeats.measurements} times: "
            f"change {change}, En = {ratio(repeats.En)}."
        )
    if m.u_instability:
        yield f"U(d) includes an instability with u = {_u(m.u_instability, m.unit)}."


def _steps(m: MeasurandResult) -> Iterator[str]:
    for step in m.steps:
        by = " by the pilot" if step.by == "pilot" else ""
        yield f"{step.lab} {_ACTIONS[step.action]}{by}: {step.reason.rstrip('.')}."


def _link(m: MeasurandResult) -> Iterator[str]:
    if link := m.link:
        offset = _with_u(link.offset, link.u_offset, m.unit)
        agreement = f"; Birge ratio {ratio(link.birge)}" if link.birge is not None else ""
        yield f"Offset to the parent, through {', '.join(link.through)}: {offset}{agreement}."


report = screen
