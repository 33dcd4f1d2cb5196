"""The elementary operations as sympy expressions, from which it derives the formulas of reports."""

import functools
import operator
from collections.abc import Callable
from typing import Any

import sympy

from gumcore.model.operations import OPERATIONS

ARGUMENTS = sympy.symbols("a b", real=True)

# Any other operation is the function of sympy that has its name.
_SPELT_OTHERWISE: dict[str, Callable[..., Any]] = {
    "neg": operator.neg,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": operator.pow,
    "abs": sympy.Abs,
    "max": lambda a, b: (a + b + sympy.Abs(a - b)) / 2,
    "min": lambda a, b: (a + b - sympy.Abs(a - b)) / 2,
}


@functools.cache
def symbolic_partial(operation: str, *positions: int) -> Any:
    """The exact derivative, in terms of ARGUMENTS, by the arguments at these positions."""
    function = _SPELT_OTHERWISE.get(operation) or getattr(sympy, operation)
    derivative = function(*ARGUMENTS[: OPERATIONS[operation].arity])
    for position in positions:
        derivative = derivative.diff(ARGUMENTS[position])
    # sympy has sign(0) = 0, which would pass a kink off as a flat spot. 0/0 shows it.
    derivative = derivative.replace(sympy.DiracDelta, lambda *_: sympy.S.Zero)
    derivative = derivative.replace(sympy.sign, lambda x: x / sympy.Abs(x))
    # a^b/a becomes a^(b - 1), which has a value at a = 0.
    return sympy.powsimp(sympy.factor_terms(derivative)) if operation == "pow" else derivative
