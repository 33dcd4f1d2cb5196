"""Finds the table of results in a file, and reads it."""

from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.comparison.data import Measurand
from gumcore.comparison.reading import accounting
from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.choosing.candidates import needs_uncertainties
from gumcore.comparison.reading.choosing.joining import layout_of
from gumcore.comparison.reading.choosing.offer import Sources, offer
from gumcore.comparison.reading.ignored import with_ignored_results
from gumcore.comparison.reading.named_rows import NamedRows
from gumcore.comparison.reading.questions import OpenChoiceError, answered, in_one_message
from gumcore.comparison.reading.records import Layout
from gumcore.comparison.reading.results.measurands import MeasurandReader
from gumcore.comparison.reading.roles import UNCERTAINTIES
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, Place, located
from gumcore.tables.reading import Reading
from gumcore.tables.vocabulary import Vocabulary

_MOST_QUESTIONS = 12


@dataclass(frozen=True)
class Table:
    measurands: Sequence[Measurand]
    how_read: str
    warnings: Sequence[str]
    readings: Sequence[Reading]  # one for each region that is read


def read_table(
    sources: Sources, vocabulary: Vocabulary, choices: ComparisonFile, command: Sequence[str]
) -> Table:
    """Reads the table of results, or raises one error that asks for all that it leaves open.

    After each question the table is read again with the likeliest answer, to find the next one.
    """
    questions: list[OpenChoiceError] = []
    with located(Place(sources.regions[0].file)):
        while True:
            try:
                table = _read(sources, vocabulary, choices)
            except InputError as error:
                if isinstance(error, OpenChoiceError) and _is_worth_asking(error, questions):
                    questions.append(error)
                    choices = answered(choices, error)
                    continue
                if questions:
                    raise in_one_message(questions, error, command) from None
                raise
            if questions:
                raise in_one_message(questions, None, command)
            return table


def _is_worth_asking(question: OpenChoiceError, earlier: Sequence[OpenChoiceError]) -> bool:
    """A question that comes again was not settled by its answer."""
    is_new = all(question.likeliest != other.likeliest for other in earlier)
    return is_new and len(earlier) < _MOST_QUESTIONS


def _read(sources: Sources, vocabulary: Vocabulary, choices: ComparisonFile) -> Table:
    named_rows = NamedRows(sources, choices.table)
    roles = named_rows.roles(vocabulary)
    offered = offer(named_rows.sources(), roles, choices)
    parts = offered.only_table()
    blocks = [block for part in parts for block in part.blocks]
    layout = layout_of(parts, roles)
    named_rows.require_labels_kept(layout)
    unread = [
        *named_rows.warnings,
        *layout.warnings,
        *accounting.unused_tables(offered.blocks, blocks),
    ]
    try:
        reader = MeasurandReader(layout, roles, choices)
        measurands = reader.read()
        _require_uncertainties(measurands, layout, choices)
    except InputError as error:  # what was left unread is often the cause
        error.fix = " ".join([error.fix, *unread])
        raise
    measurands, of_ignored = with_ignored_results(measurands, sources, vocabulary, choices)
    readings = accounting.readings_of(blocks, layout, reader.summaries, roles)
    notes, unexplained = accounting.passed_over(readings)
    warnings = [
        *(warning for block in blocks for warning in block.region.warnings),
        *unread,
        *unexplained,
        *of_ignored,
        *accounting.remarks(blocks, layout, roles, choices),
        *reader.warnings,
    ]
    how_read = " ".join(
        [_summary(measurands, blocks, layout), *reader.notes, *notes, *named_rows.notes]
    )
    return Table(measurands, how_read, list(dict.fromkeys(warnings)), readings)


def _require_uncertainties(
    measurands: Sequence[Measurand], layout: Layout, choices: ComparisonFile
) -> None:
    entries = [entry for measurand in measurands for entry in measurand.entries]
    if not needs_uncertainties(choices) or any(e.uncertainty is not None for e in entries):
        return
    if any(not record.keys().isdisjoint(UNCERTAINTIES) for record in layout.records):
        return  # their cells are empty, and the analysis names the first
    raise OpenChoiceError(
        "the table has values, but no uncertainties.",
        "Only --reference algorithm-a does without them. If a column holds them, name it with "
        "--column u=HEADING; a second file of them is given with --uncertainties.",
        entries[0].place,
        ("reference", "algorithm-a"),
    )


def _summary(measurands: Sequence[Measurand], blocks: Sequence[Block], layout: Layout) -> str:
    entries = [entry for measurand in measurands for entry in measurand.entries]
    labs = {entry.repeat_of or entry.lab for entry in entries}
    results = _counted(len(entries), "result", "results")
    laboratories = _counted(len(labs), "laboratory", "laboratories")
    names = _counted(len(measurands), "measurand", "measurands")
    kinds = " and ".join(dict.fromkeys(block.region.how_read for block in blocks))
    return f"{results} of {laboratories} for {names}, read as {kinds}: {layout.description}."


def _counted(count: int, singular: str, plural: str) -> str:
    return f"{count} {singular if count == 1 else plural}"
