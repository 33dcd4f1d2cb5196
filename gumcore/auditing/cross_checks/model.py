"""Holds a table against the measurement equation of the protocol: its rows, and what it lacks."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gumcore.auditing.cross_checks.derivatives import MatchedTable
from gumcore.auditing.cross_checks.sensitivities import check_sensitivity
from gumcore.auditing.findings import remark
from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.spans import Span
from gumcore.budget.budget import Source
from gumcore.errors import quoted
from gumcore.rounding import format_number

# As fractions of U.
_NOTABLE_OMISSION = 0.002  # above this, what is missing is a warning and not a note
_MATERIAL_SECOND_ORDER = 0.02  # up to this, a missing second-order term is not reported

_LEAST_OF_SECOND_ORDER = 0.8  # the part of the model's term that its row should reach


def check_against_model(table: MatchedTable) -> Iterator[Finding]:
    place = table.examined.printed.place
    if table.unit.dimension != table.output.unit.dimension:
        of_table, of_model = quoted(table.unit.symbol), quoted(table.output.unit.symbol)
        message = f"The table is in {of_table}, but the model gives {of_model}."
        yield remark("error", "unit", place, message)
    elif not table.targets:
        message = 'No row matches an input of the model. Match them with --map "ROW=INPUT".'
        yield remark("error", "not-understood", place, message)
    else:
        for row in table.examined.rows:
            yield from _check_row(row, table)
        yield from _missing_sources(table)
        yield from _missing_second_order(table)


def _check_row(row: CheckedRow, table: MatchedTable) -> Iterator[Finding]:
    if row not in table.targets:
        message = 'It matches no input of the model. If it is one, add --map "ROW=INPUT".'
        yield remark("note", "unmatched-row", row.printed.place, message, row.name)
    elif pair := _second_order_pair(row, table):
        yield from _check_second_order_row(row, pair, table)
    elif _acts_at_first_order(row, table) or row.contribution.point != 0:
        yield from check_sensitivity(row, table)


# Rows for inputs that act only at second order, as δα does in GUM H.1.7


def _acts_at_first_order(row: CheckedRow, table: MatchedTable) -> bool:
    return any(table.slopes(table.targets[row]).values())


def _second_order_pair(row: CheckedRow, table: MatchedTable) -> tuple[Source, Source] | None:
    """If the row's source acts only at second order: it, and the partner of its largest term."""
    if _acts_at_first_order(row, table):
        return None
    source = table.targets[row].sources[0]
    pairs = [pair for pair in table.second_derivatives if pair[0] is source]
    return max(pairs, key=lambda pair: table.second_order_term(*pair), default=None)


def _figure_of_term(row: CheckedRow) -> Figure | None:
    """The figure by which a row gives a second-order term, if it does."""
    if row.contribution.point == 0:
        return None
    return row.printed.figures.get("contribution") or row.printed.figures.get("sensitivity")


def _check_second_order_row(
    row: CheckedRow, pair: tuple[Source, Source], table: MatchedTable
) -> Iterator[Finding]:
    figure = _figure_of_term(row)
    if figure is None:
        return
    source, partner = pair
    term = table.second_order_term(source, partner)
    message = (
        f"{quoted(source.input)} has no effect at first order. This row is its second-order term "
        f"with {quoted(partner.input)}, which the model puts at {table.shown(term)}."
    )
    right = table.unit.difference_from_si(term)
    is_short = row.contribution.is_below(Span.exact(right * _LEAST_OF_SECOND_ORDER))
    severity = "warning" if is_short else "note"
    finding = remark(severity, "second-order-row", figure.place, message, row.name)
    yield replace(finding, printed=row.contribution.point, recomputed=right)


# What the model has, and the table has not


def _missing_sources(table: MatchedTable) -> Iterator[Finding]:
    for name, sources in _sources_without_row(table).items():
        contribution = table.linear.combine(sources).uncertainty
        if 0 < contribution < math.inf:
            shown = table.shown(contribution)
            message = f"No row stands for this input of the model, which gives it {shown}."
            yield _omission("missing-source", name, contribution, message, table)


def _sources_without_row(table: MatchedTable) -> dict[str, list[Source]]:
    """By the name of the input or array; or of the component, if its input has other rows."""
    matched = {source for target in table.targets.values() for source in target.sources}
    inputs_with_row = {source.input for source in matched}
    missing: dict[str, list[Source]] = {}
    for source in table.linear.sources:
        if source not in matched:
            array_or_input = source.input.partition("[")[0]
            name = source.name if source.input in inputs_with_row else array_or_input
            missing.setdefault(name, []).append(source)
    return missing


def _missing_second_order(table: MatchedTable) -> Iterator[Finding]:
    for inputs, term in _terms_without_row(table).items():
        if _effect_of_adding(term, table) > _MATERIAL_SECOND_ORDER:
            shown = table.shown(term)
            message = f"No row stands for this second-order term of the model, which is {shown}."
            name = " × ".join(sorted(inputs))
            yield _omission("missing-second-order", name, term, message, table)


def _terms_without_row(table: MatchedTable) -> dict[frozenset[str], float]:
    """The second-order terms that no row stands for, by the names of their inputs."""
    pairs = (_second_order_pair(row, table) for row in table.targets if _figure_of_term(row))
    covered = {frozenset(source.input for source in pair) for pair in pairs if pair}
    terms: dict[frozenset[str], float] = {}
    for a, b in table.second_derivatives:
        inputs = frozenset((a.input, b.input))
        if a.name <= b.name and inputs not in covered:  # each pair stands there in both orders
            terms[inputs] = math.hypot(terms.get(inputs, 0.0), table.second_order_term(a, b))
    return terms


def _effect_of_adding(contribution: float, table: MatchedTable) -> float:
    return math.hypot(table.u, contribution) / table.u - 1 if table.u else math.inf


def _omission(
    code: str, name: str, contribution: float, message: str, table: MatchedTable
) -> Finding:
    effect = _effect_of_adding(contribution, table)
    severity = "warning" if effect > _NOTABLE_OMISSION else "note"
    message += f" It would make U {format_number(100 * effect, 2)} % larger."
    finding = remark(severity, code, None, message, name)
    recomputed = table.unit.difference_from_si(contribution)
    return replace(finding, recomputed=recomputed, effect=effect, _unit=table.unit.symbol)
