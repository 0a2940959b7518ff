"""The wavelet that the wells share, with its length and damping chosen by cross-validation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Wavelet
from ..data.units import MILLISECOND
from ..signals.filters import filtered_traces
from ..wavelets.choice import WaveletChoice, WaveletMethod
from ..wavelets.matching import (
    Match,
    coherence_match,
    corrected,
    correction_basis,
    fit_scale,
    whitened_equations,
)
from ..wavelets.operations import band_of
from .placement import CREDIBLE_CORRELATION, FOLDS, FoundTie

_PARTS_OF_LENGTH = (0.4, 0.65, 1.0)
"""Trial lengths, of the statistical wavelet's seven periods."""
_PRIOR_DEVIATIONS = {0.1: "nearly constant", 0.25: "gently varying", 0.6: "varying", 1.5: "free"}
"""Trial sizes of the least-squares correction, relative to the wavelet, and the phase that each
allows. The blind misfit is flat between them, and each further trial flatters the best a little."""
_LOWEST_PART_OF_CENTRE = 0.3
"""Of the centre frequency: about where the background takes over, and low frequencies stop gaining weight."""
_TOLERANCE = 0.01
"""A simpler wavelet is preferred while its blind misfit is within this part of the best. Tuned."""


@dataclass(frozen=True, eq=False)
class Trial:
    """A wavelet that was tried, and its blind correlation over all wells, as `select_wavelet` weighs it."""

    name: str
    blind_correlation: float


@dataclass(frozen=True, eq=False)
class Selection:
    """`blind` holds the same kind of wavelet fitted without each fold."""

    wavelet: Wavelet
    blind: tuple[Wavelet, ...]
    trials: tuple[Trial, ...]


def _length_name(half_length: int, step: float) -> str:
    return f"{2 * half_length * step / MILLISECOND:.0f} ms"


def _estimator(choice: WaveletChoice, shape: Wavelet) -> Callable[[Sequence[Match]], list[Wavelet]]:
    """A function that fits every wavelet that the choice allows, the simplest first."""
    parts = _PARTS_OF_LENGTH if choice.length is None else (1.0,)
    halves = [max(round(part * shape.half_length), 2) for part in parts]
    if choice.length is not None:
        halves = [min(max(round(choice.length / 2 / shape.step), 2), shape.half_length)]

    def by_coherence(matches: Sequence[Match]) -> list[Wavelet]:
        found = (fit_scale(matches, coherence_match(matches, shape.step, half), False) for half in halves)
        names = (f"Walden and White, {_length_name(half, shape.step)}" for half in halves)
        return [replace(wavelet, name=name) for wavelet, name in zip(found, names, strict=True)]

    if choice.method is WaveletMethod.WELL:
        return by_coherence
    if choice.method is not WaveletMethod.AUTOMATIC:
        return lambda matches: [fit_scale(matches, shape, choice.phase_from_wells)]
    bases = [correction_basis(shape, half) for half in halves]

    def by_correction(matches: Sequence[Match]) -> list[Wavelet]:
        start = fit_scale(matches, shape, True)
        equations, found = whitened_equations(matches, start), [start]
        for deviation, phase in _PRIOR_DEVIATIONS.items():
            for half, basis in zip(halves, bases, strict=True):
                name = f"Matched to the wells over {_length_name(half, shape.step)}, with {phase} phase"
                found.append(replace(corrected(start, equations, basis, deviation), name=name))
        return found

    return by_correction


def blind_prediction(
    tie: FoundTie, wavelets: Sequence[Floats], index: int | None = None
) -> tuple[Floats, Floats]:
    """The stack or a profile, and its prediction from the times, window and wavelet found without each block.

    Both cover the span, and carry the root of the trust in the logs. They are 0 where a block lies outside
    the window that was chosen without it. `wavelets` holds each fold's samples, or columns of them.
    """
    times = tie.placement.times
    observed, predicted = np.zeros(len(times)), np.zeros((len(times), *wavelets[0].shape[1:]))
    for placement, held_out, values in zip(tie.blind, tie.folds.held_out(times), wavelets, strict=True):
        match = placement.match(index, placement.scored)
        observed[held_out], predicted[held_out] = match.observed[held_out], match.design[held_out] @ values
    return observed, predicted


def _as_impedance(traces: Floats, shape: Wavelet) -> Floats:
    """With amplitudes divided by frequency within the band, as integrating reflectivity to impedance does."""
    length = 2 * traces.shape[-1]
    lowest = _LOWEST_PART_OF_CENTRE * band_of(shape).centre
    return filtered_traces(traces, 1 / np.hypot(np.fft.rfftfreq(length, shape.step), lowest), length)


def select_wavelet(
    ties: Sequence[FoundTie], weights: Floats, choice: WaveletChoice, shape: Wavelet, index: int | None = None
) -> Selection:
    """For the stack, or for the profile at `index`. `weights` scale each well's equations.

    Each trial wavelet is fitted without a fold, at the times found without it, and predicts that fold. Its
    misfit is 1 − ρ², for the correlation ρ of all those predictions with the seismic, both
    weighted as impedance is: an error of phase at 10 Hz hardly shows in a trace, and spoils the inversion.
    The simplest trial near the least misfit is then fitted to all samples.
    """
    estimate = _estimator(choice, shape)
    pairs = list(zip(ties, weights, strict=True))

    def without(fold: int, tie: FoundTie) -> Match:
        placement = tie.blind[fold]
        return placement.match(index, placement.weight * tie.folds.fitted(placement.times)[fold])

    blind = [
        estimate([without(fold, tie).weighted(weight) for tie, weight in pairs]) for fold in range(FOLDS)
    ]
    columns = [np.column_stack([wavelet.values for wavelet in found]) for found in blind]
    tested = (blind_prediction(tie, columns, index) for tie in ties)
    observed, predicted = map(np.concatenate, zip(*tested, strict=True))
    # One bad stretch of log must not choose among the trials.
    root = np.concatenate(
        [weight * np.sqrt(tie.placement.quality[tie.placement.span]) for tie, weight in pairs]
    )
    traces = _as_impedance(root * np.vstack([observed, predicted.T]), shape)
    observed, predicted = traces[0], traces[1:].T
    norms = np.linalg.norm(predicted, axis=0) * np.linalg.norm(observed)
    scores = observed @ predicted / np.maximum(norms, np.finfo(float).tiny)
    misfits = 1 - np.where(scores > CREDIBLE_CORRELATION, scores, 0) ** 2
    best = int(np.argmax(misfits <= (1 + _TOLERANCE) * misfits.min() + 1e-12))
    whole = [tie.placement.match(index, tie.placement.weight).weighted(weight) for tie, weight in pairs]
    wavelet = fit_scale(whole, estimate(whole)[best], False)
    trials = tuple(Trial(found.name, float(score)) for found, score in zip(blind[0], scores, strict=True))
    return Selection(wavelet, tuple(found[best] for found in blind), trials)
