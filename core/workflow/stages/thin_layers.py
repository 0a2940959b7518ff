"""Stratigraphic filtering: the spectrum of a window of the seismic, beside that of a stack of layers."""

import math
from dataclasses import dataclass

import numpy as np

from ...data import Mode, Section, TimedWell
from ...errors import InputError, Unavailable
from ...thin_layers.layer_stack import LayerStack, Response, layer_period, stack_response
from ...thin_layers.window_spectrum import EnergySpectrum, spectral_peaks, window_spectrum
from ..graph import Choose, Maybe, Read, Stage, setting
from ..project import Settings
from .profiles import PP_STACK, PS_STACK
from .ties import PP_TIES, Calibration
from .wells import WELLS

_FREQUENCY_COUNT = 1001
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


@dataclass(frozen=True, eq=False)
class MeasuredWindow:
    """`positions` are the indices of its first and last trace."""

    window: SpectrumWindow
    positions: tuple[int, int]
    spectrum: EnergySpectrum


@dataclass(frozen=True, eq=False)
class ThinLayers:
    """`periods` holds the layer period (m) that each peak of the window implies, at `velocity`.

    `well` is None for the periodic model. Only that has a `resonance`, the first peak in Hz.
    """

    measured: MeasuredWindow
    response: Response
    well: str | None
    resonance: float | None
    velocity: float
    periods: tuple[float, ...]


def _measured(stack: Section, window: SpectrumWindow | None) -> MeasuredWindow:
    numbers, axis = stack.geometry.numbers, stack.axis
    window = window or SpectrumWindow((int(numbers[0]), int(numbers[-1])), (axis.start, axis.end))
    first, last = sorted(int(np.argmin(np.abs(numbers - number))) for number in window.numbers)
    samples = axis.between(*window.times)
    if samples.stop == samples.start:
        raise Unavailable("The window holds no samples: drag another on the section.")
    spectrum = window_spectrum(stack.take(slice(first, last + 1)).crop(*window.times))
    return MeasuredWindow(window, (first, last), spectrum)


def _logged_stack(measured: MeasuredWindow, wells: tuple[TimedWell, ...]) -> tuple[str, LayerStack] | None:
    """Of the nearest well that has logs in a PP window."""
    middle = sum(measured.positions) / 2
    placed = [well for well in wells if well.position is not None and measured.window.mode is Mode.PP]
    for well in sorted(placed, key=lambda well: abs((well.position or 0) - middle)):
        try:
            return well.name, LayerStack.of_well(well, *measured.window.times)
        except Unavailable:
            continue
    return None


def _thin_layers(
    measured: MeasuredWindow,
    wells: tuple[TimedWell, ...],
    ties: Calibration | None,
    settings: ThinLayerSettings,
) -> ThinLayers:
    logged = _logged_stack(measured, ties.wells if ties else wells)
    thicknesses = (settings.thin_thickness, settings.thick_thickness)
    model = LayerStack.periodic(
        thicknesses, (settings.thin_velocity, settings.thick_velocity), settings.repeats
    )
    well, stack = logged if logged and not settings.periodic else (None, model)
    response = stack_response(stack, np.linspace(0, measured.spectrum.frequencies[-1], _FREQUENCY_COUNT))
    resonance = None if well else min(spectral_peaks(response.frequencies, response.reflected), default=None)
    peaks = measured.spectrum.peaks if measured.window.mode is Mode.PP else ()
    periods = tuple(layer_period(peak, stack.mean_velocity) for peak in peaks)
    return ThinLayers(measured, response, well, resonance, stack.mean_velocity, periods)


_WINDOW: Read = setting(ThinLayerSettings, "window")
_STACK = Choose(
    lambda request: PS_STACK if getattr(_WINDOW.pick(request), "mode", None) is Mode.PS else PP_STACK,
    (PP_STACK, PS_STACK),
)
SPECTRUM_WINDOW: Stage[SpectrumWindow | None] = Stage(
    "spectrum_window", "Measuring the spectrum", lambda window: window, (_WINDOW,)
)
_MEASURED = Stage("window_spectrum", "Measuring the spectrum", _measured, (_STACK, _WINDOW))
THIN_LAYERS = Stage(
    "thin_layers",
    "Modelling thin layers",
    _thin_layers,
    (_MEASURED, WELLS, Maybe(PP_TIES), ThinLayerSettings),
)
