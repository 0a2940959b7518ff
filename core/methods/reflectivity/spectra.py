"""Amplitude spectra of each PP profile, its wavelet and its reflectivity, in the window."""

from dataclasses import dataclass

import numpy as np

from ...data import Floats
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...signals.spectra import decibels, mean_power
from ...wavelets.operations import wavelet_power
from ..corrections.lateral import PP_BALANCED
from ..ties.well_traces import WELL_TRACES
from .stages import REFLECTIVITY


@dataclass(frozen=True, eq=False)
class Spectra:
    """In dB at `frequencies` (Hz). Seismic and wavelet peak at 0; the two reflectivities share one scale."""

    name: str
    frequencies: Floats
    seismic: Floats
    wavelet: Floats
    inverted: Floats
    logged: Floats | None


def _spectra(inputs: Inputs) -> tuple[Spectra, ...]:
    profiles, reflectivity = inputs.get(PP_BALANCED), inputs.get(REFLECTIVITY)
    wells = inputs.maybe(WELL_TRACES)
    inside, step = profiles.axis.between(*profiles.window), profiles.axis.step
    found = []
    for index, profile in enumerate(profiles.profiles):
        frequencies, seismic = mean_power(profile.section.values[:, inside], step)
        _, inverted = mean_power(reflectivity.sections[index].values[:, inside], step)
        wavelet = wavelet_power(reflectivity.statistics.wavelets[index], frequencies)
        at_wells = [
            mean_power(well.reflectivity[index][None, inside], step)[1] / share
            for well in wells or ()
            if (share := well.logs.logged[inside].mean()) > 0
        ]
        logged = np.mean(at_wells, axis=0) if at_wells else None
        peak = float((inverted if logged is None else logged).max())
        curves = (decibels(seismic), decibels(wavelet), decibels(inverted, peak))
        found.append(
            Spectra(
                profile.section.name, frequencies, *curves, None if logged is None else decibels(logged, peak)
            )
        )
    return tuple(found)


SPECTRA = Stage("spectra", "Measuring spectra", _spectra)
