"""Each well's window and times under one phase: a bulk shift, or a stretch if blind tests support one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Flags, Floats, Integers
from ..progress import checkpoint
from .alignment import KNOT_SPACING, Alignment, LagTable, align_rigidly, align_with_stretch
from .placement import CREDIBLE_CORRELATION, Folds, lowers_blind_misfit
from .window import best_window, local_quality

_COST_OF_A_KNOT = 1.5
"""What a knot's freedom adds to the logarithm of the likelihood of noise, with a margin. Less lets a stretch
carry the window into logs that do not tie."""


@dataclass(frozen=True, eq=False)
class TimingProblem:
    """`prior` is that of the shift, at the table's lags. Without `choose_window` all samples are inside."""

    table: LagTable
    prior: Floats
    folds: Folds
    choose_window: bool


@dataclass(frozen=True, eq=False)
class Timing:
    """Flags are (fold, sample), and as in `alignment` the last fold is that of all samples.

    `timed` is where the seismic sets the times, which can be more than the window. Beyond, the shift is held.
    """

    alignment: Alignment
    windows: Flags
    timed: Flags

    def shifts(self, table: LagTable, fold: int, phase: int) -> Floats:
        first, last = np.flatnonzero(self.timed[fold])[[0, -1]]
        return self.alignment.curve(fold, phase, table.times)[
            np.clip(np.arange(len(table.times)), first, last)
        ]

    def synthetic(self, table: LagTable, fold: int, phase: int) -> Floats:
        """The analytic synthetic at the times that a fold found for a phase, not yet rotated to it."""
        place = np.interp(self.shifts(table, fold, phase), table.lags, np.arange(len(table.lags)))
        low, high, part = np.floor(place).astype(int), np.ceil(place).astype(int), place % 1
        rows = np.arange(len(table.times))
        return (1 - part) * table.synthetic[rows, low] + part * table.synthetic[rows, high]


def find_timings(
    problems: Sequence[TimingProblem], phases: Floats, allow_stretch: bool
) -> tuple[list[Timing], Integers]:
    """Each well's timing, and each fold's index among `phases`.

    The phase θ maximises Σ_wells max_τ ln p(τ, θ | d), since the wells share a wavelet and each has its own
    shift τ. A stretch then replaces a well's bulk shift if it predicts left-out blocks better. Lu (chapter 2)
    advises against any stretch, but a sonic without checkshots drifts too far over a long window.
    """
    timings = [_rigid(problem, phases) for problem in problems]
    for index, problem in enumerate(problems):
        checkpoint(index / len(problems))
        if allow_stretch and len(problem.table.lags) > 1:
            trials = ([*timings[:index], each, *timings[index + 1 :]] for each in _stretches(problem, phases))
            tests = [(group, *_blind_errors(problem, phases, group, index)) for group in trials]
            trial, errors, tested = min(tests, key=lambda test: test[1].sum())
            table, gains = problem.table, _blind_errors(problem, phases, timings, index)[0] - errors
            energy = float(np.sum((table.fitted[-1] * table.observed**2)[tested]))
            credible = errors[tested].sum() < (1 - CREDIBLE_CORRELATION**2) * energy
            if credible and lowers_blind_misfit(gains, problem.folds.block(table.times), energy):
                timings = trial
    return timings, _shared_phase(timings)


def _rigid(problem: TimingProblem, phases: Floats) -> Timing:
    table, windows = problem.table, np.ones(problem.table.fitted.shape, bool)
    if problem.choose_window:
        windows = np.array([best_window(table, fold, problem.prior) for fold in range(len(windows))])
    fitted = table.fitted * windows
    first = Timing(align_rigidly(replace(table, fitted=fitted), phases, problem.prior), windows, windows)
    # Once more, now that it is known where the logs tie badly.
    for fold, phase in enumerate(first.alignment.scores.argmax(axis=1)):
        synthetic, used = (
            np.real(first.synthetic(table, fold, phase) * np.exp(1j * phases[phase])),
            fitted[fold] > 0,
        )
        fitted[fold] *= local_quality(table.observed, synthetic, used, used, table.times[1] - table.times[0])
    return replace(first, alignment=align_rigidly(replace(table, fitted=fitted), phases, problem.prior))


def _stretches(problem: TimingProblem, phases: Floats) -> list[Timing]:
    """A stretch over all samples, with the windows that it gives; and the same held beyond those windows."""
    table, everywhere = problem.table, np.ones(problem.table.fitted.shape, bool)
    whole, windows = Timing(align_with_stretch(table, phases, problem.prior), everywhere, everywhere), []
    for fold, phase in enumerate(whole.alignment.scores.argmax(axis=1) if problem.choose_window else ()):
        aligned = replace(table, synthetic=whole.synthetic(table, fold, phase)[:, None], lags=np.zeros(1))
        windows.append(best_window(aligned, fold, np.zeros(1), _COST_OF_A_KNOT / KNOT_SPACING))
    if np.all(windows):
        return [whole]
    return [Timing(whole.alignment, np.array(windows), timed) for timed in (everywhere, np.array(windows))]


def _shared_phase(timings: Sequence[Timing]) -> Integers:
    return np.sum([timing.alignment.scores for timing in timings], axis=0).argmax(axis=1)


def _blind_errors(
    problem: TimingProblem, phases: Floats, timings: Sequence[Timing], index: int
) -> tuple[Floats, Flags]:
    """Each sample's weighted square error when predicted without its fold, and whether it was predicted.

    Where that fold is not timed the prediction is zero, so that timings of different extent compare fairly.
    """
    table, timing, best = problem.table, timings[index], _shared_phase(timings)
    predicted, tested = np.zeros(len(table.times)), np.zeros(len(table.times), bool)
    for fold, held_out in enumerate(problem.folds.held_out(table.times) & timing.timed[:-1]):
        synthetic = np.real(timing.synthetic(table, fold, best[fold]) * np.exp(1j * phases[best[fold]]))
        weighted = table.fitted[fold] * timing.timed[fold] * synthetic
        scale = weighted @ table.observed / (weighted @ synthetic + np.finfo(float).tiny)
        predicted[held_out], tested[held_out] = scale * synthetic[held_out], True
    return table.fitted[-1] * (table.observed - predicted) ** 2, tested
