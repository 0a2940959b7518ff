"""Ray-parameter gathers by the point-source tau-p transform (Lu 1.5.1; Treitel, Gutowski and Wagner 1982).

U(ω, p) = ∫ u(ω, x) J₀(ω p x) x dx turns each reflection into a plane wave. By stationary phase it arrives at
τ = t − p x with its recorded amplitude times √((x/p) dx/dp) / (iω). That factor is taken out, and τ is moved
to zero-offset time. The layers must be flat.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d, minimum_filter1d
from scipy.special import j0

from ..data import Axis, Coordinate, Flags, Floats, Gather, Mode, TimedWell
from ..physics.upscaling import well_reflectivities
from ..signals.spectra import mean_power
from .moveout import Moveout, restore_moveout
from .traces import masked, read_at

_LEAST_COMPRESSION = (0.4, 0.6)
"""Beyond the mute, continued traces fade out between these, before reflections cross."""
_SMOOTHING = 0.05
_LEAST_CALIBRATION_SAMPLES = 25


def _rays(moveout: Moveout, ray_parameters: Floats) -> tuple[Floats, Floats]:
    """The offset and the intercept time of each ray, as (ray, sample). NaN beyond the table."""
    offsets = moveout.offset_step * np.arange(len(moveout.times))
    slopes = np.maximum.accumulate(moveout.slopes(offsets), axis=0)
    reached = np.transpose([np.interp(ray_parameters, column, offsets, right=np.nan) for column in slopes.T])
    times = np.transpose([np.interp(x, offsets, t) for x, t in zip(reached.T, moveout.times.T, strict=True)])
    return reached, times - ray_parameters[:, None] * reached


def _clear_of_mutes(gather: Gather) -> Flags:
    """Samples next to a mute are left out where others are live, so that no half wavelet is continued."""
    whole = minimum_filter1d(gather.live, round(1.5 * _SMOOTHING / gather.axis.step) | 1)
    return np.where(whole.any(axis=0), whole, gather.live)


def _continued(gather: Gather, offsets: Floats) -> Floats:
    """The flat gather at other offsets: linear between its live traces, constant beyond them."""
    used = _clear_of_mutes(gather)
    values = np.zeros((len(offsets), gather.axis.count), np.float32)
    for sample in np.flatnonzero(gather.live.any(axis=0)):
        live = used[:, sample]
        values[:, sample] = np.interp(offsets, gather.coordinates[live], gather.values[live, sample])
    return values


@dataclass(frozen=True, eq=False)
class TauP:
    """The transform for one moveout. `reached`, `intercepts` and `gains` are (ray, sample).

    `bessel` is (frequency, ray, offset), for traces on `padded` at `offsets`, weighted by `weights`.
    """

    moveout: Moveout
    ray_parameters: Floats
    reached: Floats
    intercepts: Floats
    gains: Floats
    offsets: Floats
    weights: Floats
    padded: Axis
    bessel: Floats

    @classmethod
    def design(cls, moveout: Moveout, ray_parameters: Floats, highest: float) -> "TauP":
        """`ray_parameters` rise evenly from 0, and `highest` is in Hz.

        The moveout table should reach half as far again as the gathers. The integral fades out there.
        """
        # Just below a step in velocity reflections cross, and filled-in traces would tear there.
        delays = gaussian_filter1d(
            moveout.times - moveout.axis.values, _SMOOTHING / moveout.axis.step, mode="nearest"
        )
        moveout = replace(moveout, times=moveout.axis.values + delays)
        axis, far = moveout.axis, moveout.offset_step * (len(moveout.times) - 1)
        # Only the weak top of the band is aliased, and only for the steepest events.
        offsets = np.linspace(0, far, max(int(1.5 * far * ray_parameters[-1] * highest), 64))
        reached, intercepts = _rays(moveout, ray_parameters)
        widening = np.gradient(reached, ray_parameters, axis=0)
        spreading = np.vstack([widening[:1], reached[1:] / ray_parameters[1:, None]])
        gains = np.nan_to_num(1 / np.sqrt(np.maximum(spreading * widening, 1.0)))
        fade = np.sin(np.pi / 2 * np.clip(3 * (1 - offsets / far), 0, 1)) ** 2
        # The trapezoid rule, with the end correction that the factor x needs at zero offset.
        area = np.maximum(offsets, offsets[1] / 12) * offsets[1]
        weights = (fade * area)[:, None] * np.interp(moveout.compression(offsets), _LEAST_COMPRESSION, (0, 1))
        margin = int(far * ray_parameters[-1] / axis.step) + 1
        count = fft.next_fast_len(axis.count + 2 * margin, real=True)
        padded = replace(axis, start=axis.start - margin * axis.step, count=count)
        frequencies = fft.rfftfreq(padded.count, axis.step)
        phases = (2 * np.pi * np.outer(ray_parameters, offsets)).astype(np.float32)
        bessel = np.array([j0(np.float32(each) * phases) for each in frequencies[frequencies <= highest]])
        return cls(moveout, ray_parameters, reached, intercepts, gains, offsets, weights, padded, bessel)

    def __call__(self, flat: Gather) -> Gather:
        """A corrected gather is filled in before its moveout is restored, so the sum is not aliased."""
        values = _continued(flat, self.offsets) * self.weights.astype(np.float32)
        dense = Gather(values, np.ones(values.shape, bool), self.offsets, Coordinate.OFFSET, flat.axis)
        spectra = np.asarray(fft.rfft(restore_moveout(dense, self.moveout, self.padded).values))
        spectra = spectra[:, : len(self.bessel)].T
        parts = self.bessel @ np.stack([np.real(spectra), np.imag(spectra)], axis=-1)
        angular = 2 * np.pi * fft.rfftfreq(self.padded.count, flat.axis.step)[: len(parts)]
        waves = np.asarray(
            fft.irfft(1j * angular * (parts[..., 0] + 1j * parts[..., 1]).T, self.padded.count)
        )
        plane = Gather(
            waves, np.ones(waves.shape, bool), self.ray_parameters, Coordinate.RAY_PARAMETER, self.padded
        )
        moved = read_at(plane, self.intercepts)
        offsets, used = np.broadcast_to(flat.coordinates[:, None], flat.live.shape), _clear_of_mutes(flat)
        nearest = offsets.min(axis=0, where=used, initial=np.inf)
        farthest = offsets.max(axis=0, where=used, initial=-np.inf)
        scaled = replace(moved, values=(moved.values * self.gains).astype(np.float32), axis=flat.axis)
        return masked(scaled, (self.reached >= nearest) & (self.reached <= farthest) & (self.gains > 0))

    def calibrated(self, trend: float) -> "TauP":
        """With amplitudes multiplied by exp(trend · p²)."""
        return replace(self, gains=self.gains * np.exp(trend * self.ray_parameters**2)[:, None])


def amplitude_trend(gather: Gather, well: TimedWell, mode: Mode) -> float | None:
    """b in m²/s², such that exp(b p²) gives a ray-parameter gather the trend of the well's exact synthetic.

    RMS amplitudes over the logs are compared, so the well need not be tied. None if too little is logged.
    """
    axis, times = gather.axis, well.along(gather.axis.domain)
    used = gather.live & (axis.values >= times[0]) & (axis.values <= times[-1]) & (gather.values != 0)
    rays = np.flatnonzero(used.sum(axis=1) >= _LEAST_CALIBRATION_SAMPLES)
    if len(rays) < 3:
        return None
    used, ray_parameters = used[rays], gather.coordinates[rays]
    frequencies, power = mean_power(gather.values[rays] * used, axis.step, smoothing=5.0)
    wavelet = np.interp(fft.rfftfreq(2 * axis.count, axis.step), frequencies, np.sqrt(power / power.max()))
    reflectivity = well_reflectivities(well, axis, ray_parameters, mode)
    synthetic = np.asarray(fft.irfft(np.asarray(fft.rfft(reflectivity, 2 * axis.count)) * wavelet))
    modelled, measured = (
        np.sum(np.square(traces[:, : axis.count], dtype=float), axis=1, where=used)
        for traces in (synthetic, gather.values[rays])
    )
    if not modelled.all():
        return None
    place = (ray_parameters / ray_parameters[-1]) ** 2
    slope = np.polyfit(place, np.log(modelled / measured) / 2, 1, w=np.sqrt(used.sum(axis=1)))[0]
    return float(slope / ray_parameters[-1] ** 2)
