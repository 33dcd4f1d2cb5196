"""The totals of one budget, as they are printed and as its rows give them."""

import math
from collections.abc import Iterator

from gumcore.auditing.printed import Figure as PrintedFigure
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import AuditedBudget, LengthTerms
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.auditing.total_checks.coverage import NeededFactor, probability_of
from gumcore.report import figures
from gumcore.report.audit.findings import as_printed, as_recomputed
from gumcore.report.document import Cell, Column, Figure, Paragraph, Table, TableRow
from gumcore.report.figures import MISSING, text_of, with_unit
from gumcore.report.prose import verbatim
from gumcore.rounding import format_fixed, format_number


def are_checked(budget: AuditedBudget) -> bool:
    has_total = budget._printed and budget._printed.claims.keys() & {"u", "U", "square"}
    return bool(has_total) and is_whole(budget)


def is_whole(budget: AuditedBudget) -> bool:
    """Whether all was understood. The sum of only some rows would mislead."""
    return budget.u is not None and all(f.code != "not-understood" for f in budget.findings)


def in_a_sentence(budget: AuditedBudget) -> Iterator[Paragraph]:
    if budget.u is None:
        return
    parts = [f"The rows give u = {text_of(figures.number(budget.u, 3, budget.unit))}"]
    if budget.length_terms:
        parts[0] += f" {at_length(budget.length_terms)}"
    if budget.dof is not None:
        parts.append(f"ν_eff = {_dof(budget.dof).shown}")
    if budget.k_monte_carlo:
        parts.append(f"k = {format_fixed(budget.k_monte_carlo, 2)} by Monte Carlo")
    sentence = f"{', '.join(parts)}."
    if budget.length_terms:
        sentence += f" At any length, {_formula(budget.length_terms, budget.unit)}."
    yield Paragraph(sentence)


def at_length(terms: LengthTerms) -> str:
    return f"at L = {with_unit(format_number(terms.at, 6), terms.length_unit)}"


def _formula(terms: LengthTerms, unit: str) -> str:
    formula = f"Q[{format_number(terms.a, 3)}, {format_number(terms.b, 3)} L]"
    return f"u = {with_unit(formula, unit)}, with L in {verbatim(terms.length_unit)}"


def _dof(dof: float) -> Figure:
    return figures.dof(dof) if dof > 999 else figures.number(dof, 3)


def table_of(budget: AuditedBudget) -> Iterator[Table]:
    printed = budget._printed
    if not (printed and is_whole(budget)):
        return
    columns = [Column("Total"), Column("Printed", numeric=True), Column("Recomputed", numeric=True)]
    caption = f"The totals {at_length(budget.length_terms)}." if budget.length_terms else ""
    rows = list(_rows(budget, printed))
    yield Table(columns, rows, caption or "The totals.", "Totals", list(_notes(budget, printed)))


def _rows(budget: AuditedBudget, printed: PrintedBudget) -> Iterator[TableRow]:
    claims, u = printed.claims, budget.u or 0.0
    if square := claims.get("square"):
        recomputed = as_recomputed(u**2, square.digits, square.unit.symbol)
        yield TableRow(["Sum of squares", _printed(square), recomputed])
    yield TableRow(["Combined standard uncertainty u_c", *_side_by_side(printed, "u", u)])
    if budget.dof is not None or "dof" in claims:
        dof = MISSING if budget.dof is None else _dof(budget.dof)
        yield TableRow(["Effective degrees of freedom ν_eff", _printed(claims.get("dof")), dof])
    if k := claims.get("k"):
        yield from _coverage_factor(budget, printed)
        expanded = _side_by_side(printed, "U", k.value * u)
        yield TableRow(["Expanded uncertainty U, with the printed k", *expanded])
    elif "U" in claims:
        yield TableRow(["Expanded uncertainty U", _printed(claims["U"]), MISSING])


def _printed(claim: PrintedFigure | None) -> Cell:
    return as_printed(claim.value, claim.digits, claim.unit.symbol) if claim else MISSING


def _side_by_side(printed: PrintedBudget, role: str, recomputed: float) -> list[Cell]:
    """Both in the unit of the printed one, which need not be that of the rows."""
    claim = printed.claims.get(role)
    if claim is None or clash(claim.unit, printed.unit):
        return [_printed(claim), as_recomputed(recomputed, None, printed.unit.symbol)]
    unit = claim.unit.symbol or printed.unit.symbol
    recomputed *= conversion(printed.unit, claim.unit)
    if claim.digits is None or _has_formula(printed):  # then no printed digits are to be kept
        return [figures.number(value, 4, unit) for value in (claim.value, recomputed)]
    return [
        as_printed(claim.value, claim.digits, unit),
        as_recomputed(recomputed, claim.digits, unit),
    ]


def _has_formula(printed: PrintedBudget) -> bool:
    return bool(printed.in_length and printed.in_length.has_formula)


def _coverage_factor(budget: AuditedBudget, printed: PrintedBudget) -> Iterator[TableRow]:
    claims, dof = printed.claims, budget.dof
    if dof is None:
        dof = claims["dof"].value if "dof" in claims else math.inf
    probability = probability_of(claims)
    student = NeededFactor(probability, Span.exact(dof), None).student.point
    method = "a normal distribution" if math.isinf(dof) else "Student's t"
    label = f"Coverage factor k, from {method} for {figures.probability(probability.point)}"
    yield TableRow([label, _printed(claims["k"]), figures.fixed(student)])
    if budget.k_monte_carlo:
        yield TableRow(["by Monte Carlo", "", figures.fixed(budget.k_monte_carlo)], indented=True)


def _notes(budget: AuditedBudget, printed: PrintedBudget) -> Iterator[str]:
    note = "A difference that is not reported as a finding lies within rounding"
    if printed.claims.keys() & {"k", "dof"}:
        note += " or common practice"
    if any(finding.severity != "note" for finding in budget.findings):
        note += ", or follows from a finding"
    yield f"{note}."
    if any(finding.code.startswith(("sensitivity", "missing-")) for finding in budget.findings):
        yield "The findings against the model are not included in the recomputed totals."
    if _has_formula(printed):
        yield "A total that is printed as a formula is evaluated at this length."
    if budget.length_terms:
        yield (
            f"At any length, the rows give {_formula(budget.length_terms, budget.unit)}. "
            "Q[a, b L] stands for √(a² + b² L²)."
        )


def contributions_table(budget: AuditedBudget) -> Table:
    """For a budget file, which has no printed table to show."""
    columns = [Column("Input"), figures.number_column("Contribution", budget.unit)]
    rows = [TableRow([verbatim(r.name), figures.number(r.contribution, 3)]) for r in budget.rows]
    return Table(columns, rows, "The contributions that the model gives.", "Contributions")
