"""What the interpreter can change in a tie. Times are seconds in the tie's own mode; angles are radians."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from ..errors import InputError
from ..parameters import Declared, Unit, parameter


@dataclass(frozen=True)
class Pin:
    """An event of the well, held at a time of the seismic."""

    measured_depth: float
    time: float


@dataclass(frozen=True)
class TieEdit(Declared):
    """One well's overrides. None leaves a thing to the automatic tie.

    `shift` is the whole bulk shift, positive when the well moves later; the automatic stretch rides on it
    if `keep_stretch`. `pins`, in order of depth, replace both. `trace` is a position's number on the line.
    The wavelet's phase at this well is `phase`, plus 180° if `polarity` is −1.
    """

    well: str
    shift: float | None = parameter(
        None,
        "Shift",
        "The whole bulk shift, positive when the well moves later.",
        unit=Unit.MILLISECOND,
        group=(),
    )
    keep_stretch: bool = parameter(
        True, "Keep the automatic stretch", "Off, this well is only shifted.", row=2
    )
    pins: tuple[Pin, ...] = ()
    phase: float | None = parameter(
        None, "Phase", "The wavelet's phase at this well.", unit=Unit.DEGREE, group=()
    )
    polarity: int | None = parameter(
        None, "Polarity", "1, or -1 if a rise in impedance gives a trough.", group=()
    )
    window: tuple[float, float] | None = parameter(
        None,
        "Tie window",
        "Where this well is compared with the seismic. Left empty, where its logs are trusted and tie.",
        unit=Unit.MILLISECOND,
        row=1,
    )
    trace: int | None = parameter(
        None, "Trace", "The number of the position that the well is tied to.", group=()
    )
    use_for_wavelets: bool = parameter(
        True,
        "Use this well for wavelets",
        "Switch off for a well that ties badly, so that it does not shape the wavelets.",
        row=3,
    )

    def _place(self) -> str:
        return f"tie of {self.well}"

    def __post_init__(self) -> None:
        super().__post_init__()
        place = self._place()
        pinned = (number for pin in self.pins for number in (pin.measured_depth, pin.time))
        if not all(map(math.isfinite, (self.shift or 0, self.phase or 0, *(self.window or ()), *pinned))):
            raise InputError("times, depths and phases must be finite", place=place)
        if self.pins and self.shift is not None:
            raise InputError("pins fix the well's times, so it cannot also have a shift", place=place)
        if any(a.measured_depth >= b.measured_depth or a.time >= b.time for a, b in pairwise(self.pins)):
            raise InputError("pins cannot cross: both depth and time must increase", place=place)
        if self.polarity not in (None, 1, -1):
            raise InputError(f"polarity is 1 or -1, not {self.polarity}", place=place)
        if self.window is not None and not self.window[0] < self.window[1]:
            raise InputError("the window must start before it ends", place=place)

    @property
    def moves_well(self) -> bool:
        return self.shift is not None or bool(self.pins) or not self.keep_stretch

    def without_phase(self) -> "TieEdit":
        return replace(self, phase=None, polarity=None)


def edit_of(edits: tuple[TieEdit, ...], well: str) -> TieEdit:
    return next((edit for edit in edits if edit.well == well), TieEdit(well))
