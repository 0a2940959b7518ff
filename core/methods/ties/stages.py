"""Well ties and wavelets: shapes → automatic search → wavelets → ties as edited, for either mode."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Mode, ProfileSet, TimedWell, VelocityModel
from ...data.units import MILLISECOND, PERCENT
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...notices import Topic
from ...project.project import Project
from ...signals.mistie import split_polarity
from ...ties.calibration import Calibration, calibrate
from ...ties.edits import TieEdit
from ...ties.extraction import extract_wavelets
from ...ties.neighbours import NeighbourScan, scan_neighbours
from ...ties.quality import PLAUSIBLE_VELOCITY_CHANGE, WellTie
from ...ties.search import Search, search_ties
from ...ties.shapes import Shapes, estimate_shapes
from ...wavelets.operations import band_of, constant_phase, peak_amplitude
from ...wavelets.statistical import WaveletCheck, check_statistics
from ...wavelets.variation import Variation, without_variation
from ..conditioning.gathers import mistie_figures
from ..corrections.attenuation import variation_finder
from ..profiles.stages import PP_PROFILES
from ..survey.sources import moved_to_line
from ..survey.volume import Fitted, on_calibration_line
from ..velocities.stages import VELOCITY
from ..wells.stages import WELLS
from .settings import PsTieSettings, PsWaveletSettings, TieSettings, WaveletSettings

__all__ = [
    "PLAUSIBLE_VELOCITY_CHANGE",
    "PP_NEIGHBOURS",
    "PP_STATIONARY",
    "PP_TIES",
    "PP_TIE_STAGES",
    "PP_WAVELET_CHECKS",
    "Calibration",
    "NeighbourScan",
    "TieStages",
    "WaveletCheck",
    "WellTie",
    "tie_stages",
]


@dataclass(frozen=True)
class TieStages:
    """`neighbours` (by well name) and `checks` (one a profile, None if dead) run only when asked for.

    `stationary` are the profiles for which the tied wavelets hold at all times, and so those to invert.
    """

    ties: Stage[Calibration]
    neighbours: Stage[Mapping[str, NeighbourScan]]
    checks: Stage[tuple[WaveletCheck | None, ...]]
    variation: Stage[Variation | None]
    stationary: Stage[ProfileSet]
    search: Stage[Search]


def _checks(shapes: Shapes) -> tuple[WaveletCheck | None, ...]:
    colour = shapes.colour if shapes.choice.remove_colour else 0.0
    return tuple(check_statistics(sample, colour) if sample.usable else None for sample in shapes.samples)


def _tie_figures(tie: WellTie) -> dict[str, Any]:
    return {
        "correlation": tie.correlation,
        "blind_correlation": tie.blind_correlation,
        "chance_correlation": tie.chance_correlation,
        "single_trace_correlation": tie.trace_correlation,
        "profile_correlations": list(tie.profile_correlations),
        "predictability": tie.predictability,
        "shift_ms": tie.shift / MILLISECOND,
        "phase_deg": float(np.degrees(tie.phase)),
        "polarity": tie.polarity,
        "scalar": tie.scalar,
        "largest_velocity_change_percent": tie.largest_velocity_change / PERCENT,
        "window_ms": [time / MILLISECOND for time in tie.window],
        "searched_ms": [time / MILLISECOND for time in tie.span],
        "times_set_by_hand": tie.by_hand,
    }


def _wavelet_figures(calibration: Calibration, index: int) -> dict[str, Any]:
    wavelet, ratio = calibration.wavelets[index], calibration.signal_to_noise[index]
    band, (phase, polarity) = band_of(wavelet), split_polarity(constant_phase(wavelet))
    return {
        "method": wavelet.name,
        "length_ms": float(np.ptp(wavelet.times) / MILLISECOND),
        "band_hz": [band.low, band.high],
        "phase_deg": float(np.degrees(phase)),
        "polarity": polarity,
        "peak": peak_amplitude(wavelet),
        "misfit_rms": calibration.misfits[index] if np.isfinite(ratio) else None,
        "signal_to_noise": ratio if np.isfinite(ratio) else None,
        "against_stack": mistie_figures(calibration.departures[index]),
    }


def _variation_figures(variation: Variation) -> dict[str, Any]:
    return {
        "times_ms": (variation.times / MILLISECOND).tolist(),
        "gain": np.exp(variation.gains).tolist(),
        "phase_deg": np.degrees(variation.phases).tolist(),
        "centre_frequency_hz": variation.centre_frequencies.tolist(),
    }


def _publish(calibration: Calibration) -> Publication:
    mode = calibration.mode.value.lower()
    wells = {name: {"tie": {mode: _tie_figures(tie)}} for name, tie in calibration.ties.items()}
    wavelets = [_wavelet_figures(calibration, index) for index in range(len(calibration.wavelets))]
    variation = calibration.variation and _variation_figures(calibration.variation)
    figures = {"wells": wells, "wavelets": {mode: wavelets}, "wavelet_variation": {mode: variation}}
    return Publication(figures, calibration.warnings, topic=Topic.TIES)


def tie_stages(
    mode: Mode,
    profiles: Stage[ProfileSet],
    wells: Stage[tuple[TimedWell, ...]],
    velocity: Stage[VelocityModel],
) -> TieStages:
    """The stages of one mode. For PS, every well that has a position needs its `ps_time`."""
    prefix, label = mode.value.lower(), mode.value
    wavelet_kind, kind = (
        (WaveletSettings, TieSettings) if mode is Mode.PP else (PsWaveletSettings, PsTieSettings)
    )

    def measure_shapes(inputs: Inputs) -> Shapes:
        settings = inputs.settings(wavelet_kind)
        own_choices = {each.profile: each.choice for each in settings.profiles}
        return estimate_shapes(inputs.get(profiles), inputs.get(wells), settings.choice, own_choices)

    def search_shifts(inputs: Inputs) -> Search:
        settings = inputs.fields(kind)
        return search_ties(
            inputs.get(profiles),
            inputs.get(wells),
            inputs.get(shapes),
            settings.largest_shift,
            settings.allow_stretch,
            settings.searched_at,
            variation_finder(inputs, inputs.get(profiles), inputs.maybe(velocity)),
        )

    def extracted_at(project: Project) -> tuple[TieEdit, ...]:
        settings = project.get(kind)
        edits = settings.edits if settings.held_at is None else settings.held_at
        # Phase and polarity turn the wavelets afterwards, so the dial need not extract them again.
        return tuple(edit.without_phase() for edit in edits if edit.without_phase() != TieEdit(edit.well))

    def as_edited(inputs: Inputs) -> Calibration:
        return calibrate(inputs.get(search), inputs.fields(kind).edits, inputs.get(wavelets))

    def on_this_line(inputs: Inputs) -> Calibration:
        fitted = inputs.get(calibration)
        if on_calibration_line(inputs):
            return fitted
        return replace(fitted, wells=moved_to_line(inputs, fitted.wells))

    def scan(inputs: Inputs) -> Mapping[str, NeighbourScan]:
        line, ties = inputs.get(stationary), inputs.get(calibration).ties
        return {name: scan_neighbours(line, tie) for name, tie in ties.items()}

    shapes = Fitted(f"{prefix}_spectra", f"Measuring the {label} spectrum", measure_shapes)
    search = Fitted(f"{prefix}_tie_search", f"Tying the wells to {label}", search_shifts)
    wavelets = Fitted(
        f"{prefix}_wavelets",
        f"Extracting {label} wavelets",
        lambda inputs: extract_wavelets(inputs.get(search), inputs.read(extracted_at)),
    )
    calibration = Fitted(f"{prefix}_calibration", f"Checking the {label} ties", as_edited)
    variation = Fitted(f"{prefix}_variation", search.title, lambda inputs: inputs.get(search).variation)
    stationary = Stage(
        f"{prefix}_stationary",
        f"Steadying the {label} wavelet",
        lambda inputs: without_variation(inputs.get(profiles), inputs.maybe(variation)),
    )
    return TieStages(
        Stage(f"{prefix}_ties", "Placing the wells", on_this_line, _publish),
        Fitted(f"{prefix}_tie_neighbours", "Searching neighbouring traces", scan),
        Fitted(
            f"{prefix}_wavelet_checks",
            f"Checking the {label} phase",
            lambda inputs: _checks(inputs.get(search).shapes),
        ),
        variation,
        stationary,
        search,
    )


PP_TIE_STAGES = tie_stages(Mode.PP, PP_PROFILES, WELLS, VELOCITY)
PP_TIES, PP_STATIONARY = PP_TIE_STAGES.ties, PP_TIE_STAGES.stationary
PP_NEIGHBOURS, PP_WAVELET_CHECKS = PP_TIE_STAGES.neighbours, PP_TIE_STAGES.checks
