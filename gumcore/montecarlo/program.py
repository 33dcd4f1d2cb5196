"""Translates a budget into instructions for the block machine. Nothing is compiled here."""

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gumcore.budget.budget import Budget
from gumcore.model.graph import LINEAR, Node, nodes_below, post_order
from gumcore.model.operations import compute
from gumcore.montecarlo import memory
from gumcore.montecarlo.copula import Copula
from gumcore.montecarlo.draws import draw
from gumcore.montecarlo.kernel.generator import STATE_WORDS
from gumcore.montecarlo.kernel.jit import Floats, Records
from gumcore.montecarlo.kernel.joint import scratch_length
from gumcore.montecarlo.kernel.machine import BLOCK, RESERVED_REGISTERS, TABLE_STEPS, Op
from gumcore.montecarlo.kernel.reduction import Reduction
from gumcore.montecarlo.kernel.task import run_chunks
from gumcore.montecarlo.kernel.ziggurat import ZIGGURAT
from gumcore.montecarlo.quantiles import Shape, table_of
from gumcore.montecarlo.steps import ZERO, Line, Operand, Step, fixed, lines_of, step
from gumcore.montecarlo.ziggurats import ziggurat_of

CHUNK = 64 * BLOCK  # trials that are a pure function of the program, the seed and their number

# The time of an instruction, in additions.
_COST_OF_A_SAMPLE = 6
_COST_OF_A_FUNCTION = 12


@dataclass(frozen=True, eq=False)
class Program:
    """The instructions that draw the inputs and evaluate the model."""

    code: NDArray[np.int64]  # a line is: operation, target, and the register of each operand
    constants: Floats  # a line is: scale and offset of each operand
    tables: Floats
    ziggurats: Records
    registers: int
    outputs: int
    warnings: Sequence[str] = ()

    @functools.cached_property
    def cost(self) -> int:
        """Roughly the time of a trial, in additions."""
        return sum(map(_cost_of, self.code[:, 0].tolist()))


def _cost_of(op: int) -> int:
    if op < Op.ADD:
        return _COST_OF_A_SAMPLE
    if Op.EXP <= op < Op.LOOKUP:
        return _COST_OF_A_FUNCTION
    return 3 if op == Op.ADD4 else 1


class Machine:
    """The memory in which one thread runs a program."""

    def __init__(self, program: Program, seed: int, joint: int = 0) -> None:
        self._program = program
        self._seed = np.uint64(seed)
        self._joint = joint  # this many of the first outputs are also taken together
        registers, state, blocks, self.scratch = memory.side_by_side(
            program.registers * BLOCK, STATE_WORDS, (joint + 1) * BLOCK, scratch_length(joint)
        )
        self._registers, self._blocks = registers.reshape(-1, BLOCK), blocks.reshape(-1, BLOCK)
        self._registers[0] = 0.0
        self._state = state.view(np.uint64)

    @functools.cached_property
    def _values(self) -> Floats:
        return memory.empty(self._program.outputs * CHUNK).reshape(-1, CHUNK)

    @functools.cached_property
    def _outside(self) -> Floats:
        """Room for all values to lie outside their windows, as a tenth of them commonly do."""
        return memory.sparse(self._program.outputs * CHUNK).reshape(-1, CHUNK)

    def run(self, chunk: int, trials: int = CHUNK) -> Floats:
        """The model values of a chunk, in a row for each output. The next run overwrites them."""
        self._call(self._values, chunk, trials, np.empty((0, 4)), 0)
        return self._values

    def summarise(self, first: int, trials: int, windows: Floats) -> tuple[list[Reduction], Floats]:
        """Run this many trials, from the chunk `first` on, and reduce each chunk's values."""
        return self._call(self._outside, first, trials, windows, self._joint)

    def _call(
        self, kept: Floats, first: int, trials: int, windows: Floats, joint: int
    ) -> tuple[list[Reduction], Floats]:
        program = self._program
        arrays = (program.code, program.constants, program.tables, program.ziggurats)
        workspace = (self._registers, self._state, self._blocks, self.scratch, kept)
        arguments = (*arrays, *workspace, self._seed, first, trials, windows, joint)
        return run_chunks(*arguments)


def translate(budget: Budget) -> Program:
    """The program of one trial: draw each source (JCGM 101 7.3), then apply the model (7.4)."""
    operands = {source.node: draw(source.node.value, source.spread) for source in budget.sources}
    shapes: list[Shape] = []
    warnings = []
    for copula in _copulas(budget):
        operands.update(copula.draws(shapes))
        if not copula.exact:
            warnings.append(copula.warning)
    tables = np.array([table_of(shape) for shape in shapes]).reshape(-1, TABLE_STEPS + 1)

    shared_step = functools.cache(step)  # common subexpressions are computed once
    for node in nodes_below(*(output.node for output in budget.outputs)):
        if node not in operands:
            operands[node] = _operand(node, [operands[a] for a in node.arguments], shared_step)
    program = _assemble([operands[output.node] for output in budget.outputs], tables)
    return replace(program, warnings=warnings)


