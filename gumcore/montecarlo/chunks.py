"""Cuts a run into tasks of whole chunks, each of which comes back as a summary."""

import functools
import itertools
import math
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.program import CHUNK, Machine, Program
from gumcore.montecarlo.summaries import Summary, Window
from gumcore.montecarlo.workers import Team, ordered_map

# A task is a few milliseconds: long against its overhead, short against a wait for Ctrl-C.
_COST_PER_TASK = 400
_COST_PER_REMOTE_TASK = 8000
_MOST_CHUNKS_PER_TASK = 8
_MOST_CHUNKS_PER_REMOTE_TASK = 64


@dataclass(frozen=True, eq=False)
class Chunk:
    """What is kept of the trials of one chunk."""

    summaries: Sequence[Summary]  # of each output
    products: Floats | None  # of the outputs that are taken together


@dataclass(frozen=True)
class Job:
    """All that a worker needs to draw and summarise any chunk of a run."""

    program: Program
    seed: int
    windows: Sequence[Window]
    trials: int
    joint: int  # this many of the first outputs are also taken together

    @property
    def frame(self) -> tuple[Floats, Floats]:
        """The centres and the scales of the outputs that are taken together."""
        return self._limits[: self.joint, 0], self._limits[: self.joint, 1]

    @cached_property
    def _limits(self) -> Floats:
        """The windows as the kernel takes them, a row for each output."""
        return np.array([(w.centre, w.scale, w.low, w.high) for w in self.windows])

    @cached_property
    def _per_thread(self) -> threading.local:
        return threading.local()

    @property
    def machine(self) -> Machine:
        """The machine of the calling thread."""
        if not hasattr(self._per_thread, "machine"):
            self._per_thread.machine = Machine(self.program, self.seed, self.joint)
        return cast(Machine, self._per_thread.machine)

    def summarise(self, chunks: range) -> list[Chunk]:
        """Draw the trials of these chunks, and summarise each chunk."""
        trials = min(chunks.stop * CHUNK, self.trials) - chunks.start * CHUNK
        reductions, products = self.machine.summarise(chunks.start, trials, self._limits)
        summaries = [Summary(*reduction) for reduction in reductions]
        outputs = len(self.windows)
        return [
            Chunk(
                summaries[index * outputs : (index + 1) * outputs],
                products[index] if self.joint else None,
            )
            for index in range(len(chunks))
        ]

    def stream(
        self, team: Team, executor: Executor | None, first: int = 0
    ) -> Generator[Chunk, None, None]:
        """The chunks from `first` on. An executor has as many workers as the team."""
        if executor is None:
            tasks = self._tasks(first, _COST_PER_TASK, _MOST_CHUNKS_PER_TASK, team.size)
            results = team.map(self.summarise, tasks)
        else:
            tasks = self._tasks(
                first, _COST_PER_REMOTE_TASK, _MOST_CHUNKS_PER_REMOTE_TASK, team.size
            )
            work = functools.partial(_summarise_anew, self)
            results = ordered_map(work, tasks, executor, team.size)
        with closing(results):
            yield from itertools.chain.from_iterable(results)

    def _tasks(self, first: int, cost: int, longest: int, workers: int) -> Iterator[range]:
        """The chunks of each task. The last tasks are shorter, so that all workers end together."""
        chunks = range(first, math.ceil(self.trials / CHUNK))
        while chunks:
            size = max(1, min(cost // self.program.cost, longest, len(chunks) // (2 * workers)))
            yield chunks[:size]
            chunks = chunks[size:]


def _summarise_anew(job: Job, chunks: range) -> list[Chunk]:
    """Summarise in a copy of the job, so that the one sent to workers holds no thread's memory."""
    return replace(job).summarise(chunks)
