"""Memory that is quick to use for the first time, which is the only time for much of it.

Touching a megabyte of ordinary new pages can take longer than a million trials of a simple model.
"""

import mmap

import numpy as np

from gumcore.montecarlo.floats import Floats

_HUGE_PAGE = 2**21  # bytes
_CACHE_LINE = 64
_WORTH_A_HUGE_PAGE = 2**20


def empty(count: int) -> Floats:
    """An array of doubles that starts on a cache line, or if it is large on a huge page.

    NumPy asks Linux for huge pages under arrays of 4 MB and more, and gets those that fit whole.
    The spare room around the array is never touched, so it costs nothing.
    """
    boundary = _HUGE_PAGE if 8 * count > _WORTH_A_HUGE_PAGE else _CACHE_LINE
    memory = np.empty(count + 2 * boundary // 8)
    start = -memory.ctypes.data % boundary // 8
    return memory[start : start + count]


def sparse(count: int) -> Floats:
    """An array of which little will be used. It has small pages, and pays only for those."""
    return np.frombuffer(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY))


def side_by_side(*counts: int) -> list[Floats]:
    """Arrays that share their pages. All are aligned if the counts are multiples of 8."""
    memory, arrays = empty(sum(counts)), []
    for count in counts:
        arrays.append(memory[:count])
        memory = memory[count:]
    return arrays
