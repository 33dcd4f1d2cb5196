"""Finds the measurands that participants may have named differently, and what a file changed."""

from collections.abc import Sequence

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.one_lab import Result

NO_RESULT = "–"  # in place of a value
_FIGURES = ("value", "u", "U", "k", "dof")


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
