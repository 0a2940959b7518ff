"""The automatic tie: each well's shift, and its stretch if blind tests support one, under one phase."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Mode, ProfileSet, TimedWell
from ..data.units import MILLISECOND
from ..progress import checkpoint
from ..wavelets.operations import independent_share
from .alignment import Alignment, LagTable, align_rigidly, align_with_stretch, delayed_copies, shift_prior
from .correction import TimeCorrection
from .edits import TieEdit, edit_of
from .placement import (
    CREDIBLE_CORRELATION,
    FOLDS,
    SHORTEST_WINDOW,
    Folds,
    Placement,
    reflectivity_of,
    tie_window,
)
from .shapes import Shapes
from .traces import WellTraces, traces_at

_LARGEST_SHIFT = {Mode.PP: 60 * MILLISECOND, Mode.PS: 100 * MILLISECOND}
"""About two periods. A wider search mends a worse datum, and skips a cycle more often."""
_PHASES = np.radians(np.arange(-180.0, 180.0, 5.0))
_POLARITIES = np.array([0.0, np.pi])
_CORRECTION_SPACING = 20 * MILLISECOND
"""Fine enough to keep the rounded corners of the stretch."""
_STANDARD_ERRORS_FOR_STRETCH = 1.5
_LEAST_GAIN_FROM_STRETCH = 0.02
"""A stretch must lower the blind misfit by so many standard errors, and by this part of the seismic's energy.
Less accepts stretches that fit noise; more leaves the drift of a sonic without checkshots. Tuned."""


@dataclass(frozen=True, eq=False)
class FoundTie:
    """`well` is untied. `blind` holds the placement that each fold found without its own samples."""

    well: TimedWell
    placement: Placement
    folds: Folds
    blind: tuple[Placement, ...]
    at_limit: bool


@dataclass(frozen=True, eq=False)
class Search:
    """`wells` are all those on the line, untied; `ties` leaves out the ones that `warnings` explain."""

    profiles: ProfileSet
    shapes: Shapes
    wells: tuple[TimedWell, ...]
    ties: tuple[FoundTie, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _WellToTie:
    well: TimedWell
    edit: TieEdit
    traces: WellTraces
    samples: slice
    folds: Folds
    table: LagTable
    prior: Floats


def position_of(well: TimedWell, edit: TieEdit, profiles: ProfileSet) -> int | None:
    """The edit's trace if the line has it, else the well's own."""
    moved = None if edit.trace is None else profiles.geometry.index_of(edit.trace)
    return well.position if moved is None else moved


def search_ties(
    profiles: ProfileSet,
    wells: Sequence[TimedWell],
    shapes: Shapes,
    largest_shift: float | None = None,
    allow_stretch: bool = True,
    places: tuple[TieEdit, ...] = (),
) -> Search:
    """Tie every well on the line. Of `places`, only the windows and traces are used.

    The phase θ maximises Σ_wells max_τ ln p(τ, θ | d), since the wells share a wavelet and each has its own
    shift τ. A stretch then replaces a well's bulk shift if it predicts left-out blocks better. Lu (chapter 2)
    advises against any stretch, but a sonic without checkshots drifts too far over a long window.
    `largest_shift` is in seconds.
    """
    reach = _LARGEST_SHIFT[profiles.mode] if largest_shift is None else largest_shift
    on_line = tuple(
        _with_curves_measured_in_window(well, profiles) for well in wells if well.position is not None
    )
    prepared = [_prepare(well, edit_of(places, well.name), profiles, shapes, reach) for well in on_line]
    warnings = tuple(
        f"Well {well.name} is not tied in {profiles.axis.domain.value}: less than "
        f"{SHORTEST_WINDOW / MILLISECOND:.0f} ms of its logs meet live seismic, or they show no contrast."
        for well, candidate in zip(on_line, prepared, strict=True)
        if candidate is None
    )
    candidates = [candidate for candidate in prepared if candidate is not None]
    if not candidates:
        return Search(profiles, shapes, on_line, (), warnings)
    phases = _PHASES if shapes.choice.phase_from_wells else _POLARITIES
    alignments = [align_rigidly(candidate.table, phases, candidate.prior) for candidate in candidates]
    for index, candidate in enumerate(candidates):
        checkpoint(index / len(candidates))
        if allow_stretch and len(candidate.table.lags) > 1:
            trial = alignments.copy()
            trial[index] = align_with_stretch(candidate.table, phases, candidate.prior)
            rigid, stretched = (
                _blind_errors(candidate, phases, group, index) for group in (alignments, trial)
            )
            if _is_better(stretched, rigid, candidate):
                alignments = trial
    best = _shared_phase(alignments)
    ties = (
        _found_tie(candidate, alignment, best, profiles, shapes.common.half_length)
        for candidate, alignment in zip(candidates, alignments, strict=True)
    )
    return Search(profiles, shapes, on_line, tuple(ties), warnings)


def _with_curves_measured_in_window(well: TimedWell, profiles: ProfileSet) -> TimedWell:
    """A curve that was logged over the target alone is not an estimate there."""
    times, logs, measured = well.along(profiles.axis.domain), well.source.logs, set()
    inside = (times >= profiles.window[0]) & (times <= profiles.window[1])
    for role in well.estimated:
        curve = logs.with_role(role)
        if curve is not None and not curve.estimated and inside.any():
            logged = np.interp(well.measured_depth, logs.measured_depth, np.isfinite(curve.values))
            if logged.mean() < 0.5 < logged[inside].mean():
                measured.add(role)
    return replace(well, estimated=well.estimated - measured)


def _prepare(
    well: TimedWell, edit: TieEdit, profiles: ProfileSet, shapes: Shapes, reach: float
) -> _WellToTie | None:
    checkpoint()
    axis, wavelet = profiles.axis, shapes.common
    traces = traces_at(profiles, position_of(well, edit, profiles) or 0)
    samples = tie_window(well.along(axis.domain), traces, profiles, edit.window)
    if samples is None:
        return None
    margin = wavelet.half_length + int(reach / axis.step) + 1
    reflectivity = traces.mix[:, samples].mean(axis=1) @ reflectivity_of(well, profiles, margin)
    if np.abs(reflectivity[margin:][samples]).max() < 1e-9:
        return None
    synthetic = np.convolve(reflectivity, wavelet.values, "same")
    lags, copies = delayed_copies(synthetic, axis.step, margin + np.arange(axis.count)[samples], reach)
    times, live = axis.values[samples], traces.live[samples]
    folds = Folds.over((times[0], times[-1]))
    fitted = np.vstack([folds.fitted(times) & live, live])
    table = LagTable(times, traces.stack[samples], copies, lags, fitted, independent_share(wavelet))
    has_checkshots = well.source.checkshots is not None and profiles.mode is Mode.PP
    return _WellToTie(well, edit, traces, samples, folds, table, shift_prior(lags, has_checkshots))


def _shared_phase(alignments: Sequence[Alignment]) -> Floats:
    """The index of each fold's best phase over all wells."""
    return np.sum([alignment.scores for alignment in alignments], axis=0).argmax(axis=1)


