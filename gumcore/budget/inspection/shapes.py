"""Holds a file against its schema, and puts a stand-in for each part that does not fit."""

import copy
from typing import Any

from pydantic import ValidationError

from gumcore.budget.checking import refusals
from gumcore.budget.inspection.faults import Faults
from gumcore.budget.objects import IS_TEXT
from gumcore.budget.schema import BudgetFile
from gumcore.budget.tree import Path, Spot

# They hold the place of a part, so that the others keep their numbers, and they are never read.
_STAND_INS: dict[str | int, Any] = {
    "model": "",
    "parameters": "0",
    "inputs": {},
    "outputs": None,
    "correlations": {"between": ["a"]},
}
_NO_NAME = ""


def well_formed(tree: dict[str, Any], root: Spot, faults: Faults) -> BudgetFile | None:
    """The content of the file. None if a whole section, on which others depend, is misshapen."""
    mended = copy.deepcopy(tree)
    mended["model"] = mended.get("model") or [_STAND_INS["model"]]
    mended["inputs"] = mended.get("inputs") or {_NO_NAME: {}}
    try:
        content = BudgetFile.model_validate(mended, context=IS_TEXT)
    except ValidationError as error:
        misfits = [faults.add(refusal).keys for refusal in refusals(error, root, BudgetFile)]
        if not all(_stand_in(mended, keys) for keys in sorted(misfits, key=len, reverse=True)):
            return None
        try:
            content = BudgetFile.model_validate(mended, context=IS_TEXT)
        except ValidationError:
            return None
    return content if tree.get("inputs") else content.model_copy(update={"inputs": {}})


def idle_component(index: int) -> dict[str, str]:
    """It adds nothing to its input, whose other components can then be read."""
    return {"name": f"stand-in {index}", "u": "0"}


def _stand_in(tree: dict[str, Any], keys: Path) -> bool:
    """Replaces the part to which the keys lead. False if that cannot be done."""
    try:
        match keys:
            case ("inputs", name, "components", int(index), *_):
                tree["inputs"][name]["components"][index] = idle_component(index)
            case (section, item, *_) if section in _STAND_INS:
                tree[str(section)][item] = _STAND_INS[section]
            case (section, *_) if section not in ("model", "inputs", "parameters", "solve"):
                tree.pop(str(section), None)
            case _:
                return False
    except (LookupError, TypeError):  # as where one item stands for a list
        return False
    return True
