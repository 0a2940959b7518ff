"""Making PP and PS stacks alike before they are summed: phase, polarity, scale, band and regional amplitude.

With W a mode's tied wavelet in PP time and η the pre-whitening, the mode alone supports the band
|W|²/(|W|² + η max|W|²). The common band B is the least of these, and each stack is filtered by B/W. All then
show reflection coefficients through one zero-phase filter.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ..data import Floats, TimedWell, Wavelet
from ..errors import Unavailable
from ..physics.upscaling import well_reflectivity
from ..progress import checkpoint
from ..signals.filters import filtered_traces
from ..wavelets.operations import response_at
from .offsets import OffsetStacks

NEAR_A_WELL = 8
"""Positions either side of a well that are taken to share its rock."""
_LEAST_COHERENT_SHARE = 0.1
_LEAST_NOISE_SHARE = 1e-4


@dataclass(frozen=True, eq=False)
class TiedStacks:
    """Stacks in PP time with their wavelet as tied. `stretch` is the mode's own time over PP time."""

    stacks: OffsetStacks
    wavelet: Wavelet
    stretch: float = 1.0

    def spectrum(self, frequencies: Floats) -> Floats:
        """Of the wavelet as it appears in PP time, w(stretch · T), at the stacks' sampling."""
        own = frequencies / self.stretch
        spectrum = response_at(self.wavelet, own) * (own * self.wavelet.step <= 0.5)
        return spectrum * self.wavelet.step / self.stretch / self.stacks.axis.step


@dataclass(frozen=True, eq=False)
class CommonBand:
    """A zero-phase response from 0 to 1 at `frequencies` (Hz), for traces `step` seconds apart."""

    frequencies: Floats
    response: Floats
    step: float

    def passed(self, values: Floats) -> Floats:
        return _filtered(values, self.frequencies, self.response, self.step)


@dataclass(frozen=True, eq=False)
class MatchedStacks:
    """`recorded`, `modelled` and `gains` have an entry a stack, and come from the wells.

    They are the RMS of the signal before the gain, that of the synthetic (NaN where a well does not see the
    stack), and the factor applied. `noise` is the variance of the misfit for a fold of one.
    """

    stacks: OffsetStacks
    recorded: Floats
    modelled: Floats
    gains: Floats
    noise: float


def _filtered(values: Floats, frequencies: Floats, response: Floats, step: float) -> Floats:
    size = _padded_length(values.shape[-1])
    wanted = np.interp(fft.rfftfreq(size, step), frequencies, response).astype(np.complex64)
    return filtered_traces(values, wanted, size)


def _padded_length(count: int) -> int:
    return 2 ** int(np.ceil(np.log2(max(2 * count, 512))))


def common_band(modes: Sequence[TiedStacks], prewhitening: float) -> CommonBand:
    axis = modes[0].stacks.axis
    frequencies = fft.rfftfreq(_padded_length(axis.count), axis.step)
    powers = [np.abs(mode.spectrum(frequencies)) ** 2 for mode in modes]
    if not all(power.any() for power in powers):
        raise Unavailable("The wavelet is zero: check the ties.")
    response = np.min([power / (power + prewhitening * power.max()) for power in powers], axis=0)
    return CommonBand(frequencies, response, axis.step)


def _shaped(mode: TiedStacks, band: CommonBand) -> OffsetStacks:
    spectrum = mode.spectrum(band.frequencies)
    shaping = np.divide(band.response, spectrum, out=np.zeros_like(spectrum), where=spectrum != 0)
    values = np.empty_like(mode.stacks.values)
    for index, stack in enumerate(mode.stacks.values):
        checkpoint()
        values[index] = _filtered(stack, band.frequencies, shaping, band.step)
    return replace(mode.stacks, values=values)


