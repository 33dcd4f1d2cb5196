"""How a long run tells its caller that it is still at work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[int, int], None]  # the steps done, and the steps now expected

_awaiting_compilation: list[Callable[[], None]] = []


@contextmanager
def on_first_compilation(notify: Callable[[], None]) -> Iterator[None]:
    """Within this context, be told if the Monte Carlo kernels are not in the cache."""
    _awaiting_compilation.append(notify)
    try:
        yield
    finally:
        if notify in _awaiting_compilation:
            _awaiting_compilation.remove(notify)


def announce_compilation() -> None:
    while _awaiting_compilation:
        _awaiting_compilation.pop()()
