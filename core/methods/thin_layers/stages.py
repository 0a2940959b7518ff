"""Stratigraphic filtering: the spectrum of a window of the seismic, beside that of a stack of layers."""

from dataclasses import dataclass

import numpy as np

from ...data import Mode, TimedWell
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...thin_layers.layer_stack import LayerStack, Response, layer_period, stack_response
from ...thin_layers.window_spectrum import EnergySpectrum, spectral_peaks, window_spectrum
from ..profiles.stages import PP_STACK, PS_STACK
from ..ties.stages import PP_TIES
from ..wells.stages import WELLS
from .settings import SpectrumWindow, ThinLayerSettings

_FREQUENCY_COUNT = 1001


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


def _measured(inputs: Inputs) -> MeasuredWindow:
    window = inputs.fields(ThinLayerSettings).window
    stack = inputs.get(PS_STACK if window is not None and window.mode is Mode.PS else PP_STACK)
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


def _thin_layers(inputs: Inputs) -> ThinLayers:
    measured, wells = inputs.get(_MEASURED), inputs.get(WELLS)
    ties, settings = inputs.maybe(PP_TIES), inputs.settings(ThinLayerSettings)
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


_MEASURED = Stage("window_spectrum", "Measuring the spectrum", _measured)
THIN_LAYERS = Stage(
    "thin_layers",
    "Modelling thin layers",
    _thin_layers,
)
SPECTRUM_WINDOW = Stage(
    "spectrum_window", "Measuring the spectrum", lambda inputs: inputs.fields(ThinLayerSettings).window
)
"""For the section's overlay, which draws results only."""
