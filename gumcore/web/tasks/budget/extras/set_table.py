"""The first rows of a set's table, with a list above each column that says what it gives.

A choice is an option whose name holds a digest of all the table's headings. So it serves the next
table that has the same headings in the same columns, and no other.
"""

import contextlib
import functools
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import gumcore
from gumcore import assignments, files
from gumcore.budget.sets.choices import LABEL, columns_called
from gumcore.budget.sets.columns import parts_of_columns
from gumcore.budget.sets.headings import Named, Names
from gumcore.budget.sets.layout import by_column
from gumcore.budget.sets.outline import Outline
from gumcore.budget.sets.table import read_outline
from gumcore.budget.sets.targets import Target, targets_of
from gumcore.errors import InputError
from gumcore.tables.cells import Cell, Row, column_letters
from gumcore.tables.headings import UNIT_HEADING
from gumcore.web.edits import Draft
from gumcore.web.sheets.sheet import NO_ROLE, Entry, Line, Role, Sheet, Words
from gumcore.web.tasks.budget.words import NOUNS

_ITEMS_SHOWN = 3
_UNIT, _UNKNOWN = "(unit)", "(unknown)"  # no quantity can be called so
# Roles that are only found. To choose "only a label" instead ends any doubt about the heading.
_FOUND = {"": "no quantity", _UNIT: "units", _UNKNOWN: "not known"}


@dataclass(frozen=True)
class Table:
    outline: Outline
    stacks: Mapping[int, list[Cell]]  # the headings of every column

    @functools.cached_property
    def options(self) -> dict[int, str]:
        """The name of the option that holds the choice for each column, if it can have one."""
        headings = [(cell.column, cell.text) for row in self.outline.heading for cell in row]
        digest = hashlib.sha256(repr(headings).encode()).hexdigest()[:16]
        return {n: f"column-{digest}-{n}" for n in self.stacks if self.heading_of(n)}

    def heading_of(self, number: int) -> str:
        """By which --column names this column alone. Its letter may be another's heading."""
        texts = [*(cell.text for cell in self.stacks[number]), column_letters(number)]
        return next((text for text in texts if columns_called(text, self.stacks) == [number]), "")

    def chosen(self, draft: Draft) -> dict[int, str]:
        return {n: name for n, option in self.options.items() if (name := draft.option(option))}


def as_option(draft: Draft) -> str:
    """The values of --column, one on each line."""
    if not any(option.startswith("column-") and name for option, name in draft.options.items()):
        return ""
    try:
        table = _table_of(draft)
    except InputError:  # the run says what is wrong with the table
        return ""
    return "\n".join(f"{name}={table.heading_of(n)}" for n, name in table.chosen(draft).items())


def sheet_of(draft: Draft) -> Sheet | None:
    """None while the table or the budget cannot be read at all, which the run reports."""
    try:
        table = _table_of(draft)
        targets = targets_of(gumcore.load(draft.path))
    except InputError:
        return None
    rows = [*table.outline.heading, *table.outline.body[:_ITEMS_SHOWN]]
    words = _words(targets)
    roles = _roles(table, draft, Names(targets))
    others = {role.role: role.role for role in roles} | _FOUND
    # A choice stays in sight after its quantity has left the budget.
    gone = {role.role: role.role for role in roles if role.is_corrected and role.role not in words}
    return Sheet(
        title="",
        columns=roles,
        lines=[_line(row, table) for row in rows],
        column_words=Words(words | gone, others),
        row_words=Words({}, {"heading": ""}),
    )


def _table_of(draft: Draft) -> Table:
    path = Path(draft.option("each") or "")
    files.check_confinement(path)
    try:
        state = path.stat()
    except (OSError, ValueError):
        raise InputError("the table cannot be read.", "Choose another.") from None
    return _table(path.absolute(), draft.option("sheet"), state.st_mtime_ns, state.st_size)


@functools.lru_cache(maxsize=4)
def _table(path: Path, sheet: str | None, *_state_of_file: int) -> Table:
    outline = read_outline(path, sheet)
    headings = by_column(outline.heading)
    numbers = sorted({*headings, *by_column(outline.body)})
    return Table(outline, {number: headings.get(number, []) for number in numbers})


def _roles(table: Table, draft: Draft, names: Names) -> list[Role]:
    chosen = table.chosen(draft)
    roles = dict.fromkeys(table.stacks, _UNKNOWN)
    with contextlib.suppress(InputError):  # which the run reports
        choices = assignments.columns(as_option(draft).splitlines()) or {}
        parts = parts_of_columns(table.stacks, by_column(table.outline.body), names, choices)
        roles = {n: _role(parts.get(n), stack) for n, stack in table.stacks.items()}
    return [
        Role(
            label=column_letters(number),
            role=chosen.get(number, role),
            names=[table.options[number]] if number in table.options else [],
            is_corrected=number in chosen,
        )
        for number, role in roles.items()
    ]


def _role(named: Named | None, stack: list[Cell]) -> str:
    if named is None:
        return _UNIT if stack and UNIT_HEADING.fullmatch(stack[0].text) else ""
    if named.target.size and named.number:
        return f"{named.target.name}[{named.number}]"
    return named.target.name


def _words(targets: Mapping[str, Target]) -> dict[str, str]:
    """What a column can give, by its name for --column. Values come before uncertainties."""
    possible = dict.fromkeys(target for target in targets.values() if not target.refusal)
    words = {LABEL: "only a label"}
    for target in sorted(possible, key=_rank):
        if target.size:
            for number in range(1, target.size + 1):
                words[f"{target.name}[{number}]"] = f"{_in_words(target)}[{number}]"
        words[target.name] = _in_words(target)
    return words


def _rank(target: Target) -> int:
    return {"": 0, "readings": 0, "value": 1, "dof": 3}.get(target.key, 2)


def _in_words(target: Target) -> str:
    if not target.key:
        return target.name
    noun = "reading" if target.key == "readings" else NOUNS.get(target.key, target.key)
    return f"{noun.strip('“”')} of {target.name.removesuffix(f'.{target.key}')}"


def _line(row: Row, table: Table) -> Line:
    texts = {cell.column: cell.text for cell in row}
    role = "heading" if row in table.outline.heading else NO_ROLE
    entries = [Entry(texts.get(number, ""), state="read") for number in table.stacks]
    return Line(Role(str(row[0].row), role), entries)
