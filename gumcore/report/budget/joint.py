"""The section on several outputs taken together."""

import itertools
from collections.abc import Iterator

from gumcore.propagation.results import JointMethod, JointResult
from gumcore.report import figures
from gumcore.report.document import Block, Column, Heading, Paragraph, Table, TableRow
from gumcore.report.prose import symbol

_LARGEST_MATRIX = 6


def joint_section(joint: JointResult) -> Iterator[Block]:
    both = {"GUM": joint.gum, "Monte Carlo": joint.monte_carlo}
    methods = {name: method for name, method in both.items() if method}
    if not methods:
        return
    yield Heading("The outputs together")
    if len(joint.outputs) <= _LARGEST_MATRIX:
        yield _correlations(joint, methods)
    else:
        yield _correlation_ranges(methods)
    yield _regions(joint, methods)
    if joint.validation:
        yield Paragraph(joint.validation.verdict, "good" if joint.validation.passed else "warning")


def _correlations(joint: JointResult, methods: dict[str, JointMethod]) -> Table:
    rows = []
    for (i, first), (j, second) in itertools.combinations(enumerate(joint.outputs), 2):
        coefficients = [figures.fixed(method.correlation[i][j], 3) for method in methods.values()]
        rows.append(TableRow([f"r({symbol(first)}, {symbol(second)})", *coefficients]))
    columns = [Column("Correlation"), *(Column(name, numeric=True) for name in methods)]
    return Table(columns, rows, "The correlation coefficients of the outputs.", "Correlations")


def _correlation_ranges(methods: dict[str, JointMethod]) -> Table:
    """The matrices themselves are in the JSON."""
    rows = []
    for name, method in methods.items():
        below = [r for i, row in enumerate(method.correlation) for r in row[:i] if abs(r) <= 1]
        if below:
            rows.append(
                TableRow([name, figures.fixed(min(below), 3), figures.fixed(max(below), 3)])
            )
    ends = (Column(heading, numeric=True) for heading in ("Lowest", "Highest"))
    caption = "The range of the correlation coefficients between any two outputs."
    return Table([Column("Method"), *ends], rows, caption, "Correlations")


def _regions(joint: JointResult, methods: dict[str, JointMethod]) -> Table:
    headings = ("k of the ellipsoid", "k of the box", "Dimensions")
    columns = [Column("Method"), *(Column(heading, numeric=True) for heading in headings)]
    rows = []
    for name, method in methods.items():
        factors = map(figures.fixed, (method.k_ellipsoid, method.k_box))
        rows.append(TableRow([name, *factors, figures.count(method.rank)]))
    caption = (
        "The coverage factors of the regions that hold all outputs at once with a probability of "
        f"{figures.probability(joint.p)} (JCGM 102)."
    )
    return Table(columns, rows, caption, "Coverage regions")
