"""Constant Q, and gain and stretch against time and ray parameter, fitted at the wells.

This starts from the ties' own `Variation`, and adds what that lacks: dispersion, the longer path of a slanted
ray, gain that bends between its few nodes, and differences between the profiles. In the terms of
`compensation`, Q gives the profile at p

    t*(t, p) = (t − t_middle + excess(t, p))/Q + t*₀,

where the excess is how much longer its ray takes than the vertical one. t*₀ is the dispersion that the mean
wavelet still shows. What else is constant down a profile is left to that profile's wavelet.

Q is one value for the window, and is taken to hold above it too. It is an apparent Q: thin layers and the
processing's filters count in it.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Floats, ProfileSet, Wavelet
from ..signals.correlation import correlation
from ..ties.nonstationary import find_variation
from ..ties.placement import FoundTie
from ..ties.weighing import weigh_wells
from ..wavelets.balancing import PHASE, SCALE, TILT
from ..wavelets.matching import fit_scale
from ..wavelets.operations import Band, band_of
from ..wavelets.variation import Variation
from .change_priors import TERMS, USUAL_LOSS_RATE, ChangePriors, Group
from .compensation import DISPERSION, Compensation, absorbed, loss_rate
from .well_misfit import WellMisfit, fit_groups

_NODE_PERIODS, _MOST_NODES = 2.0, 25
_SHORTEST_WINDOW = 10.0
"""Periods. In less, a change with time cannot be told from an error of the logs."""
_LEAST_CORRELATION = 0.7
"""Of a tie. Below it, least squares takes the logs' errors for a loss of gain."""


def _nodes(first: float, last: float, band: Band) -> Floats:
    steps = np.clip((last - first) * band.centre / _NODE_PERIODS, 2, _MOST_NODES)
    return np.linspace(first, last, int(steps) + 1)


def _span(ties: Sequence[FoundTie]) -> tuple[float, float]:
    windows = np.array([tie.placement.window for tie in ties])
    return float(windows.min()), float(windows.max())


def _credible(ties: Sequence[FoundTie], shape: Wavelet) -> tuple[list[FoundTie], Wavelet]:
    """The ties that can show a change with time, and their wavelet of constant phase."""
    if not ties:
        return [], shape
    ties, weights = weigh_wells(ties, shape)
    matches = [
        tie.placement.stack_match().weighted(weight) for tie, weight in zip(ties, weights, strict=True)
    ]
    wavelet = fit_scale(matches, shape, True)
    kept = [
        tie
        for tie, match in zip(ties, matches, strict=True)
        if correlation(match.observed, match.design @ wavelet.values) > _LEAST_CORRELATION
    ]
    return kept if kept and np.ptp(_span(kept)) * band_of(shape).centre > _SHORTEST_WINDOW else [], wavelet


def _start(variation: Variation | None, times: Floats, count: int) -> Floats:
    """The ties' variation without the trend of its tilt, which is fitted again as Q."""
    departures = np.zeros((TERMS, count, len(times)))
    if variation is not None:
        for term, values in {SCALE: variation.gains, PHASE: variation.phases, TILT: variation.tilts}.items():
            departures[term] = np.interp(times, variation.times, values)
        departures[TILT] -= np.polyval(np.polyfit(times, departures[TILT, 0], 1), times)
    return departures


def fit_compensation(
    ties: Sequence[FoundTie],
    shape: Wavelet,
    profiles: ProfileSet,
    excess_times: Floats,
    *,
    attenuation: bool = True,
    quality: float | None = None,
    gain: bool = True,
) -> Variation | None:
    """What to take out of the profiles so that one wavelet holds down each; None if it does as they are.

    `excess_times` is (profile, sample), in seconds. A `quality` takes the place of the estimate, and needs no
    well. Without `gain` the gain is fitted all the same, so that it does not pass for Q, and then left in.
    """
    band, count, typed = band_of(shape), len(profiles.profiles), quality if attenuation else None
    estimating = attenuation and typed is None
    variation = find_variation(ties, shape) if estimating else None
    ties, wavelet = _credible(ties if attenuation or gain else (), shape)
    if not (ties or typed):
        return variation if gain or variation is None else replace(variation, gains=0 * variation.gains)

    times = _nodes(*(profiles.window if typed else _span(ties)), band)
    slant = np.array([np.interp(times, profiles.axis.values, row) for row in excess_times])
    loss = np.zeros((TERMS, count, len(times)))
    loss[: DISPERSION + 1] = absorbed(times - times.mean() + slant, band)
    departures = loss / typed if typed else _start(variation, times, count)
    if ties:
        priors, misfits = ChangePriors(times, count, band), [WellMisfit(tie, wavelet, times) for tie in ties]
        # A tilt that has passed the ties' blind test needs no other.
        q = Group(USUAL_LOSS_RATE * loss[None], tested=variation is None or not variation.tilts.any())
        changes = [q, *priors.besides_q(), *priors.gain()] if estimating else priors.gain()
        groups = [priors.mean_dispersion(), *changes, *priors.nuisances(len(ties))]
        dispersion, *found = fit_groups(misfits, departures, groups)
        departures = departures + sum(found[: len(changes)])
        # A source's own phase may be curved too, so no more is removed than Q gathers from the first node.
        rate = loss_rate(Compensation.of(times, departures[: DISPERSION + 1], band))
        departures += np.clip(dispersion, 0, max(rate, 0) * np.ptp(times) / 2)
    departures[SCALE] *= gain
    return Compensation.of(times, departures[: DISPERSION + 1], band) if departures.any() else None
