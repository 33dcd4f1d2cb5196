"""The caller's choices for a claim, checked."""

import math
import os
from collections.abc import Mapping
from pathlib import Path

from gumcore import files
from gumcore.budget.budget import Budget
from gumcore.budget.loading import load
from gumcore.budget.schema import Service
from gumcore.budget.tree import read_tree
from gumcore.capability.claims import Form
from gumcore.capability.envelope import FORMS
from gumcore.capability.kcdb import service_number
from gumcore.errors import InputError, Place, located, quoted, suggestion
from gumcore.model.quantities import parse_quantity

File = str | os.PathLike[str]


def budget_in(source: File | Budget | None) -> Budget | None:
    """None if the source is a comparison."""
    if source is None or isinstance(source, Budget):
        return source
    if not files.is_declaration(Path(source)):
        return None
    tree, _ = read_tree(files.tidy(files.read_text(Path(source))), str(source))
    return None if isinstance(tree, dict) and "results" in tree else load(source)


def number(name: str, given: float | str | None, least: float, most: float) -> float | None:
    if given is None:
        return None
    with located(Place(f"--{name}")):
        quantity = parse_quantity(str(given))
        if quantity.unit.dimension or not least <= quantity.si <= most:
            limits = (
                f"from {least:g} to {most:g}" if math.isfinite(most) else f"of {least:g} or more"
            )
            raise InputError(f"it cannot be {quoted(str(given))}.", f"Give a number {limits}.")
    return quantity.si


def form_named(name: str | None) -> Form | None:
    form = next((form for form in FORMS if form == name), None)
    if name and not form:
        fix = suggestion(name, FORMS) + f"The forms are {', '.join(FORMS)}."
        raise InputError(f"there is no form {quoted(name)}.", fix, Place("--form"))
    return form


def service_of(
    budget: Budget | None, number: str | None, conditions: Mapping[str, str] | None
) -> Service:
    """The budget's, with what the caller adds. A parameter that was set is a condition too."""
    own = (budget.declaration.content.cmc if budget else None) or Service.model_construct()
    with located(
        (budget.declaration.root / "cmc").place if budget and not number else Place("--service")
    ):
        chosen = number or own.service
        number = service_number(chosen) if chosen else None
    settings = (
        {name: budget.parameters[name] for name in budget.declaration.overrides} if budget else {}
    )
    merged = {**(own.conditions or {}), **settings, **(conditions or {})}
    return own.model_copy(update={"service": number, "conditions": merged})
