"""A checked budget: its sources of uncertainty and its model, in SI floats."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from scipy import special

from gumcore.budget.distributions import DISTRIBUTIONS
from gumcore.budget.schema import BudgetFile
from gumcore.budget.tree import Spot
from gumcore.errors import Place
from gumcore.model.graph import Node
from gumcore.model.units import Unit


@dataclass(frozen=True)
class Spread:
    """How well a quantity is known."""

    standard_uncertainty: float
    unit: Unit  # in which it was stated
    distribution: str = "normal"
    dof: float = math.inf
    shape: float = 0.0  # beta, or the limit tolerance over the half-width

    @property
    def half_width(self) -> float:
        relative_deviation = DISTRIBUTIONS[self.distribution].relative_deviation
        if relative_deviation is None:
            return math.inf
        return self.standard_uncertainty / relative_deviation(self.shape)

    @property
    def has_variance(self) -> bool:
        return self.distribution != "t" or self.dof > 2 or self.standard_uncertainty == 0


@dataclass(frozen=True, eq=False)
class Source:
    """One row of the budget: an input, or one of its components."""

    name: str
    input: str
    node: Node  # which holds its estimate
    unit: Unit  # of its estimate
    spread: Spread
    group: str
    description: str


@dataclass(frozen=True, eq=False)
class Input:
    name: str
    node: Node
    unit: Unit
    sources: tuple[Source, ...]
    description: str

    @property
    def has_components(self) -> bool:
        return self.sources[0].name != self.name


@dataclass(frozen=True, eq=False)
class Output:
    name: str
    node: Node
    unit: Unit  # with no offset if the output is a difference of temperatures
    description: str
    place: Place


@dataclass(frozen=True)
class Coverage:
    probability: float = 0.9545
    factor: float | None = None  # when the budget fixes it


@dataclass(frozen=True)
class Declaration:
    """What a budget was built from, so that it can be built again with other parameters."""

    content: BudgetFile
    root: Spot
    overrides: Mapping[str, str]


@dataclass(frozen=True, eq=False, repr=False)
class Budget:
    """A budget that is ready to evaluate. Its fields other than `title` are internal."""

    title: str
    equations: tuple[str, ...]
    parameters: Mapping[str, str]
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...]
    coverage: Coverage
    digits: int
    interval: Literal["symmetric", "shortest"]
    warnings: tuple[str, ...]
    declaration: Declaration

    @property
    def sources(self) -> list[Source]:
        return [source for quantity in self.inputs for source in quantity.sources]

    def __repr__(self) -> str:
        return f"<Budget {self.title or self.declaration.root.file!r}>"


def t_factor(probability: float, dof: float) -> float:
    """The coverage factor of Student's t, or of the normal distribution at infinite dof."""
    tail = (1 - probability) / 2
    return -float(special.ndtri(tail) if dof > 1e15 else special.stdtrit(dof, tail))
