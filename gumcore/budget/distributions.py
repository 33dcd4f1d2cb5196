"""The distributions that an input may have (JCGM 101 6.4)."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from gumcore.errors import InputError, quoted, suggestion


@dataclass(frozen=True)
class Distribution:
    name: str
    synonyms: str = ""
    # For one with limits: u over the half-width, from its shape parameter.
    relative_deviation: Callable[[float], float] | None = None
    shape_key: str = ""  # the key of the budget file that gives the shape parameter
    positive: bool = False  # whether it starts at zero


SKEWED = (
    *("exponential", "gamma", "lognormal", "weibull", "poisson", "beta"),
    *("truncated-normal", "asymmetric-triangular", "asymmetric", "samples"),
)

DISTRIBUTIONS = {
    distribution.name: distribution
    for distribution in (
        Distribution("normal", "gaussian gauss norm"),
        Distribution("t", "student studentt studentst students"),
        Distribution("rectangular", "uniform rect rectangle", lambda _: math.sqrt(1 / 3)),
        Distribution("triangular", "triangle tri triang", lambda _: math.sqrt(1 / 6)),
        Distribution(
            "trapezoidal", "trapezoid trapezium trap", lambda b: math.sqrt((1 + b * b) / 6), "beta"
        ),
        Distribution(
            "curvilinear",
            "curvilineartrapezoid curvilineartrapezoidal ctrap",
            lambda tolerance: math.sqrt(1 / 3 + tolerance**2 / 9),
            "limit_tolerance",
        ),
        Distribution("arcsine", "arcsin ushaped ushape u", lambda _: math.sqrt(1 / 2)),
        Distribution("exponential", "exp", positive=True),
        Distribution("gamma", positive=True),
        Distribution("lognormal", "lognorm", positive=True),
        Distribution("weibull", positive=True),
        Distribution("t-by-sd", "tbysd"),
        Distribution("poisson"),
        Distribution("beta"),
        Distribution("truncated-normal", "truncatednormal truncnorm truncatedgaussian"),
        Distribution("asymmetric-triangular", "asymmetrictriangular asymmetrictriangle"),
        Distribution("asymmetric"),
        Distribution("samples"),
    )
}
_BY_SPELLING = {
    spelling: distribution
    for distribution in DISTRIBUTIONS.values()
    for spelling in (distribution.name, *distribution.synonyms.split())
}


def in_prose(name: str) -> str:
    """As a sentence or a table has it. A file and the JSON have each name in lower case."""
    return name.capitalize() if name in ("weibull", "poisson") else name


def find_distribution(name: str) -> Distribution:
    spelling = re.sub(r"[\W_]|distribution", "", name.lower())  # so "U-shaped" is "ushaped"
    if spelling not in _BY_SPELLING:
        raise InputError(
            f"{quoted(name)} is not a known distribution.",
            suggestion(name, DISTRIBUTIONS) + f"Choose from {', '.join(DISTRIBUTIONS)}.",
        )
    return _BY_SPELLING[spelling]
