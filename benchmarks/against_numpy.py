"""JCGM 101 9.5 by gumcore and by plain NumPy, timed side by side.

Both draw the same distributions, apply the model, and find the mean, u and the shortest interval.

    python benchmarks/against_numpy.py [TRIALS]
"""

import os
import platform
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import gumcore

BUDGET = Path(__file__).parents[1] / "budgets/standards/jcgm101-9.5-gauge-block.yaml"
REPEATS = 5

Figures = tuple[float, float, float, float]


def with_numpy(trials: int) -> Figures:
    random = np.random.default_rng(1)

    def curvilinear(half_width: float, tolerance: float) -> np.ndarray:
        width = random.uniform(half_width - tolerance, half_width + tolerance, trials)
        return width * random.uniform(-1, 1, trials)

    standard = 50_000_623 + 25 * random.standard_t(18, trials)
    difference = 215 + 6 * random.standard_t(24, trials)
    difference += 4 * random.standard_t(5, trials)
    difference += 7 * random.standard_t(8, trials)
    theta = random.normal(-0.1, 0.2, trials) + 0.5 * np.sin(random.uniform(0, 2 * np.pi, trials))
    alpha = random.uniform(9.5e-6, 13.5e-6, trials)
    thermal = curvilinear(1e-6, 0.1e-6) * theta + alpha * curvilinear(0.05, 0.025)
    values = standard + difference - standard * thermal - 50_000_000
    values.sort()
    inside = round(0.99 * trials)
    first = np.argmin(values[inside:] - values[:-inside])
    return values.mean(), values.std(ddof=1), values[first], values[first + inside]


def with_gumcore(budget: gumcore.Budget, trials: int, threads: int | None) -> Figures:
    result = gumcore.evaluate(budget, trials=trials, seed=1, threads=threads)
    sampled = result.outputs["δL"].monte_carlo
    return sampled.value, sampled.u, *sampled.shortest_interval


def best_time(run: Callable[[], Figures]) -> tuple[float, Figures]:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        figures = run()
        times.append(time.perf_counter() - start)
    return min(times), figures


def main() -> None:
    trials = int(float(sys.argv[1])) if sys.argv[1:] else 10**7
    budget = gumcore.load(BUDGET)
    with_gumcore(budget, 10**4, 1)  # load or compile the kernel
    runs = {
        "NumPy": best_time(lambda: with_numpy(trials)),
        "gumcore, one thread": best_time(lambda: with_gumcore(budget, trials, 1)),
        "gumcore, all threads": best_time(lambda: with_gumcore(budget, trials, None)),
    }
    print(f"{trials} trials, best of {REPEATS}; {platform.machine()}, {os.cpu_count()} cores")
    print(f"{'':22}{'time/s':>8}{'ratio':>7}{'mean':>9}{'u':>8}{'low':>8}{'high':>8}")
    for name, (seconds, (mean, u, low, high)) in runs.items():
        ratio = runs["NumPy"][0] / seconds
        print(f"{name:22}{seconds:8.3f}{ratio:7.1f}{mean:9.2f}{u:8.2f}{low:8.1f}{high:8.1f}")


if __name__ == "__main__":
    main()
