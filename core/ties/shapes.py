"""The wavelets' shapes before any tie, from the whole line and the colour of the wells' reflectivity."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, ProfileSet, TimedWell, Wavelet
from ..errors import Unavailable
from ..wavelets.balancing import spectral_tilt
from ..wavelets.choice import WaveletChoice
from ..wavelets.operations import padded
from ..wavelets.spectrum import reflectivity_colour
from ..wavelets.statistical import (
    LineSample,
    analysis_window,
    check_statistics,
    sample_line,
    statistical_wavelet,
    wavelet_shape,
)
from .placement import SHORTEST_WINDOW, reflectivity_of


@dataclass(frozen=True, eq=False)
class Shapes:
    """`common` serves every profile that is not in `own`, by index. All have one length and a peak of 1.

    `colour` is β of the reflectivity's f^β. `tilts` say how each profile's spectrum leans against the
    stack's, NaN for a dead profile. `stack` and `samples` are the traces behind all this.
    """

    choice: WaveletChoice
    common: Wavelet
    own: Mapping[int, tuple[WaveletChoice, Wavelet]]
    colour: float
    tilts: Floats
    stack: LineSample
    samples: tuple[LineSample, ...]
    warnings: tuple[str, ...]


def _well_colour(profiles: ProfileSet, wells: Sequence[TimedWell], centre: float) -> float:
    axis, (first, last), series = profiles.axis, analysis_window(profiles), []
    for well in wells:
        times = well.along(axis.domain)
        samples = axis.between(max(first, times[0]), min(last, times[-1]))
        if (samples.stop - samples.start) * axis.step >= SHORTEST_WINDOW:
            series.append(reflectivity_of(well, profiles).mean(axis=0)[samples])
    return reflectivity_colour(series, axis.step, centre)


def estimate_shapes(
    profiles: ProfileSet, wells: Sequence[TimedWell], choice: WaveletChoice, own: Mapping[int, WaveletChoice]
) -> Shapes:
    """`own` holds the choices of profiles that do not follow `choice`, by index."""
    stack, count = sample_line(profiles), len(profiles.profiles)
    if not stack.usable:
        raise Unavailable(
            f"The {profiles.mode.value} seismic has no live samples in the window, so it gives no wavelet."
        )
    samples = tuple(sample_line(profiles, index) for index in range(count)) if count > 1 else (stack,)
    colour = _well_colour(profiles, [well for well in wells if well.position is not None], stack.centre)
    reference = statistical_wavelet(stack, colour)
    tilts = [
        spectral_tilt(reference, statistical_wavelet(s, colour)) if s.usable else np.nan for s in samples
    ]
    asked = {None: (choice, stack)} | {
        index: (wanted, samples[index] if samples[index].usable else stack)
        for index, wanted in own.items()
        if index < count
    }
    made = {index: wavelet_shape(wanted, sample, colour) for index, (wanted, sample) in asked.items()}
    half_length = max(wavelet.half_length for wavelet in made.values())
    warnings = dict.fromkeys(
        warning
        for wanted, sample in asked.values()
        if wanted.phase_from_statistics
        for warning in check_statistics(sample, colour if wanted.remove_colour else 0.0).warnings
    )
    apart = {index: (own[index], padded(made[index], half_length)) for index in made if index is not None}
    common = padded(made[None], half_length)
    return Shapes(choice, common, apart, colour, np.array(tilts), stack, samples, tuple(warnings))


def shapes_within(
    shapes: Shapes, profiles: ProfileSet, wells: Sequence[TimedWell], window: tuple[float, float]
) -> Shapes:
    """The same choices, estimated again between these times."""
    own = {index: choice for index, (choice, _) in shapes.own.items()}
    return estimate_shapes(replace(profiles, window=window), wells, shapes.choice, own)
