"""Sobol's indices: the budget of a model that is not linear."""

import math
from collections.abc import Iterator, Sequence

from gumcore.errors import listed
from gumcore.propagation.results import OutputResult, SensitivityIndex
from gumcore.report import figures
from gumcore.report.budget.table import full_name
from gumcore.report.charts.indices import index_bars
from gumcore.report.document import Block, Column, Paragraph, Table, TableRow
from gumcore.report.prose import symbol

MEANING = Paragraph(
    "Sobol's first-order index is the share of the variance that an input causes by itself. The "
    "total index adds what it causes together with others. The noise is the standard deviation of "
    "an index from run to run."
)
_WHY_JOINED = {
    "correlation": "Correlated inputs have no indices of their own, and count as one",
    "series": "Readings of one series are not independent, and count as one",
    "fit": "Inputs whose u comes from the scatter of one fit are not independent, and count as one",
    "array": "To bound the work, the elements of an array count as one",
    "rest": "To bound the work, the inputs that contribute least at first order count as one",
}


def section(name: str, output: OutputResult, in_report: bool) -> Iterator[Block]:
    sampled = output.monte_carlo
    if sampled is None or sampled.indices is None:
        return
    varying = [index for index in sampled.indices if not index.exact]
    ranked = sorted(varying, key=lambda index: -index.total)
    columns = [
        Column("Input"),
        figures.number_column("First order", "%"),
        figures.number_column("Noise", "%"),
        figures.number_column("Total", "%"),
        figures.number_column("Noise", "%"),
    ]
    rows, notes = [_row(index) for index in ranked], list(_notes(sampled.indices))
    caption = f"The indices of {symbol(name)}, from {sampled.indices_trials} trials."
    if in_report:
        yield Table(columns, rows, caption, f"Indices {name}", notes)
        yield index_bars(name, ranked)
    else:
        yield from (Paragraph(caption), Table(columns, rows, notes=notes))


def _row(index: SensitivityIndex) -> TableRow:
    shares = index.first, index.first_noise, index.total, index.total_noise
    return TableRow([_name(index), *(figures.fixed(100 * share) for share in shares)])


def _name(index: SensitivityIndex) -> str:
    """Several that count as one are listed, or are called "all others"."""
    if index.joined_by == "rest":
        return index.name
    return ", ".join(map(full_name, index.name.split(", ")))


def _notes(indices: Sequence[SensitivityIndex]) -> Iterator[str]:
    alone = figures.text_of(figures.share(math.fsum(index.first for index in indices)))
    yield f"The first-order indices add up to {alone}. The rest is interaction, or noise."
    for reason, words in _WHY_JOINED.items():
        if joined := [index.name for index in indices if index.joined_by == reason]:
            yield f"{words}: {listed(joined)}."
    if exact := [index.name for index in indices if index.exact]:
        yield f"An input with u = 0 has no variance, so its indices are 0: {listed(exact)}."
