"""Checks each parameter, input and component by itself."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from gumcore.budget import schema
from gumcore.budget.amounts import Amounts, is_formula
from gumcore.budget.budget import Input
from gumcore.budget.columns import with_columns
from gumcore.budget.entries import CURVE_KEYS, DATA_KEYS, WIDTH_KEYS
from gumcore.budget.inputs import InputReader
from gumcore.budget.inspection.faults import Faults
from gumcore.budget.inspection.shapes import idle_component
from gumcore.budget.parameters import read_parameters
from gumcore.budget.spreads import SPREAD_KEYS
from gumcore.budget.tree import Path, Spot
from gumcore.errors import InputError, located
from gumcore.model.memo import Memo
from gumcore.model.notation.plus_minus import has_uncertainty
from gumcore.model.notation.variables import LENGTH_SYMBOLS
from gumcore.model.syntax import canonical
from gumcore.model.units import parse_unit, unit_names

_WORD = re.compile(r"[^\W\d]\w*")  # that could be a name
_IN_WORDS = ("name", "description", "group", "aliases", "series", "distribution", "unit", "kind")


def names_used(stated: Any) -> Iterator[str]:
    """The names that the amounts of an entry may use. The m of "5 m" is none, unlike in "= m"."""
    if isinstance(stated, dict):
        stated = [item for key, item in stated.items() if key not in _IN_WORDS]
    if isinstance(stated, list):
        for item in stated:
            yield from names_used(item)
    elif isinstance(stated, str):
        yield from _names_in_amount(stated)


def _names_in_amount(text: str) -> Iterator[str]:
    for word in _WORD.findall(text):
        if is_formula(text) or word in LENGTH_SYMBOLS or not unit_names.is_known(word):
            yield canonical(word)


def sound_parameters(
    content: schema.BudgetFile, root: Spot, memo: Memo, unusable: set[str], faults: Faults
) -> Amounts:
    """The parameters that can be worked out. The names of the others join the `unusable` ones."""
    left = dict(content.parameters or {})
    while True:
        failed = _resting_on_faults(left, unusable, faults)
        if not failed:
            try:
                return read_parameters(
                    left, {}, root / "parameters", Memo(memo.survey, memo.allowance), []
                )
            except InputError as error:
                keys = faults.add(error, ("parameters",)).keys
                failed = [name for name in left if name in keys[1:2]] or list(left)
        unusable.update(map(canonical, failed))
        left = {name: text for name, text in left.items() if name not in failed}


def _resting_on_faults(
    parameters: Mapping[str, Any], unusable: set[str], faults: Faults
) -> list[str]:
    return [
        name
        for name, text in parameters.items()
        if faults.within("parameters", name) or unusable.intersection(names_used(text))
    ]


def filled(content: schema.BudgetFile, root: Spot, faults: Faults) -> schema.BudgetFile:
    """The content with the lists that it takes from tables, as far as those can be read."""
    sections: dict[str, dict[str, Any]] = {}
    for section in ("parameters", "inputs"):
        sections[section] = dict(getattr(content, section) or {})
        for name, stated in sections[section].items():
            alone = schema.BudgetFile.model_construct().model_copy(update={section: {name: stated}})
            with faults.of(section, name):
                sections[section][name] = getattr(with_columns(alone, root), section)[name]
    return content.model_copy(update=sections)


def checked_input(
    name: str, keys: schema.Input, spot: Spot, reader: InputReader, faults: Faults
) -> Input | tuple[Input, ...] | None:
    """The input, with a stand-in for each faulty component. None if it cannot be read at all."""
    part = ("inputs", name)
    while True:
        known = len(faults.by_keys)
        stated = _with_stand_ins(keys, [place[2:] for place in faults.by_keys if place[:2] == part])
        if stated is None:
            return None
        with faults.of(*part):
            return reader.read_all({name: stated}, spot)[name]
        if len(faults.by_keys) == known:
            return None


def _with_stand_ins(keys: schema.Input, faulty: Sequence[Path]) -> schema.Input | None:
    """None if the input has a fault of its own, or its estimate may be in a faulty component."""
    components = list(keys.components or ())
    for place in faulty:
        match place:
            case ("components", int(index), *_) if keys.value is not None:
                components[index] = schema.Component.model_validate(idle_component(index))
            case _:
                return None
    return keys.model_copy(update={"components": components}) if faulty else keys


def check_fields(stated: Any, spot: Spot, amounts: Amounts, faults: Faults) -> None:
    """What can be said of each key alone, in an input that cannot be read as a whole."""
    if not isinstance(stated, dict):
        return
    readers: Mapping[str, Callable[[str], object]] = {
        "value": amounts.quantity,
        "k": amounts.positive,
        "p": amounts.probability,
        "dof": amounts.dof,
        **dict.fromkeys(WIDTH_KEYS, amounts.difference),
    }
    check_unit(stated, spot, faults)
    for key, read in readers.items():
        if _is_plain(stated.get(key), amounts):
            with faults.of(*spot.path), located((spot / key).place):
                read(stated[key])
    _note_gaps(stated, spot, faults)
    if isinstance(components := stated.get("components"), list):
        for index, component in enumerate(components):
            check_fields(component, spot / "components" / index, amounts, faults)


def check_unit(stated: Mapping[str, Any], spot: Spot, faults: Faults) -> None:
    if isinstance(stated.get("unit"), str):
        with faults.of(*spot.path), located((spot / "unit").place):
            parse_unit(stated["unit"])


def _is_plain(text: Any, amounts: Amounts) -> bool:
    """Whether it is meant as one number, which needs no other key to be understood."""
    if not isinstance(text, str) or is_formula(text) or has_uncertainty(text) or "(" in text:
        return False
    may_have_variable = "e-" in text.lower() and any(names_used(text))  # as in 2e-6 l_s
    uses_parameter = any(name in amounts.units for name in names_used(text))
    return not (may_have_variable or uses_parameter or amounts.is_equation(text))


def _note_gaps(stated: dict[str, Any], spot: Spot, faults: Faults) -> None:
    has_other_way = stated.keys() & {*CURVE_KEYS, "from"}
    if has_other_way or stated.get("distribution") == "exponential":
        return
    is_input = len(spot.path) == 2
    needs_value = is_input and stated.keys().isdisjoint((*DATA_KEYS, "components"))
    if needs_value and stated.get("value") is None:
        faults.add_gap((*spot.path, "value"), "it has no value.")
    way = next((key for key in (*SPREAD_KEYS, "components") if key in stated), "u")
    if stated.get(way) is None and not has_uncertainty(str(stated.get("value"))):
        faults.add_gap((*spot.path, way), "it states no uncertainty.")
