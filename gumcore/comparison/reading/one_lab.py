"""Reads the results in one participant's own report, whose table need not name the laboratory.

The table is given a column of laboratories, and is then read like any other. What comes out are
rows for the pilot's table: the printed digits with a decimal point, each figure with its unit.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gumcore.budget.schema import FORMAT
from gumcore.comparison.data import name_key
from gumcore.comparison.reading import accounting
from gumcore.comparison.reading.blocks.cutting import Block, blocks_of
from gumcore.comparison.reading.choosing.candidates import (
    Candidate,
    Candidates,
    Fit,
    heads_a_budget,
    is_budget,
)
from gumcore.comparison.reading.choosing.joining import joined, layout_of
from gumcore.comparison.reading.choosing.offer import Parts
from gumcore.comparison.reading.layouts.long import known_roles, likeliest_heading
from gumcore.comparison.reading.questions import OpenChoiceError, Option, answered
from gumcore.comparison.reading.records import Record
from gumcore.comparison.reading.results.figures import Figures
from gumcore.comparison.reading.results.labels import Labelled, Labels, nominal_in
from gumcore.comparison.reading.results.measurands import MeasurandReader
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, quoted
from gumcore.tables.cells import Cell, Row
from gumcore.tables.numbers import is_blank, starts_with_number
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import Vocabulary

Result = dict[str, str]  # by the roles "measurand", "value", "u", "U", "k", "dof", "date", "loop"

_STAND_IN = "this participant"
_MOST_QUESTIONS = 3
_NO_CHOICES = ComparisonFile.model_construct(gumcore=str(FORMAT), results="")


@dataclass(frozen=True)
class Interpretation:
    """The results of a report, if what it leaves open is answered in one way."""

    results: Sequence[Result]
    warnings: Sequence[str]
    cells: Collection[Cell]  # of its table
    questions: Sequence[str] = ()  # what the report leaves open
    answers: Sequence[str] = ()


def interpretations(regions: Sequence[Region], vocabulary: Vocabulary) -> list[Interpretation]:
    """Gives every way to read the results: none without a table of them, one if all is stated."""
    return list(_interpretations(regions, vocabulary, _NO_CHOICES, _MOST_QUESTIONS))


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
        for record in records:
            name = record["lab"].cell.text
            is_heading = roles.of(record["lab"].cell).role in FIGURES  # of a table on its side
            if name and not is_heading and not roles.is_summary(name):
                labs.setdefault(name_key(name), name)
    return list(labs.values())


def _interpretations(
    regions: Sequence[Region], vocabulary: Vocabulary, choices: ComparisonFile, questions_left: int
) -> Iterator[Interpretation]:
    roles = Roles(choices.table.columns, vocabulary)
    tables = _tables_of_results(regions, roles, choices)
    try:
        readings = [_read(parts, roles, choices) for parts in tables]
    except OpenChoiceError as question:
        answers = _answers_to(question)
        if not answers or not questions_left:
            raise
        for words, options in answers.items():
            settled = answered(choices, OpenChoiceError("", "", None, *options))
            for reading in _interpretations(regions, vocabulary, settled, questions_left - 1):
                yield _with_answer(reading, question.cause, words)
        return
    if len(readings) == 1:
        yield readings[0]
        return
    for parts, reading in zip(tables, readings, strict=True):
        cause = f"{len(tables)} tables could hold the results."
        yield _with_answer(reading, cause, parts[0].blocks[0].called)


def _with_answer(reading: Interpretation, question: str, answer: str) -> Interpretation:
    return replace(
        reading, questions=[question, *reading.questions], answers=[answer, *reading.answers]
    )


def _answers_to(question: OpenChoiceError) -> dict[str, Sequence[Option]]:
    """The possible answers in words. There are none if only the table itself can be mended."""
    flag, likeliest = question.likeliest[0] if question.likeliest else ("", "")
    if flag == "k":
        return {"standard (k = 1)": [(flag, "1")], "expanded (k = 2)": [(flag, "2")]}
    if flag == "decimal":
        return {"decimal comma": [(flag, "comma")], "decimal point": [(flag, "point")]}
    if flag == "unit":
        return {f"values in {likeliest}": [(flag, likeliest)]}
    if flag != "column":
        return {}
    columns = [option.partition("=") for _, option in question.likeliest]
    role, _, heading = columns[0]
    if len(columns) == 1 and role in ("u", "U"):
        return {
            f"{quoted(heading)} is a standard u": [(flag, f"u={heading}")],
            f"{quoted(heading)} is an expanded U": [(flag, f"U={heading}")],
        }
    words = ", ".join(f"{quoted(heading)} is the {role}" for role, _, heading in columns)
    return {words: question.likeliest}


def _tables_of_results(
    regions: Sequence[Region], roles: Roles, choices: ComparisonFile
) -> Sequence[Parts]:
    by_headings = Roles({}, roles.vocabulary)  # a column that is named must not hide a budget
    parts = [part for region in regions for part in _cut_at_any_heading(region, by_headings)]
    blocks = [
        _with_laboratory(_upright(block, roles), roles)
        for block in blocks_of(parts, by_headings)
        if not is_budget(block, by_headings)
    ]
    candidates = Candidates(roles, choices).among(blocks)
    long = [candidate for candidate in candidates if candidate.kind == "long"]
    # A table of conditions, such as "Quantity, Value", has no uncertainties.
    long = [candidate for candidate in long if _speaks_of_uncertainty(candidate.blocks[0], roles)]
    evident = [candidate for candidate in long if candidate.fit == Fit.RESULTS]
    return joined(evident or [c for c in long if _lacks_only_a_heading(c, roles)], roles)


def _cut_at_any_heading(region: Region, roles: Roles) -> Iterator[Region]:
    """A form may have its letterhead, results and budgets on one sheet, with no gaps between."""
    starts = [0]
    for index, (previous, row) in enumerate(pairwise(region.rows), 1):
        is_heading = len(known_roles(row, roles)) > 1 or heads_a_budget(row, roles)
        if not is_heading or sum(map(bool, row)) < 2 or _has_figures([row]):
            continue
        if sum(map(bool, previous)) == 1:  # its title
            starts.append(index - 1)
        elif _has_figures([previous]):
            starts.append(index)
    starts = [0, *(start for start in starts if _has_figures(region.rows[:start]))]
    for start, end in pairwise([*starts, len(region.rows)]):
        above = region.above if start == 0 else ()
        below = region.below if end == len(region.rows) else ()
        yield replace(region, rows=region.rows[start:end], above=above, below=below)


def _has_figures(rows: Sequence[Row]) -> bool:
    return any(starts_with_number(cell) for row in rows for cell in row)


def _lacks_only_a_heading(candidate: Candidate, roles: Roles) -> bool:
    """Whether it has measurands and uncertainties, so that another column may have the values."""
    block = candidate.blocks[0]
    known = known_roles(block.rows[likeliest_heading(block, roles) or 0], roles)
    return candidate.fit == Fit.POSSIBLE and not known.isdisjoint(("nominal", "measurand"))


def _speaks_of_uncertainty(block: Block, roles: Roles) -> bool:
    headings = block.rows[: block.heading_rows]
    if any(not known_roles(row, roles).isdisjoint(UNCERTAINTIES) for row in headings):
        return True
    return any("±" in cell.text or "+/-" in cell.text for row in block.rows for cell in row)


def _upright(block: Block, roles: Roles) -> Block:
    """Turns a table whose headings run down its side, with a result in each column."""
    turned = block.region.transposed()
    down_the_side = known_roles(turned.rows[0], roles)
    if "value" in down_the_side and not down_the_side.isdisjoint(UNCERTAINTIES):
        return replace(block, region=turned, heading_rows=1)
    return block


def _with_laboratory(block: Block, roles: Roles) -> Block:
    start = likeliest_heading(block, roles)
    if start is None or "lab" in known_roles(block.rows[start], roles):
        return block
    column = max(cell.column for row in block.rows for cell in row) + 1

    def extended(index: int, row: Row) -> Row:
        text = ""
        if index == start:
            text = "Laboratory"
        elif index > start and any(map(starts_with_number, row[1:])):
            text = _STAND_IN
        return [*row, replace(row[0].empty_at(column), text=text)]

    rows = [extended(index, row) for index, row in enumerate(block.rows)]
    return replace(block, region=replace(block.region, rows=rows))


def _read(parts: Parts, roles: Roles, choices: ComparisonFile) -> Interpretation:
    layout = layout_of(parts, roles)
    reader = MeasurandReader(layout, roles, choices)
    reader.read()  # it asks what is open, and refuses what no comparison could take
    warnings = [*layout.warnings, *reader.warnings]
    figures = Figures(layout.records, choices.table)
    results = []
    for row in Labels(figures.numbers, roles, choices).results(layout.records):
        record = row.record
        result = {"measurand": _measurand(row), "value": figures.as_text(record, "value")}
        result |= _uncertainty(record, figures)
        entry = reader.entry(row, figures.value(record)[1])
        if math.isfinite(entry.dof):
            result["dof"] = f"{entry.dof:g}"
        if entry.date:
            result["date"] = entry.date.isoformat()
        if entry.loop:
            result["loop"] = entry.loop
        results.append(result)
    blocks = [block for part in parts for block in part.blocks]
    warnings += [warning for block in blocks for warning in block.region.warnings]
    warnings += accounting.remarks(blocks, layout, roles, choices)
    cells = {cell for block in blocks for row in block.rows for cell in row if cell}
    return Interpretation(results, list(dict.fromkeys(warnings)), cells)


def _measurand(row: Labelled) -> str:
    """One name, which begins with the nominal value, so that formulas in L can use it."""
    if row.nominal and nominal_in(row.measurand) == row.nominal:
        return row.measurand
    return f"{row.nominal_text} {row.measurand}".strip()


def _uncertainty(record: Record, figures: Figures) -> Result:
    """The u, or else the U with its k, as it is printed."""
    for role in UNCERTAINTIES:
        if role in record and not is_blank(record[role].cell):
            text = figures.as_text(record, role)
            k = 1 if role == "u" else figures.divisor(record, role)
            return {"u": text} if k == 1 else {"U": text, "k": f"{k:g}"}
    raise record["value"].cell.error("this result has no uncertainty.", "Ask for it.")
