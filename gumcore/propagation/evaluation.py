"""Evaluates a budget by the law of propagation and by Monte Carlo, and compares the two."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING

from gumcore import limits
from gumcore.budget.budget import Budget, Output
from gumcore.budget.library import identity_of
from gumcore.counts import new_seed, whole_number
from gumcore.errors import InputError, quoted
from gumcore.montecarlo.workers import available_threads
from gumcore.progress import Progress
from gumcore.propagation import statements
from gumcore.propagation.gum import Propagation, propagate
from gumcore.propagation.joint import joint_result
from gumcore.propagation.results import JointResult, OutputResult, Result

if TYPE_CHECKING:
    from gumcore.montecarlo.simulation import Simulation

_LARGEST_SEED = 2**64 - 1


def evaluate(
    budget: Budget,
    *,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    order: int | None = None,
    monte_carlo: bool = True,
    progress: Progress | None = None,
) -> Result:
    """Propagate uncertainty by the GUM and by Monte Carlo, and hold one against the other.

    Without `trials` the run is adaptive (JCGM 101 7.9). Without `seed` one is drawn; the result
    reports it. `threads` and `executor` change only the speed; with an executor,
    `threads` is the number of its workers. `order` overrides the budget's. `progress` is
    called now and then with the number of trials done and the number expected.
    """
    trials = whole_number("trials", trials, 2, limits.TRIALS)
    seed = whole_number("seed", seed, 0, _LARGEST_SEED)
    threads = whole_number("threads", threads, 1, limits.THREADS) or available_threads()
    _require_executor(executor)
    order = whole_number("order", order, 1, 2) or budget.order
    warnings = [*budget.input_warnings, *budget.model_warnings]

    # The law of propagation (GUM 5), and the expanded uncertainty (GUM 6 and G.4).
    propagation = propagate(budget, order)
    results = _gum_results(propagation, warnings)

    # The propagation of distributions (JCGM 101 7), and the validation of the GUM (JCGM 101 8).
    region = None
    if monte_carlo:
        from gumcore.montecarlo.simulation import simulate
        from gumcore.propagation import sampled

        seed = new_seed() if seed is None else seed
        floors = [propagation.linear[output].noise_floor for output in budget.joint_outputs]
        simulation = simulate(budget, trials, seed, threads, progress, floors, executor)
        warnings += sampled.doubts(budget, simulation)
        results = _with_monte_carlo(results, propagation, simulation)
        region = simulation.region

    for output in budget.outputs:
        _require_result(output, results[output.name], monte_carlo)

    # The covariance of the outputs and their coverage regions (JCGM 102 6 to 8).
    joint = joint_result(propagation, region, results)
    return _documented(budget, results, joint, warnings)


def _gum_results(propagation: Propagation, warnings: list[str]) -> dict[str, OutputResult]:
    """Each output by the law of propagation alone. Reasons to doubt it are added to `warnings`."""
    results = {}
    for output in propagation.budget.outputs:
        gum = propagation.result(output, warnings)
        is_sound = gum is not None and output not in propagation.flaws
        results[output.name] = OutputResult(
            unit=output.unit.symbol,
            description=output.description,
            gum=gum,
            monte_carlo=None,
            validation=None,
            statement=statements.by_gum(gum) if gum and is_sound else None,
        )
    return results


def _with_monte_carlo(
    results: Mapping[str, OutputResult], propagation: Propagation, simulation: "Simulation"
) -> dict[str, OutputResult]:
    """The results with their Monte Carlo figures, and a verdict where both methods answer."""
    from gumcore.propagation import sampled
    from gumcore.propagation.validation import validate

    budget = propagation.budget
    completed = {}
    for output, outcome in zip(budget.outputs, simulation.outcomes, strict=True):
        result = results[output.name]
        monte_carlo = sampled.monte_carlo_result(output, outcome, simulation, budget)
        result = replace(result, monte_carlo=monte_carlo)
        if result.gum and monte_carlo and outcome.statistics:
            validation, statement = validate(
                output, result.gum, monte_carlo, outcome.statistics, propagation
            )
            result = replace(result, validation=validation, statement=statement)
        elif monte_carlo and not statements.has_lost_trials(monte_carlo):
            statement = statements.by_monte_carlo(monte_carlo, budget.interval)
            result = replace(result, statement=statement)
        completed[output.name] = result
    return completed


def _require_result(output: Output, result: OutputResult, monte_carlo_ran: bool) -> None:
    """Refuse an output for which neither method has an answer."""
    if result.gum or result.monte_carlo:
        return
    cause = (
        f"{quoted(output.name)} has no result: the model has no value or no derivative "
        "at the estimates"
    )
    fix = "Look for a division by zero, or an argument outside the domain of its function"
    if monte_carlo_ran:
        raise InputError(f"{cause}, and almost no trial has a value.", f"{fix}.", output.place)
    raise InputError(f"{cause}.", f"{fix}; or let Monte Carlo run.", output.place)


def _documented(
    budget: Budget,
    results: Mapping[str, OutputResult],
    joint: JointResult | None,
    warnings: list[str],
) -> Result:
    """The figures, together with what a report needs to say where they came from."""
    declaration = budget.declaration
    imported_models = {
        path.name: tuple(" ".join(equation.split()) for equation in content.model)
        for path, (content, _) in declaration.files.items()
    }
    return Result(
        title=budget.title,
        description=declaration.content.description or "",
        model=budget.equations,
        imported_models=imported_models,
        parameters=dict(budget.parameters),
        outputs=results,
        joint=joint,
        notes=budget.notes,
        warnings=tuple(warnings),
        _files=declaration.fingerprints,
        _identity=identity_of(declaration),
        _declaration=declaration,
    )


def _require_executor(executor: Executor | None) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(
            f"{quoted(str(executor))} is no executor.", "Give one of concurrent.futures."
        )