def _blind_errors(
    candidate: _WellToTie, phases: Floats, alignments: Sequence[Alignment], index: int
) -> Floats:
    """The squared error of each sample when it is predicted without its fold."""
    table, best = candidate.table, _shared_phase(alignments)
    errors, rows = np.zeros(len(table.times)), np.arange(len(table.times))
    for fold, held_out in enumerate(candidate.folds.held_out(table.times) & table.fitted[-1]):
        place = np.interp(
            alignments[index].curve(fold, best[fold], table.times), table.lags, np.arange(len(table.lags))
        )
        low, high, part = np.floor(place).astype(int), np.ceil(place).astype(int), place % 1
        delayed = (1 - part) * table.synthetic[rows, low] + part * table.synthetic[rows, high]
        synthetic, fitted = (delayed * np.exp(1j * phases[best[fold]])).real, table.fitted[fold]
        scale = np.linalg.lstsq(synthetic[fitted, None], table.observed[fitted], rcond=None)[0]
        errors[held_out] = (table.observed - scale * synthetic)[held_out] ** 2
    return errors


def _is_better(errors: Floats, than: Floats, candidate: _WellToTie) -> bool:
    """A paired t-test of the blocks' squared errors, and a floor on the gain and on the blind correlation."""
    gains = np.bincount(candidate.folds.block(candidate.table.times), than - errors)
    significant = gains.mean() > _STANDARD_ERRORS_FOR_STRETCH * gains.std(ddof=1) / np.sqrt(len(gains))
    energy = np.sum(candidate.table.observed**2)
    credible = errors.sum() < (1 - CREDIBLE_CORRELATION**2) * energy
    return bool(significant and credible and gains.sum() > _LEAST_GAIN_FROM_STRETCH * energy)


def _correction(alignment: Alignment, fold: int, phase: int) -> TimeCorrection:
    knots = alignment.knots
    if len(knots) == 1:
        return TimeCorrection.rigid(float(alignment.shifts[fold, phase, 0]))
    times = np.linspace(knots[0], knots[-1], int((knots[-1] - knots[0]) / _CORRECTION_SPACING) + 2)
    shifts = alignment.curve(fold, phase, times)
    return TimeCorrection(times - shifts, shifts)


def _found_tie(
    candidate: _WellToTie, alignment: Alignment, phases: Floats, profiles: ProfileSet, margin: int
) -> FoundTie:
    well, traces, axis = candidate.well, candidate.traces, profiles.axis
    corrections = [_correction(alignment, fold, phase) for fold, phase in enumerate(phases)]
    logged = corrections[FOLDS].tied(well.along(axis.domain)[[0, -1]])
    samples = tie_window(logged, traces, profiles, candidate.edit.window) or candidate.samples
    placements = []
    for correction in corrections:
        checkpoint()
        reflectivity = reflectivity_of(correction.applied_to(well, axis.domain), profiles, margin)
        placements.append(Placement(traces, axis, correction, reflectivity, samples))
    at_limit = 0 < candidate.table.lags[-1] <= np.abs(corrections[FOLDS].shifts).max() + 1e-9
    return FoundTie(well, placements[FOLDS], candidate.folds, tuple(placements[:FOLDS]), bool(at_limit))
