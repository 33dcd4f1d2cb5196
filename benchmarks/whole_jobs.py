"""Whole commands against an earlier release, start-up included.

    python benchmarks/whole_jobs.py [--avx2] [COMMIT [JOB ...]]

The release is taken from git, and each of the two runs its own shipped files. They take turns, so
that a busy spell of the machine cannot favour one.
"""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from side_by_side import AVX2_ONLY

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "9d56773"
TURNS, SECONDS_OF_TURNS = 7, 60

BLOCK, RANGE = "budgets/gauge-block-interferometry.yaml", ["--over", "L=0.5 mm..100 mm"]
K1 = "budgets/comparisons/euromet-l-k1-steel.yaml"
JOBS = {
    "set": ["eval", BLOCK, *RANGE, "--points", "122", "--seed", "1"],
    "set-by-gum": ["eval", BLOCK, *RANGE, "--points", "122", "--gum-only"],
    "cmc": ["cmc", BLOCK, *RANGE],
    "compare": ["compare", K1],
    "compare-to-pdf": ["compare", K1, "-o", "{scratch}/k1.pdf"],
    "eval": ["eval", BLOCK, "--seed", "1"],
}


def unpack(commit, folder):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")


def seconds(tree, arguments, scratch):
    command = [sys.executable, "-m", "gumcore", *(a.format(scratch=scratch) for a in arguments)]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    start = time.perf_counter()
    subprocess.run(command, cwd=tree, env=environment, capture_output=True, check=True)
    return time.perf_counter() - start


def best_times(trees, arguments, scratch):
    """Two turns at least, and more while they are quick."""
    turns = []
    while len(turns) < 2 or (len(turns) < TURNS and sum(map(sum, turns)) < SECONDS_OF_TURNS):
        turns.append([seconds(tree, arguments, scratch) for tree in trees])
    return [min(times) for times in zip(*turns, strict=True)]


def main():
    if "--avx2" in sys.argv:
        sys.argv.remove("--avx2")
        os.environ.update(AVX2_ONLY)
    commit, *names = sys.argv[1:] or [FIRST_RELEASE]
    with tempfile.TemporaryDirectory() as scratch:
        trees = [Path(scratch, "release"), ROOT]
        unpack(commit, trees[0])
        for tree in trees:  # as an installation is after its first run
            compileall.compile_dir(tree / "gumcore", quiet=1)
            seconds(tree, JOBS["eval"], scratch)
        print(f"{'':16}{commit:>10}{'now':>10}{'ratio':>8}")
        for name in names or JOBS:
            then, now = best_times(trees, JOBS[name], scratch)
            print(f"{name:16}{then:8.2f} s{now:8.2f} s{then / now:8.1f}", flush=True)


if __name__ == "__main__":
    main()
