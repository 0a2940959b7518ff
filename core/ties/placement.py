"""A well set against the seismic at given times: its reflectivity, its window and the blind folds."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..data import Axis, Flags, Floats, Integers, ProfileSet, Role, TimedWell
from ..data.units import MILLISECOND
from ..physics.upscaling import resample_log, well_reflectivities
from ..wavelets.matching import Match
from .correction import TimeCorrection
from .traces import WellTraces

FOLDS = 5
"""Of the cross-validation. More folds fit each on more data, and cost a search each."""
SHORTEST_WINDOW = 80 * MILLISECOND
"""Two or three periods: any log matches less."""
CREDIBLE_CORRELATION = 0.4
"""A stretch or a freer wavelet that predicts less than this blind is only fitting noise. Tuned."""
_FEWEST_SAMPLES = 3 * FOLDS
_LONGEST_BLOCK = 70 * MILLISECOND
"""Longer than a period, so that a left-out block cannot be interpolated from its sides, and under half the
stretch's knot spacing, so that no knot is left without data."""
_GUARD = 8 * MILLISECOND
"""About a quarter of a period, where band-limited noise first decorrelates."""
_LOG_END = 8 * MILLISECOND
"""Rock beyond the logs reflects into their ends."""
_LEAST_WEIGHT = 0.02
_STANDARD_ERRORS = 1.5
_LEAST_GAIN = 0.02
"""A stretch must lower the blind misfit by so many standard errors, and by this part of the seismic's energy.
Less accepts stretches that fit noise; more leaves the drift of a sonic without checkshots. Tuned."""


@dataclass(frozen=True)
class Folds:
    """Blocks of `length` seconds from `start`, dealt in turn to the folds that are left out of a fit."""

    start: float
    length: float

    @classmethod
    def over(cls, window: tuple[float, float]) -> "Folds":
        duration = window[1] - window[0]
        return cls(window[0], duration / (FOLDS * np.ceil(duration / (FOLDS * _LONGEST_BLOCK))) * (1 + 1e-9))

    def block(self, times: Floats) -> Integers:
        return np.floor((times - self.start) / self.length + 1e-9).astype(int)

    def held_out(self, times: Floats) -> Flags:
        """(fold, sample)."""
        return self.block(times) % FOLDS == np.arange(FOLDS)[:, None]

    def fitted(self, times: Floats) -> Flags:
        """(fold, sample). A guard beside each block is not fitted either, as near samples share noise."""
        guard = min(_GUARD, self.length / 4)
        return ~(self.held_out(times - guard) | self.held_out(times) | self.held_out(times + guard))


@dataclass(frozen=True, eq=False)
class Placement:
    """`reflectivity` is (profile, sample), with a wavelet's half length more at each end than the axis.

    `span` is where logs and live seismic meet, and `samples` the tie's window within that. `trust` is in the
    logs and `quality` is that of the tie, both on the axis. The quality is 0 where the seismic has not
    confirmed the well's times, and need not be just outside the window. Matches and weights cover the span.
    """

    traces: WellTraces
    axis: Axis
    correction: TimeCorrection
    reflectivity: Floats
    span: slice
    samples: slice
    trust: Floats
    quality: Floats

    @property
    def times(self) -> Floats:
        return self.axis.values[self.span]

    @property
    def window(self) -> tuple[float, float]:
        first, last = self.axis.values[self.samples][[0, -1]]
        return float(first), float(last)

    def window_within(self, span: slice) -> slice:
        """The window in another span. Its ends that were not chosen follow the span's."""
        first = span.start if self.samples.start == self.span.start else max(self.samples.start, span.start)
        stop = span.stop if self.samples.stop == self.span.stop else min(self.samples.stop, span.stop)
        return slice(first, stop) if (stop - first) * self.axis.step >= SHORTEST_WINDOW else span

    @property
    def scored(self) -> Floats:
        """Each sample's weight in a correlation. It owes nothing to how well that sample ties."""
        weight = np.zeros(self.axis.count)
        weight[self.samples] = (self.trust * self.traces.live)[self.samples]
        return weight[self.span]

    @property
    def weight(self) -> Floats:
        """Each sample's weight in a fit."""
        return (self.trust * self.traces.live * self.quality)[self.span]

    @property
    def designs(self) -> Floats:
        """(profile, sample, wavelet sample): each profile's convolution matrix, over the whole axis."""
        count = self.reflectivity.shape[1] - self.axis.count + 1
        return sliding_window_view(self.reflectivity, count, axis=1)[..., ::-1]

    def match(self, index: int | None, weight: Floats) -> Match:
        """Of the stack, or of the profile at `index`, with each equation times the root of its weight."""
        traces, span = self.traces, self.span
        if index is None:
            observed, design = (
                traces.stack[span],
                np.einsum("ps,psw->sw", traces.mix[:, span], self.designs[:, span]),
            )
        else:
            observed, design = traces.averaged[index, span], self.designs[index, span]
            weight = weight * (traces.mix[index, span] > 0)
        root = np.sqrt(weight) * (weight > _LEAST_WEIGHT)
        return Match(root * observed, root[:, None] * design, root > 0)

    def stack_match(self) -> Match:
        return self.match(None, self.weight)

    def profile_match(self, index: int) -> Match:
        return self.match(index, self.weight)


