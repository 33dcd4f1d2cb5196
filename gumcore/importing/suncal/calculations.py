"""Suncal's file, which is a list of calculations or, in its oldest form, a single one."""

from pathlib import Path
from typing import Any

from gumcore.budget.tree import Spot, read_tree
from gumcore.errors import InputError, listed, quoted
from gumcore.importing.draft import Draft, Entry
from gumcore.importing.expressions import Names
from gumcore.importing.suncal import sweeps
from gumcore.importing.suncal.context import Context
from gumcore.importing.suncal.fields import Fields
from gumcore.importing.suncal.functions import add_functions
from gumcore.importing.suncal.inputs import Input
from gumcore.importing.suncal.units import Units

_MODES = ("uncertainty", "wizard", "sweep")
_INSTEAD = {
    "reverse": '"gumcore eval --target-u" says how large each u may be.',
    "reversesweep": '"gumcore eval --target-u" says how large each u may be.',
    "risk": 'A "tolerance" of an output gives the risks.',
    "curvefit": '"solve" in a budget file fits a curve.',
    "data": '"readings" and "batches" of an input evaluate data.',
}


def read(text: str, source: Path) -> list[Draft]:
    tree, root = _tree(text, source)
    if isinstance(tree, list):
        calculations = [Fields(item, root / index) for index, item in enumerate(tree)]
    else:
        calculations = [Fields(tree, root)]
    wanted = [calculation for calculation in calculations if _mode(calculation) in _MODES]
    others = [calculation for calculation in calculations if calculation not in wanted]
    if not wanted:
        raise _other_modes_only(others)
    # A calculation may use a unit that another defines.
    units = Units("\n".join(calculation.text("unitdefs") for calculation in calculations))
    drafts = [_draft(calculation, units, source) for calculation in wanted]
    for other in others:
        name, mode = quoted(other.text("name", "")), quoted(_mode(other))
        for draft in drafts:
            draft.note("left out", f"the file's calculation {name}, which has the mode {mode}.")
    return drafts


def _other_modes_only(calculations: list[Fields]) -> InputError:
    modes = list(dict.fromkeys(map(_mode, calculations)))
    instead = dict.fromkeys(_INSTEAD[mode] for mode in modes if mode in _INSTEAD)
    return InputError(
        f"this file of Suncal has only the mode {listed(modes)}, which cannot be imported.",
        " ".join(['Only the modes "uncertainty" and "sweep" can be.', *instead]),
    )


def _tree(text: str, source: Path) -> tuple[Any, Spot]:
    try:
        return read_tree(text, str(source))
    except InputError as error:
        if "tag:yaml.org,2002:python/" not in error.cause:
            raise
        raise InputError(
            "the file has a Python object here. To build one could run code, so it is not read.",
            "In a copy of the file, put the plain number or list in its place.",
            error.place,
        ) from None


def _mode(calculation: Fields) -> str:
    return calculation.text("mode", "uncertainty")


def _draft(calculation: Fields, units: Units, source: Path) -> Draft:
    name = calculation.text("name")
    descriptions = [calculation.text("description"), calculation.text("desc")]
    draft = Draft("Suncal", source.stem if name in ("", *_MODES) else name, "\n".join(descriptions))
    names = Names()
    context = Context(
        draft, names, units, sweeps.Sweeps(calculation.sections("sweeps"), draft, names)
    )

    inputs = _inputs(calculation, context)
    functions = calculation.sections("functions")
    if not functions:
        raise calculation.error("functions", "is missing")
    add_functions(functions, list(inputs.values()), context)
    for item in inputs.values():
        item.add_to_draft()
    for correlation in calculation.sections("correlations"):
        _add_correlation(correlation, inputs, context)
    _note_correlated(draft)

    draft.run_with(calculation.text("samples") or None, calculation.text("seed") or None)
    context.sweeps.finish()
    context.note_unread(calculation)
    return draft


def _inputs(calculation: Fields, context: Context) -> dict[str, Input]:
    """By the names that the file gives them."""
    sections = calculation.sections("inputs")
    names = [context.names.new(section.required("name")) for section in sections]
    inputs: dict[str, Input] = {}
    for section, name in zip(sections, names, strict=True):
        item = Input(section, name, context)
        if item.stated in inputs:
            raise section.error("name", f"repeats {quoted(item.stated)}")
        inputs[item.stated] = item
    return inputs


def _add_correlation(correlation: Fields, inputs: dict[str, Input], context: Context) -> None:
    pair = [correlation.required("var1"), correlation.required("var2")]
    r = correlation.number("cor")
    context.note_unread(correlation)
    if any(stated not in inputs for stated in pair):
        context.draft.note(
            "unresolved", f"r = {r} joins {listed(pair)}, which are not both inputs."
        )
        return
    between = [inputs[stated].name for stated in pair]
    if any(name not in context.draft.inputs for name in between):
        context.draft.note("left out", f"r = {r} between {listed(pair)}, since one is exact.")
        return
    swept = context.sweeps.parameter(sweeps.correlation(*pair), r, "_".join(["r", *between]))
    if swept or float(r):
        context.draft.correlations.append({"between": between, "r": f"= {swept}" if swept else r})


def _note_correlated(draft: Draft) -> None:
    names = dict.fromkeys(name for pair in draft.correlations for name in pair["between"])
    if not names:
        return
    if with_dof := [name for name in names if _has_dof(draft.inputs[name])]:
        message = (
            f"the degrees of freedom of {listed(with_dof)} are finite, and correlations join them. "
            "Welch–Satterthwaite does not hold then, so ν_eff, k and U differ from Suncal's."
        )
        draft.note("differs", message)
    if not_normal := [name for name in names if not _is_normal(draft.inputs[name])]:
        message = (
            f"the distribution of {listed(not_normal)} is not normal, so Suncal's Monte Carlo "
            "draws are less correlated than stated. gumcore's reach r."
        )
        draft.note("differs", message)
    if composite := [name for name, entry in draft.inputs.items() if entry.components[1:]]:
        message = (
            "where any inputs are correlated, the Monte Carlo of Suncal 1.7.1 also correlates the "
            f"components of {listed(composite)} fully. gumcore keeps them independent."
        )
        draft.note("differs", message)


def _has_dof(entry: Entry) -> bool:
    return any({"dof", "readings"} & part.keys.keys() for part in [entry, *entry.components])


def _is_normal(entry: Entry) -> bool:
    return all(
        part.keys.get("distribution", "normal") == "normal" and "resolution" not in part.keys
        for part in [entry, *entry.components]
    )
