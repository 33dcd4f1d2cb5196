"""Settles headings such as "Value" and "Uncertainty", which mean what other columns leave open."""

from collections.abc import Sequence

from gumcore.auditing.reading.labels import Meaning

_UNCERTAINTIES = {"spread", "u", "contribution", "proportional", "square", "uncertainty"}


def settled_roles(roles: Sequence[str], meanings: Sequence[Meaning]) -> list[str]:
    """Turns the roles of the vocabulary into those that a column can have."""
    present = {"spread" if role in ("half_width", "expanded") else role for role in roles}
    pairs = list(zip(roles, meanings, strict=True))
    is_relative = any(r in ("u", "uncertainty") and m.unit.symbol == "%" for r, m in pairs)
    open_roles = {
        "expanded": "spread",
        "half_width": _half_width(present),
        "value": _value(present, roles.count("value")),
        "percent": _percent(present, is_relative, roles.count("u")),
    }
    return [
        _uncertainty(present, meaning) if role == "uncertainty" else open_roles.get(role, role)
        for role, meaning in pairs
    ]


def _half_width(present: set[str]) -> str:
    """Beside b, "a" is that of Q[a, b L]."""
    is_a = "proportional" in present and present.isdisjoint(("divisor", "u", "contribution"))
    return "contribution" if is_a else "spread"


def _uncertainty(present: set[str], meaning: Meaning) -> str:
    """Beside "Divisor" or "u", or with k = 2, an "Uncertainty" is still to be divided."""
    is_divided = bool(present & {"u", "divisor"}) or meaning.is_expanded
    return "spread" if is_divided and "spread" not in present else "u"


def _value(present: set[str], count: int) -> str:
    """A "Value" is a limit beside "Divisor", u if it is the only figure, and else an estimate."""
    has_result = bool(present & {"u", "contribution"})
    is_divided = "divisor" in present or ("distribution" in present and not has_result)
    if is_divided and present.isdisjoint(("spread", "uncertainty")):
        return "spread"
    is_alone = count == 1 and "source" in present and present.isdisjoint(_UNCERTAINTIES)
    return "u" if is_alone else "estimate"


def _percent(present: set[str], is_relative: bool, count_of_u: int) -> str:
    """A column in % has the contributions of a relative budget, or else shares of the variance."""
    is_alone = present.isdisjoint((*_UNCERTAINTIES, "value"))
    is_needed = "contribution" not in present and count_of_u < 2
    return "contribution" if is_needed and (is_relative or is_alone) else "share"
