"""A budget in terms of the length L, whose constant part and part in L are each checked."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from gumcore.auditing.printed import InLength, PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature, total
from gumcore.auditing.total_checks.claims import Verdict
from gumcore.model.quantities import Quantity

# These do not depend on the length, or are of the length for which the rows are shown.
_OF_THE_WHOLE = (
    "not-understood",
    "no-total",
    "dof",
    "k-too-small",
    "k-too-large",
    "k-by-monte-carlo",
    "file",
)
_OF_THE_TERM = ("With that, U would", "With that, this term of U would")


@dataclass(frozen=True)
class Formula:
    """u as Q[a, b L] or a + b L, in the unit of the result."""

    in_length: InLength
    of_rows: tuple[Span, Span]
    stated: tuple[Span, Span] | None

    def at(self, length: Quantity) -> Span:
        """As it is stated, or else as the rows give it."""
        a, b = self.stated or self.of_rows
        terms = [a, b * float(length.converted(self.in_length.unit).number)]
        return (
            total(terms) if self.stated and not self.in_length.in_quadrature else quadrature(terms)
        )


def check_parts(
    budget: PrintedBudget, whole: Verdict, examine: Callable[[PrintedBudget], tuple[Span, Verdict]]
) -> Formula:
    """Puts the findings on the two parts in the place of those at one length."""
    in_length = budget.in_length
    assert in_length
    parts = (in_length.constant, in_length.slope)
    results = [
        examine(replace(part, in_length=None)) if part.rows else (Span.exact(0.0), Verdict())
        for part in parts
    ]
    if in_length.has_formula and not budget.unreadable:
        prefixes = (
            "In the constant term: ",
            f"In the term in L, for each {in_length.unit.symbol}: ",
        )
        findings = [
            replace(finding, message=prefix + finding.message.replace(*_OF_THE_TERM))
            for prefix, (_, verdict) in zip(prefixes, results, strict=True)
            for finding in verdict.findings
            if finding.code not in _OF_THE_WHOLE and _counts(finding, in_length)
        ]
        of_parts = {(finding.cell, finding.line) for finding in findings}
        rest = [
            f
            for f in whole.findings
            if (f.cell, f.line) not in of_parts and not _follows(f, findings)
        ]
        whole.findings[:] = [*_once(findings), *rest]
    claims = [part.claims.get("u") for part in parts]
    stated = [claim.span * conversion(claim.unit, budget.unit) for claim in claims if claim]
    a, b = (u for u, _ in results)
    return Formula(in_length, (a, b), (stated[0], stated[1]) if len(stated) == 2 else None)


def _counts(finding: Finding, in_length: InLength) -> bool:
    """The terms of a straight line are not those of a quadrature. It is checked at one length."""
    return in_length.in_quadrature or finding.row is not None


def _follows(finding: Finding, of_parts: list[Finding]) -> bool:
    return finding.code not in _OF_THE_WHOLE and any(
        other.severity == "error" for other in of_parts
    )


def _once(findings: list[Finding]) -> list[Finding]:
    """A figure without L, such as a divisor, stands in both parts."""
    return list({(f.code, f.cell, f.line, f.recomputed): f for f in findings}.values())
