"""Random models that are smooth everywhere, written so that Python reads them too."""

from hypothesis import strategies as st

NAMES = ("a", "b", "c")
_UNARY = (
    "sin({})", "cos({})", "atan({})", "tanh({})", "-({})", "({})**2", "({})**3", "tan(sin({}))",
    "exp(sin({}))", "sqrt(1 + ({})**2)", "log(2 + cos({}))", "log10(2 + sin({}))",
    "asin(sin({})/2)", "acos(cos({})/2)", "sinh(atan({}))", "cosh(atan({}))",
    "abs(sin({}) - 2)", "(2 + sin({}))**1.7", "(2 + cos({}))**-2", "2.5*({})",
)  # fmt: skip
_BINARY = (
    "({} + {})", "({} - {})", "({})*({})", "({})/(2 + sin({}))", "atan2({}, 2 + cos({}))",
    "(2 + sin({}))**cos({})",
)  # fmt: skip


def _grown(parts):
    unary = st.builds(str.format, st.sampled_from(_UNARY), parts)
    return unary | st.builds(str.format, st.sampled_from(_BINARY), parts, parts)


expressions = _grown(_grown(st.recursive(st.sampled_from(NAMES), _grown, max_leaves=3)))
estimates = st.fixed_dictionaries(
    {name: st.integers(-1500, 1500).map(lambda n: n / 1000) for name in NAMES}
)


def python_value(expression, library, values):
    """The expression by Python's own parser and another library's functions."""
    names = "sin cos tan atan atan2 asin acos sinh cosh tanh exp sqrt log log10".split()  # noqa: SIM905
    return eval(expression, {name: getattr(library, name) for name in names}, dict(values))
