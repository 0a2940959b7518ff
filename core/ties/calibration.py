"""The tied wells and the wavelets that every inversion takes. Cheap enough to follow a drag."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..data import Floats, Mode, ProfileSet, TimedWell, Wavelet
from ..data.units import MILLISECOND
from ..notices import placed, serious
from ..signals.correlation import correlation
from ..signals.mistie import Mistie, split_polarity
from ..wavelets.operations import (
    WaveletSpectrum,
    constant_phase,
    peak_amplitude,
    resampled,
    rotated,
    spectrum_of,
)
from ..wavelets.variation import Variation
from .edits import TieEdit, edit_of
from .extraction import Extraction, extract_wavelets
from .overrides import apply_edit
from .placement import FoundTie
from .quality import WellTie, chance_correlation, cross_correlate, profile_correlations, tie_warnings
from .search import Search
from .selection import Trial, blind_prediction
from .window import local_quality, relative_explained, running_correlation

_LEAST_QUALITY = 0.02
"""Logs that do not tie at all still count where a well has no others."""
_NOTABLE_SHIFT, _NOTABLE_ROTATION = 4 * MILLISECOND, np.radians(30.0)
"""A profile's departures that earn a warning. They change no result."""


@dataclass(frozen=True, eq=False)
class Calibration:
    """`wells` are those on the line, at their tied times and positions; `ties` lacks any that miss the data.

    There is one wavelet a profile, all of one length, with scale, phase and polarity in it:
    profile ≈ wavelet * reflection coefficients. `common` is the wavelet of their stack. `absolute` is False
    if no well gave the scale, which is then that of a typical reflectivity.

    `misfits` is each profile's RMS difference from the synthetic on the wells' own traces, in its units;
    `signal_to_noise` is the synthetic's RMS over that. Both are NaN for a profile that no well sees.
    `trials` lists the wavelets that were tested blind. With a `variation` the wavelet changes with time, and
    all else here holds for the profiles from which it has been removed.
    """

    mode: Mode
    wells: tuple[TimedWell, ...]
    wavelets: tuple[Wavelet, ...]
    ties: Mapping[str, WellTie]
    absolute: bool
    common: Wavelet
    misfits: tuple[float, ...]
    signal_to_noise: tuple[float, ...]
    trials: tuple[Trial, ...]
    warnings: tuple[str, ...]
    variation: Variation | None = None

    @cached_property
    def departures(self) -> tuple[Mistie, ...]:
        """Each profile's wavelet against the common one."""
        common = self.common
        reach = common.half_length * common.step / 2
        return tuple(Mistie.between(common.values, each.values, common.step, reach) for each in self.wavelets)

    @property
    def spectra(self) -> tuple[WaveletSpectrum, ...]:
        return tuple(spectrum_of(wavelet) for wavelet in self.wavelets)

    @property
    def drawn_wavelets(self) -> tuple[Wavelet, ...]:
        """Sampled finely enough to look as smooth as they are."""
        return tuple(resampled(wavelet, wavelet.step / 4) for wavelet in self.wavelets)


def _phase_and_rotation(edit: TieEdit, fitted: float) -> tuple[float, int, float]:
    """A well's phase and polarity, and the rotation that brings the fitted wavelet to them."""
    phase, polarity = split_polarity(fitted)
    if edit.phase is None and edit.polarity in (None, polarity):
        return phase, polarity, 0.0
    phase, polarity = phase if edit.phase is None else edit.phase, edit.polarity or polarity
    return phase, polarity, phase + np.pi * (polarity < 0) - fitted


def _all_rotated(wavelets: Sequence[Wavelet], rotation: float) -> tuple[Wavelet, ...]:
    return tuple(rotated(wavelet, rotation) if rotation else wavelet for wavelet in wavelets)


