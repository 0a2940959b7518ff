"""What a result leaves unexplained of the seismic."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Section


@dataclass(frozen=True, eq=False)
class Fit:
    """Three sections with the seismic's mask. `explained` is 1 − residual energy / seismic energy.

    `coherence` is the correlation of the residual between neighbouring traces: near 0 for random noise,
    and near 1 where events, multiples included, are left. It is NaN for one trace.
    """

    seismic: Section
    synthetic: Section
    residual: Section
    explained: float
    coherence: float


def residual_share(observed: Floats, modelled: Floats, weight: Floats) -> float:
    """Residual energy over seismic energy, each sample counted by its weight; NaN with no energy."""
    energy = float(np.sum(weight * observed**2, dtype=float))
    return float(np.sum(weight * (observed - modelled) ** 2, dtype=float)) / energy if energy > 0 else np.nan


def fit_of(seismic: Section, modelled: Floats) -> Fit:
    """`modelled` has the shape of the seismic."""
    live = seismic.live
    weight = live if seismic.weight is None else seismic.weight
    residual = ((seismic.values - modelled) * live).astype(np.float32)
    energy = float(np.sum(residual**2, dtype=float))
    shared = float(np.sum(residual[1:] * residual[:-1], dtype=float))
    return Fit(
        seismic,
        replace(seismic, values=modelled.astype(np.float32, copy=False)),
        replace(seismic, values=residual),
        1 - residual_share(seismic.values, modelled, weight),
        shared / energy if len(residual) > 1 and energy > 0 else np.nan,
    )
