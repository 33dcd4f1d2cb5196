"""A command loads only what it uses. Each runs in a process of its own."""

import subprocess
import sys

import pytest

from tests.helpers import BUDGETS, COMPARISONS

GAUGE = BUDGETS / "gauge-block-interferometry.yaml"
K1 = COMPARISONS / "euromet-l-k1-steel.yaml"
RANGE = "L=0.5 mm..100 mm"

HEAVY = {"numba", "scipy", "sympy", "pint", "matplotlib"}
FOR_TRIALS = {"numba", "scipy"}
TABLES = {"gumcore.tables.carriers", "gumcore.comparison.analysis"}
ALL_BUT_BUDGETS = {
    "gumcore.tables",
    "gumcore.comparison.analysis",
    "gumcore.auditing",
    "gumcore.importing",
}

# What each command must not load.
CASES = {
    "help": (["--help"], HEAVY | {"numpy", "gumcore.budget"}),
    "gum only": (["eval", GAUGE, "--gum-only"], HEAVY | ALL_BUT_BUDGETS),
    "sweep": (["eval", GAUGE, "--gum-only", "--over", RANGE], HEAVY | ALL_BUT_BUDGETS),
    "eval": (["eval", GAUGE, "--trials", "1e4"], HEAVY - FOR_TRIALS | ALL_BUT_BUDGETS),
    "compare": (["compare", K1], HEAVY | {"gumcore.budget.loading", "gumcore.auditing"}),
    "report": (["compare", "results.csv", "-o", "report.html"], HEAVY - {"matplotlib"}),
    # An audit holds k against Monte Carlo.
    "audit": (["audit", "budget.csv"], HEAVY - FOR_TRIALS | {"gumcore.comparison.analysis"}),
    "claim": (["cmc", "--claim", "Q[22, 0.2L] nm, L in mm", "--at", "50 mm"], HEAVY | TABLES),
}
FILES = {
    "results.csv": "Lab,Value (nm),u (nm)\nBNM/LNE,12,9\nPTB,3,8\nNPL,-4,11\n",
    "budget.csv": (
        "Source,Distribution,u,Sensitivity,Contribution\n"
        "Reference,Normal,12 nm,1,12 nm\n"
        "Comparator,Normal,5.0 nm,1,5.0 nm\n"
        "Combined uncertainty,,,,13 nm\n"
        "Expanded uncertainty (k = 2),,,,26 nm\n"
    ),
}
PROGRAM = """
import atexit, pathlib, sys
atexit.register(lambda: pathlib.Path("modules.txt").write_text(" ".join(sys.modules)))
from gumcore.cli import main
main()
"""


@pytest.mark.parametrize("case", CASES)
def test_a_command_loads_only_what_it_uses(case, tmp_path):
    arguments, unused = CASES[case]
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    command = [sys.executable, "-c", PROGRAM, *map(str, arguments)]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=300)
    assert run.returncode == 0, run.stdout + run.stderr
    loaded = set((tmp_path / "modules.txt").read_text().split())
    assert "gumcore.cli" in loaded
    assert not loaded & unused