def _local_tie(well: TimedWell, found: FoundTie, synthetic: Floats) -> tuple[Floats, Floats]:
    """The running correlation on the axis, and the tie's quality at each log sample.

    The quality is the part of the energy explained there, over that which is usual in the window. Within the
    window an ordinary misfit is enough too, so that neither weak nor strong reflectors are counted down.
    """
    placement, axis, times = found.placement, found.placement.axis, well.along(found.placement.axis.domain)
    seismic, inside = placement.traces.stack, np.zeros(axis.count, bool)
    used = placement.traces.live & (axis.values >= times[0]) & (axis.values <= times[-1])
    inside[placement.samples] = True
    running = running_correlation(seismic, synthetic, used, axis.step)
    quality = relative_explained(running, inside)
    quality = np.maximum(quality, inside * local_quality(seismic, synthetic, used, used & inside, axis.step))
    # Beyond the span nothing was tested, and the logs count as they do at its ends.
    return running, np.interp(times, placement.times, np.maximum(quality[placement.span], _LEAST_QUALITY))


def _assess(found: FoundTie, automatic: FoundTie, edit: TieEdit, extraction: Extraction) -> WellTie:
    placement, axis = found.placement, found.placement.axis
    traces, span, root = placement.traces, placement.span, np.sqrt(placement.scored)
    phase, polarity, rotation = _phase_and_rotation(edit, constant_phase(extraction.common))
    pairs = zip(placement.reflectivity, _all_rotated(extraction.wavelets, rotation), strict=True)
    synthetics = np.stack([np.convolve(series, wavelet.values, "valid") for series, wavelet in pairs])
    seismic, synthetic = traces.stack, np.sum(traces.mix * synthetics, axis=0)
    observed, predicted = root * seismic[span], root * synthetic[span]
    # Wavelets that no well was fitted to are blind as they stand.
    folds = _all_rotated(extraction.blind or [extraction.common] * len(found.blind), rotation)
    blind = blind_prediction(found, [wavelet.values for wavelet in folds])
    well = replace(placement.correction.applied_to(found.well, axis.domain), position=traces.position)
    running, quality = _local_tie(well, found, synthetic)
    curve, residual_phase = cross_correlate(found, synthetic)
    choices = max(placement.trust[span].sum() / max(placement.scored.sum(), 1), 1)
    score, tiny = correlation(observed, predicted), np.finfo(float).tiny
    return WellTie(
        well=replace(well, tie_quality=quality),
        untied=found.well,
        axis=axis,
        window=placement.window,
        correction=placement.correction,
        edit=edit,
        shift=placement.correction.mean_shift(automatic.placement.window)
        if edit.shift is None
        else edit.shift,
        phase=phase,
        polarity=polarity,
        scalar=peak_amplitude(extraction.common)
        * float(abs(observed @ predicted) / (predicted @ predicted + tiny)),
        residual_phase=residual_phase,
        correlation=score,
        trace_correlation=correlation(root * np.sum(traces.mix * traces.single, axis=0)[span], predicted),
        blind_correlation=correlation(*blind),
        chance_correlation=chance_correlation(extraction.common, *blind, choices),
        predictability=max(score, 0.0) ** 2,
        seismic=seismic,
        synthetic=synthetic,
        profile_seismic=traces.averaged,
        profile_synthetics=synthetics,
        profile_correlations=profile_correlations(found, synthetics),
        cross_correlation=curve,
        span=(float(placement.times[0]), float(placement.times[-1])),
        running_correlation=running,
    )


def _edited_tie(
    search: Search, automatic: FoundTie, edit: TieEdit, extraction: Extraction
) -> tuple[FoundTie, WellTie]:
    profiles, name, notes = search.profiles, automatic.well.name, []
    unchanged = edit.without_phase() == edit_of(extraction.edits, name).without_phase()
    found = extraction.ties[name] if unchanged else apply_edit(automatic, edit, profiles)
    if found is None:
        notes.append("the edited times, window and trace leave too little to tie, and are not used.")
        found, edit = automatic, TieEdit(name, phase=edit.phase, polarity=edit.polarity)
    if edit.trace is not None and profiles.geometry.index_of(edit.trace) is None:
        notes.append(f"the line has no {profiles.geometry.label} {edit.trace}, so the well has not moved.")
    logged = automatic.well.measured_depth
    if any(not logged[0] <= pin.measured_depth <= logged[-1] for pin in edit.pins):
        notes.append("pins beyond the logs are not used.")
    tie = _assess(found, automatic, edit, extraction)
    notes += tie_warnings(tie, found, extraction.common, profiles.ray_parameters)
    return found, replace(
        tie, warnings=tuple(placed(f"Well {name}, {profiles.mode.value}", note) for note in notes)
    )


