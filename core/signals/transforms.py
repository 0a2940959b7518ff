"""Fourier filters and cosine transforms of traces side by side: (any, group, sample, lane).

Lengths have no prime factor above 5. Traces are transformed in pairs, so one that is far stronger than its
partner leaves its rounding errors there.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..compiled import kernel, lanes, subroutine
from ..compiled.lanes import rows
from ..data import Floats, Integers

_SIN_60 = math.sqrt(0.75)
_COS_72, _SIN_72 = math.cos(0.4 * math.pi), math.sin(0.4 * math.pi)
_COS_144, _SIN_144 = math.cos(0.8 * math.pi), math.sin(0.8 * math.pi)


@subroutine
def _radix(length: int) -> int:
    return 4 if length % 4 == 0 else 2 if length % 2 == 0 else 3 if length % 3 == 0 else 5


@lru_cache(maxsize=32)
def _plan(count: int) -> tuple[Floats, Integers]:
    """The roots of unity, and the row in which `_transform` leaves each frequency."""
    order, digits, length = np.zeros(count, np.uint32), np.arange(count, dtype=np.uint32), count
    while length > 1:
        radix = _radix(length)
        if length % radix:
            raise ValueError(f"{count} has a prime factor above 5")
        length //= radix
        order += digits % radix * length
        digits //= radix
    return np.exp(-2j * np.pi * np.arange(count) / count).astype(np.complex64), order


@subroutine
def _transform(x: Any, roots: Floats) -> None:
    """The discrete Fourier transform in place, by decimation in frequency."""
    count = length = len(roots)
    while length > 1:
        radix = _radix(length)
        gap, turn, offset = length // radix, count // length, 0
        while offset < gap:
            k = offset * turn
            w1, w2, i = roots[k], roots[2 * k], offset
            if radix == 4:
                w3 = roots[3 * k]
                while i < count:
                    a, b, c, d = x[i], x[i + gap], x[i + 2 * gap], x[i + 3 * gap]
                    even, odd, across, turned = a + c, b + d, a - c, (b - d) * 1j
                    x[i], x[i + 2 * gap] = even + odd, (even - odd) * w2
                    x[i + gap], x[i + 3 * gap] = (across - turned) * w1, (across + turned) * w3
                    i += length
            elif radix == 2:
                while i < count:
                    a, b = x[i], x[i + gap]
                    x[i], x[i + gap] = a + b, (a - b) * w1
                    i += length
            elif radix == 3:
                while i < count:
                    a, b, c = x[i], x[i + gap], x[i + 2 * gap]
                    both, turned = b + c, (b - c) * _SIN_60 * 1j
                    x[i], middle = a + both, a - 0.5 * both
                    x[i + gap], x[i + 2 * gap] = (middle - turned) * w1, (middle + turned) * w2
                    i += length
            else:
                w3, w4 = roots[3 * k], roots[4 * k]
                while i < count:
                    a, b, c, d, e = x[i], x[i + gap], x[i + 2 * gap], x[i + 3 * gap], x[i + 4 * gap]
                    outer, inner, wide, narrow = b + e, c + d, (b - e) * 1j, (c - d) * 1j
                    x[i] = a + outer + inner
                    middle, turned = (
                        a + _COS_72 * outer + _COS_144 * inner,
                        _SIN_72 * wide + _SIN_144 * narrow,
                    )
                    x[i + gap], x[i + 4 * gap] = (middle - turned) * w1, (middle + turned) * w4
                    middle, turned = (
                        a + _COS_144 * outer + _COS_72 * inner,
                        _SIN_144 * wide - _SIN_72 * narrow,
                    )
                    x[i + 2 * gap], x[i + 3 * gap] = (middle - turned) * w2, (middle + turned) * w3
                    i += length
            offset += 1
        length = gap


def whole_spectra(halves: Floats, length: int) -> Floats:
    """Filters at the frequencies of `rfft`, as `filter_in_turn` takes them."""
    return (np.fft.fft(np.fft.irfft(halves, length)) / length).astype(np.complex64)


def filter_in_turn(traces: Floats, spectra: Floats, weight: Floats) -> None:
    """Circular convolution in place with each of `spectra`, (filter, any, frequency).

    Between one filter and the next, the traces are multiplied by `weight`, which has their shape.
    """
    count = traces.shape[2]
    _filter(traces, spectra, weight, *_plan(count), lanes.empty(count))


@kernel()
def _filter(
    traces: Floats, spectra: Floats, weight: Floats, roots: Floats, order: Integers, work: Floats
) -> None:
    count, spare = len(roots), rows(work)
    for index in range(traces.shape[0]):
        for group in range(traces.shape[1]):
            trace, factor = rows(traces, index, group), rows(weight, index, group)
            for turn in range(len(spectra)):
                _transform(trace, roots)
                # With the frequencies reversed, the same transform leads back.
                for k in range(count):
                    spare[count - k if k else 0] = trace[order[k]] * spectra[turn, index, k]
                _transform(spare, roots)
                last = turn == len(spectra) - 1
                for k in range(count):
                    trace[k] = spare[order[k]] if last else spare[order[k]] * factor[k]


class Cosines:
    """The orthonormal cosine transform (type II, by Makhoul 1980) of three components together, or of one.

    `vectors` is (frequency, component, coefficient), and orthogonal at each frequency. With `differenced`,
    the traces are the differences between samples, and so one shorter.
    """

    def __init__(self, vectors: Floats) -> None:
        count = self._count = len(vectors)
        samples = np.arange(count)
        turns = np.exp(-0.5j * np.pi * samples / count) / np.sqrt(np.where(samples, 2, 4) * count)
        folded = np.where(samples % 2, count - 1 - samples // 2, samples // 2).astype(np.uint32)
        vectors = np.ascontiguousarray(vectors, np.float32).reshape(count, -1)
        self._tables = vectors, turns.astype(np.complex64), folded, *_plan(count)

    def traces(self, coefficients: Floats, differenced: bool = False) -> Floats:
        traces = lanes.empty(*coefficients.shape[:2], self._count - differenced)
        _from_cosines(coefficients, traces, *self._tables, lanes.empty(3, self._count))
        return traces

    def coefficients(self, traces: Floats) -> Floats:
        """The transpose of `traces`. Whether they are differences shows in their length."""
        coefficients = lanes.empty(*traces.shape[:2], self._count)
        _to_cosines(traces, coefficients, *self._tables, lanes.empty(3, self._count))
        return coefficients


@kernel()
def _from_cosines(
    coefficients: Floats,
    traces: Floats,
    vectors: Floats,
    turns: Floats,
    folded: Integers,
    roots: Floats,
    order: Integers,
    work: Floats,
) -> None:
    count, x, y, z = len(roots), rows(work, 0), rows(work, 1), rows(work, 2)
    for group in range(traces.shape[1]):
        for k in range(count):
            if len(traces) == 1:
                x[k] = vectors[k, 0] * rows(coefficients, 0, group)[k]
                continue
            a, b, c = (
                rows(coefficients, 0, group)[k],
                rows(coefficients, 1, group)[k],
                rows(coefficients, 2, group)[k],
            )
            x[k] = vectors[k, 0] * a + vectors[k, 1] * b + vectors[k, 2] * c
            y[k] = vectors[k, 3] * a + vectors[k, 4] * b + vectors[k, 5] * c
            z[k] = vectors[k, 6] * a + vectors[k, 7] * b + vectors[k, 8] * c
        for component in range(len(traces)):
            spare, trace = rows(work, component), rows(traces, component, group)
            spare[0] = spare[0] * turns[0] * 2
            for k in range(1, count // 2 + 1):
                low, high = spare[k], spare[count - k]
                spare[k], spare[count - k] = (
                    (low + high * 1j) * turns[k],
                    (high + low * 1j) * turns[count - k],
                )
            _transform(spare, roots)
            if traces.shape[2] == count:
                for k in range(count):
                    trace[k] = spare[order[folded[k]]]
            else:
                above = spare[0]
                for k in range(count - 1):
                    below = spare[order[folded[k + 1]]]
                    trace[k], above = below - above, below


@subroutine
def _cosine(low: Any, high: Any, turn: complex) -> Any:
    return (low + high) * turn.real + (low - high) * 1j * turn.imag


@kernel()
def _to_cosines(
    traces: Floats,
    coefficients: Floats,
    vectors: Floats,
    turns: Floats,
    folded: Integers,
    roots: Floats,
    order: Integers,
    work: Floats,
) -> None:
    count, x, y, z = len(roots), rows(work, 0), rows(work, 1), rows(work, 2)
    for group in range(traces.shape[1]):
        for component in range(len(traces)):
            spare, trace, above = rows(work, component), rows(traces, component, group), lanes.filled(0)
            if traces.shape[2] == count:
                for k in range(count):
                    spare[folded[k]] = trace[k]
            else:
                for k in range(count - 1):
                    spare[folded[k]], above = above - trace[k], trace[k]
                spare[folded[count - 1]] = above
            _transform(spare, roots)
        for k in range(count):
            low, high, turn = order[k], order[count - k if k else 0], turns[k]
            if len(traces) == 1:
                rows(coefficients, 0, group)[k] = vectors[k, 0] * _cosine(x[low], x[high], turn)
                continue
            a, b, c = (
                _cosine(x[low], x[high], turn),
                _cosine(y[low], y[high], turn),
                _cosine(z[low], z[high], turn),
            )
            rows(coefficients, 0, group)[k] = vectors[k, 0] * a + vectors[k, 3] * b + vectors[k, 6] * c
            rows(coefficients, 1, group)[k] = vectors[k, 1] * a + vectors[k, 4] * b + vectors[k, 7] * c
            rows(coefficients, 2, group)[k] = vectors[k, 2] * a + vectors[k, 5] * b + vectors[k, 8] * c