def _copulas(budget: Budget) -> list[Copula]:
    """One for each set of uncertain sources that are correlated with one another."""
    uncertain = (source for source in budget.sources if source.spread.standard_uncertainty)
    blocks = budget.correlations.blocks(uncertain)
    return [Copula(block, budget.correlations.among(block)) for block in blocks if len(block) > 1]


def _operand(node: Node, arguments: list[Operand], step: Callable[..., Operand]) -> Operand:
    """A node of the model in terms of its arguments, in as few steps as can be."""
    if not node.varies:
        return fixed(node.value)
    if node.operation in LINEAR:
        return _sum(arguments, step)
    if all(argument.is_constant for argument in arguments):
        return fixed(compute(node.operation, [argument.offset for argument in arguments]))
    if rescaled := _rescaled(node.operation, arguments[0], arguments[-1]):
        return rescaled
    if node.operation == "atan2" and math.isfinite(node.value) and node.value != 0:
        return _angle_about(node.value, arguments[0], arguments[1], step)
    return step(Op[node.operation.upper()], *arguments)


def _rescaled(operation: str, first: Operand, last: Operand) -> Operand | None:
    """The result of an operation that only multiplies by a constant, which takes no step."""
    if operation == "neg":
        return first.affine(-1)
    if operation == "mul" and first.is_constant:
        return last.affine(first.offset)
    if operation == "mul" and last.is_constant:
        return first.affine(last.offset)
    if operation == "div" and last.is_constant and last.offset != 0:
        return first.affine(1 / last.offset)
    return None


def _angle_about(estimate: float, y: Operand, x: Operand, step: Callable[..., Operand]) -> Operand:
    """atan2 in axes that are turned to the estimate, so that its jump lies opposite that."""
    cos, sin = math.cos(estimate), math.sin(estimate)
    across = _sum([y.affine(cos), x.affine(-sin)], step)
    along = _sum([x.affine(cos), y.affine(sin)], step)
    return step(Op.ATAN2, across, along).affine(1, estimate)


def _sum(terms: list[Operand], step: Callable[..., Operand]) -> Operand:
    """The offsets are summed apart, so that 50 mm cancels before any nanometres are added."""
    varying = [term._replace(offset=0.0) for term in terms if not term.is_constant]
    offsets = [term.offset for term in terms]
    offset = math.fsum(offsets) if math.isfinite(sum(map(abs, offsets))) else sum(offsets)
    return functools.reduce(functools.partial(step, Op.ADD), varying or [ZERO]).affine(1, offset)


def _assemble(outputs: Sequence[Operand], tables: Floats) -> Program:
    """Order the steps depth first and reuse registers, so that few blocks are alive at once."""
    stores = [Step(Op.STORE, operand, ZERO) for operand in outputs]
    lines = lines_of(post_order(stores, lambda step: step.needs))
    code, registers = _code_and_registers(lines)
    constants, ziggurats = _constants_and_ziggurats(lines.values())
    return Program(code, constants, tables, ziggurats, registers, len(outputs))


def _code_and_registers(lines: dict[Step, Line]) -> tuple[NDArray[np.int64], int]:
    """The code, in which each line takes a register that is free, and the number of registers."""
    last_use = {operand.step: step for step, line in lines.items() for operand in line.operands}
    register_of: dict[Step | None, int] = {None: 0}
    free: list[int] = []
    registers = RESERVED_REGISTERS
    code = []
    for current, line in lines.items():
        if line.op is Op.STORE:
            register_of[current] = 0
        elif free:
            register_of[current] = free.pop()
        else:
            register_of[current], registers = registers, registers + 1
        needs = [operand.step for operand in line.padded]
        code.append((line.op, register_of[current], *map(register_of.get, needs)))
        # Freed only now: the kernel's loops take their target to be none of their operands.
        free += sorted({register_of[s] for s in needs if s and last_use[s] is current})
    return np.array(code, np.int64), registers


def _constants_and_ziggurats(lines: Iterable[Line]) -> tuple[Floats, Records]:
    """A t sampler is told the row of its ziggurat. All others have the first, which is normal."""
    rows = {math.inf: 0}
    constants = []
    for line in lines:
        a, b, c, d = line.padded
        if line.op is Op.T:
            b = fixed(rows.setdefault(a.offset, len(rows)))
        constants.append(
            (a.scale, a.offset, b.scale, b.offset, c.scale, c.offset, d.scale, d.offset)
        )
    return np.array(constants, float), np.array([ziggurat_of(dof) for dof in rows], ZIGGURAT)
