"""Finds the results in rows that the user has set to be ignored, so that a report can name them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from gumcore.comparison.data import IgnoredResult, Measurand, name_key
from gumcore.comparison.reading.choosing.joining import layout_of
from gumcore.comparison.reading.choosing.offer import Sources, offer
from gumcore.comparison.reading.named_rows import NamedRows, first_of
from gumcore.comparison.reading.results.labels import Labelled, Labels
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, quoted
from gumcore.tables.cells import Row
from gumcore.tables.numbers import NumberReader, starts_with_number
from gumcore.tables.vocabulary import Vocabulary


def with_ignored_results(
    measurands: Sequence[Measurand],
    sources: Sources,
    vocabulary: Vocabulary,
    choices: ComparisonFile,
) -> tuple[list[Measurand], list[str]]:
    """Gives each measurand with its ignored results, and warnings of those that fit none."""
    rows = NamedRows(sources, choices.table).rows_with("ignore")
    rows = [row for row in rows if any(map(starts_with_number, row[1:]))]
    if not rows:
        return list(measurands), []
    try:
        results = _results_if_none_is_ignored(sources, vocabulary, choices)
    except InputError:  # which may be why a row is ignored
        return list(measurands), list(map(_warning, rows))

    row_of = {cell: row for row in rows for cell in row}
    ignored: dict[str, list[IgnoredResult]] = {}  # in the order of the table with all its rows
    warnings = []
    for result in results:
        value = result.record["value"]
        row = row_of.get(value.whole or value.cell)
        if measurand := _measurand_of(result, measurands):
            of_measurand = ignored.setdefault(measurand.name, [])
            if row:
                of_measurand.append(IgnoredResult(result.lab, result.loop))
        elif row:
            warnings.append(_warning(row))
    return _in_order(measurands, ignored), warnings


def _in_order(
    measurands: Sequence[Measurand], ignored: Mapping[str, Sequence[IgnoredResult]]
) -> list[Measurand]:
    """A measurand keeps its place, also if its first row is ignored."""
    places = {name: place for place, name in enumerate(ignored)}
    in_order = sorted(measurands, key=lambda m: places.get(m.name, len(places)))
    return [replace(m, ignored=tuple(ignored.get(m.name, ()))) for m in in_order]


def _results_if_none_is_ignored(
    sources: Sources, vocabulary: Vocabulary, choices: ComparisonFile
) -> list[Labelled]:
    """Only their labels are read, so a figure that is faulty or repeated does no harm."""
    others = {role: rows for role, rows in choices.table.row_roles.items() if role != "ignore"}
    named_rows = NamedRows(sources, choices.table.model_copy(update={"row_roles": others}))
    roles = named_rows.roles(vocabulary)
    records = layout_of(offer(named_rows.sources(), roles, choices).only_table(), roles).records
    cells = (field.cell for record in records for field in record.values())
    return list(Labels(NumberReader(cells, choices.table.decimal), roles, choices).results(records))


def _measurand_of(result: Labelled, measurands: Sequence[Measurand]) -> Measurand | None:
    """A measurand's name has its nominal value only where that tells it from another."""
    by_name = {name_key(measurand.name): measurand for measurand in measurands}
    with_nominal = f"{result.measurand} {result.nominal_text}".strip()
    measurand = by_name.get(name_key(with_nominal)) or by_name.get(name_key(result.measurand))
    if measurand and result.nominal_text and measurand.nominal != result.nominal:
        return None
    return measurand


def _warning(row: Row) -> str:
    first = first_of(row)
    return f"The figures of row {first.row}, {quoted(first.text)}, are ignored, as asked."