@dataclass(frozen=True, eq=False)
class FoundTie:
    """`well` is untied. `blind` holds the placement that each fold found without its own samples."""

    well: TimedWell
    placement: Placement
    folds: Folds
    blind: tuple[Placement, ...]
    at_limit: bool

    @property
    def estimated_shear(self) -> float:
        """The share of the window's weight that rests on an estimated Vs."""
        placement = self.placement
        well = placement.correction.applied_to(self.well, placement.axis.domain)
        estimated = ~well.measured_on(placement.axis, Role.VS)[placement.span]
        return float(placement.scored @ estimated / max(placement.scored.sum(), 1e-12))


def lowers_blind_misfit(gains: Floats, blocks: Integers, energy: float, least: float = _LEAST_GAIN) -> bool:
    """A paired t-test over the blocks that differ, and a floor on the gain as a part of the `energy`.

    `gains` are each sample's square error without some freedom less that with it.
    """
    sums = np.bincount(blocks - blocks.min(), gains)
    sums = sums[sums != 0]
    significant = len(sums) > 1 and sums.mean() > _STANDARD_ERRORS * sums.std(ddof=1) / np.sqrt(len(sums))
    return bool(significant and sums.sum() > least * energy)


def relative_trust(well: TimedWell, axis: Axis, span: slice) -> Floats:
    """On the axis, and 1 for the best of this well's logs in the span: a well with no density still ties."""
    trust = well.trust_on(axis)
    return np.minimum(trust / max(float(np.quantile(trust[span], 0.9)), 1e-12), 1)


def reflectivity_of(well: TimedWell, profiles: ProfileSet, margin: int = 0) -> Floats:
    """Zoeppritz reflectivity for each profile, on their axis with `margin` more samples at each end."""
    inner = profiles.axis
    axis = Axis(inner.start - margin * inner.step, inner.step, inner.count + 2 * margin, inner.domain)
    velocity = np.ones(axis.count)
    if any(profile.angle is not None for profile in profiles.profiles):
        velocity = np.exp(resample_log(well.along(axis.domain), np.log(well.p_velocity), axis))
    rays = (profile.ray_parameter_in(velocity) for profile in profiles.profiles)
    return well_reflectivities(well, axis, rays, profiles.mode)


def tie_window(
    logged: Floats, traces: WellTraces, profiles: ProfileSet, wanted: tuple[float, float] | None
) -> slice | None:
    """The logged and live part of the wanted window; None if that is too short to tie.

    With none wanted it is the inversion's window, or the whole axis if the logs miss that.
    """
    axis = profiles.axis
    for first, last in [wanted] if wanted else [profiles.window, (axis.start, axis.end)]:
        samples = axis.between(max(first, logged[0] + _LOG_END), min(last, logged[-1] - _LOG_END))
        live = samples.start + np.flatnonzero(traces.live[samples] & (traces.stack[samples] != 0))
        if len(live) >= max(SHORTEST_WINDOW / axis.step, _FEWEST_SAMPLES):
            return slice(int(live[0]), int(live[-1]) + 1)
    return None
