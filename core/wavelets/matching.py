"""Wavelets that match well reflectivity to the seismic."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.linalg import solve_toeplitz, toeplitz

from ..data import Flags, Floats, Wavelet
from ..signals.filters import end_taper
from .operations import from_spectrum, padded, rotated, tapered, transform

_NOISE_ORDER = 4
_NOISE_FLOOR = 0.03
_WEAKEST_SHAPE = 1e-4
_PRIOR_FLOOR = 0.003
_WHITE_REFLECTIVITY = 0.01
_LOW_CUT_SHARE = 0.4
"""The prior's deviation for a low-cut phase, beside 1 for all other corrections. Of 0, 0.4 and 1, tried on
the modelled and deviated lines and the three field wells, 1 lowered the impedance match at Volve."""


@dataclass(frozen=True, eq=False)
class Match:
    """Consecutive samples at one well: `observed` ≈ `design` @ wavelet samples, wherever `used`.

    `design` is (sample, wavelet sample): the convolution matrix of the well's reflectivity.
    """

    observed: Floats
    design: Floats
    used: Flags

    def weighted(self, factor: Floats | float) -> "Match":
        """By one factor, or by one for each sample."""
        return Match(factor * self.observed, np.reshape(factor, (-1, 1)) * self.design, self.used)

    def residual(self, wavelet: Wavelet) -> Floats:
        return np.where(self.used, self.observed - self.design @ wavelet.values, 0)


def used_rows(matches: Sequence[Match]) -> tuple[Floats, Floats]:
    """The used samples of all wells, and their rows of the design."""
    observed = np.concatenate([match.observed[match.used] for match in matches])
    return observed, np.concatenate([match.design[match.used] for match in matches])


def fit_scale(matches: Sequence[Match], shape: Wavelet, with_phase: bool) -> Wavelet:
    """The least-squares multiple of a shape, of either sign, and if wanted with a constant phase."""
    observed, design = used_rows(matches)
    basis = np.column_stack([shape.values, tapered(rotated(shape, np.pi / 2)).values][: 1 + with_phase])
    return replace(shape, values=basis @ np.linalg.lstsq(design @ basis, observed, rcond=None)[0])


def correction_basis(shape: Wavelet, half_length: int) -> Floats:
    """Columns B such that Bz, for standard normal z, is a random wavelet of unit energy.

    It has about the spectrum of `shape`, no mean, and dies out within `half_length` samples.
    """
    power, count = np.abs(transform(shape)[1]) ** 2, len(shape.values)
    lagged = np.fft.irfft(power + _PRIOR_FLOOR * np.sqrt(power * power.max()))[:count]
    taper = np.pad(end_taper(2 * half_length + 1, 1.0), shape.half_length - half_length)
    envelope = np.diag(taper) - np.outer(taper, taper) / taper.sum()
    variances, shapes = np.linalg.eigh(envelope @ toeplitz(lagged) @ envelope.T)
    kept = variances > _WEAKEST_SHAPE * variances[-1]
    return shapes[:, kept] * np.sqrt(variances[kept] / variances[kept].sum())


@lru_cache(maxsize=1)
def _low_cut_phase(wavelet: Wavelet) -> Floats:
    """At unit energy, the change of the wavelet by a phase that grows as 1/f towards low frequencies.

    Recording filters and attenuation leave such a phase. It holds little of the trace's energy, so a general
    correction finds it poorly, but much of the impedance's.
    """
    frequencies, spectrum = transform(wavelet)
    power, size = np.abs(spectrum) ** 2 + np.finfo(float).tiny, (wavelet.step, wavelet.half_length)
    centre = power / power.sum() @ frequencies
    column = tapered(
        from_spectrum(1j * spectrum * (centre / np.maximum(frequencies, centre / 6)), *size)
    ).values
    turned = from_spectrum(1j * spectrum, *size).values
    column = column - turned * (turned @ column) / (turned @ turned + np.finfo(float).tiny)
    return column / (np.linalg.norm(column) + np.finfo(float).tiny)


def whitened_equations(matches: Sequence[Match], wavelet: Wavelet) -> tuple[Floats, Floats]:
    """RᵀC⁻¹R and RᵀC⁻¹(d − Rw), for noise C that has the colour and level of the present misfit.

    The misfit is band-limited. Treating it as white would leave the ends of the band unfitted.
    """
    residuals = [match.residual(wavelet) for match in matches]
    lagged = np.array(
        [sum(r[lag:] @ r[: len(r) - lag] for r in residuals) for lag in range(_NOISE_ORDER + 1)]
    )
    lagged[0] = (1 + _NOISE_FLOOR) * lagged[0] + np.finfo(float).tiny
    predictor = np.asarray(solve_toeplitz(lagged[:-1], lagged[1:]))
    taps, rows = np.append(1.0, -predictor), []
    for match, residual in zip(matches, residuals, strict=True):
        both, stop = np.column_stack([match.design, residual]), len(residual)
        whole = np.convolve(match.used, np.ones(len(taps)), "valid") == len(taps)
        rows.append(sum(tap * both[_NOISE_ORDER - lag : stop - lag][whole] for lag, tap in enumerate(taps)))
    white = np.concatenate(rows)
    variance = (lagged[0] - predictor @ lagged[1:]) / max(sum(int(match.used.sum()) for match in matches), 1)
    products = white.T @ white / variance
    return products[:-1, :-1], products[:-1, -1]


def corrected(wavelet: Wavelet, equations: tuple[Floats, Floats], basis: Floats, freedom: float) -> Wavelet:
    """The posterior mean, if the true wavelet differs from this one by about `freedom` of its size."""
    basis = np.column_stack([basis, _LOW_CUT_SHARE * _low_cut_phase(wavelet)])
    prior = basis * freedom * np.linalg.norm(wavelet.values)
    normal = prior.T @ equations[0] @ prior + np.eye(prior.shape[1])
    return replace(wavelet, values=wavelet.values + prior @ np.linalg.solve(normal, prior.T @ equations[1]))


def _papoulis(half_length: int) -> Floats:
    part = np.abs(np.arange(-half_length, half_length + 1)) / (half_length + 1)
    return np.sin(np.pi * part) / np.pi + (1 - part) * np.cos(np.pi * part)


def coherence_match(matches: Sequence[Match], step: float, half_length: int) -> Wavelet:
    """W = Φ_rd / Φ_rr, from correlations under a Papoulis lag window (Walden and White 1998).

    The wavelet must lie near time zero, as the window shortens it about there.
    """
    observed, design = used_rows(matches)
    middle = design.shape[1] // 2
    window = padded(Wavelet(_papoulis(half_length), step), middle).values
    cross, auto = (
        transform(Wavelet(window * (series @ design), step))[1] for series in (observed, design[:, middle])
    )
    power = np.abs(np.real(auto))
    ratio = cross / (power + _WHITE_REFLECTIVITY * power.mean() + np.finfo(float).tiny)
    return padded(tapered(from_spectrum(ratio, step, half_length, "Walden and White")), middle)
