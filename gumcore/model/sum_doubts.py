"""Warnings for terms that are added, though their units suggest that one was converted by hand."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from gumcore.model import angles, conversions
from gumcore.model.kinds import Kind, Term
from gumcore.model.units import POWER

_MOST_COMPARED = 8  # since every pair of them is looked at


def doubt_about_sum(terms: Sequence[Term], text: str) -> str:
    """The first warning that some pair of these signed terms calls for, or nothing."""
    if all(_is_plain(term.kind, terms[0].kind) for term in terms):
        return ""
    return _first(_doubts_about_pairs(terms, text))


def _is_plain(kind: Kind, first: Kind) -> bool:
    """Whether it leaves nothing to doubt, as most terms of most sums do."""
    has_numbers = any(r.numbers or r.ratio or r.has_torque for r in kind.reckonings)
    return not has_numbers and kind.angle == first.angle


def _doubts_about_pairs(terms: Sequence[Term], text: str) -> Iterator[str]:
    """Of terms that are written alike, one stands for all."""
    distinct = {
        (term.kind.reckonings, term.kind.angle, term.kind.bare): term
        for term in terms
        if not term.is_plain_zero
    }
    for term, other in itertools.permutations(list(distinct.values())[:_MOST_COMPARED], 2):
        ratio = other.kind.reckonings[0].ratio
        if term.kind.bare and ratio:
            yield conversions.lacks_its_ratio(term.node.value, term.text, other.node.value, ratio)
        yield doubt_about_match(term, other.kind, text)


def doubt_about_match(term: Term, other: Kind, text: str) -> str:
    """A warning, or nothing, for a term that is added to another kind or is shown as one."""
    kind = term.kind
    into_angle = other.is_angle and other.degrees and not kind.angle
    warning = conversions.converts_between(
        kind.reckonings, term.text, other.reckonings, not kind.dimension, into_angle
    )
    return warning or _doubt_about_rotation(kind, other, text)


def _doubt_about_rotation(kind: Kind, other: Kind, text: str) -> str:
    """A warning where revolutions, Hz and radians meet, since they differ by 2π."""
    if kind.angle == other.angle:
        return angles.torque_times_cycles(kind.reckonings, text) if kind.dimension == POWER else ""
    if kind.dimension == POWER and not any(reckoning.numbers for reckoning in kind.reckonings):
        return ""  # a torque times a speed, in which the radian is meant
    angular, plain = (
        (kind, other) if math.fabs(kind.angle) > math.fabs(other.angle) else (other, kind)
    )
    surplus = float(angular.angle - plain.angle)
    pairs = itertools.product(angular.reckonings, plain.reckonings)
    return _first(angles.cycles_or_radians(text, *pair, surplus) for pair in pairs)


def _first(warnings: Iterable[str]) -> str:
    return next((warning for warning in warnings if warning), "")
