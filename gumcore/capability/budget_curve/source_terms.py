"""The part of each source of uncertainty in a and b, for a budget whose u² is a² + b²x²."""

import math

from gumcore.capability.budget_curve.evaluation import BudgetCurve
from gumcore.capability.fitting.curve import CurveToCover, nearest_and_farthest, squared_terms
from gumcore.capability.formula import StatedClaim
from gumcore.capability.results import SourceTerms

_NEGLIGIBLE = 1e-6  # of the variance of the whole term


def source_terms(curve: BudgetCurve, claim: StatedClaim) -> tuple[SourceTerms, ...]:
    """The terms at the claim's k and in its units. There are none if u has another form."""
    whole = CurveToCover(lambda x: curve.at(x).u, curve.grid).exact_formula()
    if whole is None:
        return ()
    near, far = nearest_and_farthest(curve.grid)
    sources = []
    for name, at_far in curve.at(far).variances.items():
        at_near = curve.at(near).variances.get(name, 0.0)
        sign = math.copysign(1, at_near + at_far)  # correlations may take variance away
        a_squared, b_squared = squared_terms(near, sign * at_near, far, sign * at_far)
        a = _term(a_squared, whole.a, sign * claim.k)
        b = _term(b_squared, whole.b, sign * claim.k)
        if a or b:
            sources.append(
                SourceTerms(
                    name=name,
                    a=claim.axes.unit.difference_from_si(a),
                    b=claim.axes.coefficient_unit.difference_from_si(b),
                )
            )
    return tuple(sources)


def _term(square: float, whole_term: float, factor: float) -> float:
    if square > _NEGLIGIBLE * whole_term**2 > 0:
        return factor * math.sqrt(square)
    return 0.0
