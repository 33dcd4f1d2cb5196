"""The block machine: it runs a model as a list of instructions over blocks that stay in cache."""

import math
from collections.abc import Callable
from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

from gumcore.montecarlo.kernel import elementary, samplers
from gumcore.montecarlo.kernel.generator import fill_uniform, seed_state
from gumcore.montecarlo.kernel.jit import Floats, Words, borrowed, inline, loop

BLOCK = 1024
# Register 0 holds zeros, so that a constant is an operand like any other. Samplers use 1 and 2.
RESERVED_REGISTERS = 3
# A table spans the normal variates that can be drawn. Linear steps this fine err by some 1e-6.
TABLE_REACH = 8.6
TABLE_STEPS = 4096


class Op(IntEnum):
    """What an instruction does. Each operand is a register times a scale, plus an offset."""

    # Samplers, which take their shape from the offset of the first operand.
    UNIFORM = auto()
    NORMAL = auto()
    T = auto()
    ARCSINE = auto()
    EXPONENTIAL = auto()
    GAMMA = auto()
    # Vectorised arithmetic.
    ADD = auto()
    MUL = auto()
    DIV = auto()
    MIN = auto()
    MAX = auto()
    ABS = auto()
    SQRT = auto()
    EXP = auto()
    LOG = auto()
    SIN = auto()
    COS = auto()
    TAN = auto()
    # Calls into the C library.
    POW = auto()
    ASIN = auto()
    ACOS = auto()
    ATAN = auto()
    ATAN2 = auto()
    SINH = auto()
    COSH = auto()
    TANH = auto()
    # Interpolate the first operand in the table that the offset of the second names.
    LOOKUP = auto()
    # Copy the first operand to the row of the results that the target names.
    STORE = auto()


Pass = Callable[[Floats, Floats, Floats, Floats], None]


def _elementwise(function: Callable[[float, float], float]) -> Pass:
    scalar = inline(function)

    def run(out: Floats, a: Floats, b: Floats, affine: Floats) -> None:
        scale_a, offset_a, scale_b, offset_b = affine[0], affine[1], affine[2], affine[3]
        for i in range(len(out)):
            out[i] = scalar(scale_a * a[i] + offset_a, scale_b * b[i] + offset_b)

    return loop(run)


_copy = _elementwise(lambda x, _: x)
_add = _elementwise(lambda x, y: x + y)
_mul = _elementwise(lambda x, y: x * y)
_div = _elementwise(lambda x, y: x / y)
# A trial that has left the domain must stay NaN, so that it is counted.
_min = _elementwise(lambda x, y: x if (x < y) | (x != x) else y)
_max = _elementwise(lambda x, y: x if (x > y) | (x != x) else y)
_abs = _elementwise(lambda x, _: abs(x))
_sqrt = _elementwise(lambda x, _: math.sqrt(x))
_exp = _elementwise(lambda x, _: elementary.exp(x))
_log = _elementwise(lambda x, _: elementary.log(x))
_sin = _elementwise(lambda x, _: elementary.sin(x))
_cos = _elementwise(lambda x, _: elementary.cos(x))
_tan = _elementwise(lambda x, _: elementary.tan(x))


@loop
def _are_small_angles(a: Floats, affine: Floats) -> bool:
    small = True
    for i in range(len(a)):
        small &= not abs(affine[0] * a[i] + affine[1]) > elementary.LARGEST_ANGLE
    return small


@inline
def _library_function(op: int, x: float, y: float) -> float:
    if op == Op.POW:
        return math.nan if math.isnan(x + y) else math.pow(x, y)
    if op == Op.SIN:
        return math.sin(x)
    if op == Op.COS:
        return math.cos(x)
    if op == Op.TAN:
        return math.tan(x)
    if op == Op.ASIN:
        return math.asin(x)
    if op == Op.ACOS:
        return math.acos(x)
    if op == Op.ATAN:
        return math.atan(x)
    if op == Op.ATAN2:
        return math.atan2(x, y)
    if op == Op.SINH:
        return math.sinh(x)
    if op == Op.COSH:
        return math.cosh(x)
    return math.tanh(x)


@loop
def _compute(op: int, out: Floats, a: Floats, b: Floats, affine: Floats) -> None:
    """One arithmetic instruction over a block, by a vectorised pass where there is one."""
    if op == Op.ADD:
        _add(out, a, b, affine)
    elif op == Op.MUL:
        _mul(out, a, b, affine)
    elif op == Op.DIV:
        _div(out, a, b, affine)
    elif op == Op.MIN:
        _min(out, a, b, affine)
    elif op == Op.MAX:
        _max(out, a, b, affine)
    elif op == Op.ABS:
        _abs(out, a, b, affine)
    elif op == Op.SQRT:
        _sqrt(out, a, b, affine)
    elif op == Op.EXP:
        _exp(out, a, b, affine)
    elif op == Op.LOG:
        _log(out, a, b, affine)
    elif op == Op.SIN and _are_small_angles(a, affine):
        _sin(out, a, b, affine)
    elif op == Op.COS and _are_small_angles(a, affine):
        _cos(out, a, b, affine)
    elif op == Op.TAN and _are_small_angles(a, affine):
        _tan(out, a, b, affine)
    else:
        for i in range(len(out)):
            x, y = affine[0] * a[i] + affine[1], affine[2] * b[i] + affine[3]
            out[i] = _library_function(op, x, y)


@loop
def _look_up(out: Floats, a: Floats, affine: Floats, table: Floats) -> None:
    per_unit = TABLE_STEPS / (2 * TABLE_REACH)
    scale, offset = affine[0] * per_unit, (affine[1] + TABLE_REACH) * per_unit
    for i in range(len(out)):
        position = min(max(scale * a[i] + offset, 0.0), TABLE_STEPS - 1e-9)
        index = np.uint32(position)
        out[i] = table[index] + (position - index) * (table[index + 1] - table[index])


@loop
def _sample(op: int, state: Words, out: Floats, registers: Floats, shape: float) -> None:
    if op == Op.UNIFORM:
        fill_uniform(state, out)
    elif op == Op.NORMAL:
        samplers.fill_normal(state, out)
    elif op == Op.T:
        samplers.fill_t(state, out, registers[1], shape)
    elif op == Op.ARCSINE:
        samplers.fill_arcsine(state, out)
    elif op == Op.EXPONENTIAL:
        samplers.fill_exponential(state, out)
    else:
        samplers.fill_gamma(state, out, registers[1], registers[2], shape)


@loop
def run_chunk(
    code: NDArray[np.int64],
    constants: Floats,
    tables: Floats,
    registers: Floats,
    state: Words,
    seed: np.uint64,
    chunk: int,
    trials: int,
    results: Floats,
) -> None:
    """Fill each output's row of results with the first trials of one chunk, in whole blocks."""
    constants, tables, results = borrowed(constants), borrowed(tables), borrowed(results)
    registers, state = borrowed(registers), borrowed(state)
    seed_state(state, seed, chunk)
    for start in range(0, trials, BLOCK):
        for line in range(len(code)):
            op, target, affine = code[line, 0], code[line, 1], constants[line]
            a, b = registers[code[line, 2]], registers[code[line, 3]]
            if op < Op.ADD:
                _sample(op, state, registers[target], registers, affine[1])
            elif op < Op.LOOKUP:
                _compute(op, registers[target], a, b, affine)
            elif op == Op.LOOKUP:
                _look_up(registers[target], a, affine, tables[int(affine[3])])
            else:
                _copy(results[target][start : start + BLOCK], a, b, affine)
