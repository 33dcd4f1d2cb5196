"""A table's results as texts: the printed digits with a decimal point, and each with its unit."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.reading import accounting
from gumcore.comparison.reading.choosing.joining import layout_of
from gumcore.comparison.reading.choosing.offer import Parts
from gumcore.comparison.reading.records import Record
from gumcore.comparison.reading.results.figures import Figures
from gumcore.comparison.reading.results.labels import Labelled, Labels, nominal_in
from gumcore.comparison.reading.results.measurands import MeasurandReader
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.tables.cells import Cell
from gumcore.tables.numbers import is_blank

Result = dict[str, str]  # by the roles "measurand", "value", "u", "U", "k", "dof", "date", "loop"


@dataclass(frozen=True)
class Interpretation:
    """The results of a report, if what it leaves open is answered in one way."""

    results: Sequence[Result]
    warnings: Sequence[str]
    cells: Collection[Cell]  # of its table
    questions: Sequence[str] = ()  # what the report leaves open
    answers: Sequence[str] = ()

    def with_answer(self, question: str, answer: str) -> "Interpretation":
        return replace(self, questions=[question, *self.questions], answers=[answer, *self.answers])


def as_printed(parts: Parts, roles: Roles, choices: ComparisonFile) -> Interpretation:
    layout = layout_of(parts, roles)
    reader = MeasurandReader(layout, roles, choices)
    reader.read()  # it asks what is open, and refuses what no comparison could take
    warnings = [*layout.warnings, *reader.warnings]
    figures = Figures(layout.records, choices.table)
    rows = Labels(figures.numbers, roles, choices).results(layout.records)
    results = [_result(row, figures, reader) for row in rows]
    blocks = [block for part in parts for block in part.blocks]
    warnings += [warning for block in blocks for warning in block.region.warnings]
    warnings += accounting.remarks(blocks, layout, roles, choices)
    cells = {cell for block in blocks for row in block.rows for cell in filter(None, row)}
    return Interpretation(results, list(dict.fromkeys(warnings)), cells)


def _result(row: Labelled, figures: Figures, reader: MeasurandReader) -> Result:
    result = {"measurand": _measurand(row), "value": figures.as_text(row.record, "value")}
    result |= _uncertainty(row.record, figures)
    entry = reader.entry(row, figures.value(row.record)[1])
    if math.isfinite(entry.dof):
        result["dof"] = f"{entry.dof:g}"
    if entry.date:
        result["date"] = entry.date.isoformat()
    if entry.loop:
        result["loop"] = entry.loop
    return result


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
