"""Moveout-corrected offset gathers of primaries, with exact Zoeppritz amplitudes, and any flaws."""

import math
from dataclasses import replace

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d

from ..data import Axis, Domain, Floats, Mode, VelocityModel, Wavelet
from ..physics.reflection import Medium, exact_reflectivity, interfaces
from .distortion import Distortion, absorption
from .earth import Columns
from .flaws import Flaws
from .rays import shoot
from .rocks import FACIES, shale

CELLS_IN_A_LAYER = 12
"""Rays are traced through layers of this many cells."""
_OVERBURDEN_LAYERS = 24
_OVERSAMPLING = 4
_LARGEST_SINE = 0.8
"""Beyond the mute, where tan²θ would otherwise ring out of it."""
_NOISE_POSITIONS = 4.0
_MUTE_ANGLE = {Mode.PP: math.radians(42), Mode.PS: math.radians(50)}


def rotated_ricker(frequency: float, phase: float, step: float, name: str) -> Wavelet:
    """cos φ·w − sin φ·H[w] for Ricker's w of unit peak: the phase spectrum is φ at positive frequencies."""
    half = math.ceil(2.5 / frequency / step)
    length = 16 * half
    spectrum = ricker_spectrum(fft.rfftfreq(length, step), frequency, phase) / step
    return Wavelet(np.roll(np.asarray(fft.irfft(spectrum, length)), half)[: 2 * half + 1], step, name)


def ricker_spectrum(frequencies: Floats, peak: float, phase: float) -> Floats:
    ratio = (frequencies / peak) ** 2
    return 2 / (math.sqrt(math.pi) * peak) * ratio * np.exp(-ratio + 1j * phase)


def overburden(base: float) -> VelocityModel:
    """Average shale from the datum down to the modelled cells."""
    depth = np.linspace(0, base, _OVERBURDEN_LAYERS + 1)
    rock = shale((depth[1:] + depth[:-1]) / 2)
    return VelocityModel(depth, np.asarray(rock.p_velocity), np.asarray(rock.s_velocity))


def vertical_times(columns: Columns, domain: Domain) -> Floats:
    """(column, edge): the zero-offset time of each cell edge."""
    rock = columns.rock
    upward = rock.p_velocity if domain is Domain.PP_TIME else rock.s_velocity
    within = np.cumsum(np.diff(columns.edges) * (1 / rock.p_velocity + 1 / upward), axis=1)
    return overburden(columns.edges[0]).vertical_time(domain)[-1] + np.pad(within, ((0, 0), (1, 0)))


def layered(columns: Columns) -> tuple[Floats, Floats, Floats]:
    """Boundaries from the datum down, and (column, layer) P and S velocities that keep vertical times."""
    above, count = overburden(columns.edges[0]), len(columns.level)
    p_velocity, s_velocity = (
        np.hstack([np.tile(upper, (count, 1)), 1 / (1 / cells).reshape(count, -1, CELLS_IN_A_LAYER).mean(2)])
        for upper, cells in zip(
            (above.p_velocity, above.s_velocity), map(np.asarray, columns.rock), strict=False
        )
    )
    return np.concatenate([above.depth[:-1], columns.edges[::CELLS_IN_A_LAYER]]), p_velocity, s_velocity


def primary_gathers(columns: Columns, modes: tuple[Distortion, Distortion]) -> list[Floats]:
    """PP and PS, each (column, offset, sample) without noise and NaN where muted."""
    return [muted(_primaries(columns, own), columns, own) for own in modes]


def _traced(columns: Columns, distortion: Distortion) -> tuple[Floats, Floats]:
    """The base of each layer, and the ray parameter (column, offset, layer) of its reflection."""
    depth, down, s_velocity = layered(columns)
    up = down if distortion.mode is Mode.PP else s_velocity
    return depth[1:], shoot(np.diff(depth), down, up, np.array(distortion.recipe.offsets))


def _primaries(columns: Columns, distortion: Distortion) -> Floats:
    flaws, mode, axis = distortion.recipe.flaws, distortion.mode, distortion.axis
    depth, traced = _traced(columns, distortion)
    places = np.interp(columns.edges[1:-1], depth, np.arange(depth.size))
    below, part = places.astype(int), (places % 1).astype(np.float32)
    single = traced.astype(np.float32)
    ray_parameter = single[..., below] * (1 - part) + single[..., below + 1] * part
    upper, lower = interfaces(*(np.asarray(log, np.float32)[:, None] for log in columns.rock))
    times = vertical_times(columns, mode.domain)[:, 1:-1]
    reflectivity = _precritical_reflectivity(upper, lower, ray_parameter, mode)
    if flaws == Flaws():
        spectra, count, before = _spectra(
            reflectivity, times[:, None], axis, distortion.frequency, distortion.phase
        )
        return np.asarray(fft.irfft(spectra, count))[..., before : before + axis.count]
    if mode is Mode.PP:
        reflectivity = reflectivity + _anisotropic_terms(columns, ray_parameter, flaws)
    return _distorted(reflectivity, times, distortion)


def muted(traces: Floats, columns: Columns, distortion: Distortion) -> Floats:
    """With NaN at wide angles. A processor's mute follows the velocity trend, not each bed."""
    (depth, traced), mode = _traced(columns, distortion), distortion.mode
    too_wide = (traced * shale(depth).p_velocity)[..., _OVERBURDEN_LAYERS - 1 :] > np.sin(_MUTE_ANGLE[mode])
    times = vertical_times(columns, mode.domain)[:, None, ::CELLS_IN_A_LAYER]
    mute_time = np.where(too_wide, times, -np.inf).max(axis=2)
    return np.where(distortion.axis.values <= mute_time[..., None], np.nan, traces).astype(np.float32)


