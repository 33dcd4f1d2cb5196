"""What each row of a pasted block says of its input."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.reading.pasted.assigning import assign_keys
from gumcore.auditing.reading.pasted.columns import (
    FIGURES,
    ROOT,
    WORDS,
    Column,
    columns_of,
)
from gumcore.errors import InputError, listed, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.model.syntax import canonical
from gumcore.tables.typed import is_quantity, with_points

_ROUNDING_OF_DIVISOR = 0.005  # as 1.73 has


@dataclass(frozen=True)
class Block:
    # The texts of each row by "name", "description", "value", "unit", "way", "spread", "k",
    # "distribution" and "dof". An empty cell has no entry.
    rows: list[dict[str, str]]
    has_names: bool
    remarks: list[str] = field(default_factory=list)  # on what is left out, or in doubt


def read_block(text: str, first: str, names: Collection[str]) -> Block:
    """Reads cells with tabs between them. Without headings, the first column fills `first`."""
    columns = columns_of(text)
    assign_keys(columns, first, set(map(canonical, names)))
    remarks = _left_out([column for column in columns if column.filled and not column.key])
    remarks += _respell_figures([column for column in columns if column.key in FIGURES])
    taken = [column for column in columns if column.key]
    count = len(columns[0].cells) if columns else 0
    rows = [_row(taken, index, remarks) for index in range(count)]
    return Block(rows, any(column.key == "name" for column in taken), remarks)


def _left_out(columns: Sequence[Column]) -> list[str]:
    """A remark that names these columns by their headings, or else by their cells."""
    texts = [text for c in columns for text in ([c.heading] if c.heading else c.filled)]
    if not texts:
        return []
    return [f"Not pasted, since the table has no place for it: {listed(texts, most=20)}."]


def _respell_figures(columns: Sequence[Column]) -> list[str]:
    """The figures get decimal points together, since one may show what another's comma is."""
    texts, remark = with_points([cell for column in columns for cell in column.cells])
    respelt = iter(texts)
    for column in columns:
        before, column.cells = column.cells, [next(respelt) for _ in column.cells]
        for old, new in zip(before, column.cells, strict=True):
            if old == new and with_points([old]).texts != [old]:  # alone, it would pass
                raise InputError(
                    f"{quoted(old)} could have a decimal comma or a thousands separator, since "
                    "other cells have decimal points.",
                    "Show the numbers without a thousands separator, and copy them again.",
                )
    return [remark] if remark else []


def _row(columns: Sequence[Column], index: int, remarks: list[str]) -> dict[str, str]:
    row = {column.key: column.cells[index] for column in columns if column.cells[index]}
    _respell_words(row, remarks)
    unit_of_spread = row.pop("spread_unit", "")
    by_key = {column.key: column for column in columns}
    if "value" in row:
        row["value"] = _with_unit(row["value"], by_key["value"].unit)
    if "spread" in row:
        spread = by_key["spread"]
        row["spread"] = _with_unit(row["spread"], spread.unit or unit_of_spread)
        # The row's own cells come before what the heading says.
        if spread.way:
            row.setdefault("way", spread.way)
        if spread.k:
            row.setdefault("k", spread.k)
    return _with_divisor_read(row)


def _respell_words(row: dict[str, str], remarks: list[str]) -> None:
    """A way and a distribution get their names in a budget file, or are left out."""
    for key, what in (("way", "way to state an uncertainty"), ("distribution", "distribution")):
        if spelt := row.pop(key, ""):
            if name := WORDS[key](spelt):
                row[key] = str(name)
            else:
                remarks.append(f"Not pasted, since it is no known {what}: {quoted(spelt)}.")


def _with_unit(figure: str, unit: str) -> str:
    number = figure.removeprefix("±")
    is_bare = is_quantity(number) and not parse_quantity(number).unit.symbol
    return f"{figure} {unit}" if unit and is_bare else figure


def _with_divisor_read(row: dict[str, str]) -> dict[str, str]:
    """A divisor of √3 beside "rectangular" says half-width, and one of 1 says standard u."""
    if "k" not in row or "spread" not in row:
        return row
    root = ROOT.fullmatch(row["k"])
    if root:
        row["k"], divisor = f"= sqrt({root[1]})", math.sqrt(int(root[1]))
    elif is_quantity(row["k"]):
        divisor = float(parse_quantity(row["k"]).number)
    else:
        return row
    of_half_width = OF_HALF_WIDTH.get(row.get("distribution", ""), math.inf)
    if abs(divisor - of_half_width) <= _ROUNDING_OF_DIVISOR:
        way = "half_width"
    else:
        way = "u" if divisor == 1 else "expanded"
    if way != "expanded" and row.get("way", way) == way:
        del row["k"]
    return {"way": way} | row
