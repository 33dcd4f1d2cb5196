"""How the time of an evaluation grows from 50 to 500 inputs, second order included.

Each input of the model meets one other, in a product: y = Σ a[i] b[i].

    python benchmarks/scaling.py
"""

import json
import time
from collections.abc import Callable

import gumcore
from gumcore.model import formulas, syntax

SIZES = (50, 500)
REPEATS = 9


def budget_text(inputs: int) -> str:
    pairs = range(inputs // 2)
    entries = {f"{n}{i}": {"value": i % 3, "u": 0.1 + i / 1000} for i in pairs for n in "ab"}
    model = "y = " + " + ".join(f"a{i}*b{i}" for i in pairs)
    return json.dumps({"gumcore": 1, "model": model, "inputs": entries, "order": 2})


def best_time(run: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        # A repeat must not profit from the one before.
        syntax.parse_expression.cache_clear()
        formulas._differentiate.cache_clear()
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def stages(inputs: int) -> dict[str, float]:
    text = budget_text(inputs)
    budget = gumcore.loads(text)
    return {
        "Reading the file": best_time(lambda: gumcore.loads(text)),
        "GUM, with second order": best_time(lambda: gumcore.evaluate(budget, monte_carlo=False)),
        "Both methods, 1e6 trials": best_time(lambda: gumcore.evaluate(budget, trials=10**6)),
        "File to JSON, with formulas": best_time(
            lambda: gumcore.evaluate(gumcore.loads(text), trials=10**6).to_dict()
        ),
    }


def main() -> None:
    small, large = map(stages, SIZES)
    print(f"{'':28}{SIZES[0]:>6} inputs{SIZES[1]:>6} inputs{'ratio':>8}")
    for stage in small:
        times = f"{1e3 * small[stage]:10.1f} ms{1e3 * large[stage]:10.1f} ms"
        print(f"{stage:28}{times}{large[stage] / small[stage]:8.1f}")


if __name__ == "__main__":
    main()
