"""Python's objects as the tree that a file would give, in which every scalar is text.

From there on they take the way of a file, and so get its checks and its messages.
"""

import contextlib
import datetime
import math
import numbers
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from pathlib import PurePath
from typing import Any

import numpy as np
from pydantic import BaseModel

from gumcore import files, limits
from gumcore.budget.tree import Spot
from gumcore.errors import IN_PYTHON, InputError, located, quoted
from gumcore.model.units import from_pint

ROOT = Spot(IN_PYTHON, {})
IS_TEXT = {"is_text": True}  # the context of a validation whose tree needs no conversion
_WIDTH_KEYS = ("u", "expanded", "half_width", "resolution", "minus", "plus", "scale")


def tree_of(value: Any, spot: Spot = ROOT) -> Any:
    """New mappings, lists and texts, which share nothing that the caller could change."""
    if value is None:
        return None
    if isinstance(value, str):
        return files.tidy(str(value))
    if len(spot.path) > limits.FILE_NESTING:
        cause = f"it nests deeper than the limit of {limits.FILE_NESTING} levels."
        raise InputError(cause, "Check whether it contains itself.", spot.place)
    if isinstance(value, BaseModel):
        value = _stated_keys(value)
    if isinstance(value, Mapping):
        return {str(key): tree_of(item, spot / str(key)) for key, item in value.items()}
    if _is_list(value):
        return _list_of(list(value), spot)
    with located(spot.place):
        if from_pint.is_quantity(value):
            magnitude, symbol = from_pint.magnitude_and_symbol(value)
            return _amounts(magnitude, symbol or _no_unit_at(spot))
        return _text(value)


def _list_of(items: list[Any], spot: Spot) -> list[Any]:
    """A long series is converted in one go if it can be. If not, its fault gets a place."""
    with contextlib.suppress(InputError):
        if all(isinstance(item, float) for item in items):
            return [_text(item) for item in items]
        if symbol := from_pint.common_symbol(items):
            return [_amounts(item.magnitude, symbol) for item in items]
    return [tree_of(item, spot / index) for index, item in enumerate(items)]


def _no_unit_at(spot: Spot) -> str:
    """A bare width would take the unit of its value, so that of a pure number is written out."""
    keys = [step for step in spot.path if isinstance(step, str)]
    is_parameter = keys[-2:-1] in (["parameters"], ["set"])
    return "1" if keys and keys[-1] in _WIDTH_KEYS and not is_parameter else ""


def _stated_keys(section: BaseModel) -> dict[str, Any]:
    """By their names in a file. Those that `model_copy` has added unchecked are among them."""
    stated = {}
    for name, value in vars(section).items():
        field = type(section).model_fields.get(name)
        if field is None:
            stated[name] = value
        elif name in section.model_fields_set or value != field.default:
            stated[field.alias or name] = value
    return stated


def _is_list(value: Any) -> bool:
    """A set has no order, and a data frame would give its headings."""
    if from_pint.is_quantity(value) or isinstance(value, Set | bytes) or hasattr(value, "columns"):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def _amounts(magnitude: Any, symbol: str) -> Any:
    if _is_list(magnitude):
        return [_amounts(item, symbol) for item in magnitude]
    number = _text(magnitude)
    if number in ("inf", "-inf"):  # an open limit, which has no unit
        return number
    if symbol == "1" and len(number.partition(".")[2]) == 3 and "e" not in number.lower():
        number += "0"  # or "0.125 1" would be read as the grouped digits of 0.1251
    return f"{number} {symbol}".strip()


def _text(value: Any) -> str:
    """A float gets the fewest digits that give it back exactly."""
    if isinstance(value, float) and not math.isnan(value):
        return repr(float(value))
    if type(value) is np.ndarray:  # of no dimensions; a subclass may have a unit or a mask
        value = value[()]
    if _is_missing(value):
        raise InputError(
            "a number is missing: it is NaN, NA or masked.",
            "Give it, or leave it out, as dropna() does for a pandas series.",
        )
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, np.timedelta64):  # which NumPy counts among the integers
        raise InputError("a timedelta64 cannot stand here.", 'Give the time like "5 s".')
    if isinstance(value, numbers.Integral | Decimal | np.float32 | datetime.date):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, PurePath):
        return value.as_posix()
    if from_pint.is_unit(value):
        return from_pint.symbol_of(1 * value) or "1"
    if hasattr(value, "columns"):
        raise InputError(
            "a data frame cannot stand here.",
            "Give one column, or for a matrix frame.loc[names, names].to_numpy() with the names of "
            '"between".',
        )
    raise InputError(
        f"an object of the type {quoted(type(value).__name__)} cannot stand here.",
        "Give a text, a real number, a pint quantity, or a list or an array of those.",
    )


def _is_missing(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return type(value).__name__ in ("MaskedConstant", "NAType")  # of numpy.ma, and of pandas
