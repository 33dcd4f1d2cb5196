"""The sheets of a file with a participant's budgets."""

import functools
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gumcore import files, limits
from gumcore.auditing.options import HowToRead, answers_to, budget_table
from gumcore.auditing.preview import Preview, previews
from gumcore.auditing.results import Finding
from gumcore.comparison.schema import BudgetTable
from gumcore.errors import InputError
from gumcore.tables.cells import Cell, Row, column_letters
from gumcore.web import folder
from gumcore.web.sheets.sheet import (
    NO_ROLE,
    Entry,
    Line,
    Role,
    Sheet,
    Words,
    corrected_role,
    in_words,
    note_of,
)

COLUMNS = Words(
    {
        "source": "source",
        "symbol": "symbol",
        "estimate": "estimate",
        "spread": "limit or U",
        "distribution": "distribution",
        "divisor": "divisor",
        "u": "standard u",
        "sensitivity": "sensitivity",
        "contribution": "contribution",
        "proportional": "part in L",
        "type_b": "type B part",
        "square": "variance",
        "dof": "deg. of freedom",
        "fourth": "u⁴/ν",
        "share": "share",
        "unit": "unit",
        "ignore": "ignore",
    },
    {
        "": "not known",
        "type": "type A or B",
        "sensitivity_unit": "unit of c",
        "group": "name of budget",
    },
)
ROWS = Words(
    {
        "source": "source",
        "subtotal": "subtotal",
        "u": "combined u",
        "square": "variance",
        "dof": "effective ν",
        "k": "factor k",
        "U": "expanded U",
        "ignore": "ignore",
    },
    {
        "": "not read",
        "unknown": "not known",
        "other": "not used",
        "whole": "input",
        "result": "estimate",
        "p": "probability",
    },
)
_OF_READING = ("not-understood", "no-total")  # findings that a correction may well remove
_SEVERITIES = ("error", "warning", "note")
_MOST_OTHER_TABLES = 12  # of a long report


@dataclass(frozen=True)
class Document:
    """A file with its sheets."""

    sheets: Sequence[Sheet] = ()
    budget_names: Sequence[str] = ()
    fault: str = ""  # why no table of it can be shown
    more_tables: int = 0  # that are neither taken nor shown
    is_misread: bool = False  # as far as gumcore can tell


def document_of(stated: Mapping[str, Any]) -> Document:
    """How a file is read. `stated` has its path as "file", and its options of reading."""
    try:
        path = Path(budget_table(stated).file)
        if files.is_declaration(path):
            return Document()
        return _document(json.dumps(stated), folder.digest_of(path))
    except InputError as error:
        return Document(fault=note_of(error).text, is_misread=True)


@functools.lru_cache(maxsize=64)
def _document(stated: str, _digest: str) -> Document:
    """The form is drawn at every edit, and a PDF is slow to read."""
    table = budget_table(json.loads(stated))
    found = previews(Path(table.file), HowToRead().for_file(table).checked())
    names = list(dict.fromkeys(preview.name for preview in found if preview.name))
    is_alone = len(found) == 1
    if wanted := [p for p in found if table.only and answers_to(p.name, table.only)]:
        found = wanted
    taken = [preview for preview in found if preview.name or preview.error]
    shown = found[: len(taken) + _MOST_OTHER_TABLES]
    return Document(
        [_sheet(preview, table, is_alone) for preview in shown],
        names,
        more_tables=len(found) - len(shown),
        is_misread=any(map(_is_misread, taken)),
    )


