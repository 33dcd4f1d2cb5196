"""The steps of a trial as instructions for the block machine, and the memory to run them in."""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gumcore.model.graph import post_order
from gumcore.montecarlo import memory
from gumcore.montecarlo.kernel.generator import STATE_WORDS
from gumcore.montecarlo.kernel.jit import Floats, Records
from gumcore.montecarlo.kernel.joint import scratch_length
from gumcore.montecarlo.kernel.machine import BLOCK, RESERVED_REGISTERS, Op
from gumcore.montecarlo.kernel.reduction import Reduction
from gumcore.montecarlo.kernel.task import run_chunks
from gumcore.montecarlo.kernel.ziggurat import ZIGGURAT
from gumcore.montecarlo.steps import ZERO, Line, Operand, Step, fixed, lines_of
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


def assemble(outputs: Sequence[Operand], tables: Floats) -> Program:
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
