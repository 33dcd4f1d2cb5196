"""The faults of a budget, each with the keys that lead to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from gumcore.budget.tree import Path, Spot
from gumcore.errors import InputError, MissingError


class Fault(NamedTuple):
    keys: Path  # in this file, also where the error lies in a file that it draws on
    error: InputError

    @property
    def is_gap(self) -> bool:
        """Whether something is merely not filled in yet."""
        return (
            isinstance(self.error, MissingError)
            and self.error.place is not None
            and (self.error.place.keys == self.keys)
        )


class Faults:
    """Keeps the first fault of each place."""

    def __init__(self, root: Spot) -> None:
        self._root = root
        self.by_keys: dict[Path, Fault] = {}

    def add(self, error: InputError, part: Path = ()) -> Fault:
        place = error.place
        is_here = place is not None and place.file == self._root.file
        keys = place.keys if place and is_here and place.keys else part
        return self.by_keys.setdefault(keys, Fault(keys, error))

    def add_gap(self, keys: Path, cause: str) -> None:
        place = Spot(self._root.file, self._root.lines, keys).place
        self.add(MissingError(cause, "Fill it in.", place))

    @contextmanager
    def of(self, *part: str | int) -> Iterator[None]:
        """An error within is noted, and the work goes on after it."""
        try:
            yield
        except InputError as error:
            self.add(error, part)

    def within(self, *part: str | int) -> bool:
        return any(keys[: len(part)] == part for keys in self.by_keys)
