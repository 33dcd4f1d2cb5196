"""Finds measurands that are named differently, units that are lacking, and what a file changed."""

import re
from collections.abc import Sequence

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.one_lab.printed import Result

NO_RESULT = "–"  # in place of a value
_FIGURES = ("value", "u", "U", "k", "dof")
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,]+(?:[eE][-+]?\d+)?")  # -12, 0,5 or 1.2e-3


def has_value(row: Result) -> bool:
    return row.get("value", "") not in ("", NO_RESULT)


def labs_by_measurand(rows: Sequence[Result]) -> dict[str, list[str]]:
    """For each measurand, as it is first spelt, the laboratories that have a value for it."""
    spellings: dict[str, str] = {}
    labs: dict[str, list[str]] = {}
    for row in filter(has_value, rows):
        name = row.get("measurand", "")
        labs.setdefault(spellings.setdefault(name_key(name), name), []).append(row.get("lab", ""))
    return labs


def possible_synonyms(rows: Sequence[Result]) -> dict[str, list[str]]:
    """For a measurand, the more usual ones that it may be, since no laboratory has both."""
    labs = labs_by_measurand(rows)
    most_usual_first = sorted(labs, key=lambda name: -len(labs[name]))
    synonyms = {}
    for rank, name in enumerate(most_usual_first):
        others = [other for other in most_usual_first[:rank] if not {*labs[other]} & {*labs[name]}]
        if others:
            synonyms[name] = others
    return synonyms


def lacks_a_unit(row: Result) -> bool:
    return has_value(row) and _is_bare(row["value"])


def _is_bare(figure: str) -> bool:
    return bool(_BARE_NUMBER.fullmatch(figure))


def units_for(bare: Sequence[Result], all_rows: Sequence[Result]) -> list[str]:
    """The units in which the others give the measurands of these rows."""
    names = {name_key(row.get("measurand", "")) for row in bare}
    alike = (row for row in all_rows if name_key(row.get("measurand", "")) in names)
    parts = (row["value"].partition(" ") for row in alike)
    return list(dict.fromkeys(unit for number, _, unit in parts if _is_unit_of(number, unit)))


def _is_unit_of(number: str, unit: str) -> bool:
    return _is_bare(number) and bool(unit) and not unit[0].isdigit()


def with_unit(row: Result, unit: str) -> Result:
    """The row, of which the value and the uncertainty get this unit if they have none."""
    bare = [role for role in ("value", "u", "U") if _is_bare(row.get(role, ""))]
    return row | {role: f"{row[role]} {unit}" for role in bare}


def without_units(row: Result) -> Result:
    return row | {role: row[role].partition(" ")[0] for role in _FIGURES if role in row}


def say_the_same(rows: Sequence[Result], in_file: Sequence[Result]) -> bool:
    """Whether a participant's rows have the figures of its file, under whatever names."""
    ours, theirs = _figures_by_name(rows), _figures_by_name(in_file)
    if any(ours[name] != theirs[name] for name in ours.keys() & theirs.keys()):
        return False
    return sorted(ours.values()) == sorted(theirs.values())


def _figures_by_name(rows: Sequence[Result]) -> dict[str, list[list[str]]]:
    figures: dict[str, list[list[str]]] = {}
    for row in filter(has_value, rows):
        name = name_key(row.get("measurand", ""))
        figures.setdefault(name, []).append([row.get(role, "") for role in _FIGURES])
    return figures
