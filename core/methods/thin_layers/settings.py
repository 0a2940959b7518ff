"""The window whose spectrum is measured, and the periodic model beside it."""

import math
from dataclasses import dataclass
from functools import partial

from ...data import Mode
from ...errors import InputError
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings

THIN_LAYERS_GROUP = DockGroup("Thin layers", ("Condition", "Invert", "QC"), 90, folded=True)

_thickness = partial(
    parameter,
    help="The two layers' two-way times add up to the period that is reflected best.",
    unit=Unit.METRE,
    valid=Range(0.01, 1000),
    slider=(0.1, 100),
    logarithmic=True,
)
_velocity = partial(
    parameter,
    label="Its velocity",
    help="A greater contrast between the two layers reflects more, over a wider band.",
    unit=Unit.METRE_PER_SECOND,
    valid=Range(100, 10000),
    slider=(1400, 6000),
)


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
class ThinLayerSettings(Settings, key="thin_layers", group=THIN_LAYERS_GROUP):
    """Without a `window` the whole PP stack is measured.

    The periodic model repeats a thin and a thick layer. It is used if `periodic`, or if no well has logs in
    the window. By default it is Nowak's, which resonates at 70 Hz.
    """

    window: SpectrumWindow | None = None
    periodic: bool = parameter(
        False, "Periodic model, not the well", "The model is also used where no well has logs in the window."
    )
    thin_thickness: float = _thickness(0.61, "Thin layer")
    thin_velocity: float = _velocity(1905.0, name="thin layer's velocity")
    thick_thickness: float = _thickness(10.36, "Thick layer")
    thick_velocity: float = _velocity(1524.0, name="thick layer's velocity")
    repeats: int = parameter(30, "Repeats", "More repeats give a narrower, higher peak.", valid=Range(1, 200))
