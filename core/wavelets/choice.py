"""What the interpreter can ask of a wavelet."""

import math
from dataclasses import dataclass
from enum import Enum

from ..data import Wavelet
from ..data.units import MILLISECOND
from ..errors import InputError

_SHORTEST, _LONGEST = 16 * MILLISECOND, 1000 * MILLISECOND
_HIGHEST_ORDER = 16


class WaveletMethod(Enum):
    AUTOMATIC = "automatic"
    """The line's spectrum, corrected at the wells as far as blind tests support."""
    RICKER = "ricker"
    ORMSBY = "ormsby"
    BUTTERWORTH = "butterworth"
    STATISTICAL = "statistical"
    """The line's spectrum with a constant phase."""
    KURTOSIS = "kurtosis"
    CUMULANT = "cumulant"
    WELL = "well"
    """Walden and White's coherence matching."""
    IMPORTED = "imported"


@dataclass(frozen=True)
class WaveletChoice:
    """Hz, seconds and radians. None is taken from the data.

    `frequency` is Ricker's peak, `corners` are Ormsby's, `passband` and `order` are Butterworth's.
    `phase` holds those three and the statistical wavelet at a phase; None fits it at the wells, or is zero
    with no well. `samples`, `sample_step` apart with time zero in the middle, are an imported wavelet.
    Scale and polarity always come from the wells.
    """

    method: WaveletMethod = WaveletMethod.AUTOMATIC
    length: float | None = None
    phase: float | None = None
    remove_colour: bool = True
    frequency: float | None = None
    corners: tuple[float, float, float, float] | None = None
    passband: tuple[float, float] | None = None
    order: int = 4
    samples: tuple[float, ...] = ()
    sample_step: float | None = None

    def __post_init__(self) -> None:
        if self.length is not None and not _SHORTEST <= self.length <= _LONGEST:
            raise InputError(f"a wavelet is 16 to 1000 ms long, not {self.length / MILLISECOND:g} ms")
        if self.phase is not None and not math.isfinite(self.phase):
            raise InputError(f"a wavelet's phase cannot be {self.phase}")
        if self.frequency is not None and not 0 < self.frequency < math.inf:
            raise InputError(f"a Ricker wavelet's frequency must be positive, not {self.frequency:g}")
        if self.corners and not 0 <= self.corners[0] < self.corners[1] <= self.corners[2] < self.corners[3]:
            raise InputError(f"Ormsby's four frequencies must ascend, unlike {self.corners}")
        if self.passband and not 0 < self.passband[0] < self.passband[1]:
            raise InputError(
                f"Butterworth's two frequencies must be positive and ascend, unlike {self.passband}"
            )
        if not 1 <= self.order <= _HIGHEST_ORDER:
            raise InputError(f"Butterworth's order runs from 1 to {_HIGHEST_ORDER}, not {self.order}")
        if self.method is WaveletMethod.IMPORTED:
            self._check_samples()

    def _check_samples(self) -> None:
        if len(self.samples) < 3 or len(self.samples) % 2 == 0:
            raise InputError(
                "an imported wavelet needs an odd number of samples, with time zero in the middle"
            )
        if not (any(self.samples) and all(map(math.isfinite, self.samples))):
            raise InputError("an imported wavelet's samples must be finite and not all zero")
        if self.sample_step is None or not 0 < self.sample_step < math.inf:
            raise InputError("an imported wavelet needs a positive sample interval")

    @classmethod
    def imported(cls, wavelet: Wavelet) -> "WaveletChoice":
        return cls(WaveletMethod.IMPORTED, samples=tuple(wavelet.values.tolist()), sample_step=wavelet.step)

    @property
    def phase_from_statistics(self) -> bool:
        return self.method in (WaveletMethod.KURTOSIS, WaveletMethod.CUMULANT)

    @property
    def adapts_to_profiles(self) -> bool:
        """Whether profiles may differ in phase and spectrum. A wavelet given outright is only scaled."""
        estimated = self.method in (WaveletMethod.STATISTICAL, WaveletMethod.AUTOMATIC, WaveletMethod.WELL)
        return estimated and self.phase_from_wells

    @property
    def phase_from_wells(self) -> bool:
        if self.method in (WaveletMethod.AUTOMATIC, WaveletMethod.WELL):
            return True
        return (
            self.phase is None
            and not self.phase_from_statistics
            and self.method is not WaveletMethod.IMPORTED
        )
