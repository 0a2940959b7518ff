"""The automatic tie: each well's window and times, and how the wavelet changes with time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Floats, Integers, Mode, ProfileSet, TimedWell, Wavelet
from ..data.units import MILLISECOND
from ..notices import serious
from ..progress import checkpoint
from ..wavelets.operations import independent_share
from ..wavelets.variation import Variation
from .alignment import LagTable, delayed_copies, shift_prior
from .correction import TimeCorrection
from .edits import TieEdit, edit_of
from .nonstationary import find_variation
from .placement import (
    FOLDS,
    SHORTEST_WINDOW,
    Folds,
    FoundTie,
    Placement,
    reflectivity_of,
    relative_trust,
    tie_window,
)
from .shapes import Shapes, shapes_within
from .timing import Timing, TimingProblem, find_timings
from .traces import WellTraces, traces_along
from .weighing import with_local_quality

_LARGEST_SHIFT = {Mode.PP: 60 * MILLISECOND, Mode.PS: 100 * MILLISECOND}
"""About two periods. A wider search mends a worse datum, and skips a cycle more often."""
_PHASES = np.radians(np.arange(-180.0, 180.0, 5.0))
_POLARITIES = np.array([0.0, np.pi])
_CORRECTION_SPACING = 20 * MILLISECOND
"""Fine enough to keep the rounded corners of the stretch."""
_GAIN_LENGTH = 300 * MILLISECOND
"""The deviation of the Gaussian gain control under which the search sees both traces, so that a loud part
cannot outvote a quiet one. A shorter one would raise the noise between strong events."""
_NOTABLY_SHORTER = 0.8
"""Windows that cover less than this of the logs get a spectrum of their own."""

VariationFinder = Callable[[Sequence[FoundTie], Wavelet], Variation | None]


@dataclass(frozen=True, eq=False)
class Search:
    """`wells` are all those on the line, untied; `ties` leaves out the ones that `warnings` explain.

    With a `variation`, `profiles` are those given with it removed.
    """

    profiles: ProfileSet
    shapes: Shapes
    wells: tuple[TimedWell, ...]
    ties: tuple[FoundTie, ...]
    warnings: tuple[str, ...]
    variation: Variation | None = None


@dataclass(frozen=True, eq=False)
class _WellToTie:
    well: TimedWell
    edit: TieEdit
    traces: WellTraces
    span: slice
    problem: TimingProblem


def at_edited_trace(well: TimedWell, edit: TieEdit, profiles: ProfileSet) -> TimedWell:
    """The well at the edit's trace if the line has it, else where it is."""
    moved = None if edit.trace is None else profiles.geometry.index_of(edit.trace)
    return well if moved is None else replace(well, position=moved)


def search_ties(
    profiles: ProfileSet,
    wells: Sequence[TimedWell],
    shapes: Shapes,
    largest_shift: float | None = None,
    allow_stretch: bool = True,
    places: tuple[TieEdit, ...] = (),
    variation_of: VariationFinder = find_variation,
) -> Search:
    """Tie every well on the line. Of `places`, only the windows and traces are used.

    The search is repeated when its result changes what it should have looked at: the spectrum, if the windows
    are much shorter than the logs; the profiles, if the wavelet changes with time; and the traces along a
    deviated hole, which depend on its times. `largest_shift` is in seconds.
    """
    reach = _LARGEST_SHIFT[profiles.mode] if largest_shift is None else largest_shift
    on_line = tuple(well for well in wells if well.position is not None)

    def search(seen: ProfileSet, spectra: Shapes, earlier: Sequence[FoundTie]) -> tuple[FoundTie, ...]:
        known = {tie.well.name: tie.placement.correction for tie in earlier}
        prepared = (
            _prepare(w, edit_of(places, w.name), known.get(w.name), seen, spectra, reach) for w in on_line
        )
        tied = [each for each in prepared if each is not None]
        if not tied:
            return ()
        phases = _PHASES if spectra.choice.phase_from_wells else _POLARITIES
        timings, best = find_timings([each.problem for each in tied], phases, allow_stretch)
        pairs = zip(tied, timings, strict=True)
        return tuple(_found_tie(*pair, best, seen, spectra.common) for pair in pairs)

    ties = search(profiles, shapes, ())
    window = _shorter_window(ties)
    if window or any(tie.well.source.trajectory for tie in ties):
        shapes = shapes_within(shapes, profiles, on_line, window) if window else shapes
        ties = search(profiles, shapes, ties)
    variation = variation_of(ties, shapes.common) if shapes.choice.adapts_to_profiles else None
    if variation is not None:
        profiles = variation.removed_from(profiles)
        shapes = shapes_within(shapes, profiles, on_line, window or profiles.window)
        ties = search(profiles, shapes, ties)
    warnings = tuple(
        serious(
            f"Well {well.name} is not tied in {profiles.axis.domain.value}: less than "
            f"{SHORTEST_WINDOW / MILLISECOND:.0f} ms of its logs meet live seismic, or they show no contrast."
        )
        for well in on_line
        if all(tie.well is not well for tie in ties)
    )
    return Search(profiles, shapes, on_line, ties, warnings, variation)


