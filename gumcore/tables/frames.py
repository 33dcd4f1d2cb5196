"""pandas' data frames, in and out. pandas is imported only to make one."""

import datetime
import math
import sys
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from gumcore.errors import InputError, quoted
from gumcore.model.units import from_pint
from gumcore.shell import installing

DataFrame = Any  # pandas.DataFrame, which a user's type checker need not know


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def rows_of_frame(frame: DataFrame, index_heading: str) -> list[dict[str, object]]:
    """A mapping for each row, with None for a blank. The index comes first, if it says anything."""
    columns = _index_columns(frame, index_heading)
    columns += [(_heading(label), column) for label, column in frame.items()]
    cells: dict[str, list[object]] = {}
    for heading, column in columns:
        blanks = column.isna()
        values = [
            None if blank else _cell(v) for v, blank in zip(column.array, blanks, strict=True)
        ]
        # An index may repeat the column from which it was made.
        if cells.setdefault(heading, values) != values:
            cause = f"the data frame has two columns {quoted(heading)}."
            raise InputError(cause, "Rename or drop one of them.")
    return [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]


def _index_columns(frame: DataFrame, index_heading: str) -> list[tuple[str, Any]]:
    """Whole numbers without a name only count the rows."""
    columns = []
    for level, name in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        if name is not None:
            columns.append((_heading(name), labels))
        elif labels.inferred_type != "integer":
            columns.append((f"{index_heading} {level + 1}" if level else index_heading, labels))
    return columns


def _heading(label: object) -> str:
    """Headings in several levels are joined."""
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)


def _cell(value: Any) -> object:
    if from_pint.is_quantity(value):
        magnitude, symbol = from_pint.magnitude_and_symbol(value)
        return "; ".join(f"{number} {symbol}".strip() for number in np.ravel(magnitude))
    if isinstance(value, np.floating):
        return float(str(value))  # a float32 of 0.1 stays 0.1
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()
    return value.item() if isinstance(value, np.generic) else value


def frame_of(rows: Iterable[Mapping[str, object]]) -> DataFrame:
    try:
        import pandas
    except ImportError:
        raise ImportError(
            f"A data frame needs pandas. Install it with: {installing('pandas')}"
        ) from None
    with_blanks = [{key: math.nan if v is None else v for key, v in row.items()} for row in rows]
    return pandas.DataFrame(with_blanks)


def figures_of(result: Any, prefix: str = "") -> dict[str, object]:
    """The single figures and texts of a result, by their JSON keys. Its tables are left out."""
    figures: dict[str, object] = {}
    for field in fields(result):
        value = getattr(result, field.name)
        if field.name == "interval":
            figures[f"{prefix}low"], figures[f"{prefix}high"] = value or (None, None)
        elif isinstance(value, str | int | float | None) and not field.name.startswith("_"):
            figures[prefix + field.name] = value
    return figures
