"""Constant phase by maximum kurtosis (White 1988; Lu 2.4)."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats
from ..signals.filters import analytic_signal


@dataclass(frozen=True, eq=False)
class KurtosisScan:
    """The kurtosis of the data once each trial wavelet phase (radians) is taken out. 3 is Gaussian."""

    phases: Floats
    kurtosis: Floats

    @property
    def phase(self) -> float:
        """The most likely phase, between ±90°: kurtosis cannot tell polarity."""
        return float(self.phases[np.argmax(self.kurtosis)])


def scan_kurtosis(traces: Floats) -> KurtosisScan:
    """⟨c⁴⟩/⟨c²⟩² of the rotated traces c, in steps of one degree. Zeros count as muted.

    Valid for spiky reflectivity and a bandwidth above the centre frequency.
    """
    signal = analytic_signal(traces.astype(float))[traces != 0]
    phases = np.radians(np.arange(-90.0, 91.0))
    power, square, turn = np.abs(signal) ** 2, signal**2, np.exp(-2j * phases)
    # With c = Re(z exp(−iθ)), both moments are short Fourier series in θ.
    second = (power.mean() + (square.mean() * turn).real) / 2
    harmonics = 4 * np.mean(power * square) * turn + np.mean(square**2) * turn**2
    return KurtosisScan(phases, (3 * np.mean(power**2) + harmonics.real) / 8 / second**2)
