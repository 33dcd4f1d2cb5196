"""Reads a participant's report in every way that it leaves open."""

import contextlib
from collections.abc import Iterator, Sequence

from gumcore.budget.schema import FORMAT
from gumcore.comparison.data import name_key
from gumcore.comparison.reading.blocks.cutting import blocks_of
from gumcore.comparison.reading.choosing.candidates import (
    Candidates,
    Fit,
)
from gumcore.comparison.reading.one_lab.answers import answers_to, roles_for_unknown_headings
from gumcore.comparison.reading.one_lab.printed import Interpretation, as_printed
from gumcore.comparison.reading.one_lab.several import of_several_tables
from gumcore.comparison.reading.one_lab.tables import blocks_but_budgets, tables_of_results
from gumcore.comparison.reading.questions import OpenChoiceError, Option, answered
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError
from gumcore.tables.cells import Cell
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import Vocabulary

_MOST_QUESTIONS = 3
_NO_CHOICES = ComparisonFile.model_construct(gumcore=str(FORMAT), results="")


def interpretations(regions: Sequence[Region], vocabulary: Vocabulary) -> list[Interpretation]:
    """Gives every way to read the results: none without a table of them, one if all is stated."""
    readings = list(_interpretations(regions, vocabulary, _NO_CHOICES, _MOST_QUESTIONS))
    return readings or list(_with_unknown_headings(regions, vocabulary))


def laboratories_in(regions: Sequence[Region], vocabulary: Vocabulary) -> list[str]:
    """Gives the laboratories that a file's table of results names. Its figures are not read."""
    roles = Roles({}, vocabulary)
    labs: dict[str, str] = {}
    for candidate in Candidates(roles, _NO_CHOICES).among(blocks_of(regions, roles)):
        if candidate.fit != Fit.RESULTS:
            continue
        try:
            records = candidate.read().records
        except InputError:
            continue
        for name in _names_of_labs([record["lab"].cell for record in records], roles):
            labs.setdefault(name_key(name), name)
    return list(labs.values())


def _names_of_labs(cells: Sequence[Cell], roles: Roles) -> list[str]:
    """A table on its side has "d" and "u" in their place. Without the "u", D is a laboratory."""
    if any(roles.of(cell).role in UNCERTAINTIES for cell in cells):
        cells = [cell for cell in cells if roles.of(cell).role not in FIGURES]
    return [cell.text for cell in cells if cell and not roles.is_summary(cell.text)]


def _interpretations(
    regions: Sequence[Region], vocabulary: Vocabulary, choices: ComparisonFile, questions_left: int
) -> Iterator[Interpretation]:
    roles = Roles(choices.table.columns, vocabulary)
    tables = tables_of_results(regions, roles, choices)
    try:
        readings = [as_printed(parts, roles, choices) for parts in tables]
    except OpenChoiceError as question:
        answers = answers_to(question)
        if not answers or not questions_left:
            raise
        for words, options in answers.items():
            settled = _with_options(choices, options)
            for reading in _interpretations(regions, vocabulary, settled, questions_left - 1):
                yield reading.with_answer(question.cause, words)
        return
    yield from of_several_tables(tables, readings) if len(readings) > 1 else readings


def _with_unknown_headings(
    regions: Sequence[Region], vocabulary: Vocabulary
) -> Iterator[Interpretation]:
    question = "no table has headings that are known as those of results."
    answers = roles_for_unknown_headings(blocks_but_budgets(regions, vocabulary))
    for words, options in answers.items():
        choices = _with_options(_NO_CHOICES, options)
        with contextlib.suppress(InputError):  # then the table is not of this kind
            for reading in _interpretations(regions, vocabulary, choices, _MOST_QUESTIONS):
                yield reading.with_answer(question, words)


def _with_options(choices: ComparisonFile, options: Sequence[Option]) -> ComparisonFile:
    return answered(choices, OpenChoiceError("", "", None, *options))
