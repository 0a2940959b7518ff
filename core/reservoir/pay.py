"""Net pay of gas sand along a line, calibrated at a well."""

from dataclasses import dataclass

import numpy as np

from ..data import Flags, Floats
from .layers import Layers
from .trends import Trends

LEAST_GAS_FRACTION = 0.4
_WELL_REACH = 2
"""Positions either side of the well over which the inverted pay is averaged."""
_USUAL_FACTORS, _CREDIBLE_FACTORS = (0.8, 1.2), (0.5, 2.0)
_TUNING_BAND = 0.25


@dataclass(frozen=True, eq=False)
class NetPay:
    """`thickness` is metres at each position, NaN where there is no result, and includes `factor`.

    `near_tuning` marks pay within a quarter of `tuning_thickness`, where thickness and amplitude trade off.
    """

    thickness: Floats
    factor: float
    tuning_thickness: float
    near_tuning: Flags
    warnings: tuple[str, ...]


def layer_pay(layers: Layers, trends: Trends, least_fraction: float = LEAST_GAS_FRACTION) -> Floats:
    """(…, layer): thickness times gas fraction. A fraction below `least_fraction` is scatter, not pay."""
    fraction = trends.gas_fraction(layers.p_impedance, layers.s_impedance)
    return layers.thickness * fraction * (fraction >= least_fraction)


def _calibration(near_well: Floats, logged: float | None) -> tuple[float, list[str]]:
    near_well = near_well[np.isfinite(near_well)]
    if not logged or not near_well.size:
        return 1.0, ["Net pay is not calibrated at a well."]
    inverted = float(near_well.mean())
    compared = f"The inversion finds {inverted:.1f} m of pay at the well, against {logged:.1f} m in the logs"
    if not _CREDIBLE_FACTORS[0] * inverted <= logged <= _CREDIBLE_FACTORS[1] * inverted:
        return 1.0, [f"{compared}: too far apart to calibrate. Check the tie and the target."]
    factor = logged / inverted
    usual = _USUAL_FACTORS[0] <= factor <= _USUAL_FACTORS[1]
    return factor, [] if usual else [f"{compared}: a factor outside the usual 0.8 to 1.2."]


def calibrated_pay(inverted: Floats, well: int, logged: float | None, tuning_thickness: float) -> NetPay:
    """Scale the pay of every position so that it is `logged` at the position `well`."""
    factor, warnings = _calibration(inverted[max(well - _WELL_REACH, 0) : well + _WELL_REACH + 1], logged)
    thickness = factor * inverted
    near_tuning = np.abs(thickness / tuning_thickness - 1) <= _TUNING_BAND
    if near_tuning.any():
        warnings.append(
            f"Net pay is near the tuning thickness of {tuning_thickness:.0f} m, and least reliable, "
            f"at {near_tuning.sum()} of {len(thickness)} positions."
        )
    return NetPay(thickness, factor, tuning_thickness, near_tuning, tuple(warnings))
