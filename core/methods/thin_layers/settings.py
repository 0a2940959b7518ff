"""The window whose spectrum is measured, and the periodic model beside it."""

import math
from dataclasses import dataclass

from ...data import Mode
from ...errors import InputError
from ...project.project import Settings

MOST_REPEATS = 200


@dataclass(frozen=True)
class SpectrumWindow:
    """From one position number to another, and between two times of the mode's stack."""

    numbers: tuple[int, int]
    times: tuple[float, float]
    mode: Mode = Mode.PP

    def __post_init__(self) -> None:
        if not -math.inf < self.times[0] <= self.times[1] < math.inf:
            raise InputError("the window must start before it ends")


@dataclass(frozen=True)
class ThinLayerSettings(Settings, key="thin_layers"):
    """Without a `window` the whole PP stack is measured.

    The periodic model repeats a thin and a thick layer. It is used if `periodic`, or if no well has logs in
    the window. By default it is Nowak's, which resonates at 70 Hz.
    """

    window: SpectrumWindow | None = None
    periodic: bool = False
    thin_thickness: float = 0.61
    thin_velocity: float = 1905.0
    thick_thickness: float = 10.36
    thick_velocity: float = 1524.0
    repeats: int = 30

    def __post_init__(self) -> None:
        if not all(0.01 <= each <= 1000 for each in (self.thin_thickness, self.thick_thickness)):
            raise InputError("a layer must be 0.01 to 1000 m thick")
        if not all(100 <= each <= 10000 for each in (self.thin_velocity, self.thick_velocity)):
            raise InputError("a layer's velocity must be 100 to 10000 m/s")
        if not 1 <= self.repeats <= MOST_REPEATS:
            raise InputError(f"the layers can repeat 1 to {MOST_REPEATS} times")