def _misfits(pairs: Sequence[tuple[FoundTie, WellTie]], profiles: ProfileSet) -> tuple[Floats, Floats]:
    """Each profile's RMS of trace less synthetic, and the synthetic's RMS over that."""
    error, signal, count = np.zeros((3, len(profiles.profiles)))
    for found, tie in pairs:
        span = found.placement.span
        single, synthetics = found.placement.traces.single[:, span], tie.profile_synthetics[:, span]
        live = (single != 0) * found.placement.weight
        error += np.sum(live * (single - synthetics) ** 2, axis=1)
        signal += np.sum(live * synthetics**2, axis=1)
        count += live.sum(axis=1)
    error = np.where(count > 0, np.maximum(error, 1e-12 * signal), np.nan)
    return np.sqrt(error / np.maximum(count, 1)), np.sqrt(signal / error)


def calibrate(
    search: Search, edits: tuple[TieEdit, ...] = (), extraction: Extraction | None = None
) -> Calibration:
    """The ties as edited. The wavelets are extracted at those ties, unless an `extraction` is given.

    Phases and polarities set by hand turn the shared wavelets to their mean.
    """
    extraction = extraction or extract_wavelets(search, edits)
    pairs = [_edited_tie(search, tie, edit_of(edits, tie.well.name), extraction) for tie in search.ties]
    ties = {tie.well.name: tie for _, tie in pairs}
    fitted = constant_phase(extraction.common)
    rotations = [
        np.exp(1j * _phase_and_rotation(edit, fitted)[2])
        for edit in edits
        if edit.well in ties
        and edit.use_for_wavelets
        and (edit.phase is not None or edit.polarity is not None)
    ]
    common, *wavelets = _all_rotated(
        (extraction.common, *extraction.wavelets), float(np.angle(np.sum(rotations)))
    )
    counted = [pair for pair in pairs if edit_of(edits, pair[1].well.name).use_for_wavelets]
    misfits, ratios = _misfits(counted, search.profiles)
    warnings = [
        *search.shapes.warnings,
        *search.warnings,
        *(text for tie in ties.values() for text in tie.warnings),
    ]
    if not extraction.blind:
        warnings.append(
            serious(
                f"No well calibrates the {search.profiles.mode.value} wavelets: their scale is that of a "
                "typical reflectivity, and their polarity is assumed."
            )
        )
    calibration = Calibration(
        mode=search.profiles.mode,
        wells=tuple(ties[well.name].well if well.name in ties else well for well in search.wells),
        wavelets=tuple(wavelets),
        ties=ties,
        absolute=bool(extraction.blind),
        common=common,
        misfits=tuple(misfits.tolist()),
        signal_to_noise=tuple(ratios.tolist()),
        trials=extraction.trials,
        warnings=tuple(warnings),
        variation=search.variation,
    )
    return replace(calibration, warnings=(*warnings, *_departure_warnings(calibration, search.profiles)))


def _departure_warnings(calibration: Calibration, profiles: ProfileSet) -> list[str]:
    return [
        f"The {calibration.mode.value} profile {profile.section.name} has {each} against the stack. Its "
        "wavelet allows for that; check the gathers' moveout and polarity."
        for profile, each in zip(profiles.profiles, calibration.departures, strict=True)
        if abs(each.shift) > _NOTABLE_SHIFT or abs(each.rotation) > _NOTABLE_ROTATION
    ]
