"""A checked budget: its sources of uncertainty and its model, in SI floats."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import NormalDist
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from gumcore.budget.anova import Anova
from gumcore.budget.curves import Curve
from gumcore.budget.distributions import DISTRIBUTIONS
from gumcore.budget.schema import DEFAULT_PROBABILITY, BudgetFile
from gumcore.budget.serial import Autocorrelation
from gumcore.budget.tolerance import Tolerance
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, Place, quoted
from gumcore.files import Fingerprint
from gumcore.model.graph import Node, post_order
from gumcore.model.temperatures import Reading, StatedKind
from gumcore.model.units import Unit

if TYPE_CHECKING:
    from gumcore.model.solving.solution import Solution


@dataclass(frozen=True, kw_only=True)
class Pooled:
    """The standard deviation of one reading, as earlier ones have given it."""

    s: float
    dof: float
    s_of_readings: float | None  # of the present ones, which is not used


@dataclass(frozen=True)
class Derivation:
    """How a standard uncertainty follows from what the file states: u = amount/divisor."""

    way: str = "u"  # the key that states it, such as "expanded" or "readings"
    divisor: float = 1.0
    type: str | None = None  # "A" or "B"; None where the file leaves it open
    text: str = ""  # as it was written, unless it comes from data
    p: float | None = None  # of an expanded uncertainty that gives no k
    readings: tuple[float, ...] = ()  # in the unit of the spread, but from the zero of their scale
    n: int | None = None  # of readings, of which a long series lists none
    mean: float | None = None
    origin: str | None = None  # the cells of the table from which they come
    pooled: Pooled | None = None
    anova: Anova | None = None
    autocorrelation: Autocorrelation | None = None
    basis: str | None = None  # the parameters of a distribution whose moments are taken


@dataclass(frozen=True)
class Spread:
    """How well a quantity is known."""

    standard_uncertainty: float
    unit: Unit  # in which it was stated
    distribution: str = "normal"
    dof: float = math.inf
    shape: float = 0.0  # beta, or the limit tolerance over the half-width
    fraction: float = 0.0  # of its estimate, if it was stated as one
    has_floor: bool = False  # whether a constant term went with that
    derivation: Derivation = Derivation()
    curve: Curve | None = None  # if it is drawn from a table of quantiles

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
class Scatter:
    """The s of one fit. All sources whose u comes from it share its degrees of freedom."""

    errors: frozenset[Node]  # the sources that stand for the errors of the fitted readings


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
    series: tuple[str, str] | None = None  # the file, and the name within it
    imported: bool = False
    scatter: Scatter | None = None


@dataclass(frozen=True, eq=False)
class Input:
    """An input quantity of the model, whose uncertainty comes from one or more sources."""

    name: str
    node: Node
    unit: Unit
    sources: tuple[Source, ...]
    description: str
    kind: StatedKind | None

    @property
    def is_composite(self) -> bool:
        """Whether it has components, or comes from another budget."""
        return [source.name for source in self.sources] != [self.name]


@dataclass(frozen=True, eq=False)
class Output:
    """A result to report, or one element of an array of them."""

    name: str
    array: str  # the name of the array of which it is an element, if any
    node: Node
    unit: Unit  # with no offset if the output is a difference of temperatures
    description: str
    place: Place
    declared: bool  # False if it is only shown at the caller's wish
    kind: StatedKind | None  # if it is known from more than its size
    tolerance: Tolerance | None = None


@dataclass(frozen=True)
class Link:
    """The correlation of two sources, and the statement from which it follows."""

    first: Node
    second: Node
    r: float
    between: tuple[str, str]
    stated_r: float
    place: Place


@dataclass(frozen=True, eq=False)
class Correlations:
    """The correlation coefficients of all sources that have any."""

    row: Mapping[Node, int]  # of the matrix, for each source that has a link
    matrix: NDArray[np.float64]
    links: tuple[Link, ...]

    @staticmethod
    def none() -> "Correlations":
        return Correlations({}, np.eye(0), ())

    def among(self, sources: Sequence[Source]) -> NDArray[np.float64]:
        """The correlation matrix of these sources, each of which must have a link."""
        rows = [self.row[source.node] for source in sources]
        return self.matrix[np.ix_(rows, rows)]

    def covariance(
        self, contributions: NDArray[np.float64], sources: Sequence[Source]
    ) -> NDArray[np.float64]:
        """C U_x Cᵀ (JCGM 102 6.2.1.3), from a row of contributions c·u for each quantity."""
        linked = [index for index, source in enumerate(sources) if source.node in self.row]
        weighted = contributions.copy()
        weighted[:, linked] = contributions[:, linked] @ self.among([sources[i] for i in linked])
        return np.asarray(weighted @ contributions.T)

    def blocks(self, sources: Iterable[Source]) -> Iterator[list[Source]]:
        """The linked ones among these sources, in sets that are independent of one another."""
        linked = [source for source in sources if source.node in self.row]
        if not linked:
            return
        joined = (self.among(linked) != 0) | _in_one_series(linked)
        left = set(range(len(linked)))
        while left:
            members = post_order([min(left)], lambda i: np.flatnonzero(joined[i]).tolist())
            left.difference_update(members)
            yield [linked[index] for index in sorted(members)]


def _in_one_series(sources: Sequence[Source]) -> NDArray[np.bool_]:
    """For each pair, whether the two were read together, even if their r came to 0."""
    keys = [source.series or source for source in sources]
    numbers = np.array([keys.index(key) for key in keys])
    return np.asarray(numbers[:, None] == numbers)


@dataclass(frozen=True)
class Abscissa:
    """The x of an equation y = f(x)."""

    name: str
    values: tuple[float, ...]
    unit: Unit


@dataclass(frozen=True)
class Residuals:
    """An equation under "solve": its left side less its right, for each of its elements."""

    text: str
    nodes: tuple[Node, ...]
    unit: Unit
    abscissa: Abscissa | None
    readings: tuple[float, ...]  # the values of the side that has no unknowns, if there is one


@dataclass(frozen=True)
class Fit:
    """An entry under "solve", with its solution at the estimates."""

    solution: "Solution"
    unknowns: Mapping[Node, Unit]
    equations: tuple[Residuals, ...]
    restraints: tuple[str, ...]
    weights: str | None  # None if no equation is to spare
    dof: int

    @property
    def s(self) -> float:
        """The scatter of the residuals, in SI units. Rounding error is none."""
        if self.solution.is_exact:
            return 0.0
        return self.solution.root_sum_of_squares / math.sqrt(self.dof)


@dataclass(frozen=True)
class Coverage:
    probability: float = DEFAULT_PROBABILITY
    factor: float | None = None  # when the budget fixes it


@dataclass(frozen=True)
class Declaration:
    """What a budget was built from, so that it can be built again with other parameters."""

    content: BudgetFile
    root: Spot
    overrides: Mapping[str, str | list[str]]
    shown: tuple[str, ...]
    files: dict[Path, tuple[BudgetFile, Spot]]  # those that it draws on, each read only once
    fingerprints: tuple[Fingerprint, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Budget:
    """A budget that is ready to evaluate. Its fields other than `title` are internal."""

    title: str
    equations: tuple[str, ...]
    parameters: Mapping[str, str]
    parameter_values: Mapping[str, tuple[float, ...]]
    inputs: tuple[Input, ...]
    sources: tuple[Source, ...]
    correlations: Correlations
    outputs: tuple[Output, ...]
    order: int
    coverage: Coverage
    digits: int
    interval: Literal["symmetric", "shortest"]
    input_warnings: tuple[str, ...]
    model_warnings: tuple[str, ...]
    notes: tuple[str, ...]
    temperature_reading: Reading
    declaration: Declaration
    fits: tuple[Fit, ...] = ()

    @property
    def joint_outputs(self) -> list[Output]:
        """The outputs that form one multivariate result. They come first among `outputs`."""
        declared = [output for output in self.outputs if output.declared]
        return declared if len(declared) > 1 else []

    def __repr__(self) -> str:
        return f"<Budget {self.title or self.declaration.root.file!r}>"


def require_budget(budget: object) -> None:
    if not isinstance(budget, Budget):
        cause = f"an object of the type {quoted(type(budget).__name__)} is no loaded budget."
        raise InputError(cause, "Pass it through gumcore.load first.")


def t_factor(probability: float, dof: float) -> float:
    """The coverage factor of Student's t, or of the normal distribution at infinite dof."""
    tail = (1 - probability) / 2
    if dof > 1e15:
        return -NormalDist().inv_cdf(tail) if tail > 0 else math.inf
    from scipy import special

    return -float(special.stdtrit(dof, tail))
