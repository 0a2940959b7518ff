"""The ways in which a wavelet may change with time and profile, each with its prior deviation.

The deviations are of the order that ordinary processing leaves. They are wide enough to matter little once a
group has passed its test of evidence; wider ones make that test harder to pass.
"""

from dataclasses import dataclass

import numpy as np

from ..data import Floats
from ..data.units import MILLISECOND
from ..wavelets.balancing import PHASE, SCALE, TILT
from ..wavelets.operations import Band
from .compensation import DISPERSION

DELAY, BEND, TERMS = DISPERSION + 1, DISPERSION + 2, DISPERSION + 3
"""Two terms follow those of `compensation`: a delay in seconds, and x(f)², which changes the band's width."""
USUAL_LOSS_RATE = 1 / 70
"""Of 1/Q."""

_GAIN_PERIODS = 3.6
"""The width in time of the gain's Gaussian process. Less follows errors of the logs, and more leaves the
bends of a gain."""
_GAIN_RATE, _GAIN_BENDS, _OFFSET_GAIN_BENDS = 0.5, 0.15, 0.05
"""Of ln gain: in a second; about that trend; and on the outer profiles against the middle one."""
_STRETCH_RATE = 0.15
"""Of the outer profiles' tilt against the middle one's, in a second."""
_DISPERSION_RATE = 0.01
"""Of t* in a second, apart from Q's own: processing may have undone the phase of Q and not its amplitude."""
_WAVELET_ERROR, _WELL_ERROR = 0.5, 0.2
_PROFILE_ERRORS = {SCALE: 0.3, PHASE: 0.1, TILT: 0.1}
_SHIFT_ERROR, _TIME_ERROR, _DRIFT_ERROR = 4 * MILLISECOND, 1 * MILLISECOND, 0.003
"""Of a tie: as a whole, from place to place, and in seconds a second."""


@dataclass(frozen=True, eq=False)
class Group:
    """`patterns` is (parameter, term, profile, node), each of one prior deviation.

    A group that is `tested` is dropped unless the data call for it. `well` confines it to one well.
    """

    patterns: Floats
    tested: bool = True
    well: int | None = None


def _patterns(term: int, deviation: float, across: Floats, down: Floats) -> Floats:
    """Every product of a row `across` the profiles and one `down` the nodes."""
    products = np.array([np.outer(a, b) for a in np.atleast_2d(across) for b in np.atleast_2d(down)])
    patterns = np.zeros((len(products), TERMS, *products.shape[1:]))
    patterns[:, term] = deviation * products
    return patterns


class ChangePriors:
    """For `count` profiles, with nodes at these `times`."""

    def __init__(self, times: Floats, count: int, band: Band) -> None:
        self._count, self._alike, self._outwards = count, np.ones(count), np.linspace(-1, 1, count)
        self._level, self._ramp = np.ones(len(times)), times - times.mean()
        # With standard normal weights, these curves make a Gaussian process whose mean over time is 0.
        centred, lags = np.eye(len(times)) - 1 / len(times), (times[:, None] - times) * band.centre
        variances, curves = np.linalg.eigh(centred @ np.exp(-((lags / _GAIN_PERIODS) ** 2) / 4) @ centred)
        kept = variances > 0.01 * variances[-1]
        self._curves = (curves[:, kept] * np.sqrt(variances[kept])).T

    def gain(self) -> list[Group]:
        patterns = [
            _patterns(SCALE, _GAIN_RATE, self._alike, self._ramp),
            _patterns(SCALE, _GAIN_BENDS, self._alike, self._curves),
            _patterns(SCALE, _OFFSET_GAIN_BENDS, self._outwards, self._curves),
        ]
        return [Group(each) for each in patterns[: 2 + (self._count > 1)]]

    def besides_q(self) -> list[Group]:
        """Dispersion that differs from Q's, and moveout stretch that changes with time."""
        patterns = [
            _patterns(DISPERSION, _DISPERSION_RATE, self._alike, self._ramp),
            _patterns(TILT, _STRETCH_RATE, self._outwards, self._ramp),
        ]
        return [Group(each) for each in patterns[: 1 + (self._count > 1)]]

    def mean_dispersion(self) -> Group:
        """As much as a usual Q gathers in the upper half of the nodes."""
        return Group(_patterns(DISPERSION, USUAL_LOSS_RATE * self._ramp[-1], self._alike, self._level), False)

    def nuisances(self, wells: int) -> list[Group]:
        """Errors of the wavelet and of each tie, which would otherwise pass for a change with time."""
        alike, level, each = self._alike, self._level, np.eye(self._count)
        times = np.vstack([_DRIFT_ERROR * self._ramp, _TIME_ERROR * self._curves])
        shared = [
            *(_patterns(term, _WAVELET_ERROR, alike, level) for term in (SCALE, PHASE, TILT, BEND)),
            *(_patterns(term, error, each, level) for term, error in _PROFILE_ERRORS.items()),
        ]
        own = [
            _patterns(DELAY, 1.0, alike, np.vstack([_SHIFT_ERROR * level, times])),
            _patterns(DELAY, 1.0, (self._outwards + 1) / 2, np.vstack([_TIME_ERROR * level, times])),
            *(_patterns(term, _WELL_ERROR, alike, level) for term in (SCALE, TILT) if wells > 1),
        ]
        return [
            Group(np.vstack(shared), False),
            *(Group(np.vstack(own), False, well) for well in range(wells)),
        ]
