"""A mapping of Suncal's file, which knows its place and which of its keys have been read."""

from typing import Any

from gumcore.budget.tree import Spot
from gumcore.errors import InputError, located, printable, quoted
from gumcore.importing.draft import number


class Fields:
    def __init__(self, content: Any, spot: Spot) -> None:
        if not isinstance(content, dict):
            raise InputError("this must be a mapping of keys.", _SAVE_AGAIN, spot.place)
        self._content = {key: value for key, value in content.items() if value not in (None, "")}
        self._taken: set[str] = set()
        self.spot = spot

    def __contains__(self, key: str) -> bool:
        return key in self._content

    def take(self, key: str) -> Any:
        self._taken.add(key)
        return self._content.get(key)

    def text(self, key: str, default: str = "") -> str:
        value = self.take(key)
        if not isinstance(value, str | None):
            raise self.error(key, "must be a single value")
        return default if value is None else value.strip()

    def required(self, key: str) -> str:
        if not self.text(key):
            raise self.error(key, "is missing")
        return self.text(key)

    def number(self, key: str) -> str:
        with located((self.spot / key).place):
            return number(self.take(key), quoted(key))

    def items(self, key: str) -> list[Any]:
        value = self.take(key)
        if not isinstance(value, list | None):
            raise self.error(key, "must be a list")
        return value or []

    def sections(self, key: str) -> list["Fields"]:
        return [Fields(item, self.spot / key / index) for index, item in enumerate(self.items(key))]

    def description(self) -> dict[str, str]:
        """The key for an entry, if there is one to give."""
        text = printable(self.text("desc"))
        return {"description": text} if text else {}

    def unread(self) -> list[str]:
        """What nobody has asked for, as "key: value"."""
        return [f"{key}: {value}" for key, value in self._content.items() if key not in self._taken]

    def error(self, key: str, cause: str) -> InputError:
        return InputError(f"{quoted(key)} {cause}.", _SAVE_AGAIN, (self.spot / key).place)


_SAVE_AGAIN = "Check the file, or save it again from Suncal."
