import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import gumcore
from gumcore.budget.budget import Coverage
from gumcore.montecarlo import summaries
from gumcore.montecarlo.program import CHUNK, Machine
from gumcore.montecarlo.translation import translate
from tests.helpers import budget, by_both, warned
from tests.strategies import estimates, expressions, python_value

SKEWED = {"a": "value: 1, u: 0.3", "b": "value: 2, u: 1, distribution: gamma"}


def all_values(loaded, trials, seed=1):
    machine = Machine(translate(loaded), seed)
    return np.hstack([machine.run(c).copy() for c in range(-(-trials // CHUNK))])[:, :trials]


@given(expressions, estimates)
def test_the_block_machine_computes_what_numpy_does(expression, values):
    inputs = {name: f"value: {value}, u: 0.3" for name, value in values.items()}
    loaded = budget(f"y = {expression}", "outputs: [y, a, b, c]", **inputs)
    y, *drawn = Machine(translate(loaded), 1).run(0, 1000)[:, :1000]
    expected = python_value(expression, np, zip("abc", drawn, strict=True))
    np.testing.assert_allclose(y, expected, rtol=1e-9, atol=1e-10)


@pytest.mark.parametrize("angle", [0, 1e6, 1e15])
@pytest.mark.parametrize("name", ["sin", "cos", "tan"])
def test_an_angle_of_any_size_has_its_functions(name, angle):
    loaded = budget(f"y = {name}(a)", "outputs: [y, a]", a=f"value: {angle}, u: 2")
    y, drawn = all_values(loaded, 3000)
    np.testing.assert_allclose(y, getattr(np, name)(drawn), rtol=1e-14)


@pytest.mark.parametrize(
    ("trials", "p", "low_rank", "high_rank"),
    [
        (10**6, 0.95, 25_000, 975_000),
        (10**4, 0.99, 50, 9950),
        (1020, 0.95, 26, 995),
        (200_001, 0.3, 70_001, 130_001),
    ],
)
@pytest.mark.parametrize("model", ["y = a*b", "y = min(max(a*b, 1), 3)"])
def test_statistics_are_exactly_those_of_all_the_values(model, trials, p, low_rank, high_rank):
    loaded = budget(model, f"coverage: {{p: {p}}}", **SKEWED)
    result = gumcore.evaluate(loaded, trials=trials, seed=1).outputs["y"].monte_carlo
    y = np.sort(all_values(loaded, trials)[0])
    assert (result.value, result.u) == pytest.approx((y.mean(), y.std(ddof=1)), rel=1e-12)
    assert result.interval == (y[low_rank - 1], y[high_rank - 1])
    q = high_rank - low_rank
    first = np.argmin(y[q:] - y[:-q])
    assert result.shortest_interval == (y[first], y[first + q])


@pytest.mark.parametrize("trials", [None, 1_234_567])
def test_the_result_does_not_depend_on_the_threads(trials):
    loaded = budget(["y = a*b", "z = a/b"], "validation: {digits: 1}", **SKEWED)
    runs = [gumcore.evaluate(loaded, trials=trials, seed=7, threads=n) for n in (1, 2, 3, 16)]
    assert all(run.to_dict() == runs[0].to_dict() for run in runs)


def test_an_output_is_the_same_to_the_bit_when_others_share_its_partial_sums():
    inputs = {name: f"value: {n + 1}, u: 0.{n + 1}" for n, name in enumerate("abcde")}
    model = ["y = 3*a + b/7 - c + 0.1*d + e", "z = 3*a + b/7", "w = 3*a + b/7 - c + a*e"]
    window = np.array([[7.0, 0.9, 5.5, 8.1]])

    def summary_of_y(outputs):
        program = translate(budget(model, f"outputs: [{', '.join(outputs)}]", **inputs))
        windows = window.repeat(len(outputs), axis=0)
        reductions, _ = Machine(program, 1).summarise(2, 5000, windows)
        return [np.asarray(field).tolist() for field in reductions[0]]

    assert summary_of_y("y") == summary_of_y("yzw")


@pytest.mark.parametrize("model", ["y = a - a", "y = a - a + b - b"])
def test_terms_that_cancel_leave_no_rounding_error(model):
    assert not all_values(budget(model, **SKEWED), 2000).any()


def test_the_reported_seed_and_trials_repeat_a_run():
    loaded = budget("y = a*b", **SKEWED)
    first = gumcore.evaluate(loaded).outputs["y"].monte_carlo
    again = gumcore.evaluate(loaded, seed=first.seed, trials=first.trials).outputs["y"].monte_carlo
    other = gumcore.evaluate(loaded, seed=first.seed + 1).outputs["y"].monte_carlo
    assert (again.u, again.interval) == (first.u, first.interval)
    assert other.u != first.u


def test_tails_that_prove_too_short_are_gathered_again(monkeypatch):
    expected = by_both("y = a*b", **SKEWED)
    monkeypatch.setattr(summaries, "_MARGIN", -3.0)
    assert by_both("y = a*b", **SKEWED) == expected


@pytest.mark.parametrize("scale", [1e-140, 1, 1e140])
def test_a_small_spread_on_a_large_value_keeps_its_digits(scale):
    result = by_both("y = x", x=f"value: {scale}, u: {1e-9 * scale}").outputs["y"].monte_carlo
    assert result.u / scale == pytest.approx(1e-9, rel=0.003, abs=0)


@pytest.mark.parametrize(
    "expression",
    ["sqrt(x)", "sqrt(x)^2", "exp(log(x))", "max(0, x^0.5)", "min(sqrt(x), 9)", "1^log(x)"],
)
def test_trials_outside_the_domain_are_counted(expression):
    result = by_both(f"y = {expression}", x="value: 1, u: 1")
    sampled = result.outputs["y"].monte_carlo
    assert sampled.trials == 10**6
    assert sampled.invalid_trials == pytest.approx(10**6 * stats.norm.cdf(-1), abs=1500)
    assert warned(result, f"{sampled.invalid_trials} of 1000000 trials")
    assert math.isfinite(sampled.u)


def test_a_strict_adaptive_run_reaches_a_fifth_of_the_tolerance():
    loaded = budget("y = x", "coverage: {p: 0.95}", x="value: 0, u: 4")
    results = [gumcore.evaluate(loaded, seed=seed, strict=True) for seed in range(20)]
    runs = [result.outputs["y"].monte_carlo for result in results]
    assert all(run.adaptive and run.stable for run in runs)
    # An end scatters by 2.67 u/√M, and twice that must come down to 0.05/5.
    assert np.median([run.trials for run in runs]) == pytest.approx(
        (2 * 2.67 * 4 / 0.01) ** 2, rel=0.3
    )
    errors = [run.interval[1] - 4 * 1.959964 for run in runs]
    assert np.sqrt(np.mean(np.square(errors))) < 0.0075


def at_a_distance(part):
    """A normal output with δ = 0.05, whose GUM interval ends this part of δ from the true one."""
    k = stats.norm.ppf(0.975) + part * 0.05 / 4
    return replace(budget("y = x", x="value: 0, u: 4"), coverage=Coverage(0.95, k))


@pytest.mark.parametrize(("part", "most"), [(0, 0.5), (3, 0.2)])
def test_a_run_stops_early_where_its_verdict_is_clear(part, most):
    outputs = [gumcore.evaluate(at_a_distance(part), seed=seed).outputs["y"] for seed in range(30)]
    assert {(y.validation.passed, y.monte_carlo.stable) for y in outputs} == {(part <= 1, True)}
    assert np.mean([y.monte_carlo.trials for y in outputs]) < most * (2 * 2.67 * 4 / 0.01) ** 2


def test_a_close_verdict_gets_the_trials_of_the_strict_rule():
    for seed in range(3):
        results = [gumcore.evaluate(at_a_distance(1), seed=seed, strict=s) for s in (False, True)]
        default, strict = (result.outputs["y"].monte_carlo.trials for result in results)
        assert default == pytest.approx(strict, rel=0.1)


def test_a_fixed_number_of_trials_cannot_be_strict():
    with pytest.raises(gumcore.InputError, match="only an adaptive run"):
        gumcore.evaluate(at_a_distance(0), trials=1000, strict=True)


@pytest.mark.parametrize("dof", [1, 2])
def test_a_t_input_without_variance_warns_and_the_run_ends(dof):
    loaded = budget("y = x", x=f"value: 0, u: 1, distribution: t, dof: {dof}")
    result = gumcore.evaluate(loaded, seed=1)
    assert warned(result, "may not exist")
    end = stats.t.ppf(0.97725, dof)
    assert result.outputs["y"].monte_carlo.interval == pytest.approx((-end, end), rel=0.005)


def test_an_adaptive_run_that_cannot_settle_says_so():
    result = gumcore.evaluate(budget("y = 1/x", x="value: 1, u: 1"), seed=1)
    assert result.outputs["y"].monte_carlo.stable is False
    assert warned(result, "stopped at its limit")
    assert warned(result, "extreme trial")


@pytest.mark.parametrize("interval", ["symmetric", "shortest"])
def test_the_stated_noise_is_the_scatter_between_seeds(interval):
    loaded = budget("y = a*b", f"validation: {{interval: {interval}}}", **SKEWED)
    runs = [gumcore.evaluate(loaded, trials=300_000, seed=s).outputs["y"] for s in range(100)]
    key = "interval" if interval == "symmetric" else "shortest_interval"
    scatter = np.std([getattr(run.monte_carlo, key) for run in runs], axis=0).max()
    assert 0.8 < np.mean([run.validation.noise for run in runs]) / scatter < 1.5


def test_progress_ends_at_the_total():
    calls = []
    loaded = budget("y = a*b", **SKEWED)
    gumcore.evaluate(loaded, trials=300_000, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[-1] == (300_000, 300_000)


@pytest.mark.parametrize(
    "options",
    [
        {"trials": 0},
        {"trials": 5},
        {"trials": 1.5},
        {"trials": 10**10},
        {"seed": -1},
        {"threads": 0},
    ],
)
def test_impossible_options_are_refused(options):
    with pytest.raises(gumcore.InputError, match=next(iter(options))):
        gumcore.evaluate(budget("y = a*b", **SKEWED), **options)
