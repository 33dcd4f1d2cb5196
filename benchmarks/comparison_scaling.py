"""How the time and memory of `gumcore.compare` grow from 100 to 1000 measurands of 30 laboratories.

python benchmarks/comparison_scaling.py
"""

import random
import tempfile
import timeit
import tracemalloc
from pathlib import Path

import gumcore

SIZES = (100, 1000)
LABORATORIES = 30
REPEATS = 5


def measured(measurands: int, folder: Path) -> tuple[float, float]:
    """Seconds and peak megabytes, from the CSV file to the result."""
    draw = random.Random(1)
    rows = (
        f"{length + 1} mm,Lab {lab},{draw.gauss(0, 10):.2f},{draw.uniform(8, 14):.1f},nm\n"
        for length in range(measurands)
        for lab in range(LABORATORIES)
    )
    path = folder / "results.csv"
    path.write_text("measurand,lab,value,u,unit\n" + "".join(rows))
    seconds = min(
        timeit.repeat(lambda: gumcore.compare(path), "gc.enable()", number=1, repeat=REPEATS)
    )
    tracemalloc.start()
    gumcore.compare(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (measured(size, Path(folder)) for size in SIZES)
    print(f"{'measurands':12}{SIZES[0]:>9}{SIZES[1]:>9}{'ratio':>8}")
    for name, few, many in zip(("time/s", "memory/MB"), small, large, strict=True):
        print(f"{name:12}{few:9.2f}{many:9.2f}{many / few:8.1f}")


if __name__ == "__main__":
    main()
