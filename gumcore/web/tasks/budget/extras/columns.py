"""Lists that a budget takes from the columns of data files."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gumcore import files
from gumcore.budget.schema.basics import names_a_column
from gumcore.budget.tree import Path as Keys
from gumcore.errors import InputError
from gumcore.tables.cells import Cell
from gumcore.web import folder
from gumcore.web.edits import Draft, Edit, applied
from gumcore.web.splicing import with_value
from gumcore.web.tasks.budget import edits
from gumcore.web.tasks.budget.form import BudgetForm, unit_in
from gumcore.web.trees import tree_of, value_at


@dataclass(frozen=True)
class Reference:
    """A place in the file that names a column."""

    keys: Keys

    @property
    def label(self) -> str:
        """Such as "x", "readings of d" or "u of d, 2"."""
        section, name, *inner = self.keys
        if section == "parameters":
            return str(name)
        words = [key for key in self.keys[2:] if isinstance(key, str)] or [str(section)]
        numbers = [str(key + 1) for key in inner if isinstance(key, int)]
        return ", ".join([f"{words[-1].replace('_', '-')} of {name}", *numbers])


@dataclass(frozen=True)
class DataForm:
    """The choices of files and columns. No file is looked at unless the form asks for it."""

    draft: Draft
    form: BudgetForm

    @property
    def references(self) -> list[Reference]:
        return [Reference(keys) for keys in _references(tree_of(self.draft.text), ())]

    @functools.cached_property
    def tables(self) -> list[str]:
        """By their paths from the workbench's folder."""
        return [path.as_posix() for path in folder.tables()]

    @property
    def files(self) -> list[str]:
        """The same, by their paths from the folder of the budget."""
        home = Path(self.draft.path).parent
        return [files.path_from(home, Path(table)).as_posix() for table in self.tables]

    @property
    def names(self) -> list[str]:
        """The quantities, with those first that have no figures yet."""
        return [*self.form.undeclared, *self.form.declared]

    @property
    def name(self) -> str:
        return self.chosen("data-of", self.names)

    def chosen(self, option: str, choices: list[str], usual: int = 0) -> str:
        """What a list of these choices shows."""
        value = self.draft.options.get(option, "")
        return value if value in choices else "".join(choices[usual : usual + 1])

    def cells(self, file: str | None) -> tuple[Cell, ...]:
        """The headings of the file's columns of numbers. There are none if it cannot be read."""
        path = Path(self.draft.path).parent / (file or "")
        try:
            files.check_confinement(path)
            state = path.stat()
            return _headings(path.absolute(), state.st_mtime_ns, state.st_size) if file else ()
        except (OSError, ValueError):
            return ()

    def headings(self, file: str | None) -> list[str]:
        return list(dict.fromkeys(cell.text for cell in self.cells(file)))

    def reference(self, option: str, usual: int = 0) -> dict[str, str]:
        """The keys for the column that this option has chosen."""
        file = self.draft.option("data-file") or ""
        heading = self.chosen(option, self.headings(file), usual)
        if not heading:
            raise InputError("no column is chosen.", "Choose a file that has columns of numbers.")
        return {"file": file, "column": heading}


@functools.lru_cache(maxsize=16)
def _headings(path: Path, *_state_of_file: int) -> tuple[Cell, ...]:
    from gumcore.tables.columns import DataFile

    return tuple(DataFile(path).headings())


def _references(value: Any, keys: Keys) -> Iterator[Keys]:
    if len(keys) > 1 and names_a_column(value):
        yield keys
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _references(item, (*keys, key))


def is_of_reference(tree: Any, keys: Keys) -> bool:
    return len(keys) > 2 and names_a_column(value_at(tree, keys[:-1]))


def edited(text: str, edit: Edit) -> str:
    if edit.action == "remove":  # its field in the table is then free to be typed in
        return with_value(text, edit.keys[:-1], None)
    return applied(text, edit)


def with_readings(draft: Draft, edit: Edit) -> str:
    """Let the chosen quantity have the chosen column as its readings. Their mean is its value."""
    data = DataForm(draft, BudgetForm(tree_of(draft.text)))
    keys, reference = ("inputs", data.name), data.reference("column")
    _tell_of_loss(data, edit)
    text = draft.text
    for key, value in (("way", "readings"), ("value", "")):
        text = edits.edited(text, Edit(action="text", keys=(*keys, key), value=value))
    return with_value(text, (*keys, "readings"), reference)


def with_exact_list(draft: Draft, edit: Edit) -> str:
    """Let the chosen quantity be a parameter with the chosen column as its list."""
    data = DataForm(draft, BudgetForm(tree_of(draft.text)))
    reference = data.reference("column")
    _tell_of_loss(data, edit)
    if unit := value_at(tree_of(draft.text), ("inputs", data.name, "unit")):
        reference["unit"] = unit
    exact = Edit(action="choose", keys=("inputs", data.name, "way"), value="exact")
    return with_value(edits.edited(draft.text, exact), ("parameters", data.name), reference)


def with_values(draft: Draft, edit: Edit) -> str:
    """Let the chosen input be an array with the chosen column as its values. Its u stays."""
    data = DataForm(draft, BudgetForm(tree_of(draft.text)))
    keys, reference = ("inputs", data.name, "value"), data.reference("column")
    edit.tell(f"{data.name} is now an array, with a value from each row.")
    row = next(row for row in data.form.quantities if row.name == data.name)
    # An edit through the table makes it an input with keys, however the file had it.
    way = "u" if row.way == "exact" else row.way
    text = edits.edited(draft.text, Edit(action="choose", keys=(*keys[:2], "way"), value=way))
    text = edits.edited(text, Edit(action="text", keys=keys, value="1"))
    spread = row.entry.get(row.way)
    if spread and not unit_in(spread) and row.unit_of_value and not row.entry.get("unit"):
        # A bare u had the unit of the value, and must not take that of the column.
        text = with_value(text, (*keys[:2], "unit"), row.unit_of_value)
    return with_value(text, keys, reference)


def _tell_of_loss(data: DataForm, edit: Edit) -> None:
    if data.name in data.form.declared:
        edit.tell(f"The column takes the place of the figures that {data.name} had. Undo has them.")
