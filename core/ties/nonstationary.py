"""Whether the wells show the wavelet to change with time, judged on blocks left out of the fit."""

from collections.abc import Sequence

import numpy as np

from ..data import Floats, Wavelet
from ..data.units import MILLISECOND
from ..progress import checkpoint
from ..wavelets.matching import fit_scale
from ..wavelets.variation import Variation, VariationModel
from .placement import CREDIBLE_CORRELATION, FOLDS, FoundTie, lowers_blind_misfit
from .weighing import weigh_wells

_NODE_SPACING = 450 * MILLISECOND
"""At least: about three wavelets. Closer nodes would follow errors of the logs."""
_MOST_NODES = 4
_LEAST_GAIN = 0.005
"""Of the seismic's energy, predicted blind: what an amplitude error of 7% leaves."""


def find_variation(ties: Sequence[FoundTie], shape: Wavelet) -> Variation | None:
    """The simplest change that more nodes do not improve on; None if one wavelet predicts as well."""
    if not ties:
        return None
    ties, weights = weigh_wells(ties, shape)
    windows = np.array([tie.placement.window for tie in ties])
    most = min(1 + int(np.ptp(windows) / _NODE_SPACING), _MOST_NODES)
    if most == 1:
        return None
    times = np.concatenate([tie.placement.times for tie in ties])
    held_out = np.hstack([tie.folds.held_out(tie.placement.times) for tie in ties])
    fitted = np.hstack([tie.folds.fitted(tie.placement.times) for tie in ties])
    blocks = np.concatenate(
        [tie.folds.block(tie.placement.times) * len(ties) + k for k, tie in enumerate(ties)]
    )
    # The times are those of all samples: they favour one wavelet, since they were fitted with it.
    matches = [
        tie.placement.stack_match().weighted(weight) for tie, weight in zip(ties, weights, strict=True)
    ]
    wavelet = fit_scale(matches, shape, True)

    def blind_errors(model: VariationModel) -> Floats:
        checkpoint()
        errors = np.zeros(len(times))
        for fold in range(FOLDS):
            rows = held_out[fold] & model.used
            errors[rows] = model.square_errors(model.fit(fitted[fold])[0], rows)
        return errors

    steady, *models = (
        VariationModel(matches, times, wavelet, np.linspace(windows.min(), windows.max(), count))
        for count in range(1, most + 1)
    )
    best, least, energy = None, None, float(np.sum(steady.observed[steady.used] ** 2))
    for model in models:
        if (variation := model.variation()) is None:
            continue
        errors, least = blind_errors(model), blind_errors(steady) if least is None else least
        credible = errors.sum() < (1 - CREDIBLE_CORRELATION**2) * energy
        if credible and lowers_blind_misfit(least - errors, blocks, energy, _LEAST_GAIN):
            best, least = variation, errors
    return best
