"""Runs chunks on threads or on an executor, and hands their summaries back in order."""

import functools
import itertools
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.program import CHUNK, Machine, Program
from gumcore.montecarlo.summaries import Summary, Window

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# A task is a few milliseconds: long against its overhead, short against a wait for Ctrl-C.
_COST_PER_TASK = 400
_COST_PER_REMOTE_TASK = 8000


def available_threads() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True, eq=False)
class Chunk:
    summaries: Sequence[Summary]  # of each output
    products: Floats | None  # of the outputs that are taken together


@dataclass(frozen=True)
class Job:
    program: Program
    seed: int
    windows: Sequence[Window]
    trials: int
    joint: int  # this many of the first outputs are also taken together

    @property
    def frame(self) -> tuple[Floats, Floats]:
        """Their centres and scales."""
        return self._limits[0, : self.joint], self._limits[1, : self.joint]

    @cached_property
    def _limits(self) -> Floats:
        return np.array([(w.centre, w.scale, w.low, w.high) for w in self.windows]).T.copy()

    @cached_property
    def _own(self) -> threading.local:
        """Each thread's memory, which is slow to touch for the first time."""
        return threading.local()

    def summarise(self, chunks: range) -> list[Chunk]:
        if not hasattr(self._own, "machine"):
            self._own.machine = Machine(self.program, self.seed)
        trials = min(chunks.stop * CHUNK, self.trials) - chunks.start * CHUNK
        reductions, products = self._own.machine.summarise(
            chunks.start, trials, self._limits, self.joint
        )
        summaries, size = [Summary(*each) for each in reductions], len(self.windows)
        return [
            Chunk(
                summaries[index * size : (index + 1) * size],
                products[index] if self.joint else None,
            )
            for index in range(len(chunks))
        ]

    def stream(
        self, threads: int, executor: Executor | None = None
    ) -> Generator[Chunk, None, None]:
        chunks = range(-(-self.trials // CHUNK))
        cost, longest = (_COST_PER_TASK, 8) if executor is None else (_COST_PER_REMOTE_TASK, 64)
        size = max(1, min(cost // self.program.cost, longest, len(chunks) // (2 * threads)))
        tasks = (chunks[start : start + size] for start in chunks[::size])
        work = self.summarise if executor is None else functools.partial(_summarise_anew, self)
        with closing(ordered_map(work, tasks, threads, executor)) as results:
            yield from itertools.chain.from_iterable(results)


def _summarise_anew(job: Job, chunks: range) -> list[Chunk]:
    """In a copy, so that the job that is sent to workers never holds a thread's memory."""
    return replace(job).summarise(chunks)


def ordered_map(
    function: Callable[[Item], Outcome],
    items: Iterable[Item],
    threads: int,
    executor: Executor | None = None,
) -> Generator[Outcome, None, None]:
    """Like map. It works only a little ahead, so that stopping early wastes little."""
    if threads == 1 and executor is None:
        yield from map(function, items)
        return
    pool = executor or ThreadPoolExecutor(threads)
    pending: deque[Future[Outcome]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
        if executor is None:
            pool.shutdown()
