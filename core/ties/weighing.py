"""How much each of several wells counts in the wavelet that they share."""

from collections.abc import Sequence

import numpy as np

from ..data import Floats, Wavelet
from ..signals.correlation import correlation
from ..wavelets.matching import fit_scale
from .placement import FoundTie

_LEAST_RELATIVE_CORRELATION = 0.6
"""Of the best well's. A well below it is likelier misplaced than noisy, and would bias the phase. Tuned."""
_LEAST_MISFIT = 0.01
"""Of a well's energy, added to its misfit so that a noise-free well cannot take all the weight."""


def weigh_wells(ties: Sequence[FoundTie], shape: Wavelet) -> tuple[list[FoundTie], Floats]:
    """Each well counts inversely to its misfit; one that ties far worse than the best does not count."""
    if len(ties) == 1:
        return list(ties), np.ones(1)
    misfits, scores = [], []
    for tie in ties:
        match = tie.placement.stack_match()
        residual = match.residual(fit_scale([match], shape, True))
        scores.append(abs(correlation(match.observed, match.observed - residual)))
        misfits.append(
            np.sqrt(np.sum(residual**2 + _LEAST_MISFIT * match.observed**2) / tie.placement.weight.sum())
        )
    kept = np.flatnonzero(np.array(scores) >= _LEAST_RELATIVE_CORRELATION * max(scores)).tolist()
    return [ties[index] for index in kept], min(misfits) / np.array(misfits)[kept]
