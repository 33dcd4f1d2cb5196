"""What has been found of one budget so far: by the GUM, and then by Monte Carlo as well."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gumcore.montecarlo.regions import Region
from gumcore.propagation import statements
from gumcore.propagation.gum import Propagation
from gumcore.propagation.results import OutputResult


@dataclass(frozen=True)
class Findings:
    propagation: Propagation
    outputs: Mapping[str, OutputResult]
    warnings: Sequence[str]
    region: Region | None = None  # of the trials of several outputs


def by_gum(propagation: Propagation) -> Findings:
    """Each output by the law of propagation alone, with the reasons to doubt it."""
    budget, outputs = propagation.budget, {}
    warnings = [*budget.input_warnings, *budget.model_warnings]
    for output in budget.outputs:
        gum = propagation.result(output, warnings)
        is_sound = gum is not None and output not in propagation.flaws
        outputs[output.name] = OutputResult(
            unit=output.unit.symbol,
            description=output.description,
            gum=gum,
            monte_carlo=None,
            validation=None,
            statement=statements.by_gum(gum) if gum and is_sound else None,
        )
    return Findings(propagation, outputs, warnings)
