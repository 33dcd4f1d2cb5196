"""A budget in terms of the length L, whose constant term and term in L are each examined."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.printed import InLength
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature, total
from gumcore.model.quantities import Quantity
from gumcore.model.units import Unit

# These do not depend on the length, or are of the length for which the rows are shown.
_CODES_OF_THE_WHOLE = (
    "not-understood",
    "no-total",
    "dof",
    "k-too-small",
    "k-too-large",
    "k-by-monte-carlo",
    "file",
)


@dataclass(frozen=True)
class Term:
    """The constant term or the term in L, examined as a budget of its own."""

    u: Span
    findings: Sequence[Finding]


@dataclass(frozen=True)
class Formula:
    """u as Q[a, b L] or a + b L, in the unit of the result."""

    in_length: InLength
    of_rows: tuple[Span, Span]  # a and b, as the rows give them in quadrature
    stated: tuple[Span, Span] | None  # a and b, as the table prints them

    def at(self, length: Quantity) -> Span:
        """u at this length, by the stated formula, or else as the rows give it."""
        a, b = self.stated or self.of_rows
        terms = [a, b * float(length.converted(self.in_length.unit).number)]
        if self.stated and not self.in_length.in_quadrature:
            return total(terms)
        return quadrature(terms)


def formula_of(in_length: InLength, terms: tuple[Term, Term], unit: Unit) -> Formula:
    constant, slope = terms
    a, b = in_length.constant.claims.get("u"), in_length.slope.claims.get("u")
    stated = None
    if a and b:
        stated = a.span * conversion(a.unit, unit), b.span * conversion(b.unit, unit)
    return Formula(in_length, (constant.u, slope.u), stated)


def findings_by_term(
    in_length: InLength, terms: tuple[Term, Term], at_one_length: Sequence[Finding]
) -> list[Finding]:
    """The findings on the two terms, and then those at one length that they do not explain."""
    constant, slope = terms
    of_terms = [
        *_of_term(constant, "In the constant term", in_length),
        *_of_term(slope, f"In the term in L, for each {in_length.unit.symbol}", in_length),
    ]
    places = {(finding.cell, finding.line) for finding in of_terms}
    others = [finding for finding in at_one_length if (finding.cell, finding.line) not in places]
    if any(finding.severity == "error" for finding in of_terms):  # which carries into the whole
        others = [finding for finding in others if finding.code in _CODES_OF_THE_WHOLE]
    return [*_without_repeats(of_terms), *others]


def _of_term(term: Term, label: str, in_length: InLength) -> Iterator[Finding]:
    for finding in term.findings:
        # The terms of a straight line are not those of a quadrature. It is checked at one length.
        is_on_straight_line = finding.row is None and not in_length.in_quadrature
        if finding.code in _CODES_OF_THE_WHOLE or is_on_straight_line:
            continue
        message = finding.message.replace("With that, U would", "With that, this term of U would")
        yield replace(finding, message=f"{label}: {message}")


def _without_repeats(findings: Sequence[Finding]) -> list[Finding]:
    """A figure without L, such as a divisor, stands in both terms, but is reported once."""
    by_fault = {
        (finding.code, finding.cell, finding.line, finding.recomputed): finding
        for finding in findings
    }
    return list(by_fault.values())