def match_like(mode: TiedStacks, band: CommonBand, known: MatchedStacks) -> MatchedStacks:
    """With the gains and the noise that the wells gave on another line, at the same offsets."""
    stacks = _shaped(mode, band)
    recorded, modelled, gains = (
        np.interp(stacks.centres, known.stacks.centres, each)
        for each in (known.recorded, known.modelled, known.gains)
    )
    values = stacks.values * gains[:, None, None].astype(np.float32)
    return MatchedStacks(replace(stacks, values=values), recorded, modelled, gains, known.noise)


def match(
    mode: TiedStacks, band: CommonBand, wells: Sequence[TimedWell], window: tuple[float, float], restore: bool
) -> MatchedStacks:
    """With `restore`, each stack is scaled to the RMS of the wells' exact synthetics (Zhang eq. 3.3, 3.4)."""
    stacks = _shaped(mode, band)
    values = stacks.values
    seen = [_AtWell.of(stacks, well, band, window) for well in wells if well.position is not None]
    counts = np.sum([each.live.sum(axis=1) for each in seen], axis=0)
    if not np.any(counts):
        raise Unavailable(f"No well has logs where the {stacks.mode.value} stacks have data in the window.")
    with np.errstate(invalid="ignore", divide="ignore"):
        recorded = np.sqrt(np.sum([each.signal_energy for each in seen], axis=0) / counts)
        modelled = np.sqrt(np.sum([np.sum(each.synthetic**2 * each.live, 1) for each in seen], 0) / counts)
        gains = np.where(restore & (recorded > 0) & (modelled > 0), modelled / recorded, 1.0)
    values *= gains[:, None, None].astype(np.float32)
    misfit = sum(np.sum(each.fold * (gains[:, None] * each.trace - each.synthetic) ** 2) for each in seen)
    noise = max(misfit / counts.sum(), _LEAST_NOISE_SHARE * np.nanmean(modelled**2), np.finfo("f4").tiny)
    return MatchedStacks(stacks, recorded, modelled, gains, float(noise))


@dataclass(frozen=True, eq=False)
class _AtWell:
    """Arrays are (stack, sample). `fold` is 0 outside the logs and the window."""

    trace: Floats
    synthetic: Floats
    fold: Floats
    signal_energy: Floats

    @property
    def live(self) -> Floats:
        return self.fold > 0

    @classmethod
    def of(
        cls,
        stacks: OffsetStacks,
        well: TimedWell,
        band: CommonBand,
        window: tuple[float, float],
    ) -> "_AtWell":
        axis, logged = stacks.axis, np.zeros(stacks.axis.count, bool)
        logged[axis.between(max(window[0], well.pp_time[0]), min(window[1], well.pp_time[-1]))] = True
        fold = well.read(stacks.fold, axis) * logged
        reflectivity = [
            well_reflectivity(well, axis, p, stacks.mode) for p in well.read(stacks.ray_parameters, axis)
        ]
        beside = np.arange(-NEAR_A_WELL, NEAR_A_WELL + 1)
        beside = beside[np.isin((well.position or 0) + beside, range(len(stacks.geometry)))]
        values, folds = (
            np.stack([well.read(each, axis, aside) for aside in beside], axis=1)
            for each in (stacks.values, stacks.fold)
        )
        energy = _signal_power(values, (folds > 0) & (fold > 0)[:, None]) * (fold > 0).sum(axis=1)
        return cls(well.read(stacks.values, axis), band.passed(np.array(reflectivity)), fold, energy)


def _signal_power(values: Floats, live: Floats) -> Floats:
    """For each stack. Noise, which would pass for amplitude, drops out of the product of neighbours."""

    def mean(products: Floats, counted: Floats) -> Floats:
        return np.sum(products * counted, axis=(1, 2)) / np.maximum(counted.sum(axis=(1, 2)), 1)

    total, pairs = mean(values**2, live), live[:, 1:] & live[:, :-1]
    coherent = np.maximum(mean(values[:, 1:] * values[:, :-1], pairs), _LEAST_COHERENT_SHARE * total)
    return np.where(pairs.any(axis=(1, 2)), coherent, total)
