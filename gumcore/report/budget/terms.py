"""What the variance of an output has beyond the squares of its rows."""

import math
from dataclasses import dataclass

from gumcore.propagation.results import GumResult, Row
from gumcore.report.prose import symbol

_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Term:
    label: str
    contribution: float  # the root of the term, negative if the term is
    rows: tuple[Row, Row] | None = None  # for the covariance of two rows
    r: float = 0.0


def further_terms(gum: GumResult) -> list[Term]:
    """With these, the squares of all contributions add up to u²."""
    terms = _covariances_of_rows(gum)
    squares = math.fsum(row.contribution**2 for row in gum.rows)
    listed = math.fsum(term.contribution * abs(term.contribution) for term in terms)
    rest = gum.u_first_order**2 - squares - listed
    if abs(rest) > _NEGLIGIBLE * squares:
        terms.append(Term("Other covariances" if terms else "Covariances", _root(rest)))
    higher = gum.u**2 - gum.u_first_order**2
    if higher > _NEGLIGIBLE * gum.u**2:
        terms.append(Term("Second-order terms", _root(higher)))
    elif higher < -_NEGLIGIBLE * gum.u**2:
        terms.append(Term("Second-order terms (negative, like a covariance)", _root(higher)))
    return terms


def _covariances_of_rows(gum: GumResult) -> list[Term]:
    """A correlation of whole inputs or of an array is left to the rest."""
    rows = {row.name: row for row in gum.rows}
    terms = []
    for pair in gum.correlations:
        if rows.keys() >= set(pair.between):
            first, second = (rows[name] for name in pair.between)
            variance = 2 * pair.r * _signed(first) * _signed(second)
            if math.isclose(_root(variance), pair.contribution, rel_tol=1e-9):
                label = f"Covariance of {symbol(first.name)} and {symbol(second.name)}"
                terms.append(Term(label, _root(variance), (first, second), pair.r))
    return terms


def _signed(row: Row) -> float:
    return row.stated.u * row.stated.sensitivity if row.stated.u else 0.0


def _root(variance: float) -> float:
    return math.copysign(math.sqrt(abs(variance)), variance)
