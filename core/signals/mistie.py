"""The shift and constant phase by which one trace, or wavelet, differs from another."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Floats
from ..data.units import MILLISECOND

_LAG_STEP = 0.1 * MILLISECOND
_SPECTRAL_SMOOTHING = 3.0
"""Hz. The ripple of a raw spectrum would understate the bandwidth."""


def split_polarity(phase: float) -> tuple[float, int]:
    """A phase between ±90°, and the polarity that makes up the rest."""
    polarity = 1 if np.cos(phase) >= 0 else -1
    return float(np.angle(polarity * np.exp(1j * phase))), polarity


@dataclass(frozen=True)
class Mistie:
    """Later by `shift` seconds, rotated by `phase` (radians, within ±90°), and multiplied by `polarity`."""

    shift: float = 0.0
    phase: float = 0.0
    polarity: int = 1

    @classmethod
    def of(cls, shift: float, rotation: float) -> "Mistie":
        return cls(float(shift), *split_polarity(rotation))

    @classmethod
    def between(cls, reference: Floats, trace: Floats, step: float, reach: float) -> "Mistie":
        """The lag at which the cross-correlation's envelope peaks, and its phase there."""
        lags, values, _ = analytic_correlation(reference[None], trace[None], step, reach)
        best = np.argmax(np.abs(values)) if values.any() else len(lags) // 2
        return cls.of(lags[best], float(np.angle(values[best])))

    @property
    def rotation(self) -> float:
        return self.phase + np.pi * (self.polarity < 0)

    def response(self, frequencies: Floats) -> Floats:
        return self.polarity * np.exp(1j * (self.phase - 2 * np.pi * frequencies * self.shift))

    def __str__(self) -> str:
        """As in "has reversed polarity and a shift of +8.0 ms"."""
        parts = {
            "reversed polarity": self.polarity < 0,
            f"a shift of {self.shift / MILLISECOND:+.1f} ms": abs(self.shift) >= MILLISECOND / 2,
            f"a phase of {np.degrees(self.phase):+.0f}°": abs(np.degrees(self.phase)) >= 5,
        }
        return " and ".join(text for text, present in parts.items() if present) or "no difference"


def analytic_correlation(
    reference: Floats, traces: Floats, step: float, reach: float
) -> tuple[Floats, Floats, float]:
    """Lags up to `reach`, the correlation c at each, and the independent values in a sample.

    c(τ) = Σ_f R*(f) T(f) e^{2πifτ} / √(Σ|R|² Σ|T|²), over positive frequencies and all pairs of rows. If the
    traces are the reference delayed by τ and rotated by φ, then c(τ) = e^{iφ}.
    """
    length = 2 * reference.shape[-1]
    first, second = np.fft.rfft([reference, traces], length)
    cross, frequencies = np.sum(np.conj(first) * second, axis=0), np.fft.rfftfreq(length, step)
    lags = _LAG_STEP * np.arange(-round(reach / _LAG_STEP), round(reach / _LAG_STEP) + 1)
    norm = np.linalg.norm(first) * np.linalg.norm(second) + np.finfo(float).tiny
    power = gaussian_filter1d(np.abs(cross) / norm, _SPECTRAL_SMOOTHING / frequencies[1], mode="mirror")
    share = np.sum(power) ** 2 / (np.sum(power**2) * len(power) + np.finfo(float).tiny)
    # Each lag is a coarse one plus a fine one, which spares most of the exponentials.
    stride = int(np.sqrt(len(lags)))
    coarse, fine = (
        np.exp(2j * np.pi * np.outer(each, frequencies)) for each in (lags[::stride], lags[:stride] - lags[0])
    )
    return lags, ((coarse * cross) @ fine.T).ravel()[: len(lags)] / norm, float(share)
