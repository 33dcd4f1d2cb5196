"""The steps of a trial, before they are put in order and given registers.

Every operand carries its own scale and offset, so arithmetic with a constant costs no step.
"""

from dataclasses import dataclass
from typing import NamedTuple

from gumcore.montecarlo.kernel.machine import Op


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Step:
    """One operation of the kernel on two operands."""

    op: Op
    a: "Operand"
    b: "Operand"

    @property
    def needs(self) -> list["Step"]:
        return [operand.step for operand in (self.a, self.b) if operand.step is not None]


class Operand(NamedTuple):
    """scale × step + offset; a constant has no step."""

    step: Step | None
    scale: float = 1.0
    offset: float = 0.0

    @property
    def is_constant(self) -> bool:
        return self.step is None

    def affine(self, scale: float, offset: float = 0.0) -> "Operand":
        """scale × this operand + offset."""
        return Operand(self.step, self.scale * scale, self.offset * scale + offset)


def fixed(value: float) -> Operand:
    return Operand(None, 0.0, value)


ZERO = fixed(0.0)


def step(op: Op, a: Operand = ZERO, b: Operand = ZERO) -> Operand:
    return Operand(Step(op, a, b))
