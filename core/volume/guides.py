"""Horizons as guides of a survey's structure: which picks count, and how far they pull."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..background.agreement import SAME_BED, Beds
from ..background.guidance import pull_at
from ..data import Flags, Floats, Horizon
from ..horizons.edits import confidence_of
from .grid import Cells

_PICK_SMOOTHING = 2.0
"""Bins, as a standard deviation."""
_LEAST_ROOM = 0.1
"""Of the age between two guides, the share that is left where their horizons touch or cross."""


@dataclass(frozen=True, eq=False)
class Guide:
    """A horizon's age in each bin, the one age that it is given, and those of the guides on either side."""

    ages: Floats
    target: float
    above: float
    below: float
    period: float

    def applied(self, age: Floats, cells: Cells) -> Floats:
        """(bin, any) ages with the horizon at its target. The change is linear up to the guides on either
        side, and fades with distance as it does on a line."""
        target, above, below = self.target, self.above, self.below
        highest = above + _LEAST_ROOM * (target - above) if np.isfinite(above) else above
        lowest = below - _LEAST_ROOM * (below - target) if np.isfinite(below) else below
        own = np.clip(self.ages[cells], highest, lowest)[:, None]
        distance = np.where(age < own, (own - age) / (own - above), (age - own) / (below - own))
        return age + (target - own) * np.maximum(1 - distance, 0) * pull_at(age - own, [0], self.period)


def pick_weights(
    horizon: Horizon, ages: Floats, lines: Sequence[tuple[Cells, Beds]], period: float
) -> Floats:
    """For each bin: the pick's confidence, or 0 where it is on another bed. `ages` are NaN without a pick.

    The waveform judges the picks on the scaffold's `lines`. Elsewhere a pick that is off the horizon's usual
    age counts only if the nearest such pick of the scaffold has the same age, and was upheld.
    """
    confidence = confidence_of(horizon).reshape(ages.shape)
    judged, upheld = np.zeros(ages.shape, bool), np.ones(ages.shape, bool)
    for cells, beds in lines:
        judged[cells] = True
        upheld[cells] &= beds.judge(horizon.take(np.ravel_multi_index(cells, ages.shape))).weight > 0
    off = np.abs(ages - np.nanmedian(ages)) > SAME_BED * period
    return confidence * (~off | _like_the_nearest(ages, off & judged, upheld, SAME_BED * period))


def _like_the_nearest(ages: Floats, judged: Flags, upheld: Flags, reach: float) -> Flags:
    if not judged.any():
        return judged
    nearest = tuple(
        np.asarray(ndimage.distance_transform_edt(~judged, return_distances=False, return_indices=True))
    )
    return upheld[nearest] & (np.abs(ages - ages[nearest]) <= reach)


def continued(values: Floats, weights: Floats) -> Floats:
    """A weighted running mean, which is ever wider with the distance from a weight."""

    def mean(field: Floats) -> Floats:
        return ndimage.gaussian_filter(field, _PICK_SMOOTHING, mode="constant")

    def halved(field: Floats) -> Floats:
        padded = np.pad(field, [(0, size % 2) for size in field.shape])
        return padded.reshape(len(padded) // 2, 2, -1, 2).sum(axis=(1, 3))

    weighted, weight = np.where(weights > 0, values * weights, 0), mean(weights)
    smooth = mean(weighted) / np.maximum(weight, 1e-12)
    if weight.min() > 0.05:
        return smooth
    # Half the resolution reaches twice as far.
    totals = halved(weights)
    if totals.size == 1:
        return np.full(values.shape, weighted.sum() / totals.sum())
    coarse = continued(halved(weighted) / np.maximum(totals, 1e-12), np.minimum(totals, 1))
    wider = ndimage.map_coordinates(coarse, (np.indices(values.shape) - 0.5) / 2, order=1, mode="nearest")
    return wider + weight / (weight + 0.02) * (smooth - wider)
