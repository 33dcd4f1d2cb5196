"""Several chunks from their trials to their summaries, in one call.

A simple model's chunk takes less time than handing the GIL from one thread to another.
"""

import numpy as np
from numpy.typing import NDArray

from gumcore.montecarlo.kernel.jit import Floats, Words, entry_point
from gumcore.montecarlo.kernel.joint import cross_products
from gumcore.montecarlo.kernel.machine import run_chunk
from gumcore.montecarlo.kernel.reduction import Reduction, reduce_values


@entry_point
def run_chunks(
    code: NDArray[np.int64],
    constants: Floats,
    tables: Floats,
    registers: Floats,
    state: Words,
    results: Floats,
    scratch: Floats,
    seed: np.uint64,
    first: int,
    trials: int,
    windows: Floats,
    joint: int,
) -> tuple[list[Reduction], Floats]:
    """For each chunk, the reduction of each output that has a window, and the joint products.

    The rows of `windows` are the centres, scales, lows and highs. `results` keeps the last chunk.
    """
    size = results.shape[1]
    chunks = (trials + size - 1) // size
    reductions, products = [], np.zeros((chunks, joint + 1, joint + 1))
    centres, scales, lows, highs = windows[0], windows[1], windows[2], windows[3]
    for index in range(chunks):
        count = min(size, trials - index * size)
        run_chunk(code, constants, tables, registers, state, seed, first + index, count, results)
        for j in range(len(centres)):
            values = results[j][:count]
            reductions.append(
                reduce_values(values, centres[j], scales[j], lows[j], highs[j], scratch)
            )
        if joint:
            cross_products(results[:joint], count, centres, scales, scratch, products[index])
    return reductions, products
