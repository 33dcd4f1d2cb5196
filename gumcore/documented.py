"""What the results of all commands share: their files, their identity, and their JSON."""

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, ClassVar, ParamSpec, TypeVar

from gumcore.files import Fingerprint, recording
from gumcore.identity import Identity

Options = ParamSpec("Options")
Outcome = TypeVar("Outcome", bound="Documented")


@dataclass(frozen=True, kw_only=True)
class Documented:
    """The result of a command."""

    _files: tuple[Fingerprint, ...] = field(default=(), repr=False, compare=False)
    _identity: Identity = field(default=Identity(), repr=False, compare=False)
    # The package sets it, since reports lie above this layer.
    _as_html: ClassVar[Callable[["Documented"], str]]

    def _repr_html_(self) -> str:
        return Documented._as_html(self)

    def to_dict(self) -> dict[str, Any]:
        """The document that `--json` prints. What is infinite or undefined is None."""
        return dict(plain(self))


def with_files(command: Callable[Options, Outcome]) -> Callable[Options, Outcome]:
    """Decorate a command, so that its result remembers the files that it read."""

    @functools.wraps(command)
    def run(*arguments: Options.args, **options: Options.kwargs) -> Outcome:
        with recording() as files:
            result = command(*arguments, **options)
        return replace(result, _files=tuple(dict.fromkeys(files)))

    return run


def plain(value: Any) -> Any:
    """The value in the types of JSON, which has no infinity and no NaN."""
    if is_dataclass(value):
        return {name: plain(getattr(value, name)) for name in _public_names(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def _public_names(result: Any) -> list[str]:
    """The keys that a dataclass has in JSON: its public fields, and then its properties."""
    stored = [member.name for member in fields(result) if not member.name.startswith("_")]
    computed = [name for name, member in vars(type(result)).items() if isinstance(member, property)]
    return stored + computed
