"""How kernels are compiled and cached, and the few instructions that Numba lacks."""

import contextlib
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import event
from numba.extending import intrinsic
from numpy.typing import NDArray

from gumcore.montecarlo.kernel.cache import ForgivingCache
from gumcore.progress import announce_compilation

Floats = NDArray[np.float64]
Words = NDArray[np.uint64]
Records = NDArray[np.void]
Array = TypeVar("Array", bound=NDArray[Any])
Function = TypeVar("Function", bound=Callable[..., Any])

SCALED_AT_ONCE = 4
MASK_BITS = 64
_MASK_PIECE = 4  # values that are compared at once: AVX2 is slow to pack a longer mask

# Contraction is the only liberty taken with IEEE 754: full fast-math would hide NaN.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}

# Numba notices changes only in the file of the cached function, and not in those that it calls.
_SOURCE_DIGEST = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()[:8]


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL, and is cached on disk where possible."""
    function.__qualname__ += f"_{_SOURCE_DIGEST}"
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    # It fails if neither the installation nor the user's cache folder is writable.
    with contextlib.suppress(RuntimeError, OSError):
        kernel._cache = ForgivingCache(function)  # as cache=True sets Numba's own
    return cast(Function, kernel)


def loop(function: Function) -> Function:
    """A pass over a block, which only other kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def summing_loop(function: Function) -> Function:
    """A loop that is only a sum, which may be reordered so that it vectorises."""
    options = {**_OPTIONS, "fastmath": {"contract", "reassoc"}}
    return cast(Function, numba.njit(no_cpython_wrapper=True, **options)(function))


def inline(function: Function) -> Function:
    """A scalar function that must melt into its caller's loop for LLVM to vectorise that."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast(Function, numba.njit(**options)(function))


def spliced(function: Function) -> Function:
    """A function that only leads to others. Compiled by itself, it would compile them all again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


class _CompilationListener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: Any) -> None:
        announce_compilation()

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _CompilationListener())


def _bit_cast(source: Any, target: Any) -> Any:
    def typed(_: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            return builder.bitcast(arguments[0], context.get_value_type(target))

        return target(source), generate

    return intrinsic(typed)


def _horner(_: Any, x: Any, coefficients: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        signature = ir.FunctionType(double, [double] * 3)
        multiply_add = builder.module.declare_intrinsic("llvm.fmuladd", [double], signature)
        terms = [builder.extract_value(arguments[1], i) for i in range(len(coefficients))]
        result = terms.pop()
        while terms:
            result = builder.call(multiply_add, [result, arguments[0], terms.pop()])
        return result

    return numba.float64(numba.float64, coefficients), generate


def _outside_mask(_: Any, values: Any, start: Any, low: Any, high: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        vector, word = ir.VectorType(ir.DoubleType(), _MASK_PIECE), ir.IntType(MASK_BITS)
        data = context.make_array(values)(context, builder, arguments[0]).data
        pieces = builder.bitcast(builder.gep(data, [arguments[1]]), vector.as_pointer())
        everywhere = ir.Constant(ir.VectorType(ir.IntType(32), _MASK_PIECE), [0] * _MASK_PIECE)

        def spread(scalar: Any) -> Any:
            first = builder.insert_element(ir.Constant(vector, None), scalar, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, everywhere)

        low, high, mask = spread(arguments[2]), spread(arguments[3]), word(0)
        for piece in range(MASK_BITS // _MASK_PIECE):
            loaded = builder.load(builder.gep(pieces, [word(piece)]), align=8)
            below = builder.fcmp_unordered("<=", loaded, low)
            above = builder.fcmp_unordered(">=", loaded, high)
            bits = builder.bitcast(builder.or_(below, above), ir.IntType(_MASK_PIECE))
            shifted = builder.shl(builder.zext(bits, word), word(piece * _MASK_PIECE))
            mask = builder.or_(mask, shifted)
        return mask

    return numba.uint64(values, numba.intp, numba.float64, numba.float64), generate


def _scale_by_entries(_: Any, values: Any, start: Any, table: Any, indices: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def element(argument: int, index: Any) -> Any:
            array = context.make_array(signature.args[argument])
            return builder.gep(array(context, builder, arguments[argument]).data, [index])

        first, vector = arguments[1], ir.VectorType(ir.DoubleType(), SCALED_AT_ONCE)
        entries = ir.Constant(vector, None)
        for i in range(SCALED_AT_ONCE):
            index = builder.load(element(3, builder.add(first, first.type(i))))
            entry = builder.load(element(2, index))
            entries = builder.insert_element(entries, entry, ir.IntType(32)(i))
        target = builder.bitcast(element(0, first), vector.as_pointer())
        builder.store(builder.fmul(builder.load(target, align=8), entries), target, align=8)
        return context.get_dummy_value()

    return numba.none(values, numba.intp, table, indices), generate


def _borrowed(_: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        view.meminfo = ir.Constant(view.meminfo.type, None)
        return view._getvalue()

    return array(array), generate


def _arguments_are_apart(_: Any) -> Any:
    def generate(context: Any, builder: Any, *_: Any) -> Any:
        for argument in builder.function.args:
            if isinstance(argument.type, ir.PointerType):
                argument.add_attribute("noalias")
        return context.get_dummy_value()

    return numba.none(), generate


def _lowest_bit(_: Any, word: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return numba.uint64(numba.uint64), generate


to_bits: Callable[[float], np.uint64] = _bit_cast(numba.float64, numba.uint64)
from_bits: Callable[[np.uint64], float] = _bit_cast(numba.uint64, numba.float64)
# The polynomial in x with these coefficients, lowest power first, fully unrolled.
horner: Callable[[float, tuple[float, ...]], float] = intrinsic(_horner)
# A bit for each of MASK_BITS contiguous values from a start: whether it is not between two limits.
outside_mask: Callable[[Floats, int, float, float], np.uint64] = intrinsic(_outside_mask)
# values[i] *= table[indices[i]] for SCALED_AT_ONCE places from a start. For a plain loop LLVM would
# choose gather instructions, which are slower, and very much so on some processors.
scale_by_entries: Callable[[Floats, int, Floats, Words], None] = intrinsic(_scale_by_entries)
lowest_bit: Callable[[np.uint64], np.uint64] = intrinsic(_lowest_bit)
# An argument of an entry point, whose views need no atomic count of references. That count costs
# more than a pass over a block. The caller keeps the array alive.
borrowed: Callable[[Array], Array] = intrinsic(_borrowed)
# C's `restrict` for the calling loop: an array that it writes to overlaps no other. The arrays must
# be borrowed, or else not share their memory's count of references.
arguments_are_apart: Callable[[], None] = intrinsic(_arguments_are_apart)
