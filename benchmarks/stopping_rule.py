"""How often an adaptive run gives the wrong verdict, by the default rule and by the strict one.

    python benchmarks/stopping_rule.py [SEEDS]

The output is normal with a known u, and the budget fixes a k that puts the ends of the GUM's
interval at a known distance d from the true ones. The right verdict is "validated" if d ≤ δ.
"""

import sys
from dataclasses import replace

import numpy as np
from scipy import stats

import gumcore
from gumcore.budget.budget import Coverage

U, TOLERANCE, PROBABILITY = 4.0, 0.05, 0.95
DISTANCES = (0, 0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 3)  # in units of δ
TEXT = f"""
gumcore: 1
model: y = x
inputs: {{x: {{value: 0, u: {U}}}}}
"""


def budget_at(distance):
    k = stats.norm.ppf((1 + PROBABILITY) / 2) + distance * TOLERANCE / U
    return replace(gumcore.loads(TEXT), coverage=Coverage(PROBABILITY, k))


def runs(distance, seeds, strict):
    """The wrong verdicts, those of them not marked as within the noise, and the mean trials."""
    budget = budget_at(distance)
    outputs = [gumcore.evaluate(budget, seed=s, strict=strict).outputs["y"] for s in range(seeds)]
    wrong = [y.validation for y in outputs if y.validation.passed != (distance <= 1)]
    unmarked = sum(not validation.within_noise for validation in wrong)
    return len(wrong), unmarked, np.mean([y.monte_carlo.trials for y in outputs])


def main():
    seeds = int(sys.argv[1]) if sys.argv[1:] else 1000
    print(f"Of {seeds} seeds: wrong verdicts, those of them not marked, and millions of trials")
    print(f"{'d/δ':>5}{'default':>24}{'strict':>24}")
    for distance in DISTANCES:
        figures = (runs(distance, seeds, strict) for strict in (False, True))
        cells = (
            f"{wrong:10}{unmarked:6}{trials / 1e6:8.2f}" for wrong, unmarked, trials in figures
        )
        print(f"{distance:5}", *cells, sep="", flush=True)


if __name__ == "__main__":
    main()
