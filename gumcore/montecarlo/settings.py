"""How a Monte Carlo run is to be made. It can be said without loading the kernel."""

from concurrent.futures import Executor
from dataclasses import dataclass

from gumcore.progress import Progress


@dataclass(frozen=True)
class Settings:
    trials: int | None  # None for an adaptive run
    seed: int
    threads: int
    progress: Progress | None = None
    executor: Executor | None = None
    is_strict: bool = False  # whether an adaptive run goes on to δ/5, however clear its verdict
