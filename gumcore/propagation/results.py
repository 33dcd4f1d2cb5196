"""What an evaluation gives, unrounded and in the user's units. Names are those of the JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Stated:
    """A row's u in the unit in which the file stated it, with the sensitivity to match."""

    u: float
    unit: str
    sensitivity: float
    sensitivity_unit: str


@dataclass(frozen=True, kw_only=True)
class Row:
    """An input, or a component of one, in the budget of one output."""

    name: str
    input: str
    value: float
    u: float
    unit: str
    distribution: str
    dof: float
    sensitivity: float
    sensitivity_unit: str
    contribution: float  # |sensitivity| u
    share: float  # of the variance, from 0 to 1
    stated: Stated
    group: str
    description: str
    _formulas: Mapping[str, str] = field(repr=False, compare=False)

    @property
    def formula(self) -> str | None:
        """The sensitivity as a formula, unless that is too long to be of use."""
        return self._formulas.get(self.name)


@dataclass(frozen=True, kw_only=True)
class Subtotal:
    name: str
    contribution: float
    share: float
    dof: float


@dataclass(frozen=True, kw_only=True)
class GumResult:
    value: float
    u: float
    dof: float
    k: float
    U: float
    p: float
    interval: tuple[float, float]
    u_second_order: float | None
    rows: tuple[Row, ...]
    inputs: tuple[Row, ...]  # each input that has components, as a whole
    groups: tuple[Subtotal, ...]


@dataclass(frozen=True, kw_only=True)
class MonteCarloResult:
    value: float
    u: float
    p: float
    interval: tuple[float, float]  # probabilistically symmetric
    shortest_interval: tuple[float, float]
    trials: int
    invalid_trials: int  # those among them that gave no finite value
    seed: int
    adaptive: bool
    stable: bool | None  # whether an adaptive run reached its tolerance


@dataclass(frozen=True, kw_only=True)
class Validation:
    """The GUM interval held against that of Monte Carlo (JCGM 101 clause 8)."""

    passed: bool
    d_low: float
    d_high: float
    tolerance: float
    digits: int
    interval: str  # "symmetric" or "shortest"
    noise: float  # the standard deviation of the noisier end from run to run
    within_noise: bool  # whether another seed might give the other verdict
    verdict: str


@dataclass(frozen=True, kw_only=True)
class OutputResult:
    unit: str
    description: str
    gum: GumResult | None
    monte_carlo: MonteCarloResult | None
    validation: Validation | None


@dataclass(frozen=True, kw_only=True)
class Result:
    title: str
    model: tuple[str, ...]
    parameters: Mapping[str, str]
    outputs: Mapping[str, OutputResult]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The document that `--json` prints. What is infinite or undefined is None."""
        return dict(plain(self))


def plain(value: Any) -> Any:
    if is_dataclass(value):
        names = [f.name for f in fields(value) if not f.name.startswith("_")]
        names += [name for name, kind in vars(type(value)).items() if isinstance(kind, property)]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