def _sheet(preview: Preview, table: BudgetTable, is_alone: bool) -> Sheet:
    reading = preview.reading
    rows = reading.region.rows
    # Beyond the limit, it is no budget but a log of readings.
    shown = rows if preview.name else rows[: limits.SHOWN_ROWS]
    findings = sorted(preview.findings, key=lambda finding: _SEVERITIES.index(finding.severity))
    lines = [
        Line(
            _row(preview, index, table, is_alone),
            [_entry(cell, preview, findings) for cell in row],
        )
        for index, row in enumerate(shown)
    ]
    notes = list(_notes(preview))
    if len(shown) < len(rows):
        notes.append(Entry(f"These are the first {len(shown)} of its {len(rows)} rows."))
    columns = [_column(preview, index, table, is_alone) for index in range(len(rows[0]))]
    is_taken = bool(preview.name or preview.error)
    return Sheet(_title(preview, is_alone), columns, lines, COLUMNS, ROWS, notes, is_taken)


def _notes(preview: Preview) -> Iterator[Entry]:
    if preview.error:
        yield note_of(preview.error)
    for finding in preview.findings:
        if finding.code in _OF_READING:
            yield Entry(in_words(finding.message), state=finding.severity)
    for sentence in preview.reading.passed_over():
        yield Entry(in_words(sentence), state="passed")
    for role, figure in preview.totals_around.items():
        total = ROWS.choices.get(role) or ROWS.others.get(role, role)
        yield Entry(f"Read from outside the table: {total}, {figure}.")


def _is_misread(preview: Preview) -> bool:
    return bool(preview.error) or any(finding.code in _OF_READING for finding in preview.findings)


def _title(preview: Preview, is_alone: bool) -> str:
    region = preview.reading.region
    corner = region.rows[0][0]
    if corner.sheet or corner.page or corner.table:
        where = region.how_read[:1].upper() + region.how_read[1:]
    else:
        where = "" if is_alone else f"From line {corner.row}"
    return f"{where}: “{preview.name}”" if preview.name and not is_alone else where


def _is_transposed(rows: Sequence[Row]) -> bool:
    return len(rows) > 1 and rows[0][0].row == rows[1][0].row and rows[0][0].row != rows[0][-1].row


def _column(preview: Preview, index: int, table: BudgetTable, is_alone: bool) -> Role:
    """In a file with several tables, only its cell names a column of one and of no other."""
    rows, role = preview.reading.region.rows, preview.reading.column_roles.get(index, "")
    top = rows[0][index]
    label = str(top.row) if _is_transposed(rows) else column_letters(top.column)
    if not preview.headings:
        return Role(label, role or NO_ROLE)
    heading = preview.headings[index]
    names = [heading.reference]
    if is_alone:
        texts = [cell.text for cell in preview.headings]
        if heading and texts.count(heading.text) == 1:
            names.insert(0, heading.text)
        if label not in texts:  # or else "A" names the column with that heading
            names.append(label)
    corrected = corrected_role(table.columns, names)
    return Role(label, role or corrected, names, bool(corrected), role in preview.guessed)


def _row(preview: Preview, index: int, table: BudgetTable, is_alone: bool) -> Role:
    rows, role = preview.reading.region.rows, preview.reading.row_roles.get(index, "")
    first = next((cell for cell in rows[index] if cell), rows[index][0])
    label = column_letters(first.column) if _is_transposed(rows) else str(first.row)
    if role == "heading" or not preview.headings:
        return Role(label, role)
    names = [first.reference]
    if is_alone:
        has_own_number = [row[0].row for row in rows].count(first.row) == 1
        names = [label, *names, first.text] if has_own_number else [*names, first.text]
    corrected = corrected_role(table.rows, names)
    return Role(label, corrected or role, names, bool(corrected))


def _entry(cell: Cell, preview: Preview, findings: Sequence[Finding]) -> Entry:
    address = cell.place.cell.rpartition("!")[2]  # as a finding has it
    found = [f for f in findings if address and (f.cell, f.page) == (address, cell.page)]
    if found:
        note = " ".join(in_words(finding.message) for finding in found)
        return Entry(cell.text, state=found[0].severity, note=note)
    if reason := preview.reading.reason_for(cell):
        return Entry(cell.text, state="passed", note=in_words(f"Passed over, since {reason}."))
    return Entry(cell.text, state="read" if cell in preview.reading.used else "")
