"""What the user says that columns give, with --column, where their headings do not say it."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence

from gumcore.budget.sets.headings import Named, Names
from gumcore.errors import InputError, Place, listed, quoted, suggestion
from gumcore.model.units import NO_UNIT
from gumcore.tables.cells import Cell, column_letters
from gumcore.tables.headings import (
    is_other_scale,
    is_same_unit,
    parse_heading,
    parse_title,
    unit_in,
    with_small_unit,
)

LABEL = "label"  # in place of a name: the column gives nothing
Choices = Mapping[str, str | Sequence[str]]  # for each name, its headings or letters
Stacks = Mapping[int, Sequence[Cell]]  # the headings of each column, from the top down

_OPTION = Place("--column")
_PLACE_OF_UNIT = re.compile(r"[(\[/]")


def chosen_columns(choices: Choices, stacks: Stacks, names: Names) -> dict[int, Named | None]:
    """What each chosen column gives, or None for a label. `stacks` has every column."""
    chosen: dict[int, Named | None] = {}
    for name, heading in _pairs(choices):
        named = _named(name, names)
        for number in columns_called(heading, stacks):
            if number in chosen:
                cause = f"column {column_letters(number)} is chosen twice."
                raise InputError(cause, "Keep one.", _OPTION)
            chosen[number] = named and _with_unit(named, stacks[number])
    return chosen


def _pairs(choices: Choices) -> Iterator[tuple[str, str]]:
    fix = 'Give headings by name, as in {"L": "Nominal", "d": ["Run 1", "Run 2"]}.'
    if not isinstance(choices, Mapping):
        raise InputError('"columns" is not a mapping.', fix)
    for name, given in choices.items():
        headings = given if isinstance(given, list | tuple) and given else [given]
        for heading in headings:
            if not (isinstance(name, str) and isinstance(heading, str)):
                raise InputError(f'"columns" has no heading for {quoted(str(name))}.', fix)
            yield name, heading


def _named(name: str, names: Names) -> Named | None:
    named = names.named_by(name)
    if name == LABEL and named:
        cause = f"{quoted(LABEL)} marks a label, but is also a name in the budget."
        raise InputError(cause, "Give that quantity another name.", _OPTION)
    if name != LABEL and named is None:
        known = [*names.main, LABEL]
        fix = suggestion(name, known) + f"Choose from {listed(known, most=20)}."
        raise InputError(f"{quoted(name)} names nothing in the budget.", fix, _OPTION)
    if named and named.unit.symbol:
        fix = "Leave it out. The unit comes from the heading or the cells."
        raise InputError(f"the name {quoted(name)} has a unit.", fix, _OPTION)
    return named


def columns_called(heading: str, stacks: Stacks) -> list[int]:
    """All that have this heading, or else the one with this letter."""
    by_heading: dict[str, set[int]] = {}
    for cell in itertools.chain(*stacks.values()):
        by_heading.setdefault(cell.text, set()).add(cell.column)
    if heading in by_heading:
        return sorted(by_heading[heading])
    by_letter = {column_letters(number): number for number in stacks}
    if heading in by_letter:
        return [by_letter[heading]]
    known = list(by_heading)
    fix = suggestion(heading, known) + f"Give a letter, or one of {listed(known, 'or', 20)}."
    raise InputError(f"the table has no column {quoted(heading)}.", fix, _OPTION)


def _with_unit(named: Named, stack: Sequence[Cell]) -> Named:
    """The unit may stand within any of the headings, or alone below the first."""
    stated = [parse_title(with_small_unit(cell.text)).unit for cell in stack]
    stated += [unit_in(cell.text) or NO_UNIT for cell in stack[1:]]
    if stack and named.target.unit:  # a first heading such as "A" or "s" is no unit
        alone = unit_in(stack[0].text)
        if alone and alone.dimension == named.target.unit.dimension:
            stated.append(alone)
    units = [unit for unit in stated if unit.symbol]
    if not all(is_same_unit(unit, units[0]) for unit in units):
        raise stack[0].error("the column has two different units.", "Keep one.")
    return named._replace(unit=units[0] if units else NO_UNIT)


def doubts_about_choice(named: Named, stack: Sequence[Cell]) -> Iterator[str]:
    """A laboratory's own heading may say more of its figures than is read."""
    for cell in stack:
        heading = parse_heading(cell.text)
        if heading.k is not None:
            yield (
                f"The coverage in the heading {quoted(cell.text)} is not read. The column gives "
                f"{named.target.meaning}; check that the budget has the same coverage."
            )
        if not named.unit.symbol and _may_state_unit(heading.label, named):
            yield (
                f"No unit is read from the heading {quoted(cell.text)}. If it states one, "
                "put its symbol in brackets at the end."
            )


def _may_state_unit(heading: str, named: Named) -> bool:
    assumed = named.target.unit
    if not (assumed and assumed.symbol):
        return False
    units = filter(None, map(unit_in, heading.replace("_", " ").split()))
    is_other = any(is_other_scale(unit, assumed) for unit in units)
    return is_other or bool(_PLACE_OF_UNIT.search(heading))
