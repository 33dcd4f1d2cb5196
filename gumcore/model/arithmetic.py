"""Sums, products and powers of terms: their nodes in the graph, and the checks of their kinds."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model import angles, conversions, graph
from gumcore.model.conversions import Reckonings
from gumcore.model.kinds import Kind, Term
from gumcore.model.sum_doubts import doubt_about_sum
from gumcore.model.temperatures import Need, Sum
from gumcore.model.units import LEVEL, MILLIWATT, POWER

_LEVEL_DECIMALS = 12  # to which levels are counted, so that three thirds make 1
_LARGEST_DENOMINATOR = 1000  # of the exponent of a quantity with a unit

_CONSTANTS = "Check the units of both. A constant with a unit goes in brackets: [5 nm]."
LEVELS = "A ratio becomes a level by 10*log10 or 20*log10, and a constant is like [8.686 dB]."


def common_kind(terms: Sequence[Term]) -> Kind:
    """The kind of terms that are added or compared, leaving temperatures to the caller."""
    terms = [term for term in terms if not term.is_plain_zero] or terms
    if any(term.kind.dimension == LEVEL for term in terms):
        terms = [in_decibels(term) for term in terms]
    _require_one_dimension(terms)
    _refuse_bare_number_beside_angle(terms)
    return _merged([term.kind for term in terms])


def _require_one_dimension(terms: Sequence[Term]) -> None:
    first = terms[0]
    for term in terms:
        if term.kind.dimension != first.kind.dimension:
            raise InputError(
                f"{quoted(first.text)} is {first.kind}, but {quoted(term.text)} is {term.kind}.",
                LEVELS if LEVEL in (first.kind.dimension, term.kind.dimension) else _CONSTANTS,
            )


def _refuse_bare_number_beside_angle(terms: Sequence[Term]) -> None:
    """The 30 of a - 30 would count as radians, which is hardly meant if a is in degrees."""
    with_angle = [term for term in terms if term.kind.is_angle]
    bare = [term for term in terms if term.kind.bare]
    if not (with_angle and bare):
        return
    if bare[0].looks_like_degrees or any(term.kind.degrees for term in with_angle):
        raise InputError(
            f"{quoted(with_angle[0].text)} is an angle, but {quoted(bare[0].text)} has no unit.",
            "Give it one, as in [30 deg] or [0.5 rad].",
        )


def _merged(kinds: Sequence[Kind]) -> Kind:
    angle = max((kind.angle for kind in kinds), key=math.fabs)
    if any(kind.is_angle for kind in kinds):
        angle = 1
    return Kind(
        kinds[0].dimension,
        bare=all(kind.bare for kind in kinds),
        angle=angle,
        degrees=any(kind.degrees for kind in kinds),
        jump=next((kind.jump for kind in kinds if kind.jump), None),
        is_logarithm=any(kind.is_logarithm for kind in kinds),
        reckonings=conversions.of_sum(kind.reckonings for kind in kinds),
    )


def in_decibels(term: Term) -> Term:
    """20*log10(x) is a number of decibels, as textbooks have it."""
    is_number = term.kind.is_logarithm and not term.kind.dimension
    return term.but(dimension=LEVEL, bare=False) if is_number else term


def add(terms: Sequence[Term], text: str, signs: Sequence[int] = ()) -> Term:
    """The sum of the terms, each with its sign of 1 or -1. Without signs, all are added."""
    signs = signs or [1] * len(terms)
    signed = [term if sign > 0 else _negated(term) for term, sign in zip(terms, signs, strict=True)]
    kind = common_kind(signed)
    total = Term(graph.total([term.node for term in signed]), kind, text).but(
        temperatures=_sum_of_temperatures(signed),
        power_levels=round(sum(term.kind.power_levels for term in signed), _LEVEL_DECIMALS),
        jump=_jump(terms, signs),
    )
    if warning := doubt_about_sum(signed, text):
        # What has been reported here is not reported again further on.
        reported = [replace(r, numbers=(), revolutions=0, hertz=0) for r in kind.reckonings]
        return total.warned(warning).but(reckonings=conversions.of_sum([reported]))
    return total


def _sum_of_temperatures(terms: Sequence[Term]) -> Sum | None:
    sums = [term.kind.temperatures for term in terms if term.kind.temperatures]
    return Sum.of(sums) if sums else None


def _jump(terms: Sequence[Term], signs: Sequence[int]) -> angles.Jump | None:
    directions = [
        angles.Direction(t.text, t.node.value, sign, t.kind.reckonings, not t.node.varies)
        for t, sign in zip(terms, signs, strict=True)
        if t.kind.is_angle
    ]
    if not directions:
        return None
    earlier = next((term.kind.jump for term in terms if term.kind.jump), None)
    return angles.jump_among(directions, earlier)


def _negated(term: Term) -> Term:
    node = term.node
    plain = node.operation == "constant" and not node.label
    negated = graph.constant(-node.value) if plain else graph.apply("neg", node)
    return Term(negated, _weighted(term.kind, -1), term.text)


def product(factors: Sequence[Term], text: str, powers: Sequence[int]) -> Term:
    """Each factor multiplies or divides, as its power of 1 or -1 says. The first multiplies."""
    result = factors[0]
    for factor, power in zip(factors[1:], powers[1:], strict=True):
        if power < 0 and not factor.node.varies and factor.node.value == 0:
            raise InputError(
                f"{quoted(text)} divides by {quoted(factor.text)}, which is zero.",
                "Check the divisor.",
            )
        result = _multiply(result, factor, text, power)
    reckonings = result.kind.reckonings
    if warning := angles.revolutions_times_pi(reckonings, text):
        return result.warned(warning).but(reckonings=conversions.PLAIN)
    if warning := conversions.converts_to_si(reckonings, text, bool(result.kind.angle)):
        return result.warned(warning).but(reckonings=conversions.without_numbers(reckonings))
    return result


def _multiply(left: Term, right: Term, text: str, power: int) -> Term:
    node = graph.apply("mul" if power > 0 else "div", left.node, right.node)
    if _is_weight_of(right, left):
        kind = _weighted(left.kind, right.node.value**power)
    elif power > 0 and _is_weight_of(left, right):
        kind = _weighted(right.kind, left.node.value)
    else:
        kind = _kind_of_product(left, right, power)
    reckonings = conversions.of_product(left.kind.reckonings, right.kind.reckonings, power)
    reckonings = _with_rotation_settled(reckonings, has_angle=kind.angle != 0)
    is_logarithm = left.kind.is_logarithm or (right.kind.is_logarithm and power > 0)
    return Term(node, kind._replace(reckonings=reckonings, is_logarithm=is_logarithm), text)


def _with_rotation_settled(reckonings: Reckonings, has_angle: bool) -> Reckonings:
    """f*[1 rev] and n/[1 rad] have said what they mean, and call for no warning later."""
    if not any(reckoning.revolutions or reckoning.hertz for reckoning in reckonings):
        return reckonings
    if has_angle:
        return tuple(replace(reckoning, hertz=0.0) for reckoning in reckonings)
    return tuple(replace(reckoning, revolutions=0.0) for reckoning in reckonings)


def _kind_of_product(left: Term, right: Term, power: int) -> Kind:
    if power < 0 and right.kind.dimension == LEVEL and not right.node.varies:
        left = left.but(power_levels=0.0)  # the number of dBm, as in 10^(P/[10 dB])
    a, b = as_factor(left), as_factor(right)
    is_milliwatt = b.dimension == POWER and not right.node.varies and right.node.value == MILLIWATT
    return Kind(
        a.dimension * b.dimension**power,
        bare=a.bare and b.bare,
        angle=a.angle + power * b.angle,
        degrees=a.degrees or b.degrees,
        jump=a.jump or b.jump,
        is_in_milliwatts=power < 0 and is_milliwatt and a.dimension == POWER,
    )


def _is_weight_of(factor: Term, term: Term) -> bool:
    """Whether it is an exact number that leaves the term its kind, as the 2 of (t1 + t2)/2 does."""
    is_exact = not factor.node.varies and 1e-150 < abs(factor.node.value) < 1e150
    if not is_exact or factor.kind.dimension:
        return False
    # Temperatures and levels in dBm are counted, so even a factor such as 50 % is a weight.
    return factor.kind.bare or bool(term.kind.temperatures or term.kind.power_levels)


def _weighted(kind: Kind, weight: float) -> Kind:
    jump = kind.jump
    if jump and abs(weight) < 1:  # as in a mean, which would then be off by half a turn
        jump = jump._replace(shows=True)
    return kind._replace(
        temperatures=kind.temperatures.times(weight) if kind.temperatures else None,
        power_levels=round(kind.power_levels * weight, _LEVEL_DECIMALS),
        jump=jump,
    )


def raise_to(base: Term, exponent: Term, text: str) -> Term:
    kind, value = as_factor(base), exponent.node.value
    undoes_a_level = exponent.kind.dimension == LEVEL and base.node.value == 10  # as in 10^(G/20)
    if not undoes_a_level:
        require_pure_number(exponent, "an exponent")
    if not abs(value) <= limits.EXPONENT:
        raise InputError(
            f"the exponent in {quoted(text)} is beyond the limit of ±{limits.EXPONENT}.",
            "Check the exponent, or write the power with exp and log.",
        )
    ratio = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    if kind.dimension and (exponent.node.varies or not math.isclose(ratio, value, rel_tol=1e-12)):
        raise InputError(
            f"{quoted(base.text)} has a unit, so its exponent must be an exact, simple fraction.",
            "Write an exponent such as (1/3), or divide by the unit first: (L/[1 mm])^n.",
        )
    power = Term(graph.power(base.node, exponent.node), powered(kind, ratio), text)
    if exponent.node.varies:
        is_bare = kind.bare and exponent.kind.dimension != LEVEL
        return power.but(reckonings=conversions.PLAIN, bare=is_bare)
    return power


def powered(kind: Kind, exponent: Fraction) -> Kind:
    """The kind of a power of a quantity."""
    dimension, angle = kind.dimension**exponent, kind.angle * exponent
    powers = [angle, *(power for _, power in dimension.powers)]
    if any(max(abs(p.numerator), p.denominator) > limits.EXPONENT for p in powers):
        raise InputError(
            f"a unit is raised to a power beyond the limit of ±{limits.EXPONENT}.",
            "Check the exponents.",
        )
    reckonings = tuple(reckoning.to_the(float(exponent)) for reckoning in kind.reckonings)
    return Kind(dimension, kind.bare, angle, kind.degrees, jump=kind.jump, reckonings=reckonings)


def as_factor(term: Term) -> Kind:
    """The term's kind, with the check that its value does not depend on the zero of a scale."""
    if term.kind.power_levels and term.kind.dimension == LEVEL:
        raise InputError(
            f"{quoted(term.text)} is a level in dBm, which can be added to but not multiplied.",
            "For the power, write [1 mW]*10^(P/10). If it is a gain or a loss, give it in dB.",
        )
    if term.kind.temperatures is None:
        return term.kind
    term.kind.temperatures.use(Need.FACTOR, term.text)
    return term.kind._replace(temperatures=None)


def require_pure_number(term: Term, role: str) -> None:
    if as_factor(term).dimension:
        raise InputError(
            f"{role} must be a pure number, but {quoted(term.text)} is {term.kind}.",
            "Check its unit, or divide it by a constant in that unit, as in L/[1 mm].",
        )
