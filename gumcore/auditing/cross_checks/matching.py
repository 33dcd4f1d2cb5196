"""Which sources of a model the rows of a table stand for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from gumcore.auditing.printed import PrintedRow
from gumcore.budget.budget import Budget, Source
from gumcore.errors import InputError, Place, listed, quoted, suggestion
from gumcore.model.syntax import canonical

_ANY_INDEX = r"(\[\d+\])?"  # the [2] of x[2], if there is one
_ANY_COMPONENT = r"(\..*)?"  # the .drift of x.drift, if there is one


@dataclass(frozen=True)
class Target:
    """What a row stands for: an input, an array of them, or one component."""

    name: str
    sources: tuple[Source, ...]


class Matcher:
    """Finds a row's target by `row_map`, else by the model's names, descriptions and aliases."""

    def __init__(self, model: Budget, row_map: Mapping[str, str]) -> None:
        self._targets: dict[str, Target] = {}
        self._by_wording: dict[str, set[str]] = {}
        for name, wordings in _wordings(model):
            self._targets[name] = Target(name, _sources_of(name, model))
            for wording in filter(None, wordings):
                # δ and Δ, or t and T, are different inputs; so the case counts where it can.
                for key in (_key(wording), _key(wording).casefold()):
                    self._by_wording.setdefault(key, set()).add(name)
        self._by_name = {_key(name): name for name in self._targets}
        for name in row_map.values():
            if name not in self._targets:
                fix = suggestion(name, self._targets) + f"It has {listed(self._targets, most=30)}."
                raise InputError(f"the model has no input {quoted(name)}.", fix, Place("--map"))
        self._mapped = {_key(row).casefold(): name for row, name in row_map.items()}

    def target_of(self, row: PrintedRow) -> Target | None:
        labels = [row.name, *row.other_names]
        for label in labels:
            if name := self._mapped.get(_key(label).casefold()):
                return self._targets[name]
        # A label such as "Flatness of the face (δA_F)" is also tried in its two parts.
        parts = [part for label in labels for part in re.split("[()]", label) if part != label]
        for key in filter(None, map(_key, labels + parts)):
            names = self._names_for(key)
            if len(names) == 1:
                return self._targets[names[0]]
        return None

    def _names_for(self, key: str) -> list[str]:
        if key in self._by_name:
            return [self._by_name[key]]
        return list(self._by_wording.get(key) or self._by_wording.get(key.casefold(), set()))


def require_rows(row_map: Mapping[str, str], rows: Sequence[PrintedRow]) -> None:
    """Raise an error if the map names a row that no table has."""
    labels = [label for row in rows for label in (row.name, *row.other_names)]
    known = {_key(label).casefold() for label in labels}
    for name in row_map:
        if rows and _key(name).casefold() not in known:
            fix = suggestion(name, labels) + "Give the name as the table has it."
            raise InputError(f"no table has a row {quoted(name)}.", fix, Place("--map"))


def _key(name: str) -> str:
    """Its letters and digits alone, so that "l_S", "lS" and "l S" are one name."""
    return re.sub(r"[\W_]", "", canonical(name))


def _wordings(model: Budget) -> Iterator[tuple[str, Sequence[str | None]]]:
    """The name of each target, with all that a table may call it."""
    for name, keys in model.declaration.content.inputs.items():
        yield name, [name, keys.description, *(keys.aliases or ())]
        for part in keys.components or ():
            yield f"{name}.{part.name}", [part.name, part.description, *(part.aliases or ())]
    for quantity in model.inputs:
        if "[" in quantity.name:  # one element of an array
            yield quantity.name, [quantity.name]


def _sources_of(name: str, model: Budget) -> tuple[Source, ...]:
    """The name x covers x, x[2] and x[2].drift. The name x.drift covers x.drift and x[2].drift."""
    input_name, dot, component = name.partition(".")
    pattern = re.escape(input_name)
    if dot:
        pattern += _ANY_INDEX + re.escape(dot + component)
    pattern += _ANY_INDEX + _ANY_COMPONENT
    return tuple(source for source in model.sources if re.fullmatch(pattern, source.name))
