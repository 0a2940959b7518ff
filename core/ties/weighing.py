"""How much each well, and each part of its window, counts in the shared wavelet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Flags, Floats, Wavelet
from ..data.units import MILLISECOND
from ..signals.correlation import correlation
from ..wavelets.matching import corrected, correction_basis, fit_scale, whitened_equations
from .placement import FoundTie, Placement
from .window import local_quality, relative_explained, running_correlation

_LEAST_RELATIVE_CORRELATION = 0.6
"""Of the best well's. A well below it is likelier misplaced than noisy, and would bias the phase. Tuned."""
_LEAST_MISFIT = 0.01
"""Of a well's energy, added to its misfit so that a noise-free well cannot take all the weight."""
_ROUNDS = 3
_FLOOR = 1e-6
"""Tells a sample that ties badly from one whose time is unconfirmed, at the next reweighting."""
_SOUND, _SHORTEST_STANDARD = 0.95, 200 * MILLISECOND
"""So much of logs with such trust gives the usual misfit, against which estimated logs are then judged."""
_PRIOR_DEVIATION = 0.6
"""Of the wavelet's correction: enough for a mixed phase, and too little to absorb a bad stretch of log."""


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


def with_local_quality(tie: FoundTie, shape: Wavelet) -> FoundTie:
    """The tie with each placement's `quality`, by iteratively reweighted least squares on its own samples.

    The wavelet here is the well's own and is left rather free, so that the misfit is that of the logs.
    Outside the window a sample also counts only by the energy that is explained there.
    """
    basis, fitted = correction_basis(shape, shape.half_length), tie.folds.fitted(tie.placement.times)

    def reweighted(placement: Placement, kept: Flags | bool) -> Placement:
        span, inside = placement.span, placement.scored > 0
        trust = (placement.trust * placement.traces.live * (placement.quality > 0))[span] * kept
        plain, quality = placement.match(None, trust), 1.0 * inside
        # The best logs set the standard, if there are enough of them.
        sound = plain.used & (placement.scored > _SOUND)
        judged = sound if sound.sum() * shape.step > _SHORTEST_STANDARD else plain.used & inside
        for _ in range(_ROUNDS if judged.any() else 0):
            match = plain.weighted(np.sqrt(quality))
            start = fit_scale([match], shape, True)
            predicted = (
                plain.design
                @ corrected(start, whitened_equations([match], start), basis, _PRIOR_DEVIATION).values
            )
            quality = local_quality(plain.observed, predicted, plain.used, judged, shape.step)
            explained = relative_explained(
                running_correlation(plain.observed, predicted, plain.used, shape.step), judged
            )
            quality *= np.where(inside, 1, explained)
        on_axis = np.interp(placement.axis.values, placement.times, np.maximum(quality, _FLOOR))
        return replace(placement, quality=on_axis * (placement.quality > 0))

    blind = tuple(reweighted(*pair) for pair in zip(tie.blind, fitted, strict=True))
    return replace(tie, placement=reweighted(tie.placement, True), blind=blind)
