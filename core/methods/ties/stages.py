"""Well ties and wavelets: shapes → automatic search → wavelets → ties as edited, for either mode."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data import Mode, ProfileSet, TimedWell
from ...data.units import MILLISECOND, PERCENT
from ...graph.request import Request
from ...graph.stage import Publication, Read, Stage, setting
from ...ties.calibration import Calibration, calibrate, split_polarity
from ...ties.edits import TieEdit
from ...ties.extraction import extract_wavelets
from ...ties.neighbours import NeighbourScan, scan_neighbours
from ...ties.quality import PLAUSIBLE_VELOCITY_CHANGE, WellTie
from ...ties.search import search_ties
from ...ties.shapes import Shapes, estimate_shapes
from ...wavelets.operations import band_of, constant_phase, peak_amplitude
from ...wavelets.statistical import WaveletCheck, check_statistics
from ..profiles.stages import PP_PROFILES
from ..wells.stages import WELLS
from .settings import PsTieSettings, PsWaveletSettings, TieSettings, WaveletSettings

__all__ = [
    "PLAUSIBLE_VELOCITY_CHANGE",
    "PP_NEIGHBOURS",
    "PP_TIES",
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
    """`neighbours` (by well name) and `checks` (one a profile, None if dead) run only when asked for."""

    ties: Stage[Calibration]
    neighbours: Stage[Mapping[str, NeighbourScan]]
    checks: Stage[tuple[WaveletCheck | None, ...]]


def _shapes(profiles: ProfileSet, wells: tuple[TimedWell, ...], settings: WaveletSettings) -> Shapes:
    return estimate_shapes(profiles, wells, settings.choice, {p.profile: p.choice for p in settings.profiles})


def _neighbours(profiles: ProfileSet, calibration: Calibration) -> Mapping[str, NeighbourScan]:
    return {name: scan_neighbours(profiles, tie) for name, tie in calibration.ties.items()}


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
    }


def _publish(calibration: Calibration) -> Publication:
    mode = calibration.mode.value.lower()
    wells = {name: {"tie": {mode: _tie_figures(tie)}} for name, tie in calibration.ties.items()}
    wavelets = [_wavelet_figures(calibration, index) for index in range(len(calibration.wavelets))]
    return Publication({"wells": wells, "wavelets": {mode: wavelets}}, calibration.warnings)


def tie_stages(mode: Mode, profiles: Stage[ProfileSet], wells: Stage[tuple[TimedWell, ...]]) -> TieStages:
    """The stages of one mode. For PS, every well that has a position needs its `ps_time`."""
    prefix, label = mode.value.lower(), mode.value
    wavelet_kind, kind = (
        (WaveletSettings, TieSettings) if mode is Mode.PP else (PsWaveletSettings, PsTieSettings)
    )

    def extracted_at(request: Request) -> tuple[TieEdit, ...]:
        settings = request.project.get(kind)
        edits = settings.edits if settings.held_at is None else settings.held_at
        # Phase and polarity turn the wavelets afterwards, so the dial need not extract them again.
        return tuple(edit.without_phase() for edit in edits if edit.without_phase() != TieEdit(edit.well))

    shapes = Stage(
        f"{prefix}_spectra", f"Measuring the {label} spectrum", _shapes, (profiles, wells, wavelet_kind)
    )
    options = tuple(setting(kind, name) for name in ("largest_shift", "allow_stretch", "searched_at"))
    search = Stage(
        f"{prefix}_tie_search",
        f"Tying the wells to {label}",
        search_ties,
        (profiles, wells, shapes, *options),
    )
    wavelets = Stage(
        f"{prefix}_wavelets", f"Extracting {label} wavelets", extract_wavelets, (search, Read(extracted_at))
    )
    ties = Stage(
        f"{prefix}_ties",
        f"Checking the {label} ties",
        calibrate,
        (search, setting(kind, "edits"), wavelets),
        _publish,
    )
    return TieStages(
        ties,
        Stage(f"{prefix}_tie_neighbours", "Searching neighbouring traces", _neighbours, (profiles, ties)),
        Stage(f"{prefix}_wavelet_checks", f"Checking the {label} phase", _checks, (shapes,)),
    )


_PP = tie_stages(Mode.PP, PP_PROFILES, WELLS)
PP_TIES, PP_NEIGHBOURS, PP_WAVELET_CHECKS = _PP.ties, _PP.neighbours, _PP.checks
