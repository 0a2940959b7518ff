"""The log edits that a tie needs. Depths are metres and ascend; NaN marks a gap."""

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy.ndimage import median_filter

from ..data import Flags, Floats, Role
from ..errors import InputError
from ..signals.interpolation import integrated

_DEVIATIONS_PER_MEDIAN_DEVIATION = 1.4826
_QUIETEST_LOG = 0.01
_SCATTER_WINDOWS = 5


class Estimator(Enum):
    """How missing Vs or density is made from Vp."""

    REGRESSION = "regression"
    """Fitted where this well, or failing that another, has both logs; else as `EMPIRICAL`."""
    EMPIRICAL = "empirical"
    """The mudrock line for Vs, and Gardner's relation for density."""


class Averaging(Enum):
    NONE = "none"
    BACKUS = "backus"
    BLOCK = "block"


@dataclass(frozen=True)
class Rejection:
    """Measured depths between which a curve is not believed, and is treated as a gap."""

    role: Role
    top: float
    base: float


@dataclass(frozen=True)
class LogEdits:
    """The edits of one well, applied in the order of the fields. Lengths are metres.

    Gaps in Vs and density up to `longest_gap` are interpolated and longer ones estimated from Vp.
    `drift_length` is the length over which checkshot drift is smoothed; None takes it from their scatter.
    """

    well: str = ""
    rejections: tuple[Rejection, ...] = ()
    despike: bool = False
    spike_length: float = 3.0
    spike_threshold: float = 4.0
    longest_gap: float = 3.0
    s_velocity_estimator: Estimator = Estimator.REGRESSION
    density_estimator: Estimator = Estimator.REGRESSION
    averaging: Averaging = Averaging.NONE
    averaging_length: float = 5.0
    drift_length: float | None = None

    def __post_init__(self) -> None:
        for name in ("spike_length", "spike_threshold", "averaging_length", "drift_length"):
            value = getattr(self, name)
            if value is not None and not 0 < value < np.inf:
                raise InputError(f"{name.replace('_', ' ')} must be positive, not {value}", place=self.well)
        if not self.longest_gap >= 0:
            raise InputError(f"the longest gap cannot be {self.longest_gap}", place=self.well)
        if any(not rejection.top < rejection.base for rejection in self.rejections):
            raise InputError("a rejected interval needs its top above its base", place=self.well)


def despike(depth: Floats, values: Floats, length: float, threshold: float) -> Floats:
    """Replace samples more than `threshold` robust deviations from the running median by that median.

    This is Hampel's filter on the logarithm. Steps, and beds thicker than half of `length`, are kept.
    """
    valid = np.flatnonzero(np.isfinite(values))
    if valid.size < 3:
        return values
    size = min(2 * max(round(length / 2 / float(np.median(np.diff(depth)))), 1) + 1, valid.size)
    logarithm = np.log(values[valid])
    median = median_filter(logarithm, size, mode="mirror")
    departure = np.abs(logarithm - median)
    typical = median_filter(departure, min(_SCATTER_WINDOWS * size, valid.size), mode="mirror")
    spikes = departure > threshold * np.maximum(_DEVIATIONS_PER_MEDIAN_DEVIATION * typical, _QUIETEST_LOG)
    edited = values.copy()
    edited[valid[spikes]] = np.exp(median[spikes])
    return edited


def gap_lengths(depth: Floats, known: Flags) -> Floats:
    """For each sample, the distance between the known samples around it: 0 if known, infinite at an end."""
    above = np.maximum.accumulate(np.where(known, depth, -np.inf))
    below = np.minimum.accumulate(np.where(known, depth, np.inf)[::-1])[::-1]
    return below - above


def fill_gaps(depth: Floats, values: Floats, longest: float) -> Floats:
    """Interpolate across gaps no longer than `longest`. The ends are not extended."""
    known = np.isfinite(values)
    if not known.any():
        return values
    lengths = gap_lengths(depth, known)
    bridged = np.isfinite(lengths) & (lengths <= longest)
    return np.where(bridged, np.interp(depth, depth[known], values[known]), np.nan)


def backus_average(depth: Floats, logs: Floats, length: float, blocked: bool = False) -> Floats:
    """The medium that a long vertical wave sees (Backus 1962): ρ = ⟨ρ⟩ and ρV² = ⟨1/(ρV²)⟩⁻¹.

    `logs` is (3, sample): Vp, Vs and density, without gaps. The mean runs over `length`, or if `blocked`
    is taken in consecutive blocks of that length.
    """
    tops = depth[0] + length * np.floor((depth - depth[0]) / length) if blocked else depth - length / 2
    tops, bases = np.clip(tops, depth[0], depth[-2]), np.minimum(tops + length, depth[-1])

    def mean(values: Floats) -> Floats:
        integral = integrated(values, depth)
        return (np.interp(bases, depth, integral) - np.interp(tops, depth, integral)) / (bases - tops)

    density = mean(logs[2])
    velocities = [1 / np.sqrt(density * mean(1 / (logs[2] * velocity**2))) for velocity in logs[:2]]
    return np.stack([*velocities, density])
