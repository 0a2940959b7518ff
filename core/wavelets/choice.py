"""What the interpreter can ask of a wavelet."""

import math
from dataclasses import dataclass
from enum import Enum

from ..data import Wavelet
from ..errors import InputError
from ..parameters import FINITE, POSITIVE, Declared, Range, Unit, parameter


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


_LABELS = {
    "Automatic": WaveletMethod.AUTOMATIC,
    "Ricker": WaveletMethod.RICKER,
    "Ormsby": WaveletMethod.ORMSBY,
    "Butterworth": WaveletMethod.BUTTERWORTH,
    "Statistical": WaveletMethod.STATISTICAL,
    "Maximum kurtosis": WaveletMethod.KURTOSIS,
    "Mixed phase (cumulant)": WaveletMethod.CUMULANT,
    "Wells (Walden–White)": WaveletMethod.WELL,
    "Imported": WaveletMethod.IMPORTED,
}
_FORMULAS = {WaveletMethod.RICKER, WaveletMethod.ORMSBY, WaveletMethod.BUTTERWORTH}
_COMPUTED = set(WaveletMethod) - {WaveletMethod.IMPORTED}
_FROM_THE_BAND = "Left empty, it follows the seismic's band."


@dataclass(frozen=True)
class WaveletChoice(Declared):
    """Hz, seconds and radians. None is taken from the data.

    `frequency` is Ricker's peak, `corners` are Ormsby's, `passband` and `order` are Butterworth's.
    `phase` holds those three and the statistical wavelet at a phase; None fits it at the wells, or is zero
    with no well. `samples`, `sample_step` apart with time zero in the middle, are an imported wavelet.
    Scale and polarity always come from the wells.
    """

    method: WaveletMethod = parameter(
        WaveletMethod.AUTOMATIC,
        "Method",
        "Automatic corrects the line's spectrum at the wells as far as blind tests support. Before you "
        "trust kurtosis or mixed phase, see the Phase check page.",
        options=_LABELS,
        row=1,
    )
    length: float | None = parameter(
        None,
        "Length",
        "A longer wavelet fits the wells better, and their noise too.",
        unit=Unit.MILLISECOND,
        valid=Range(16, 1000),
        slider=(40, 400),
        row=2,
        shown_if=("method", *_COMPUTED),
    )
    phase: float | None = parameter(
        None,
        "Phase",
        "Left empty, it is fitted at the wells, or is zero with no well.",
        unit=Unit.DEGREE,
        valid=FINITE,
        slider=(-90, 90),
        shown_if=("method", *_FORMULAS, WaveletMethod.STATISTICAL),
    )
    remove_colour: bool = parameter(
        True,
        "Remove reflectivity colour",
        "Divide the seismic's spectrum by that of the wells' reflectivity, which is not white.",
        shown_if=("method", *(_COMPUTED - _FORMULAS)),
    )
    frequency: float | None = parameter(
        None,
        "Peak frequency",
        _FROM_THE_BAND,
        unit=Unit.HERTZ,
        valid=POSITIVE,
        slider=(5, 120),
        logarithmic=True,
        row=3,
        shown_if=("method", WaveletMethod.RICKER),
    )
    corners: tuple[float, float, float, float] | None = parameter(
        None,
        "Four corners",
        _FROM_THE_BAND,
        unit=Unit.HERTZ,
        row=3,
        shown_if=("method", WaveletMethod.ORMSBY),
    )
    passband: tuple[float, float] | None = parameter(
        None,
        "Low and high cut",
        _FROM_THE_BAND,
        unit=Unit.HERTZ,
        row=3,
        shown_if=("method", WaveletMethod.BUTTERWORTH),
    )
    order: int = parameter(
        4,
        "Order",
        "A higher order cuts more steeply, and rings longer.",
        valid=Range(1, 16),
        row=3,
        shown_if=("method", WaveletMethod.BUTTERWORTH),
    )
    samples: tuple[float, ...] = parameter(
        (), "Samples", "Of an imported wavelet, with time zero in the middle.", group=()
    )
    sample_step: float | None = parameter(
        None, "Sample interval", "Of an imported wavelet.", unit=Unit.MILLISECOND, group=()
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.corners and not 0 <= self.corners[0] < self.corners[1] <= self.corners[2] < self.corners[3]:
            raise InputError(f"Ormsby's four frequencies must ascend, unlike {self.corners}")
        if self.passband and not 0 < self.passband[0] < self.passband[1]:
            raise InputError(
                f"Butterworth's two frequencies must be positive and ascend, unlike {self.passband}"
            )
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