def _precritical_reflectivity(upper: Medium, lower: Medium, ray_parameter: Floats, mode: Mode) -> Floats:
    """Rays that would turn critical lie in the mute. They are held back so as not to ring out of it."""
    reachable = np.minimum(ray_parameter, 0.95 / np.maximum(upper.p_velocity, lower.p_velocity))
    return exact_reflectivity(upper, lower, reachable, mode)


def _anisotropic_terms(columns: Columns, ray_parameter: Floats, flaws: Flaws) -> Floats:
    """What weak vertical transverse isotropy adds to Rpp: ½Δδ·sin²θ + ½Δε·sin²θ·tan²θ."""
    velocity = np.asarray(columns.rock.p_velocity)[:, None]
    squared = np.minimum(ray_parameter * (velocity[..., 1:] + velocity[..., :-1]) / 2, _LARGEST_SINE) ** 2
    into_shale = np.diff((columns.facies == FACIES.index("shale")).astype(float))[:, None]
    return into_shale * squared * (flaws.shale_delta + flaws.shale_epsilon * squared / (1 - squared)) / 2


def _spectra(
    reflectivity: Floats, times: Floats, axis: Axis, frequency: float, phase: float
) -> tuple[Floats, int, int]:
    """The traces' spectra, their length in samples, and how many of those precede the axis.

    Each coefficient is shared between two samples of a finer axis, filtered there, and decimated.
    """
    before = math.ceil(max(axis.start - times.min(), 0) / axis.step + 2 / frequency / axis.step)
    count = fft.next_fast_len(before + math.ceil((max(times.max(), axis.end) - axis.start) / axis.step) + 2)
    assert count is not None
    fine, step = count * _OVERSAMPLING, axis.step / _OVERSAMPLING
    places = (times - axis.start) / step + before * _OVERSAMPLING
    rows = np.arange(math.prod(reflectivity.shape[:2])).reshape(*reflectivity.shape[:2], 1)
    index, later = (rows * fine + places.astype(int)).ravel(), reflectivity * (places % 1)
    spikes = np.bincount(index, (reflectivity - later).ravel(), rows.size * fine)
    spikes += np.bincount(index + 1, later.ravel(), rows.size * fine)
    frequencies = fft.rfftfreq(count, axis.step)
    # Dividing by sinc² undoes the smoothing that the sharing caused.
    wavelet = ricker_spectrum(frequencies, frequency, phase) / np.sinc(frequencies * step) ** 2 / axis.step
    spectrum = np.asarray(fft.rfft(spikes.astype(np.float32).reshape(-1, fine)))[:, : frequencies.size]
    return (spectrum * wavelet).reshape(*reflectivity.shape[:2], -1), count, before


def _distorted(reflectivity: Floats, times: Floats, distortion: Distortion) -> Floats:
    """Events are convolved where they lay before moveout correction, and read back by a Fourier sum.

    That sum is exact at any time, and lets each sample have its own absorption.
    """
    axis, peak, phase = distortion.axis, distortion.frequency, distortion.phase
    late = times[:, None] + distortion.statics()[:, None, None] + distortion.residual_moveout(times)
    read_at = distortion.uncorrected(np.tile(axis.values, (reflectivity.shape[1], 1)))
    recorded = replace(axis, count=math.ceil((read_at.max() - axis.start) / axis.step) + 1)
    spectra, count, before = _spectra(reflectivity, distortion.uncorrected(late), recorded, peak, phase)
    frequencies = fft.rfftfreq(count, axis.step)
    spectra, column, traces = spectra * distortion.cloud(frequencies)[:, None], frequencies[:, None], []
    for index, (at, loss) in enumerate(zip(read_at, distortion.loss_times(), strict=True)):
        waves = np.exp(2j * np.pi * column * (at - axis.start + before * axis.step))
        absorbed = absorption(column, loss, peak) * np.exp(np.pi * peak * loss)
        traces.append(2 / count * np.real(spectra[:, index] @ (waves * absorbed)))
    return np.stack(traces, axis=1) * distortion.gain()


def with_noise(
    gathers: Floats,
    frequency: float,
    step: float,
    signal_to_noise: float,
    random: np.random.Generator,
    smooth_share: float = 0.0,
) -> Floats:
    """Add Gaussian noise of one strength, in a band somewhat wider than the wavelet's.

    `smooth_share` of its power is coherent along the line.
    """
    live, count = np.isfinite(gathers), gathers.shape[-1]
    if not live.any():
        return gathers
    band = np.sqrt(np.abs(ricker_spectrum(fft.rfftfreq(count, step), frequency, 0.0))).astype(np.float32)
    white = random.standard_normal(gathers.shape, np.float32)
    if smooth_share:
        # A generator of its own leaves all later draws as they are without it.
        other = random.spawn(1)[0].standard_normal(gathers.shape, np.float32)
        smooth = gaussian_filter1d(other, _NOISE_POSITIONS, axis=0, mode="wrap")
        white = math.sqrt(1 - smooth_share) * white + math.sqrt(smooth_share) * smooth / smooth.std()
    noise = np.asarray(fft.irfft(np.asarray(fft.rfft(white)) * band, count))
    return gathers + noise * float(np.sqrt(np.mean(gathers[live] ** 2)) / noise.std() / signal_to_noise)
