"""Spreads work over threads or an executor, and hands the results back in order."""

import itertools
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sized
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Self, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_AHEAD = 4  # tasks for each thread: none waits for work, yet stopping early wastes little

# The helpers of the last team, by its size. To start a thread takes as long as 10⁵ trials.
_resting: dict[int, ThreadPoolExecutor] = {}
if hasattr(os, "register_at_fork"):  # a forked process has none of its parent's threads
    os.register_at_fork(after_in_child=_resting.clear)


def available_threads() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Team:
    """The calling thread and its helpers. If it only collected, it would take a core from them."""

    def __init__(self, size: int) -> None:
        self.size = size
        resting = _resting.pop(size, None)
        self._helpers = resting or ThreadPoolExecutor(max(size - 1, 1))  # started when needed

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        _resting.clear()  # the threads of an executor end when it is dropped
        _resting[self.size] = self._helpers

    def map(
        self, function: Callable[[Item], Outcome], items: Iterable[Item]
    ) -> Generator[Outcome, None, None]:
        if self.size == 1 or (isinstance(items, Sized) and len(items) == 1):
            return (function(item) for item in items)
        return ordered_map(function, items, self._helpers, self.size, lend_a_hand=True)


def ordered_map(
    function: Callable[[Item], Outcome],
    items: Iterable[Item],
    executor: Executor,
    workers: int,
    lend_a_hand: bool = False,
) -> Generator[Outcome, None, None]:
    """Like map. To lend a hand is to do a task that no worker has begun, rather than wait."""
    items = iter(items)
    pending: deque[tuple[Item, Future[Outcome]]] = deque()
    try:
        while True:
            for item in itertools.islice(items, _AHEAD * workers - len(pending)):
                pending.append((item, executor.submit(function, item)))
            if not pending:
                return
            if lend_a_hand:
                _work_while_waiting(function, pending)
            _, first = pending.popleft()
            yield first.result()
    finally:
        for _, future in pending:
            future.cancel()


def _work_while_waiting(
    function: Callable[[Item], Outcome], pending: deque[tuple[Item, Future[Outcome]]]
) -> None:
    """Until the first task is done, take back those that no worker has begun, and do them here."""
    _, first = pending[0]
    for index in range(len(pending)):
        if first.done():
            return
        item, future = pending[index]
        if future.cancel():
            done_here: Future[Outcome] = Future()
            done_here.set_result(function(item))
            pending[index] = item, done_here
