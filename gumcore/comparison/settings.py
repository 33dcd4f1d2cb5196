"""A comparison's choices with their places, and the look-up of the names that they use."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from gumcore.budget.tree import Spot
from gumcore.comparison.data import name_key
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, listed, quoted, suggestion

_Given = TypeVar("_Given")


@dataclass(frozen=True)
class Settings:
    choices: ComparisonFile
    root: Spot
    of_caller: Collection[str] = ()  # the keys that an option or an argument gave, and not the file
    # Warnings about its formulas, gathered as they are read. The keys serve as an ordered set.
    doubts: dict[str, None] = field(default_factory=dict)

    def error(self, key: str, cause: str, fix: str) -> InputError:
        """An error that points to the line of this key."""
        return InputError(cause, fix, (self.root / key).place)


def require_known(names: Iterable[str], known: Sequence[str], kind: str, spot: Spot) -> None:
    """Refuse a name that the table does not have. An empty name stands for none, or for all."""
    keys = {name_key(name) for name in known}
    for name in names:
        if name and name_key(name) not in keys:
            in_table = listed(dict.fromkeys(filter(None, known)), most=20) or "no names for them"
            fix = suggestion(name, known) + f"The table has {in_table}."
            raise InputError(f"there is no {kind} {quoted(name)}.", fix, spot.place)


def applies(names: Sequence[str] | None, name: str) -> bool:
    """Whether the name is among these. None stands for all names."""
    return names is None or name_key(name) in map(name_key, names)


def for_name(by_name: Mapping[str, _Given] | None, name: str) -> _Given | None:
    """What is given for this name, or else for all."""
    if not by_name:
        return None
    for key, given in by_name.items():
        if name_key(key) == name_key(name):
            return given
    return by_name.get("")
