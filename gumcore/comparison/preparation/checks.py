"""Refuses choices that have no meaning together, or that name what the table does not have."""

from collections.abc import Iterator, Sequence

from gumcore.comparison.data import Measurand
from gumcore.comparison.methods import ESTIMATORS
from gumcore.comparison.schema import ComparisonFile
from gumcore.comparison.settings import Settings, require_known
from gumcore.errors import listed

Conflict = tuple[str, str]  # the key to point to, and the cause


def check_combination(settings: Settings, measurands: Sequence[Measurand]) -> None:
    choices = settings.choices
    conflicts = [*conflicts_of_method(choices)]
    loops = {entry.loop for measurand in measurands for entry in measurand.entries}
    if len(loops) > 1:
        conflicts += conflicts_with_loops(choices)
    if conflicts:
        key, cause = conflicts[0]
        raise settings.error(key, cause, "Drop one of these choices.")

    instabilities = (choices.instability or {}).values()
    needs_pilot = choices.drift == "pilot" or "pilot" in instabilities
    if needs_pilot and choices.pilot is None:
        cause = "the pilot's repeats are needed, but no pilot is named."
        raise settings.error("pilot", cause, "Add --pilot LAB.")


def conflicts_of_method(choices: ComparisonFile) -> Iterator[Conflict]:
    by_spread = choices.u_reference == "spread"
    if by_spread and not choices.estimator.allows_spread:
        allowing = [name for name, estimator in ESTIMATORS.items() if estimator.allows_spread]
        cause = f"u from the spread applies to {listed(allowing)}, not to {choices.reference}."
        yield "u_reference", cause
    if choices.u_reference not in ("reported", "spread"):
        yield from _conflicts_of_variant(choices)
    if choices.reference_lab:
        yield from _conflicts_with_reference_lab(choices)
    if choices.estimator.needs_independence:
        yield from _conflicts_with_independence(choices)
    if choices.correlations and not choices.rule.allows_correlations:
        yield "exclude", f"the {choices.rule.label} is for independent results only."


def _conflicts_with_independence(choices: ComparisonFile) -> Iterator[Conflict]:
    cause = f"{choices.reference} is for independent results only"
    if choices.correlations:
        yield "reference", f"{cause}."
    if choices.drift != "none":
        yield "drift", f"{cause}, and a correction for drift correlates them."


def _conflicts_with_reference_lab(choices: ComparisonFile) -> Iterator[Conflict]:
    by_spread = choices.u_reference == "spread"
    if choices.reference != "weighted-mean" or by_spread or choices.exclude != "none":
        yield "reference_lab", "a reference laboratory leaves nothing to estimate or exclude."
    if choices.doe == "leave-one-out":
        yield "doe", "a reference laboratory's result cannot be left out of itself."
    if choices.drift == "linear":
        yield "drift", "with a reference laboratory, drift must come from a pilot's repeats."


def _conflicts_of_variant(choices: ComparisonFile) -> Iterator[Conflict]:
    variant = choices.u_reference
    if variant not in choices.estimator.variants:
        having = [name for name, estimator in ESTIMATORS.items() if variant in estimator.variants]
        cause = (
            f"u by {variant} needs the reference value {listed(having)}, not {choices.reference}."
        )
        yield "u_reference", cause
    if choices.correlations:
        yield "u_reference", f"u by {variant} is for independent results only."
    if choices.drift != "none":
        yield (
            "drift",
            f"u by {variant} is for independent results, and drift correlates them.",
        )


def conflicts_with_loops(choices: ComparisonFile) -> Iterator[Conflict]:
    if choices.reference != "weighted-mean" or choices.reference_lab or choices.side_by_side:
        yield "reference", "loops are linked by the weighted mean alone."
    if choices.link or not choices.rule.allows_loops:
        yield "results", "loops allow no parent, and exclusion by En or Birge only."


def check_names(settings: Settings, measurands: Sequence[Measurand]) -> None:
    choices, root = settings.choices, settings.root
    labs = list(dict.fromkeys(entry.lab for m in measurands for entry in m.entries))
    names = [measurand.name for measurand in measurands]
    require_known([choices.pilot or ""], labs, "laboratory", root / "pilot")
    require_known([choices.reference_lab or ""], labs, "laboratory", root / "reference_lab")
    require_known(choices.loop_correlation or (), labs, "laboratory", root / "loop_correlation")
    require_known(choices.instability or (), names, "measurand", root / "instability")
    require_known(choices.sigma_pt or (), names, "measurand", root / "sigma_pt")
    _check_names_in_lists(settings, labs, names)


def _check_names_in_lists(settings: Settings, labs: list[str], measurands: list[str]) -> None:
    for index, decision in enumerate(settings.choices.decisions):
        spot = settings.root / "decisions" / index
        require_known([decision.lab], labs, "laboratory", spot)
        require_known(decision.measurands or (), measurands, "measurand", spot)
    for index, correlation in enumerate(settings.choices.correlations or []):
        spot = settings.root / "correlations" / index
        require_known(correlation.between, labs, "laboratory", spot)
        require_known(correlation.measurands or (), measurands, "measurand", spot)
