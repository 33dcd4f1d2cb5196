"""The section on several outputs taken together."""

from collections.abc import Iterator

from gumcore.propagation.results import JointMethod, JointResult
from gumcore.report import figures
from gumcore.report.document import Block, Column, Heading, Paragraph, Table, TableRow
from gumcore.rounding import format_fixed

_LARGEST_MATRIX = 6


def joint_section(joint: JointResult) -> Iterator[Block]:
    methods = {n: m for n, m in (("GUM", joint.gum), ("Monte Carlo", joint.monte_carlo)) if m}
    if not methods:
        return
    yield Heading("The outputs together", level=2)
    if len(joint.outputs) <= _LARGEST_MATRIX:
        yield _correlations(joint, methods)
    else:
        yield _correlation_ranges(methods)
    p = figures.probability(joint.p)
    headings = ("k of the ellipsoid", "k of the box", "Dimensions")
    rows = [
        TableRow([name, format_fixed(m.k_ellipsoid, 2), format_fixed(m.k_box, 2), str(m.rank)])
        for name, m in methods.items()
    ]
    yield Table([Column(f"{p} region"), *(Column(h, numeric=True) for h in headings)], rows)
    if joint.validation:
        yield Paragraph(joint.validation.verdict, "good" if joint.validation.passed else "bad")


def _correlations(joint: JointResult, methods: dict[str, JointMethod]) -> Table:
    names = joint.outputs
    rows = [
        TableRow(
            [f"r({a}, {b})", *(format_fixed(m.correlation[i][j], 3) for m in methods.values())]
        )
        for i, a in enumerate(names)
        for j, b in enumerate(names)
        if i < j
    ]
    return Table([Column("Correlation"), *(Column(name, numeric=True) for name in methods)], rows)


def _correlation_ranges(methods: dict[str, JointMethod]) -> Table:
    """The matrices themselves are in the JSON."""
    rows = []
    for name, method in methods.items():
        below = [r for i, row in enumerate(method.correlation) for r in row[:i] if abs(r) <= 1]
        if below:
            rows.append(TableRow([name, format_fixed(min(below), 3), format_fixed(max(below), 3)]))
    ends = (Column(heading, numeric=True) for heading in ("Lowest", "Highest"))
    return Table([Column("Correlation of any two"), *ends], rows)
