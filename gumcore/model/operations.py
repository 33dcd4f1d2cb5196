"""The elementary operations that every model reduces to, each with its exact derivatives.

The derivatives are written out, so that an evaluation need not wait for sympy to load. The tests
compare every one with sympy's, which `symbolic` gives.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import cos, cosh, exp, log, sin, sinh, sqrt, tan, tanh

Formula = Callable[..., Any]  # of NumPy numbers or arrays
# The arguments by which to differentiate: (0,) is ∂/∂a, and (0, 1, 1) is ∂³/∂a∂b².
Positions = tuple[int, ...]


@dataclass(frozen=True)
class Operation:
    numeric: Formula
    partials: Mapping[Positions, Formula]  # up to the third order, without those that are zero
    arity: int = 1


def _unary(numeric: Formula, *derivatives: Formula) -> Operation:
    """A function of one argument, with its first, second and third derivatives."""
    return Operation(numeric, {(0,) * order: f for order, f in enumerate(derivatives, 1)})


def _sign(x: Any) -> Any:
    """NumPy has sign(0) = 0, which would pass a kink off as a flat spot. 0/0 shows it."""
    return x / abs(x)


def _by_exponent(order_by_base: int, formula: Formula) -> Formula:
    """0^b is 0 for every b above zero, though the derivatives by b have log(0) in them."""
    return lambda a, b: np.where((a == 0) & (b > order_by_base), 0.0, formula(a, b))


def _polar(order: int, formula: Formula) -> Formula:
    """A derivative of atan2(y, x), from the sine and cosine of the angle, which cannot overflow."""

    def derivative(y: Any, x: Any) -> Any:
        radius = np.hypot(y, x)
        return formula(y / radius, x / radius) / radius**order

    return derivative


_PRODUCT: dict[Positions, Formula] = {
    (0,): lambda a, b: b,
    (1,): lambda a, b: a,
    (0, 1): lambda a, b: 1.0,
}
_QUOTIENT: dict[Positions, Formula] = {
    (0,): lambda a, b: 1 / b,
    (1,): lambda a, b: -a / b**2,
    (0, 1): lambda a, b: -1 / b**2,
    (1, 1): lambda a, b: 2 * a / b**3,
    (0, 1, 1): lambda a, b: 2 / b**3,
    (1, 1, 1): lambda a, b: -6 * a / b**4,
}
_POWER: dict[Positions, Formula] = {
    (0,): lambda a, b: b * a ** (b - 1),
    (0, 0): lambda a, b: b * (b - 1) * a ** (b - 2),
    (0, 0, 0): lambda a, b: b * (b - 1) * (b - 2) * a ** (b - 3),
    (1,): _by_exponent(0, lambda a, b: a**b * log(a)),
    (1, 1): _by_exponent(0, lambda a, b: a**b * log(a) ** 2),
    (1, 1, 1): _by_exponent(0, lambda a, b: a**b * log(a) ** 3),
    (0, 1): _by_exponent(1, lambda a, b: a ** (b - 1) * (b * log(a) + 1)),
    (0, 1, 1): _by_exponent(1, lambda a, b: a ** (b - 1) * (b * log(a) + 2) * log(a)),
    (0, 0, 1): _by_exponent(2, lambda a, b: a ** (b - 2) * (b * (b - 1) * log(a) + 2 * b - 1)),
}
_ANGLE: dict[Positions, Formula] = {
    (0,): _polar(1, lambda s, c: c),
    (1,): _polar(1, lambda s, c: -s),
    (0, 0): _polar(2, lambda s, c: -2 * s * c),
    (0, 1): _polar(2, lambda s, c: s**2 - c**2),
    (1, 1): _polar(2, lambda s, c: 2 * s * c),
    (0, 0, 0): _polar(3, lambda s, c: 2 * c * (3 * s**2 - c**2)),
    (0, 0, 1): _polar(3, lambda s, c: 2 * s * (3 * c**2 - s**2)),
    (0, 1, 1): _polar(3, lambda s, c: 2 * c * (c**2 - 3 * s**2)),
    (1, 1, 1): _polar(3, lambda s, c: 2 * s * (s**2 - 3 * c**2)),
}
_LARGER: dict[Positions, Formula] = {
    (0,): lambda a, b: (1 + _sign(a - b)) / 2,
    (1,): lambda a, b: (1 - _sign(a - b)) / 2,
}
_SMALLER: dict[Positions, Formula] = {(0,): _LARGER[1,], (1,): _LARGER[0,]}

OPERATIONS = {
    "neg": _unary(np.negative, lambda a: -1.0),
    "mul": Operation(np.multiply, _PRODUCT, 2),
    "div": Operation(np.divide, _QUOTIENT, 2),
    "pow": Operation(np.power, _POWER, 2),
    "sqrt": _unary(
        sqrt, lambda a: 1 / (2 * sqrt(a)), lambda a: -1 / (4 * a**1.5), lambda a: 3 / (8 * a**2.5)
    ),
    "exp": _unary(exp, exp, exp, exp),
    "log": _unary(log, lambda a: 1 / a, lambda a: -1 / a**2, lambda a: 2 / a**3),
    "sin": _unary(sin, cos, lambda a: -sin(a), lambda a: -cos(a)),
    "cos": _unary(cos, lambda a: -sin(a), lambda a: -cos(a), sin),
    "tan": _unary(
        tan,
        lambda a: 1 + tan(a) ** 2,
        lambda a: 2 * tan(a) * (1 + tan(a) ** 2),
        lambda a: 2 * (1 + tan(a) ** 2) * (1 + 3 * tan(a) ** 2),
    ),
    "asin": _unary(
        np.arcsin,
        lambda a: 1 / sqrt(1 - a**2),
        lambda a: a / (1 - a**2) ** 1.5,
        lambda a: (1 + 2 * a**2) / (1 - a**2) ** 2.5,
    ),
    "acos": _unary(
        np.arccos,
        lambda a: -1 / sqrt(1 - a**2),
        lambda a: -a / (1 - a**2) ** 1.5,
        lambda a: -(1 + 2 * a**2) / (1 - a**2) ** 2.5,
    ),
    "atan": _unary(
        np.arctan,
        lambda a: 1 / (1 + a**2),
        lambda a: -2 * a / (1 + a**2) ** 2,
        lambda a: (6 * a**2 - 2) / (1 + a**2) ** 3,
    ),
    "atan2": Operation(np.arctan2, _ANGLE, 2),
    "sinh": _unary(sinh, cosh, sinh, cosh),
    "cosh": _unary(cosh, sinh, cosh, sinh),
    "tanh": _unary(
        tanh,
        lambda a: 1 - tanh(a) ** 2,
        lambda a: -2 * tanh(a) * (1 - tanh(a) ** 2),
        lambda a: (6 * tanh(a) ** 2 - 2) * (1 - tanh(a) ** 2),
    ),
    "abs": _unary(np.abs, _sign),
    "max": Operation(np.maximum, _LARGER, 2),
    "min": Operation(np.minimum, _SMALLER, 2),
}


def compute(operation: str, arguments: Sequence[float]) -> float:
    """The operation's value: NaN or infinite outside its domain."""
    if operation == "mul":  # the commonest by far, and Python's own never raises an error
        return arguments[0] * arguments[1]
    with np.errstate(all="ignore"):
        return float(OPERATIONS[operation].numeric(*arguments))
