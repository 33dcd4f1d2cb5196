"""Several chunks from their trials to their summaries, in one call.

A simple model's chunk takes less time than handing the GIL from one thread to another.
"""

import numpy as np
from numpy.typing import NDArray

from gumcore.montecarlo.kernel.generator import seed_state
from gumcore.montecarlo.kernel.jit import Floats, Records, Words, borrowed, entry_point
from gumcore.montecarlo.kernel.joint import cross_products
from gumcore.montecarlo.kernel.machine import BLOCK, run_to_output
from gumcore.montecarlo.kernel.reduction import TALLY_LENGTH, Reduction, add_block, reduction_of


@entry_point
def run_chunks(
    code: NDArray[np.int64],
    constants: Floats,
    tables: Floats,
    ziggurats: Records,
    registers: Floats,
    state: Words,
    blocks: Floats,
    scratch: Floats,
    kept: Floats,
    seed: np.uint64,
    first: int,
    trials: int,
    windows: Floats,
    joint: int,
) -> tuple[list[Reduction], Floats]:
    """For each chunk, the reduction of each output, and the products of the joint outputs.

    `kept` has a row as long as a chunk for each output, for its values outside the window. Without
    windows, nothing is reduced, and it gets all values. `blocks` has a row for each joint output,
    and one that the others share.
    """
    code, constants, tables = borrowed(code), borrowed(constants), borrowed(tables)
    ziggurats, registers, state = borrowed(ziggurats), borrowed(registers), borrowed(state)
    blocks, kept, windows = borrowed(blocks), borrowed(kept), borrowed(windows)
    outputs, size = kept.shape
    chunks = (trials + size - 1) // size
    reductions, products = [], np.zeros((chunks, joint + 1, joint + 1))
    for index in range(chunks):
        in_chunk = min(size, trials - index * size)
        tallies = np.zeros((outputs, TALLY_LENGTH))
        seed_state(state, seed, first + index)
        for start in range(0, in_chunk, BLOCK):
            line, count = 0, min(BLOCK, in_chunk - start)
            for j in range(outputs):
                values = blocks[min(j, joint)] if len(windows) else kept[j][start : start + BLOCK]
                line = run_to_output(
                    code, constants, tables, ziggurats, registers, state, line, values
                )
                if len(windows):
                    add_block(values[:count], windows[j], tallies[j], kept[j])
            if joint:
                cross_products(blocks[:joint], count, windows, scratch, products[index])
        for j in range(len(windows)):
            reductions.append(reduction_of(in_chunk, windows[j], tallies[j], kept[j]))
    return reductions, products
