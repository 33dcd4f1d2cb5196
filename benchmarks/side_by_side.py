"""gumcore against its peers, on the examples of JCGM 101 and two models of its own.

    python -m pip install ".[bench]" && python benchmarks/side_by_side.py [--avx2] [CASE ...]

Each tool runs each case in a process of its own, so that its peak memory is its own.
`--avx2` holds Numba and NumPy to AVX2 on a processor with AVX-512, as most computers lack that.
"""

import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
from cases import BUDGETS, CASES
from tools import LAWS, OTHERS, OURS

TOOLS = OURS | OTHERS | LAWS
TRIALS = (10**6, 10**7)
TURNS = 3
SECONDS_OF_REPEATS, SECONDS_ALLOWED = 0.7, 45
WRONG = 0.003  # of u: some ten times the noise of 10^7 trials

# Numba compiles as for a Zen 3. The names of NumPy's groups of features are those of NumPy 2.4.
AVX2_ONLY = {
    "NUMBA_CPU_NAME": "znver3",
    "NUMBA_CPU_FEATURES": "-avx512f",
    "NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR",
}

SUNCAL_SCRIPT = """
import suncal
model = suncal.Model("Y = X1 + X2 + X3 + X4")
for name in model.varnames:
    model.var(name).measure(0).typeb(std=1)
print(model.calculate(samples=10**6).report.summary())
"""


def best_of(run, seconds=SECONDS_OF_REPEATS):
    """Twice at least, unless it is very slow: memory that was never used costs more."""
    times = []
    while sum(times) < seconds or (len(times) < 2 and times[0] < 6):
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
    return min(times), result


def peak_megabytes():
    if sys.platform == "win32":
        return None
    if sys.platform == "linux":  # where ru_maxrss would start from that of the parent process
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1e3
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def measure(tool, case, *counts):
    run = TOOLS[tool](CASES[case])
    run(10**4)
    for trials in map(int, counts):
        seconds, (u, width) = best_of(
            lambda n=trials: run(n), SECONDS_OF_REPEATS / (1 + 2 * (trials < 10**7))
        )
        print(
            json.dumps({"seconds": seconds, "u": u, "width": width, "memory": peak_megabytes()}),
            flush=True,
        )


def in_a_process(tool, case, counts):
    """The runs that ended, and why any other did not."""
    command = [sys.executable, __file__, "--measure", tool, case, *map(str, counts)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=SECONDS_ALLOWED)
        output = done.stdout
        failure = (done.stderr.decode().strip().splitlines() or [f"status {done.returncode}"])[-1]
    except subprocess.TimeoutExpired as late:
        output, failure = late.stdout or b"", f"stopped after {SECONDS_ALLOWED} s"
    return [json.loads(line) for line in output.splitlines() if line.startswith(b"{")], failure


def in_turns(name):
    """The close contenders take turns, so that a busy spell of the machine cannot favour one."""
    outcomes = {tool: in_a_process(tool, name, TRIALS) for tool in OURS | OTHERS}
    first = {tool: runs[0]["seconds"] for tool, (runs, _) in outcomes.items() if runs}
    fastest = min(first[tool] for tool in OTHERS if tool in first)
    for tool in [tool for tool in first if first[tool] < 1.5 * fastest] * (TURNS - 1):
        for best, again in zip(
            outcomes[tool][0], in_a_process(tool, name, TRIALS)[0], strict=False
        ):
            best["seconds"] = min(best["seconds"], again["seconds"])
    return outcomes


def report(name):
    case, times = CASES[name], {}
    print(f"\n{name:22}{'10^6: s':>9}{'10^7: s':>9}{'MB':>7}{'u off by':>10}{'width off by':>14}")
    for tool, (runs, failure) in in_turns(name).items():
        times[tool] = [run["seconds"] for run in runs]
        line = f"{tool:22}" + "".join(f"{seconds:9.4f}" for seconds in times[tool])
        if len(runs) < len(TRIALS):
            print(f"{line}  {failure[:70]}")
            continue
        last = runs[-1]
        error = last["u"] / case.u - 1
        width = f"{last['width'] / case.width - 1:14.1e}" if case.width else f"{'no exact one':>14}"
        verdict = "  WRONG" if abs(error) > WRONG else ""
        print(f"{line}{last['memory'] or 0:7.0f}{error:10.1e}{width}{verdict}")
    one, every = (times[tool] for tool in OURS)
    for index, trials in enumerate(TRIALS):
        others = [times[tool][index] for tool in OTHERS if times[tool][index:]]
        print(
            f"At {trials:.0e}: {min(others) / every[index]:.1f} times the fastest other; "
            f"all threads give {one[index] / every[index]:.2f} times one."
        )
    print(f"The floor, its uniform numbers alone on one thread: {floor(case):.4f} s.")
    for tool in LAWS:
        runs, failure = in_a_process(tool, name, [1])
        print(
            f"{tool}: "
            + (f"{1e3 * runs[0]['seconds']:.3f} ms, u = {runs[0]['u']:.6g}" if runs else failure)
        )


