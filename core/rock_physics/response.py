"""What a bed looks like on seismic: angle gathers, amplitude against angle, and a wedge."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import sici

from ..data import Axis, Floats, Mode, TimedWell, Wavelet
from ..data.units import MILLISECOND
from ..physics.reflection import Medium, exact_reflectivity
from ..physics.upscaling import well_reflectivities
from ..wavelets.operations import band_of, peak_amplitude, resampled, scaled, synthesise

WEDGE_ANGLE = np.radians(15)
"""About the mean of a full stack."""
_WEDGE_TRACES = 121
_WEDGE_PERIODS = 1.5
"""The thickest bed's two-way time, in periods of the wavelet. Tuning is at about 0.4."""


def unit_wavelet(wavelet: Wavelet, step: float, squeeze: float = 1.0) -> Wavelet:
    """With an envelope that peaks at 1, and `squeeze` times shorter, as a PS wavelet is in PP time."""
    finer = resampled(replace(wavelet, step=wavelet.step / squeeze), step)
    return scaled(finer, 1 / peak_amplitude(finer))


def angle_gather(well: TimedWell, axis: Axis, ray_parameters: Floats, mode: Mode, wavelet: Wavelet) -> Floats:
    """(trace, sample): exact coefficients convolved with a wavelet at the axis's step, without multiples."""
    return synthesise(well_reflectivities(well, axis, ray_parameters, mode), wavelet)


def amplitude_curve(cap: Medium, bed: Medium, angles: Floats, mode: Mode) -> Floats:
    """The exact coefficient of the bed's top, at angles in the cap rock. NaN beyond the critical angle."""
    ray_parameters = np.sin(angles) / cap.p_velocity
    return np.where(
        ray_parameters * bed.p_velocity < 1, exact_reflectivity(cap, bed, ray_parameters, mode), np.nan
    )


@dataclass(frozen=True, eq=False)
class Wedge:
    """A bed of each `thickness` (m) within its cap rock. `traces` is (thickness, sample), the top at time 0.

    `amplitude` is each trace's largest. `resolved` is the rock that an inversion finds at the bed's middle.
    """

    thickness: Floats
    base_times: Floats
    axis: Axis
    traces: Floats
    amplitude: Floats
    resolved: Medium

    @property
    def tuning_thickness(self) -> float:
        return float(self.thickness[self.amplitude.argmax()])


def wedge(cap: Medium, bed: Medium, wavelet: Wavelet) -> Wedge:
    """Each trace is R_top w(t) + R_base w(t − Δt), with Δt = 2h/Vp and PP coefficients at `WEDGE_ANGLE`.

    An inversion that is complete up to the frequency f, where the wavelet has fallen to half its amplitude,
    finds the share (2/π) Si(π f Δt) of the bed's contrast at its middle. That is a best case: it allows for
    no noise, and no error in the background model.
    """
    band, fine = band_of(wavelet), unit_wavelet(wavelet, MILLISECOND / 2)
    base_times = np.linspace(0, _WEDGE_PERIODS / band.centre, _WEDGE_TRACES)
    count = round((_WEDGE_PERIODS + 2) / band.centre / fine.step)
    axis = Axis(-round(1 / band.centre / fine.step) * fine.step, fine.step, count)
    ray_parameter = np.sin(WEDGE_ANGLE) / cap.p_velocity
    top, base = (exact_reflectivity(*pair, ray_parameter, Mode.PP) for pair in ((cap, bed), (bed, cap)))
    pulses = np.interp(axis.values - base_times[:, None], fine.times, fine.values, 0, 0)
    traces = top * pulses[0] + base * pulses
    share = np.minimum(2 / np.pi * sici(np.pi * band.high * base_times)[0], 1)
    resolved = Medium(*(outer * (inner / outer) ** share for outer, inner in zip(cap, bed, strict=True)))
    return Wedge(
        base_times * bed.p_velocity / 2, base_times, axis, traces, np.abs(traces).max(axis=1), resolved
    )
