"""The warp that the refinement starts from."""

from collections.abc import Sequence
from enum import Enum

import numpy as np

from ..background.structure import Structure
from ..data import Domain, Floats, TimedWell
from ..signals.interpolation import integrated
from .overburden import Overburden
from .warp import continued, stretch_of


class Start(Enum):
    """`BEST` takes Vp/Vs from the wells and bends it through the horizons, as far as there are either."""

    BEST = "best available"
    CONSTANT = "constant Vp/Vs"
    WELLS = "wells"
    HORIZONS = "horizon pairs"


def constant_warp(overburden: Overburden, structure: Structure, ratio: float | None) -> Floats:
    """One Vp/Vs everywhere, by default the window's mean, through the middle of the overburden's warp."""
    pp_time, ps_time = overburden.pp_time, overburden.ps_time
    stretch = stretch_of(ratio or overburden.interval_ratio)
    warp = ps_time.mean() + stretch * (structure.axis.values - pp_time.mean())
    return np.tile(warp, (len(structure.age), 1))


def warp_from_wells(wells: Sequence[TimedWell], structure: Structure) -> Floats:
    """Each well's Vp/Vs carried along the beds and summed down from one PP time, where it is tied.

        ψ(T) = ψ(T₀) + ∫ (1 + Vp/Vs)/2 dT   (Lu eq. 6.7, integrated)

    Summing in time, not in age, lets PS time follow folds and faults. Wells count by 1/distance², with half
    a trace added in quadrature so that the weight is finite at the well.
    """
    times = structure.axis.values
    total, weights = np.zeros(structure.age.shape), np.zeros((len(structure.age), 1))
    edges = np.append(times, times[-1] + structure.axis.step) - structure.axis.step / 2
    for well in wells:
        known = well.pp_time, well.along(Domain.PS_TIME)
        # The last row is the well's own trace.
        at_well = np.vstack([structure.times_at_well(well, structure.age_at(edges[None])), edges])
        stretch = np.diff(continued(at_well, *known)) / np.maximum(np.diff(at_well), 1e-9)
        warp = integrated(stretch, times)
        warp = warp[:-1] + np.median(continued(times, *known) - warp[-1])
        weight = 1 / (structure.distances_to(well)[:, None] ** 2 + 0.25)
        total += weight * warp
        weights += weight
    return total / weights
