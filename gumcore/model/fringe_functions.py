"""The method of exact fractions for equations. It refuses to pick between solutions."""

from collections.abc import Sequence

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.length.exact_fractions import Candidate, candidates
from gumcore.model import graph, kinds
from gumcore.model.calls import Function, Value, elements, elementwise, single
from gumcore.model.kinds import Term
from gumcore.model.units import parse_unit
from gumcore.rounding import format_fixed

_USAGE = "Write exact_fractions(fractions, wavelengths in air, expected length, reach, tolerance)."


def _exact_fractions(values: Sequence[Value], text: str) -> Value:
    fractions, wavelengths = elements(values[0]), [_length(x) for x in elements(values[1])]
    expected, reach, tolerance = (_length(single(x, "each of the last three")) for x in values[2:])
    if len(fractions) != len(wavelengths):
        raise InputError("there must be one fraction for each wavelength.", _USAGE)
    for fraction in fractions:
        if fraction.kind.dimension or not abs(fraction.node.value) <= 1:
            cause = f"{quoted(fraction.text)} is not a fraction of a fringe, from -1 to 1."
            raise InputError(cause, 'Write 0.37 or "37 %".')
    if 4 * reach / min(wavelengths) * len(wavelengths) > limits.FRINGES:
        raise InputError(
            f"the reach covers more than the limit of {limits.FRINGES} fringes.",
            "Check the units of the reach and of the wavelengths.",
        )
    found = candidates([x.node.value for x in fractions], wavelengths, expected, reach)
    solution = _only_solution(found, expected, tolerance)
    orders = tuple(Term(graph.constant(float(k)), kinds.BARE, text) for k in solution.orders)
    return orders if isinstance(values[0], tuple) else orders[0]


def _length(term: Term) -> float:
    if term.kind.dimension != parse_unit("m").dimension or not 0 < term.node.value < 1e6:
        raise InputError(f"{quoted(term.text)} must be a length above zero.", _USAGE)
    return term.node.value


def _only_solution(found: Sequence[Candidate], expected: float, tolerance: float) -> Candidate:
    def described(candidate: Candidate) -> str:
        offset = format_fixed(1e9 * (candidate.length - expected), 0)
        disagreement = format_fixed(1e9 * candidate.disagreement, 1)
        return f"{offset} nm from the expected length (wavelengths {disagreement} nm apart)"

    solutions = [candidate for candidate in found if candidate.disagreement <= tolerance]
    if len(solutions) > 1:
        raise InputError(
            f"the fringe orders are ambiguous: {len(solutions)} solutions fit, such as "
            f"{'; '.join(map(described, solutions[:3]))}.",
            "Add a wavelength, or measure the length by other means so that the reach can shrink.",
        )
    if not solutions:
        best = f" The best is {described(found[0])}." if found else ""
        raise InputError(
            f"no fringe orders fit the fractions within the reach and the tolerance.{best}",
            "Check the fractions, the wavelengths, the temperatures and the expected length.",
        )
    return solutions[0]


def _fractional_part(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    kinds.require_pure_number(x, "the argument of frac")
    if x.node.varies:
        raise InputError(
            f"frac jumps, so it cannot take the uncertain {quoted(x.text)}.",
            "Use it on parameters only.",
        )
    return Term(graph.constant(x.node.value % 1), kinds.BARE, text)


FRINGE_FUNCTIONS = {
    "exact_fractions": Function(_exact_fractions, 5, cost=300),
    "frac": elementwise(_fractional_part),
}
