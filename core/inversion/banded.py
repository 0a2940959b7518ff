"""Weighted deconvolution of many traces: banded normal equations, solved side by side.

Traces lie along the last, contiguous axis, so that one vector instruction serves several of them.
Arithmetic is double precision: single precision loses the solution with long wavelets.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic

from ..data import Floats

LANES = 16


def _emit_lanes(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The code of `_lanes`."""
    vector, fast = ir.VectorType(ir.DoubleType(), LANES), ("fast",)
    memory = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    target, source, left, right, count, factor = arguments[1:]

    def address(row: Any) -> Any:
        first = builder.gep(memory, [builder.mul(row, row.type(LANES))])
        return builder.bitcast(first, vector.as_pointer())

    def load(row: Any) -> Any:
        return builder.load(address(row), align=8, typ=vector)

    total = cgutils.alloca_once_value(builder, load(source))
    with cgutils.for_range(builder, count) as loop:
        pair = (load(builder.add(first, loop.index)) for first in (left, right))
        builder.store(builder.fsub(builder.load(total), builder.fmul(*pair, flags=fast), flags=fast), total)
    builder.store(builder.fmul(builder.load(total), load(factor), flags=fast), address(target), align=8)
    return context.get_dummy_value()


def _type_lanes(
    _: Any, memory: Any, target: Any, source: Any, left: Any, right: Any, count: Any, factor: Any
) -> Any:
    return types.void(memory, *[types.intp] * 6), _emit_lanes


_lanes: Any = intrinsic(_type_lanes)
"""m[target] = (m[source] − Σ m[left + i] · m[right + i]) · m[factor], for i < count and m of (row, LANES).

It is written as vector code because numba would keep the running sums in memory, at a third of the speed.
"""

# Rows of the work array that hold constants.
_ZERO, _ONE, _FREE = 0, 1, 2


@njit(cache=True, nogil=True)
def _factor_and_solve(
    work: Floats, normal: int, damping: int, solution: int, band: int, count: int, width: int
) -> None:
    """LDLᵀ into `band`, with 1/D on the diagonal. `solution` starts as the right side.

    The integers are first rows in `work`. Element (i, j) of a band is row i · width + width − 1 − (i − j).
    """
    last, scaled = width - 1, _FREE
    for row in range(count):
        first, here = max(0, last - row), band + row * width
        for column in range(first, last):
            other, known = band + (row - last + column) * width + last, column - first
            _lanes(
                work,
                scaled + column,
                normal + row * width + column,
                scaled + first,
                other - known,
                known,
                _ONE,
            )
            _lanes(work, here + column, scaled + column, _ZERO, _ZERO, 0, other)
        known = last - first
        _lanes(work, here + last, normal + row * width + last, scaled + first, here + first, known, _ONE)
        for lane in range(LANES):
            work[here + last, lane] = 1.0 / (work[here + last, lane] + work[damping + row, lane])
        _lanes(work, solution + row, solution + row, here + first, solution + row - known, known, _ONE)
    for row in range(count):
        _lanes(work, solution + row, solution + row, _ZERO, _ZERO, 0, band + row * width + last)
    for row in range(count - 1, 0, -1):
        for lag in range(1, min(last, row) + 1):
            above = solution + row - lag
            _lanes(work, above, above, band + row * width + last - lag, solution + row, 1, _ONE)


@njit(cache=True, nogil=True)
def _load(work: Floats, first: int, values: Floats, start: int) -> bool:
    """Traces from `start` into the lanes, the last one repeated. Returns whether anything changed."""
    changed = False
    for lane in range(LANES):
        trace = values[min(start + lane, len(values) - 1)]
        for row in range(len(trace)):
            changed |= work[first + row, lane] != trace[row]
            work[first + row, lane] = trace[row]
    return changed


@njit(cache=True, nogil=True)
def solve_damped(wavelet: Floats, weight: Floats, right_side: Floats, damping: Floats) -> Floats:
    """Solve (Wᵀ diag(weight) W + diag(damping)) r = right_side for each trace.

    W convolves with the centred wavelet. The other arrays are (trace, sample); damping is positive.
    """
    traces, count = right_side.shape
    width = len(wavelet)
    products = _FREE + width
    weights = products + width * width
    diagonal = weights + count + width
    solution, normal = diagonal + count, diagonal + 2 * count
    band = normal + count * width
    work, result = _aligned(band + count * width), np.empty((traces, count))
    work[:normal] = 0.0
    work[_ONE] = 1.0
    for lag in range(width):
        for tap in range(width - lag):
            work[products + lag * width + tap] = -wavelet[tap] * wavelet[tap + lag]
    for start in range(0, traces, LANES):
        if _load(work, weights + width // 2, weight, start) or start == 0:
            for row in range(count):
                for lag in range(width):
                    element = normal + row * width + width - 1 - lag
                    _lanes(work, element, _ZERO, weights + row, products + lag * width, width - lag, _ONE)
        _load(work, diagonal, damping, start)
        _load(work, solution, right_side, start)
        _factor_and_solve(work, normal, diagonal, solution, band, count, width)
        for lane in range(min(LANES, traces - start)):
            for row in range(count):
                result[start + lane, row] = work[solution + row, lane]
    return result


@njit(cache=True, nogil=True)
def _aligned(rows: int) -> Floats:
    """(rows, LANES) that starts on a cache line, so that no load straddles two."""
    memory = np.empty(rows * LANES + 8)
    skipped = (8 - np.int64(memory.ctypes.data) // 8 % 8) % 8
    return memory[skipped : skipped + rows * LANES].reshape(rows, LANES)
