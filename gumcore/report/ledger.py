"""A budget as a spreadsheet calculation, which an assessor can trace and `gumcore audit` reads."""

import math
from collections.abc import Iterator, Sequence

from gumcore.model.units import printed
from gumcore.propagation.results import GumResult, Row
from gumcore.report.document import Formula
from gumcore.report.figures import labelled
from gumcore.rounding import format_fixed, format_uncertainty

Line = Sequence[str | float | Formula]

_FIRST = 3  # the row of the first source, as a spreadsheet counts
_NEGLIGIBLE = 1e-12


def ledger_rows(name: str, gum: GumResult, unit: str) -> list[Line]:
    heading = [
        *("Source", "Estimate", "Unit", "Distribution", "Standard uncertainty", "Unit"),
        *("Sensitivity", "Unit", labelled("Contribution", unit), "Degrees of freedom"),
        *("(c u)²", "(c u)⁴/ν", "Share"),
    ]
    pairs = _pair_terms(gum)
    last = _FIRST + len(gum.rows) + len(pairs) - 1
    lines = [_source(row, number, last + 1) for number, row in enumerate(gum.rows, _FIRST)]
    for number, (label, term, fourth) in enumerate(pairs, _FIRST + len(gum.rows)):
        size = float(term.value) if isinstance(term, Formula) else term
        square = Formula(f"=I{number}*ABS(I{number})", size * abs(size), "0.00e0")
        lines.append([label, *[""] * 7, term, "", square, fourth or ""])
    return [[f"The budget of {name}"], heading, *lines, *_totals(gum, last)]


def _signed(row: Row) -> float:
    return row.stated.u * row.stated.sensitivity if row.stated.u else 0.0


def _source(row: Row, n: int, total: int) -> Line:
    stated, size = row.stated, row.contribution
    sensitivity = stated.sensitivity if math.isfinite(stated.sensitivity) else "undefined"
    return [
        *(row.name, row.value, printed(row.unit), row.distribution, stated.u, printed(stated.unit)),
        *(sensitivity, stated.sensitivity_unit),
        Formula(f"=ABS(E{n}*N(G{n}))", size, format_uncertainty(size) if size else ""),
        row.dof if math.isfinite(row.dof) else "∞",
        Formula(f"=I{n}^2", size**2, "0.00e0"),
        Formula(f"=IF(ISNUMBER(J{n}),K{n}^2/J{n},0)", size**4 / row.dof, "0.00e0"),
        Formula(f"=IF(I{total}>0,K{n}/I{total}^2,0)", row.share, "0.0%"),
    ]


def _root(variance: float) -> float:
    return math.copysign(math.sqrt(abs(variance)), variance)


def _pair_terms(gum: GumResult) -> list[tuple[str, Formula | float, float]]:
    """What the variance has beyond the squares of the rows, each as a signed root.

    The last also carries what these terms add to the denominator of Welch–Satterthwaite.
    """
    terms = [*_covariances(gum), *_second_order(gum)]
    fourths = math.fsum(row.contribution**4 / row.dof for row in gum.rows)
    further = gum.u**4 / gum.dof - fourths
    if abs(further) <= 1e-9 * fourths:
        further = 0.0
    return [
        (label, term, further if number == len(terms) else 0.0)
        for number, (label, term) in enumerate(terms, 1)
    ]


def _covariances(gum: GumResult) -> list[tuple[str, Formula | float]]:
    """A formula for each correlated pair of rows, and one number for what those leave over."""
    numbers = {row.name: (n, row) for n, row in enumerate(gum.rows, _FIRST)}
    squares = math.fsum(row.contribution**2 for row in gum.rows)
    rest = gum.u_first_order**2 - squares
    terms: list[tuple[str, Formula | float]] = []
    for pair in (pair for pair in gum.correlations if numbers.keys() >= set(pair.between)):
        (i, first), (j, second) = (numbers[name] for name in pair.between)
        variance = 2 * pair.r * _signed(first) * _signed(second)
        if math.isclose(_root(variance), pair.contribution, rel_tol=1e-9):
            product = f"2*{pair.r!r}*E{i}*N(G{i})*E{j}*N(G{j})"
            shown = format_uncertainty(abs(pair.contribution))
            formula = Formula(f"=SIGN({product})*SQRT(ABS({product}))", pair.contribution, shown)
            terms.append((f"Covariance of {first.name} and {second.name}", formula))
            rest -= variance
    if abs(rest) > _NEGLIGIBLE * squares:
        terms.append(("Other covariances" if terms else "Covariances", _root(rest)))
    return terms


def _second_order(gum: GumResult) -> Iterator[tuple[str, float]]:
    variance = gum.u**2 - gum.u_first_order**2
    if variance > _NEGLIGIBLE * gum.u**2:
        yield "Second-order terms", _root(variance)
    elif variance < -_NEGLIGIBLE * gum.u**2:
        yield "Second-order terms (negative, like a covariance)", _root(variance)


def _totals(gum: GumResult, last: int) -> Iterator[Line]:
    u, dof, p, k = (f"I{last + offset}" for offset in range(1, 5))
    squares, fourths = (f"SUM({column}{_FIRST}:{column}{last})" for column in "KL")
    whole = f"MIN(INT({dof}*(1+1E-9)),1E9)"
    student = f"=IF(ISNUMBER({dof}),TINV(1-{p},{whole}),NORMSINV((1+{p})/2))"
    fixed = gum.k_is_fixed or gum.dof < 1  # a spreadsheet has no t below one degree of freedom
    lines: dict[str, float | Formula] = {
        "Combined standard uncertainty": Formula(
            f"=SQRT(MAX({squares},0))", gum.u, format_uncertainty(gum.u)
        ),
        "Effective degrees of freedom": Formula(
            f'=IF({fourths}>0,{u}^4/{fourths},"∞")',
            gum.dof if math.isfinite(gum.dof) else "∞",
            "0.0" if gum.dof < 1e6 else "0e0",
        ),
        "Coverage probability": float(f"{gum.p:.12g}"),
        "Coverage factor": gum.k if fixed else Formula(student, gum.k, format_fixed(gum.k, 2)),
        "Expanded uncertainty": Formula(f"={k}*{u}", gum.U, format_uncertainty(gum.U)),
    }
    return ([label, *[""] * 7, figure] for label, figure in lines.items())
