"""The error that residual moveout and gain leave in the profiles, away from the wells.

An error of gain g, or a delay τ at the period T, changes a reflection by the share g, or 2πτ/T, of itself.
Where a flaw is removed, what is left is the part that could not be told from the rock. The wells see little
of it, since the wavelets were tied there.
"""

import numpy as np

from ..data import Floats
from .lateral_gain import LateralGain
from .moveout import ResidualMoveout

_GAIN_LEFT = 0.07
_MOVEOUT_LEFT = 0.04
"""In periods. These two are the RMS errors of the estimates on seven synthetic lines, rounded."""


def relative_error(
    moveout: ResidualMoveout | None,
    gain: LateralGain | None,
    *,
    moveout_removed: bool = True,
    gain_removed: bool = True,
) -> Floats | float:
    """For each position, as a share of the signal. 0 where no flaw was found."""
    variance = 0.0
    if moveout is not None:
        left = _MOVEOUT_LEFT * moveout.kept
        if not moveout_removed:
            left = np.hypot(left, np.sqrt(np.mean(moveout.delays[-1].values ** 2, axis=1)) / moveout.period)
        # The delays are those of the far profile; the mean over the profiles is about half.
        variance += (2 * np.pi * left / 2) ** 2
    if gain is not None:
        variance += (_GAIN_LEFT * gain.kept) ** 2 + (0.0 if gain_removed else gain.gain**2)
    return np.minimum(variance, 1) ** 0.5