def floor(case):
    from gumcore.montecarlo.kernel.machine import Op
    from gumcore.montecarlo.program import CHUNK, Machine, Program
    from gumcore.montecarlo.ziggurats import ziggurat_of

    count = sum(2 if kind == "curvilinear" else 1 for kind, *_ in case.inputs.values())
    code = np.array([(Op.UNIFORM, 3, 0, 0, 0, 0)] * count + [(Op.STORE, 0, 3, 0, 0, 0)], np.int64)
    tables = np.zeros((0, 1)), np.array([ziggurat_of(np.inf)])
    machine = Machine(Program(code, np.zeros((len(code), 8)), *tables, 4, 1), 1)
    machine.run(0)  # loads the kernel
    return best_of(lambda: machine.run(0), 0.1)[0] * TRIALS[-1] / CHUNK


def sweep(points=122):
    """The law of propagation at each point of a sweep, beside one evaluation by GTC."""
    import gumcore
    from gumcore.budget.loading import Variants

    case = CASES["gauge block"]
    budget = gumcore.load(BUDGETS / f"{case.budget}.yaml")
    lengths = [f"{length:.6g} mm" for length in np.linspace(0.5, 100, points)]

    def build():
        variants = Variants(budget.declaration)
        return [variants.at({"L": length}) for length in lengths]

    whole = best_of(lambda: gumcore.sweep(budget, "L", lengths, monte_carlo=False), 3)[0] / points
    building = best_of(build, 3)[0] / points
    by_gtc = LAWS["GTC"](case)
    theirs = best_of(lambda: by_gtc(1))[0]
    print(
        f"\nA point of a sweep of the gauge block: {1e3 * whole:.2f} ms, of which "
        f"{1e3 * building:.2f} ms build and check it. GTC: {1e3 * theirs:.2f} ms."
    )


def convergence(seeds=30):
    import gumcore

    budget, exact = (
        gumcore.load(BUDGETS / f"{CASES['9.2.3'].budget}.yaml"),
        CASES["9.2.3"].width / 2,
    )
    print(
        "\nThe error of the symmetric interval's ends in 9.2.3, "
        f"root mean square over {seeds} seeds"
    )
    for trials in (10**4, 10**5, 10**6, 10**7):
        runs = (gumcore.evaluate(budget, trials=trials, seed=seed) for seed in range(seeds))
        ends = np.abs([run.outputs["Y"].monte_carlo.interval for run in runs])
        print(f"{trials:8.0e}{np.sqrt(np.mean((ends - exact) ** 2)):10.4f}")


def growth():
    print("\n9.5 on all threads")
    counts = (10**7, 10**8, 10**9)
    for trials, run in zip(
        counts, in_a_process("gumcore, all threads", "9.5", counts)[0], strict=False
    ):
        print(f"{trials:8.0e}{run['seconds']:9.3f} s{run['memory'] or 0:7.0f} MB")


def processes():
    def seconds(*arguments, repeats=3, **environment):
        def run():
            subprocess.run(
                [sys.executable, *arguments],
                capture_output=True,
                check=True,
                env=os.environ | environment,
            )

        return min(timeit.repeat(run, number=1, repeat=repeats))

    job = (
        "-m",
        "gumcore",
        "eval",
        str(BUDGETS / f"{CASES['9.2.2'].budget}.yaml"),
        "--trials",
        "1e6",
    )
    ours, theirs = seconds(*job), seconds("-c", SUNCAL_SCRIPT)
    print(
        f"\nA whole process for 9.2.2: gumcore {ours:.2f} s, Suncal {theirs:.2f} s, "
        f"ratio {ours / theirs:.2f}"
    )
    print(f"gumcore --help: {seconds('-m', 'gumcore', '--help'):.2f} s")
    with tempfile.TemporaryDirectory() as empty:
        print(
            "The first run, which compiles: "
            f"{seconds(*job, repeats=1, NUMBA_CACHE_DIR=empty):.1f} s"
        )


def main():
    if sys.argv[1:2] == ["--measure"]:
        measure(*sys.argv[2:])
        return
    if "--avx2" in sys.argv:  # NumPy has read its setting already, so start again
        arguments = [argument for argument in sys.argv if argument != "--avx2"]
        print("Numba and NumPy are held to AVX2.", flush=True)
        sys.exit(subprocess.call([sys.executable, *arguments], env=os.environ | AVX2_ONLY))
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or CASES:
        report(name)
    if not sys.argv[1:]:
        sweep()
        convergence()
        growth()
        processes()


if __name__ == "__main__":
    main()
