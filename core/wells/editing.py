"""The log edits that a tie needs. Depths are metres and ascend; NaN marks a gap."""

from dataclasses import dataclass
from enum import Enum
from functools import partial

import numpy as np
from scipy.ndimage import median_filter

from ..data import Flags, Floats, Role
from ..errors import InputError
from ..parameters import POSITIVE, Declared, Range, Unit, parameter
from ..signals.interpolation import integrated

DEVIATIONS_PER_MEDIAN_DEVIATION = 1.4826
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


_length = partial(parameter, unit=Unit.METRE, valid=POSITIVE, logarithmic=True)


def _estimator(label: str, relation: str, key: str) -> Estimator:
    how = "How long gaps are made from Vp. Regression fits this well, or else the others."
    options = {"Regression": Estimator.REGRESSION, relation: Estimator.EMPIRICAL}
    return parameter(Estimator.REGRESSION, label, how, options=options, key=key)


@dataclass(frozen=True)
class LogEdits(Declared):
    """The edits of one well, applied in the order of the fields. Lengths are metres.

    Gaps in Vs and density up to `longest_gap` are interpolated and longer ones estimated from Vp.
    `drift_length` is the length over which checkshot drift is smoothed; None takes it from their scatter.
    `repair` looks for washouts, cycle skips and casing, before the gaps are filled.
    """

    well: str = ""
    rejections: tuple[Rejection, ...] = ()
    despike: bool = parameter(False, "Despike", "Replace samples far from the running median by it.")
    spike_length: float = _length(
        3.0, "Spike filter", "Beds thinner than half of this can be lost.", slider=(0.5, 20)
    )
    spike_threshold: float = parameter(
        4.0,
        "Spike threshold",
        "In robust deviations. A lower threshold removes more spikes, and more real beds.",
        valid=POSITIVE,
        slider=(1, 10),
    )
    longest_gap: float = _length(
        3.0,
        "Bridge gaps up to",
        "Longer gaps in Vs and density are estimated.",
        valid=Range(0),
        slider=(0.1, 100),
        name="longest gap",
    )
    s_velocity_estimator: Estimator = _estimator("Missing Vs", "Mudrock line", "missing_vs")
    density_estimator: Estimator = _estimator("Missing ρ", "Gardner", "missing_density")
    averaging: Averaging = parameter(
        Averaging.NONE,
        "Averaging",
        "The rock that a long wave sees, as a running Backus average or in blocks.",
        options={"None": Averaging.NONE, "Backus": Averaging.BACKUS, "Blocks": Averaging.BLOCK},
    )
    averaging_length: float = _length(
        5.0,
        "Average over",
        "Keep it well below a quarter of a wavelength.",
        slider=(1, 50),
        name="averaging length",
    )
    drift_length: float | None = _length(
        None,
        "Smooth drift over",
        "A short length follows the checkshots, and their errors. Estimated from their scatter.",
        slider=(30, 3000),
        name="drift length",
    )
    repair: bool = parameter(
        True,
        "Repair bad hole",
        "Replace density that reads low in washouts, and sonic that skips cycles or reads casing.",
    )

    def _place(self) -> str:
        return self.well

    def __post_init__(self) -> None:
        super().__post_init__()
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
    spikes = departure > threshold * np.maximum(DEVIATIONS_PER_MEDIAN_DEVIATION * typical, _QUIETEST_LOG)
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
