"""What is typed or pasted into a cell of a row, which may be a statement that fills several."""

from typing import Any

from gumcore import files
from gumcore.budget.entries import WIDTH_KEYS
from gumcore.budget.statements import Statement, statement_in, without_half_typed_end
from gumcore.model.units import parse_unit
from gumcore.tables.typed import is_quantity, is_unit
from gumcore.web.edits import figure_of, typed
from gumcore.web.tasks.budget.form import LIST_WAYS, WAYS, distribution_of, unit_in
from gumcore.web.tasks.budget.row.state import Row
from gumcore.web.tasks.budget.row.ways import choose_distribution, restate
from gumcore.web.trees import list_at, mapping_at


def enter(row: Row, key: str, text: str, action: str = "amount") -> None:
    """Take the text of a cell. Its key is one of the file, or "spread" or "way"."""
    text = files.tidy(text).strip()
    if key == "way":
        restate(row, text)
    elif key in ("value", "spread"):
        _enter_figure(row, key, text)
    elif row.is_exact and key not in ("unit", "description"):
        row.edit.tell(f"{row.name} is exact, so it has no use for “{text}”.")
    elif key == "distribution":
        choose_distribution(row, text)
    else:
        row.put(key, _typed(row, key, text, action))
        if key == "p" and text:
            row.withdraw("k")


def _typed(row: Row, key: str, text: str, action: str) -> Any:
    update = {"keys": (*row.keys, key), "value": text, "action": action}
    return typed(row.edit.model_copy(update=update))


def _enter_figure(row: Row, cell: str, text: str) -> None:
    # Only a statement that is taken has something to tell of its commas.
    statement = statement_in(figure_of(text, row.edit.model_copy(update={"notes": []})))
    if statement and _takes_statement(row, cell, statement):
        figure_of(text, row.edit)
        _take(row, cell, statement)
    elif _is_unit_of_readings(row, text):
        row.put("unit", text)
    elif cell == "value":
        _enter_value(row, _typed(row, "value", without_half_typed_end(text), "amount"))
    else:
        _enter_spread(row, text if row.way == "from" else without_half_typed_end(text))


def _is_unit_of_readings(row: Row, text: str) -> bool:
    """After readings are pasted, their unit is the next thing to be typed."""
    has_readings = row.way == "readings" and bool(row.entry.get("readings"))
    return (
        has_readings and not row.has_unit and bool(text) and is_unit(text) and not is_quantity(text)
    )


def _enter_value(row: Row, value: Any) -> None:
    """A bare number in place of a zero keeps the unit that the row showed for that zero."""
    unit = unit_in(row.entry.get(row.way)) if row.entry.get("value") == "0" else ""
    if unit and _is_bare(value) and value != "0" and not parse_unit(unit).is_ratio:
        row.entry.setdefault("unit", unit)
    row.put("value", value)


# A statement, which says more than one figure for its own cell.


def _takes_statement(row: Row, cell: str, statement: Statement) -> bool:
    if row.way == "components":
        return False
    if cell == "value":
        return True
    # Several figures are the items of the row's own list, or the uncertainties of its array.
    takes_list = row.way in LIST_WAYS or isinstance(row.entry.get("value"), list)
    return row.way not in ("from", "batches") and not (takes_list and statement.way == "readings")


def _take(row: Row, cell: str, statement: Statement) -> None:
    way = _way_of_sign(row, statement) if statement.way == "±" else statement.way
    _tell_of_other_cell(row, cell, statement, way)
    restate(row, way)
    if statement.value or (way == "readings" and cell == "value"):
        row.put("value", statement.value or None)
    if statement.k:
        row.put("k", statement.k)
        row.entry.pop("p", None)
    if way != "exact":
        _set_spread(row, statement.spread or None)


def _tell_of_other_cell(row: Row, cell: str, statement: Statement, way: str) -> None:
    """A statement may replace a figure in a cell other than that which it is typed in."""
    spread, value = row.entry.get(row.way), row.entry.get("value")
    if cell == "value":
        if spread and row.way in (way, *WIDTH_KEYS):
            row.tell_of_loss(WAYS[row.way], spread)
    elif value and statement.value not in ("", value) and "value" not in row.filled:
        row.tell_of_loss("value", value)


def _way_of_sign(row: Row, statement: Statement) -> str:
    """A ± says nothing against a way that was chosen. Alone it gives a half-width."""
    if row.way in WIDTH_KEYS and row.way in row.entry:
        return row.way
    if statement.value or distribution_of(row.entry) in ("normal", "t"):
        row.edit.tell(f"For {row.name}, the figure after ± is taken as a standard u.")
        return "u"
    return "half_width"


# The cell of the uncertainty.


def _enter_spread(row: Row, text: str) -> None:
    if row.way in ("exact", "asymmetric", "shape", "count"):  # which have no such figure
        if not text:
            return
        restate(row, "u")
    if row.way == "components":
        row.edit.tell(f"{row.name} has components, so it has no use for “{text}”.")
    elif row.way == "from":
        row.entry["from"] = mapping_at(row.entry, ("from",)) | {"budget": text or None}
    elif text or row.way in row.entry:
        action = "list" if row.way in LIST_WAYS else "amount"
        _set_spread(row, _typed(row, row.way, text, action))


def _set_spread(row: Row, spread: Any) -> None:
    way = row.way
    is_first = not row.entry.get(way)
    if isinstance(spread, list) and way in LIST_WAYS:
        spread = _with_shared_unit(row, spread)
    row.entry[way] = spread
    if not row.may_be_zero():
        row.withdraw("value")
    elif is_first and spread:
        row.fill("value")


def _with_shared_unit(row: Row, items: list[str]) -> list[str]:
    """The unit that is typed at the end of "2; 1; 2 µm" is that of all."""
    unit = unit_in(items[-1]) if items[1:] else ""
    is_as_before = items[-1:] == list_at(row.entry, (row.way,))[-1:]
    if not unit or is_as_before or not all(map(_is_bare, items[:-1])):
        return items
    of_row = row.entry.get("unit") or unit_in(row.entry.get("value"))
    if of_row in ("", unit) and items[-1].endswith(unit):
        row.entry["unit"] = unit
        return [*items[:-1], items[-1].removesuffix(unit).strip()]
    row.edit.tell(f"The {unit} at the end is taken for all the {row.way} of {row.name}.")
    return [*(f"{item} {unit}" for item in items[:-1]), items[-1]]


def _is_bare(figure: Any) -> bool:
    return isinstance(figure, str) and is_quantity(figure) and not unit_in(figure)
