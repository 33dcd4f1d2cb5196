"""Which sources of a model the rows of a table stand for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from gumcore.auditing.printed import PrintedRow
from gumcore.budget.budget import Budget, Source
from gumcore.errors import InputError, Place, listed, quoted, suggestion
from gumcore.model.syntax import canonical


@dataclass(frozen=True)
class Target:
    """An input, an array of them, or one component."""

    name: str
    sources: tuple[Source, ...]


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", canonical(name))


class Matcher:
    def __init__(self, budget: Budget, explicit: Mapping[str, str]) -> None:
        self._by_name: dict[str, set[str]] = {}
        self._targets: dict[str, Target] = {}
        for name, called in _names(budget):
            pattern = re.escape(name).replace(r"\.", r"(\[\d+\])?\.", 1) + r"(\[\d+\])?(\..*)?"
            self._targets[name] = Target(
                name, tuple(s for s in budget.sources if re.fullmatch(pattern, s.name))
            )
            for text in filter(None, called):
                # δ and Δ, or t and T, are different inputs; so the case counts where it can.
                for key in (_key(text), _key(text).casefold()):
                    self._by_name.setdefault(key, set()).add(name)
        self._exact = {_key(name): name for name in self._targets}
        for target in explicit.values():
            if target not in self._targets:
                fix = (
                    suggestion(target, self._targets) + f"It has {listed(self._targets, most=30)}."
                )
                raise InputError(f"the model has no input {quoted(target)}.", fix, Place("--map"))
        self._explicit = {_key(row).casefold(): target for row, target in explicit.items()}

    def target_of(self, row: PrintedRow) -> Target | None:
        texts = [row.name, *row.other_names]
        for text in texts:
            if name := self._explicit.get(_key(text).casefold()):
                return self._targets[name]
        # As in "Flatness of the face (δA_F)".
        texts += [part for text in texts for part in re.split("[()]", text) if part != text]
        for key in filter(None, map(_key, texts)):
            names = (
                {self._exact[key]}
                if key in self._exact
                else self._by_name.get(key) or self._by_name.get(key.casefold(), set())
            )
            if len(names) == 1:
                return self._targets[next(iter(names))]
        return None


def require_rows(explicit: Mapping[str, str], rows: Sequence[PrintedRow]) -> None:
    names = [name for row in rows for name in (row.name, *row.other_names)]
    known = {_key(name).casefold() for name in names}
    for name in explicit:
        if rows and _key(name).casefold() not in known:
            fix = suggestion(name, names) + "Give the name as the table has it."
            raise InputError(f"no table has a row {quoted(name)}.", fix, Place("--map"))


def _names(budget: Budget) -> Iterator[tuple[str, Sequence[str | None]]]:
    for name, keys in budget.declaration.content.inputs.items():
        yield name, [name, keys.description, *(keys.aliases or ())]
        for part in keys.components or ():
            yield f"{name}.{part.name}", [part.name, part.description, *(part.aliases or ())]
    yield from (
        (quantity.name, [quantity.name]) for quantity in budget.inputs if "[" in quantity.name
    )
