"""The method of exact fractions for equations. It refuses to pick between solutions."""

from collections.abc import Sequence
from dataclasses import replace

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.length.exact_fractions import Candidate, candidates, chance_of_fit
from gumcore.model import arithmetic, graph, kinds
from gumcore.model.calls import Function, Value, elements, elementwise, single
from gumcore.model.kinds import Term
from gumcore.model.units import parse_unit
from gumcore.rounding import format_fixed, format_number

_ARGUMENTS = "fractions, wavelengths in air, expected length, reach, agreement"
_USAGE = f"Write exact_fractions({_ARGUMENTS})."


def _exact_fractions(values: Sequence[Value], text: str) -> Value:
    """The fringe order at each wavelength, as exact numbers that carry a note on the fit."""
    wavelengths = [_length(term) for term in elements(values[1])]
    expected, reach, tolerance = (_length(single(x, "each of the last three")) for x in values[2:])
    fractions = _fractions(elements(values[0]), len(wavelengths))
    # The search runs both ways from the expected length, in steps of half a wavelength.
    if 4 * reach / min(wavelengths) * len(wavelengths) > limits.FRINGES:
        raise InputError(
            f"the reach covers more than the limit of {limits.FRINGES} fringes.",
            "Check the units of the reach and of the wavelengths.",
        )
    ranked = candidates(fractions, wavelengths, expected, reach)
    solution = _only_solution(ranked, expected, tolerance)
    note = _note(ranked, expected, chance_of_fit(wavelengths, reach, tolerance))
    nodes = [replace(graph.constant(float(order)), note=note) for order in solution.orders]
    orders = tuple(Term(node, kinds.BARE, text) for node in nodes)
    return orders if isinstance(values[0], tuple) else orders[0]


def _fractions(terms: Sequence[Term], count: int) -> list[float]:
    if len(terms) != count:
        raise InputError("there must be one fraction for each wavelength.", _USAGE)
    for term in terms:
        if term.kind.dimension or not abs(term.node.value) <= 1:
            cause = f"{quoted(term.text)} is not a fraction of a fringe, from -1 to 1."
            raise InputError(cause, 'Write 0.37 or "37 %".')
    return [term.node.value for term in terms]


def _note(ranked: Sequence[Candidate], expected: float, chance: float) -> str:
    note = f"Exact fractions: the solution is {_described(ranked[0], expected)}."
    if len(ranked) > 1:
        note += f" The next best is {_described(ranked[1], expected)}."
    percent = format_number(100 * chance, 1)
    return f"{note} Fractions picked at random would fit about {percent} % of the time."


def _length(term: Term) -> float:
    if term.kind.dimension != parse_unit("m").dimension or not 0 < term.node.value < 1e6:
        raise InputError(f"{quoted(term.text)} must be a length above zero.", _USAGE)
    return term.node.value


def _described(candidate: Candidate, expected: float) -> str:
    offset = format_fixed(1e9 * (candidate.length - expected), 0)
    disagreement = format_fixed(1e9 * candidate.disagreement, 1)
    return f"{offset} nm from the expected length (wavelengths {disagreement} nm apart)"


def _only_solution(ranked: Sequence[Candidate], expected: float, tolerance: float) -> Candidate:
    solutions = [candidate for candidate in ranked if candidate.disagreement <= tolerance]
    if len(solutions) > 1:
        raise InputError(
            f"the fringe orders are ambiguous: {len(solutions)} solutions fit, such as "
            f"{'; '.join(_described(solution, expected) for solution in solutions[:3])}.",
            "Add a wavelength, or measure the length by other means so that the reach can shrink.",
        )
    if not solutions:
        best = f" The best is {_described(ranked[0], expected)}." if ranked else ""
        raise InputError(
            f"no fringe orders fit the fractions within the reach and the tolerance.{best}",
            "Check the fractions, the wavelengths, the temperatures and the expected length.",
        )
    return solutions[0]


def _fractional_part(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    arithmetic.require_pure_number(x, "the argument of frac")
    if x.node.varies:
        raise InputError(
            f"frac jumps, so it cannot take the uncertain {quoted(x.text)}.",
            "Use it on parameters only.",
        )
    return Term(graph.constant(x.node.value % 1), kinds.BARE, text)


FRINGE_FUNCTIONS = {
    "exact_fractions": Function(_exact_fractions, 5, cost=300, usage=_ARGUMENTS),
    "frac": elementwise(_fractional_part),
}
