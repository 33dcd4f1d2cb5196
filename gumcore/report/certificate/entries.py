"""The results that a certificate states, each with what it is the result of."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gumcore.budget.budget import Budget, Declaration
from gumcore.errors import InputError, listed, quoted
from gumcore.propagation.fixed_k import coverage_in_percent
from gumcore.propagation.in_length import PARAMETER
from gumcore.propagation.named_values import declared_outputs, value_beside, values_named
from gumcore.propagation.results import OutputResult, Result, Statement, Sweep
from gumcore.propagation.set_results import ResultSet, rows_in_words
from gumcore.propagation.sets import label_headings
from gumcore.report import figures
from gumcore.report.budget.conclusion import has_fixed_k
from gumcore.report.prose import symbol, verbatim

TableFile = tuple[Path, str | None, Mapping[str, Sequence[str]]]  # with --sheet and --column
_ROW = "Row"  # a label that every set has: the number of the row in its table


@dataclass(frozen=True)
class Entry:
    """One line of the table of results."""

    name: str
    labels: Mapping[str, str]  # such as the number of a block, by their headings
    quantities: Mapping[str, str]  # such as its nominal length, by their names
    output: OutputResult
    statement: Statement

    @property
    def array(self) -> str:
        """Its name without the index of an element."""
        return self.name.partition("[")[0]

    @property
    def scale(self) -> float:
        """The uncertainty at whose last digit its figures end."""
        statement = self.statement
        return statement.U or figures.rounding_scale(statement.u, statement.interval)

    @property
    def percent(self) -> str:
        """The coverage probability. That of a fixed k follows from the degrees of freedom."""
        if self.output.gum and has_fixed_k(self.output):
            return coverage_in_percent(self.output.gum)
        return figures.probability(self.statement.p).removesuffix(" %")

    @property
    def has_guard_band(self) -> bool:
        """Whether its rule sets acceptance limits apart from the tolerance limits."""
        conformity = self.output.conformity
        return bool(
            conformity and conformity.rule and conformity.acceptance != conformity.tolerance
        )

    @property
    def title(self) -> str:
        """Such as "dL, Block 7, L = 50 mm"."""
        return _title(self.name, self.labels, self.quantities)

    @property
    def title_in_prose(self) -> str:
        """The same with its symbols set, and with figures that follow the decimal mark."""
        labels = {
            verbatim(heading): verbatim(text) for heading, text in self.labels.items() if text
        }
        values = {symbol(name): figures.as_typed(text) for name, text in self.quantities.items()}
        return _title(symbol(self.name), labels, values)


def _title(name: str, labels: Mapping[str, str], quantities: Mapping[str, str]) -> str:
    parts = [name, *(f"{heading} {text}" for heading, text in labels.items() if text)]
    return ", ".join([*parts, *(f"{symbol} = {value}" for symbol, value in quantities.items())])


def entries_of(result: Result | Sweep | ResultSet, columns: Sequence[str]) -> list[Entry]:
    """`columns` names the labels and quantities to show beside the results, if the user has."""
    if isinstance(result, Result):
        return list(_entries(result, {}, columns or _lengths(result)))
    if isinstance(result, ResultSet):
        return _entries_of_set(result, columns)
    columns = list(dict.fromkeys([result.parameter, *(columns or _lengths(result.points[0]))]))
    return [entry for point in result.points for entry in _entries(point, {}, columns)]


def _entries_of_set(results: ResultSet, columns: Sequence[str]) -> list[Entry]:
    if results.failed:
        missing = rows_in_words(failure.row for failure in results.failed)
        cause = f"no certificate is written, since there is no result for {missing}."
        raise InputError(cause, "Mend the table, or take out what is not to be certified.")
    first = results.points[0]
    varied = [name for name in first.settings if name in first.parameters]
    columns = columns or list(dict.fromkeys([*first.labels, *_lengths(first), *varied]))
    if not (first.labels or varied):  # nothing else tells the rows apart
        columns = list(dict.fromkeys([_ROW, *columns]))
    return [
        entry
        for point in results.points
        for entry in _entries(point, {_ROW: str(point.row), **point.labels}, columns)
    ]


def _lengths(result: Result) -> list[str]:
    return [PARAMETER] if PARAMETER in result.parameters else []


def _entries(point: Result, labels: Mapping[str, str], columns: Sequence[str]) -> Iterator[Entry]:
    shown_labels = {name: labels[name] for name in columns if name in labels}
    values = {
        name: _values(point._declaration, name, labels) for name in columns if name not in labels
    }
    outputs = declared_outputs(point)
    for name, output in outputs.items():
        beside = {key: value_beside(name, list(outputs), values[key]) for key in values}
        quantities = {key: value for key, value in beside.items() if value}
        statement = _statement(output, _title(name, shown_labels, quantities))
        yield Entry(name, shown_labels, quantities, output, statement)


def check_columns(budget: Budget, columns: Sequence[str], table: TableFile | None) -> None:
    """Before the run. `table` is that of a set."""
    labels = [_ROW, *label_headings(budget, *table)] if table and columns else []
    for name in columns:
        if name not in labels:
            _values(budget.declaration, name, labels)


def _values(declaration: Declaration, name: str, labels: Iterable[str]) -> list[str]:
    if values := values_named(declaration, name):
        return values
    known = [*labels, *(declaration.content.parameters or {})]
    fix = f"Choose from {listed(known)}." if known else "Remove it."
    raise InputError(f'"columns" has {quoted(name)}, which is no label or quantity.', fix)


def _statement(output: OutputResult, title: str) -> Statement:
    statement = output.statement
    if statement is None:
        cause = (
            f"no certificate is written, since neither method can be trusted for {quoted(title)}."
        )
        raise InputError(cause, "Mend the budget as the verdict and the warnings say.")
    if not statement.u > 0:
        cause = f"no certificate is written, since {quoted(title)} has no uncertainty."
        raise InputError(cause, "Add its sources to the budget, or let Monte Carlo run.")
    return statement
