"""What a function of equations is, and how calls and operators apply to arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gumcore.errors import InputError, quoted
from gumcore.model.kinds import Term

Array = tuple[Term, ...]
Value = Term | Array
Builder = Callable[[Sequence[Term], str], Term]  # from the arguments and the text of the call


@dataclass(frozen=True)
class Function:
    build: Callable[[Sequence[Value], str], Value]
    arity: int | None = 1  # None for any number of arguments
    cost: int = 1  # roughly, the operations for each element
    usage: str = ""  # its arguments, in words


def elements(value: Value) -> Array:
    return value if isinstance(value, tuple) else (value,)


def broadcast(build: Builder, values: Sequence[Value], text: str) -> Value:
    """Applies `build` element by element. A single quantity goes with every element."""
    sizes = sorted({len(value) for value in values if isinstance(value, tuple)})
    if len(sizes) > 1:
        raise InputError(
            f"{quoted(text)} combines arrays of {sizes[0]} and {sizes[1]} elements.",
            "Give them the same size.",
        )

    def element(index: int) -> Term:
        terms = [value[index] if isinstance(value, tuple) else value for value in values]
        return build(terms, text)

    if not sizes:
        return element(0)
    return tuple(element(index) for index in range(sizes[0]))


def elementwise(build: Builder, arity: int | None = 1, cost: int = 1) -> Function:
    return Function(lambda values, text: broadcast(build, values, text), arity, cost)


def reducing(build: Builder, also_elementwise: bool = True) -> Function:
    """A function of any number of arguments, which may be the elements of one array."""

    def reduce(values: Sequence[Value], text: str) -> Value:
        if len(values) == 1:
            return build(elements(values[0]), text)
        if not also_elementwise and any(isinstance(value, tuple) for value in values):
            raise InputError(
                f"{quoted(text)} could run over all the elements, or element by element.",
                "Give it one array, as in sum(a) + sum(b) or sum(a + b).",
            )
        return broadcast(build, values, text)

    return Function(reduce, None)


def single(value: Value, role: str) -> Term:
    if isinstance(value, tuple):
        raise InputError(f"{role} must be one quantity, not an array.", "Pick an element: x[1].")
    return value


def exact_whole_number(value: Value, role: str) -> int:
    term = single(value, role)
    if term.node.varies or term.kind.dimension or not term.node.value.is_integer():
        raise InputError(
            f"{role} must be an exact whole number, and {quoted(term.text)} is not.",
            "Write a number or a parameter.",
        )
    return int(term.node.value)
