"""Evaluates a budget by the law of propagation and by Monte Carlo, and compares the two."""

from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor

from gumcore import limits
from gumcore.budget.budget import Budget, Output, require_budget
from gumcore.budget.library import identity_of
from gumcore.budget.schema import BudgetFile
from gumcore.counts import new_seed, whole_number
from gumcore.errors import InputError, quoted
from gumcore.montecarlo.settings import Settings
from gumcore.montecarlo.workers import available_threads
from gumcore.progress import Progress
from gumcore.propagation.decisions import with_conformity
from gumcore.propagation.findings import Findings, by_gum
from gumcore.propagation.fits import solve_results
from gumcore.propagation.gum import propagate_all
from gumcore.propagation.joint import joint_result
from gumcore.propagation.planning.targets import TargetU, read_targets
from gumcore.propagation.results import Result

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
    strict: bool = False,
    progress: Progress | None = None,
    target_u: TargetU | None = None,
    indices: bool = False,
) -> Result:
    """Propagate uncertainty by the GUM and by Monte Carlo, and hold one against the other.

    Without `trials` the run is adaptive (JCGM 101 7.9). With `strict` it goes on to a fifth of the
    tolerance (8.2), even where the verdict is clear before. Without `seed` one is drawn; the result
    reports it. `threads` and `executor` change only the speed; with an executor,
    `threads` is the number of its workers. `order` overrides the budget's. `progress` is
    called now and then with the number of trials done and the number expected.

    `target_u`, such as "20 nm" or {"dL": "20 nm"}, gives each row its `u_allowed`. `indices` adds
    Sobol's sensitivity indices to each Monte Carlo result.
    """
    require_budget(budget)
    settings = checked_settings(trials, seed, threads, executor, strict, progress)
    targets = {} if target_u is None else read_targets(budget, target_u)
    if indices:
        _check_for_indices(budget, monte_carlo)
    (findings,) = _findings([budget], order, settings if monte_carlo else None)
    if indices:
        from gumcore.propagation.planning.indices import with_indices

        findings = with_indices(findings, settings)
    if targets:
        from gumcore.propagation.planning.allowances import with_allowances

        findings = with_allowances(findings, targets)
    return _documented(findings)


def _check_for_indices(budget: Budget, monte_carlo: bool) -> None:
    if not monte_carlo:
        raise InputError("the sensitivity indices need trials.", "Let Monte Carlo run.")
    from gumcore.propagation.planning.indices import check_size  # which loads Numba

    check_size(budget)


def checked_settings(
    trials: int | None,
    seed: int | None,
    threads: int | None,
    executor: Executor | None,
    strict: bool,
    progress: Progress | None,
) -> Settings:
    trials = whole_number("trials", trials, 2, limits.TRIALS)
    seed = whole_number("seed", seed, 0, _LARGEST_SEED)
    threads = whole_number("threads", threads, 1, limits.THREADS) or available_threads()
    if executor is not None and not hasattr(executor, "submit"):
        fix = "Give one of concurrent.futures."
        raise InputError(f"{quoted(str(executor))} is no executor.", fix)
    if strict and trials:
        raise InputError("only an adaptive run can be strict.", "Leave out the number of trials.")
    return Settings(
        trials, new_seed() if seed is None else seed, threads, progress, executor, strict
    )


def evaluate_all(
    budgets: Sequence[Budget], order: int | None, settings: Settings | None
) -> Generator[Result, None, None]:
    """The result of each of the `Variants` of one budget. Without settings, by the GUM alone."""
    for findings in _findings(budgets, order, settings):
        yield _documented(findings)


def _findings(
    budgets: Sequence[Budget], order: int | None, settings: Settings | None
) -> Iterator[Findings]:
    order = whole_number("order", order, 1, 2) or budgets[0].order

    # The law of propagation (GUM 5), and the expanded uncertainty (GUM 6 and G.4).
    findings: Iterator[Findings] = map(by_gum, propagate_all(budgets, order))

    # The propagation of distributions (JCGM 101 7), and the validation of the GUM (JCGM 101 8).
    if settings:
        from gumcore.propagation.sampled import with_monte_carlo  # which loads Numba

        findings = with_monte_carlo(list(findings), settings)

    for of_budget in findings:
        for output in of_budget.propagation.budget.outputs:
            _require_result(output, of_budget, settings is not None)
        yield with_conformity(of_budget)


def _require_result(output: Output, findings: Findings, monte_carlo_ran: bool) -> None:
    """Refuse an output for which neither method has an answer."""
    result = findings.outputs[output.name]
    if result.gum or result.monte_carlo:
        return
    if findings.propagation.curvature.is_too_much_work and findings.propagation.order == 2:
        cause = f"the model is too large for a second-order result of {quoted(output.name)}."
        raise InputError(cause, "Ask for order 1, and let Monte Carlo check it.", output.place)
    cause = (
        f"{quoted(output.name)} has no result: the model has no value or no derivative "
        "at the estimates"
    )
    fix = "Look for a division by zero, or an argument outside the domain of its function"
    if monte_carlo_ran:
        raise InputError(f"{cause}, and almost no trial has a value.", f"{fix}.", output.place)
    raise InputError(f"{cause}.", f"{fix}; or let Monte Carlo run.", output.place)


def _documented(findings: Findings) -> Result:
    """The figures, together with what a report needs to say where they came from."""
    # The covariance of the outputs and their coverage regions (JCGM 102 6 to 8).
    joint = joint_result(findings.propagation, findings.region, findings.outputs)
    budget = findings.propagation.budget
    declaration = budget.declaration
    imported_models = {
        path.name: tuple(" ".join(equation.split()) for equation in _all_equations(content))
        for path, (content, _) in declaration.files.items()
    }
    return Result(
        title=budget.title,
        description=declaration.content.description or "",
        model=budget.equations,
        imported_models=imported_models,
        parameters=dict(budget.parameters),
        outputs=findings.outputs,
        joint=joint,
        solve=solve_results(budget),
        notes=(*budget.notes, *findings.propagation.notes),
        warnings=tuple(findings.warnings),
        _files=declaration.fingerprints,
        _identity=identity_of(declaration),
        _declaration=declaration,
    )


def _all_equations(content: BudgetFile) -> Iterator[str]:
    """Those of the model, and those under "solve" with their restraints."""
    yield from content.model
    for entry in content.solve:
        yield from (*entry.equations, *(entry.restraints or ()))