def _shorter_window(ties: Sequence[FoundTie]) -> tuple[float, float] | None:
    """The times that all windows cover, if they are notably fewer than those that were searched."""
    if not ties:
        return None
    windows, spans = np.array(
        [(tie.placement.window, tie.placement.times[[0, -1]]) for tie in ties]
    ).swapaxes(0, 1)
    return (windows.min(), windows.max()) if np.ptp(windows) < _NOTABLY_SHORTER * np.ptp(spans) else None


def _slow_gain(values: Floats, weight: Floats, step: float) -> Floats:
    energy, share = gaussian_filter1d([values**2 * weight, weight], _GAIN_LENGTH / step, mode="constant")
    energy = energy / np.maximum(share, 1e-9)
    return 1 / np.sqrt(energy + 0.01 * energy.mean() + np.finfo(float).tiny)


def _prepare(
    well: TimedWell,
    edit: TieEdit,
    earlier: TimeCorrection | None,
    profiles: ProfileSet,
    shapes: Shapes,
    reach: float,
) -> _WellToTie | None:
    checkpoint()
    axis, wavelet = profiles.axis, shapes.common
    placed = at_edited_trace(earlier.applied_to(well, axis.domain) if earlier else well, edit, profiles)
    traces = traces_along(profiles, placed)
    span = tie_window(well.along(axis.domain), traces, profiles, edit.window)
    if span is None:
        return None
    margin = wavelet.half_length + int(reach / axis.step) + 1
    reflectivity = traces.mix[:, span].mean(axis=1) @ reflectivity_of(well, profiles, margin)
    if np.abs(reflectivity[margin:][span]).max() < 1e-9:
        return None
    synthetic = np.convolve(reflectivity, wavelet.values, "same")
    lags, copies = delayed_copies(synthetic, axis.step, margin + np.arange(axis.count)[span], reach)
    times, observed = axis.values[span], traces.stack[span]
    trust = relative_trust(well, axis, span)[span] * traces.live[span]
    observed = observed * _slow_gain(observed, trust, axis.step)
    copies = copies * _slow_gain(np.abs(copies[:, len(lags) // 2]), trust, axis.step)[:, None]
    folds = Folds.over((times[0], times[-1]))
    fitted = np.vstack([folds.fitted(times) * trust, trust])
    table = LagTable(times, observed, copies, lags, fitted, independent_share(wavelet))
    prior = shift_prior(lags, well.source.checkshots is not None and profiles.mode is Mode.PP)
    return _WellToTie(well, edit, traces, span, TimingProblem(table, prior, folds, edit.window is None))


def _correction(timing: Timing, table: LagTable, fold: int, phase: int) -> TimeCorrection:
    shifts = timing.shifts(table, fold, phase)
    if len(timing.alignment.knots) == 1:
        return TimeCorrection.rigid(float(shifts[0]))
    first, last = table.times[timing.timed[fold]][[0, -1]]
    times = np.linspace(first, last, int((last - first) / _CORRECTION_SPACING) + 2)
    shifts = np.interp(times, table.times, shifts)
    return TimeCorrection(times - shifts, shifts)


def _found_tie(
    tied: _WellToTie, timing: Timing, best: Integers, profiles: ProfileSet, shape: Wavelet
) -> FoundTie:
    well, axis, table, searched = tied.well, profiles.axis, tied.problem.table, tied.span
    corrections = [_correction(timing, table, fold, phase) for fold, phase in enumerate(best)]
    logged = corrections[FOLDS].tied(well.along(axis.domain)[[0, -1]])
    span = tie_window(logged, tied.traces, profiles, tied.edit.window) or searched
    placements = []
    for correction, window, timed in zip(corrections, timing.windows, timing.timed, strict=True):
        checkpoint()
        moved = correction.applied_to(well, axis.domain)
        first, last = searched.start + np.flatnonzero(window)[[0, -1]]
        reflectivity, trust = (
            reflectivity_of(moved, profiles, shape.half_length),
            relative_trust(moved, axis, span),
        )
        quality = np.interp(axis.values, table.times, timed)
        chosen = slice(int(first), int(last) + 1)
        found = Placement(tied.traces, axis, correction, reflectivity, searched, chosen, trust, quality)
        placements.append(replace(found, span=span, samples=found.window_within(span)))
    at_limit = 0 < table.lags[-1] <= np.abs(corrections[FOLDS].shifts).max() + 1e-9
    tie = FoundTie(well, placements[FOLDS], tied.problem.folds, tuple(placements[:FOLDS]), bool(at_limit))
    return with_local_quality(tie, shape)
