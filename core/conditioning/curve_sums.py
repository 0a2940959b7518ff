"""The Radon operator in time, which can skip the parts of a panel that hold nothing."""

import numpy as np

from ..compiled import kernel
from ..data import Flags, Floats, Integers
from .radon import RadonOperator

_EXACT_BAND = 0.62
"""The share of Nyquist for which the four interpolation weights are fitted."""
_BLOCK = 16


@kernel(fastmath=True)
def _spread(panel: Floats, runs: Integers, firsts: Integers, taps: Floats, traces: Floats) -> None:
    for trace in range(traces.shape[0]):
        for row, start, stop in runs:
            first = firsts[trace, row]
            begin, end = max(start - 3 - first, 0), min(stop - first, traces.shape[1])
            if end > begin:
                a, b, c, d = taps[trace, row]
                source, target = panel[row, begin + first :], traces[trace, begin:end]
                for k in range(end - begin):
                    target[k] += a * source[k] + b * source[k + 1] + c * source[k + 2] + d * source[k + 3]


@kernel(fastmath=True)
def _collect(padded: Floats, runs: Integers, firsts: Integers, taps: Floats, panel: Floats) -> None:
    """`padded` has three zeros at each end of each trace."""
    for row, start, stop in runs:
        for trace in range(padded.shape[0]):
            first = firsts[trace, row]
            begin, end = max(start, first), min(stop, first + padded.shape[1] - 3)
            if end > begin:
                a, b, c, d = taps[trace, row]
                source, target = padded[trace, begin - first :], panel[row, begin:end]
                for k in range(end - begin):
                    target[k] += d * source[k] + c * source[k + 1] + b * source[k + 2] + a * source[k + 3]


class CurveSums:
    """Between a gather (trace, sample) and terms (term, moveout, intercept), as in `RadonPanel`. float32.

    The traces include the operator's margins.
    """

    def __init__(self, operator: RadonOperator, gains: Floats) -> None:
        places = operator.lead - operator.margin - operator.delays / operator.axis.step
        whole, nodes = np.floor(places), np.arange(-1, 3)
        fit = np.linalg.inv(np.sinc(_EXACT_BAND * (nodes[:, None] - nodes)))
        taps = np.sinc(_EXACT_BAND * ((places - whole)[..., None] - nodes)) @ fit
        self._taps = np.concatenate([taps * gain[:, None, None] for gain in gains], axis=1).astype(np.float32)
        self._firsts = np.tile(whole.astype(np.int64) - 1, len(gains))
        self._padded = np.zeros(
            (len(operator.shape), operator.axis.count + 2 * operator.margin + 6), np.float32
        )
        self.shape = (len(gains), len(operator.moveouts), operator.intercepts.count)
        self.restrict(np.ones(self.shape, bool))

    def restrict(self, wanted: Flags) -> None:
        """Work only near these samples. Terms given to `forward` must be 0 at all others."""
        count = self.shape[-1]
        blocks = np.logical_or.reduceat(wanted.reshape(-1, count), np.arange(0, count, _BLOCK), axis=1)
        rows, edges = np.nonzero(np.diff(blocks, prepend=False, append=False))
        edges = np.minimum(edges * _BLOCK, count)
        self._runs = np.column_stack([rows[::2], edges[::2], edges[1::2]]).astype(np.int64)

    def forward(self, terms: Floats) -> Floats:
        traces = np.zeros((len(self._padded), self._padded.shape[1] - 6), np.float32)
        _spread(terms.reshape(-1, self.shape[-1]), self._runs, self._firsts, self._taps, traces)
        return traces

    def adjoint(self, traces: Floats) -> Floats:
        terms = np.zeros(self.shape, np.float32)
        self._padded[:, 3:-3] = traces
        _collect(self._padded, self._runs, self._firsts, self._taps, terms.reshape(-1, self.shape[-1]))
        return terms
