"""A budget as a spreadsheet calculation, which an assessor can trace and `gumcore audit` reads."""

import math
from collections.abc import Iterator, Sequence

from gumcore.budget.distributions import in_prose
from gumcore.model.units import tidy
from gumcore.propagation.results import GumResult, Row
from gumcore.report.budget.terms import Term, further_terms
from gumcore.report.document import Figure, Formula
from gumcore.report.figures import labelled
from gumcore.report.prose import symbol, verbatim
from gumcore.rounding import format_fixed, format_number, format_uncertainty

Line = Sequence[str | float | Figure | Formula]

_FIRST = 3  # the row of the first source, as a spreadsheet counts
_SHOWN_DIGITS = 6  # of a computed number
_TYPED_DIGITS = 12  # a number with more was computed


def ledger_rows(name: str, gum: GumResult, unit: str) -> list[Line]:
    heading = [
        *("Source", "Estimate", "Unit", "Distribution", "Standard uncertainty", "Unit"),
        *("Sensitivity", "Unit", labelled("Contribution", unit), "Degrees of freedom"),
        *("(c u)²", "(c u)⁴/ν", "Share"),
    ]
    terms = further_terms(gum)
    last = _FIRST + len(gum.rows) + len(terms) - 1
    lines = [_source(row, number, last + 1) for number, row in enumerate(gum.rows, _FIRST)]
    for number, term in enumerate(terms, _FIRST + len(gum.rows)):
        lines.append(_term(term, gum.rows, number, _further_fourths(gum) if number == last else 0))
    return [
        [f"The budget of {symbol(name)}, with the formulas that compute it."],
        heading,
        *lines,
        *_totals(gum, last),
    ]


def _source(row: Row, n: int, total: int) -> Line:
    stated, size = row.stated, row.contribution
    sensitivity = _number(stated.sensitivity) if math.isfinite(stated.sensitivity) else "undefined"
    return [
        *(
            verbatim(row.name),
            _number(row.value, _TYPED_DIGITS),
            _unit(row.unit),
            in_prose(row.distribution),
        ),
        *(_number(stated.u), _unit(stated.unit), sensitivity, _unit(stated.sensitivity_unit)),
        Formula(f"=ABS(E{n}*N(G{n}))", size, format_uncertainty(size) if size else ""),
        _number(row.dof) if math.isfinite(row.dof) else "∞",
        Formula(f"=I{n}^2", size**2, "0.00e0"),
        Formula(f"=IF(ISNUMBER(J{n}),K{n}^2/J{n},0)", size**4 / row.dof, "0.00e0"),
        Formula(f"=IF(I{total}>0,K{n}/I{total}^2,0)", row.share, "0.0%"),
    ]


def _number(value: float, digits: int = _SHOWN_DIGITS) -> float | Figure:
    """One that was typed shows all its digits. A computed one keeps them, and shows fewer."""
    is_typed = math.isclose(float(f"{value:.{_TYPED_DIGITS}g}"), value, rel_tol=1e-15)
    return value if is_typed else Figure(format_number(value, digits), value)


def _unit(unit: str) -> str:
    return verbatim(tidy(unit))


def _term(term: Term, rows: Sequence[Row], n: int, fourth: float) -> Line:
    """The covariance of two rows is a formula, and any other term a number."""
    size = term.contribution
    figure: Formula | Figure | float = _number(size)
    if term.rows:
        i, j = (_FIRST + rows.index(row) for row in term.rows)
        product = f"2*{term.r!r}*E{i}*N(G{i})*E{j}*N(G{j})"
        shown = format_uncertainty(abs(size))
        figure = Formula(f"=SIGN({product})*SQRT(ABS({product}))", size, shown)
    square = Formula(f"=I{n}*ABS(I{n})", size * abs(size), "0.00e0")
    return [term.label, *[""] * 7, figure, "", square, _number(fourth) if fourth else ""]


def _further_fourths(gum: GumResult) -> float:
    """What the further terms add to the denominator of Welch–Satterthwaite."""
    fourths = math.fsum(row.contribution**4 / row.dof for row in gum.rows)
    further = gum.u**4 / gum.dof - fourths
    return further if abs(further) > 1e-9 * fourths else 0.0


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
            "0.00" if gum.dof < 1e6 else "0e0",
        ),
        "Coverage probability": float(f"{gum.p:.12g}"),
        "Coverage factor": gum.k if fixed else Formula(student, gum.k, format_fixed(gum.k, 2)),
        "Expanded uncertainty": Formula(f"={k}*{u}", gum.U, format_uncertainty(gum.U)),
    }
    return ([label, *[""] * 7, figure] for label, figure in lines.items())
