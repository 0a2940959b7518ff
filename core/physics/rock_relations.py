"""Empirical relations that stand in for a missing log. SI throughout."""

import numpy as np

from ..data import Floats, Numbers

MUDROCK_SLOPE = 1.16
_MUDROCK_INTERCEPT = 1360.0
_LARGEST_VELOCITY_RATIO = 4.0
_GARDNER_FACTOR = 310.0
_GARDNER_EXPONENT = 0.25


def mudrock_s_velocity(p_velocity: Numbers) -> Floats:
    """Vs = (Vp − 1360 m/s) / 1.16 (Castagna, Batzle and Eastwood 1985), for brine-filled clastic rock.

    The line reaches zero near the velocity of water, so Vp/Vs is held at 4 or less. It gives too low a Vs
    in gas sand and too high a Vs in limestone.
    """
    line = (np.asarray(p_velocity) - _MUDROCK_INTERCEPT) / MUDROCK_SLOPE
    return np.maximum(line, np.asarray(p_velocity) / _LARGEST_VELOCITY_RATIO)


def gardner_density(p_velocity: Numbers) -> Floats:
    """ρ = 310 Vp^¼ (Gardner, Gardner and Gregory 1974), for brine-filled sediments; not salt or coal."""
    return _GARDNER_FACTOR * np.asarray(p_velocity) ** _GARDNER_EXPONENT
