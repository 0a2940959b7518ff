"""One scaled wavelet for each profile, shared by all wells."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Floats, Mode, Wavelet
from ..wavelets.balancing import SCALE, TILT, departed, measure_departure, shrink
from ..wavelets.operations import band_of, scaled, transform
from ..wavelets.spectrum import colour_gain
from .edits import TieEdit, edit_of
from .overrides import apply_edit
from .placement import FoundTie
from .search import Search
from .selection import Selection, Trial, select_wavelet
from .weighing import weigh_wells, with_local_quality

_TYPICAL_REFLECTIVITY = 0.04
_TYPICAL_REFLECTIVITY_STEP = 0.004
"""RMS reflection coefficient of sedimentary rock, and the sample interval in seconds that it holds at."""
_LINE_TILT_ERROR = 0.04
"""Reflectivity's own spectrum changes with ray parameter, which the line cannot tell from the wavelet's.
This is that error of a spectral tilt; less lets the line overrule the wells. Tuned."""
_ESTIMATED_SHEAR_ERROR = 0.2
"""The relative error of a profile's scale where Vs is estimated. Less would scale the data to the estimate's
AVO, and more would leave a true imbalance between profiles. A judgement."""
_LEAST_EXPLAINED_PART = 0.5
"""Of a lone trace's energy, the least that is taken as signal, so that a poor tie cannot shrink the wavelet
and so inflate the impedance contrasts. Tuned."""


@dataclass(frozen=True, eq=False)
class Extraction:
    """`common` is the stack's wavelet, and `blind` the same without each fold; empty with no well.

    `ties` are the edited ties that the wavelets come from, with their `edits`, by well name.
    """

    wavelets: tuple[Wavelet, ...]
    common: Wavelet
    blind: tuple[Wavelet, ...]
    trials: tuple[Trial, ...]
    ties: dict[str, FoundTie | None]
    edits: tuple[TieEdit, ...]


def extract_wavelets(search: Search, edits: tuple[TieEdit, ...] = ()) -> Extraction:
    """Wavelets at the ties as edited, scaled so that profile ≈ wavelet * reflection coefficients."""
    shapes = search.shapes
    edited = {t.well.name: apply_edit(t, edit_of(edits, t.well.name), search.profiles) for t in search.ties}
    ties = [edited[t.well.name] or t for t in search.ties if edit_of(edits, t.well.name).use_for_wavelets]
    ties = [tie if tie in search.ties else with_local_quality(tie, shapes.common) for tie in ties]
    if not ties:
        wavelets, common = _without_wells(search)
        return Extraction(wavelets, common, (), (), edited, edits)
    ties, weights = weigh_wells(ties, shapes.common)
    selection = select_wavelet(ties, weights, shapes.choice, shapes.common)
    gain = _amplitude_correction(ties, weights, selection.wavelet)
    wavelets = _for_profiles(search, ties, weights, selection)
    common = scaled(selection.wavelet, gain)
    return Extraction(
        tuple(scaled(w, gain) for w in wavelets), common, selection.blind, selection.trials, edited, edits
    )


def _amplitude_correction(ties: Sequence[FoundTie], weights: Floats, wavelet: Wavelet) -> float:
    """The factor that gives the synthetic the energy of the seismic's signal (after Lu 4.2.2).

    g = √((Σ d² − Σ σ²)/Σ s²) and at least 1, for seismic d, noise variance σ² and synthetic s.
    Least squares shrinks the wavelet wherever the logs are wrong, and the plain RMS ratio swells it by the
    noise. With no neighbours to show the noise, the misfit counts as noise up to half the energy.
    """
    signal = synthetic = 0.0
    for tie, weight in zip(ties, weights, strict=True):
        match, noise = tie.placement.stack_match(), tie.placement.traces.noise
        energy, predicted = np.sum(match.observed**2), np.sum((match.design @ wavelet.values) ** 2)
        if noise is None:
            signal += weight**2 * max(predicted, _LEAST_EXPLAINED_PART * energy)
        else:
            signal += weight**2 * (energy - noise[tie.placement.span] @ tie.placement.weight)
        synthetic += weight**2 * predicted
    return float(np.sqrt(max(signal / synthetic, 1.0))) if synthetic > 0 else 1.0


def _with_line_tilts(departures: Floats, variances: Floats, search: Search) -> None:
    """Join the tilts seen along the line to those seen at the wells, by their precisions."""
    stack, seen = search.shapes.stack, np.isfinite(search.shapes.tilts)
    # A lone trace's centre frequency is also uncertain by the few independent samples that it holds.
    independent = band_of(search.shapes.common).width * stack.duration * len(stack.traces)
    line_precision = seen / (_LINE_TILT_ERROR**2 + 0.25 / independent)
    precision = 1 / variances[:, TILT] + line_precision
    weighted = departures[:, TILT] / variances[:, TILT] + np.nan_to_num(search.shapes.tilts) * line_precision
    known = precision > 0
    departures[known, TILT], variances[known, TILT] = weighted[known] / precision[known], 1 / precision[known]


def _for_profiles(
    search: Search, ties: Sequence[FoundTie], weights: Floats, selection: Selection
) -> list[Wavelet]:
    """The stack's wavelet with each profile's significant departures from it; see `wavelets.balancing`."""
    profiles, shapes, common = search.profiles.profiles, search.shapes, selection.wavelet
    pairs = list(zip(ties, weights, strict=True))
    departures, variances = np.zeros((len(profiles), 4)), np.full((len(profiles), 4), np.inf)
    if len(profiles) > 1:
        shared = [weight * tie.placement.stack_match().residual(common) for tie, weight in pairs]
        for index in range(len(profiles)):
            matches = [tie.placement.profile_match(index).weighted(weight) for tie, weight in pairs]
            departures[index], variances[index] = measure_departure(matches, shared, common)
        variances[:, SCALE] += (_ESTIMATED_SHEAR_ERROR * min(tie.estimated_shear for tie in ties)) ** 2
        _with_line_tilts(departures, variances, search)
    departures = shrink(departures, variances)
    if not shapes.choice.adapts_to_profiles:
        departures[:, SCALE + 1 :] = 0
    wavelets = [departed(common, departure) for departure in departures]
    for index, (choice, shape) in shapes.own.items():
        if np.isfinite(variances[index, SCALE]) or len(profiles) == 1:
            wavelets[index] = select_wavelet(ties, weights, choice, shape, index).wavelet
        else:
            size = np.linalg.norm(common.values) / np.linalg.norm(shape.values)
            wavelets[index] = scaled(shape, float(np.copysign(size, shape.values @ common.values)))
    return wavelets


def _without_wells(search: Search) -> tuple[tuple[Wavelet, ...], Wavelet]:
    """One scale for all profiles, so that the data keep their own change of amplitude with offset.

    It makes the variance of w * r that of the seismic's signal, for a typical reflectivity with the colour
    f^β. PS reflectivity is given half the variance of PP.
    """
    shapes, count = search.shapes, len(search.profiles.profiles)
    frequencies, spectrum = transform(shapes.common)
    colour = colour_gain(frequencies, shapes.colour, shapes.stack.centre) ** -2
    typical_band = frequencies <= 0.5 / _TYPICAL_REFLECTIVITY_STEP
    density = _TYPICAL_REFLECTIVITY**2 * shapes.common.step / _TYPICAL_REFLECTIVITY_STEP
    if search.profiles.mode is Mode.PS:
        density /= 2
    predicted = density * np.mean(np.abs(spectrum) ** 2 * colour) / colour[typical_band].mean()
    size = float(np.sqrt(shapes.stack.signal_variance / predicted))
    common = scaled(shapes.common, size)
    departures, variances = np.zeros((count, 4)), np.full((count, 4), np.inf)
    if count > 1 and shapes.choice.adapts_to_profiles:
        _with_line_tilts(departures, variances, search)
    wavelets = [departed(common, departure) for departure in shrink(departures, variances)]
    for index, (_, shape) in shapes.own.items():
        wavelets[index] = scaled(shape, float(np.linalg.norm(common.values) / np.linalg.norm(shape.values)))
    return tuple(wavelets), common
