"""Whether a horizon's picks stay on one bed of the seismic.

A horizon that follows a bed has one age in the seismic's structure. Where it leaves that age, either the
horizon or the structure is wrong, and the waveform says which: the beds around the last picks that agreed
are compared with those around the new picks, and with those that the structure leads to.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from ..data import Flags, Floats, Horizon, Integers, Section
from ..signals.interpolation import sample_rows
from ..signals.runs import flagged_runs
from ..signals.spectra import dominant_period
from .dip import balanced_traces
from .structure import Structure

# Lengths are in dominant periods.
SAME_BED = 1 / 3
"""Picks this near in age are on one event: nearer than the next trough, and farther than rough picking."""
_OTHER_BED = 0.45
"""Only picks this far off are warned of. Nearer ones may be right, over a flat spot or a tuned bed."""
_HALF_WINDOW = 4.0
"""Of the waveforms that are compared. A shorter one matches the next cycle too well."""
_FEWEST_PICKS, _MOST_PICKS = 10, 24
"""Whose traces are averaged into a waveform."""
_LEAST_CORRELATION, _SURE_CORRELATION = 0.3, 0.6
"""Unrelated waveforms reach about the first. A stretch of few picks, such as the ragged edge of a fault,
needs the second to start a bed. Tuned on Penobscot and generated lines."""
_FEWEST_FLAGGED = 3
"""Picks in a row. Fewer are left out without a warning."""
_FAULT_ZONE = 12
"""Positions either side of a fault in which the structure is too uncertain to warn of a pick."""


@dataclass(frozen=True, eq=False)
class Agreement:
    """A value for each position. `ages` (s) are those of the picks in the seismic's structure.

    `weight` is 0 to 1: the pick's confidence, times its nearness to the bed that it is on. It is 0 without a
    pick, and on another bed. `flagged` marks the stretches that are on another bed.
    """

    horizon: Horizon
    ages: Floats
    weight: Floats
    flagged: Flags


@dataclass(frozen=True, eq=False)
class Beds:
    """A stack's balanced traces, with a zero at either end, and its own structure. `period` is in seconds."""

    traces: Floats
    structure: Structure
    period: float

    @classmethod
    def of(cls, stack: Section, structure: Structure) -> "Beds":
        period = dominant_period(stack)
        return cls(
            np.pad(balanced_traces(stack, period), ((0, 0), (1, 1))), structure, period * stack.axis.step
        )

    def judge(self, horizon: Horizon) -> Agreement:
        """Picks beyond the section's times have no weight, and are not flagged."""
        axis, count = self.structure.axis, len(horizon.times)
        picked = np.flatnonzero((horizon.times >= axis.start) & (horizon.times <= axis.end))
        ages = self.structure.age_at(np.nan_to_num(horizon.times)[:, None])[:, 0]
        weight, flagged = np.zeros(count), np.zeros(count, bool)
        if picked.size > 1:
            confidence = np.ones(count) if horizon.confidence is None else horizon.confidence
            confidence = np.nan_to_num(confidence[picked], nan=1.0)
            beds = self._beds_of(picked, median_filter(ages[picked], 3, mode="mirror"), confidence)
            miss = (ages[picked] - beds) / (SAME_BED * self.period)
            weight[picked] = np.nan_to_num(confidence / (1 + miss**4))
            on = np.isfinite(beds)
            far = np.abs(ages[picked] - np.interp(picked, picked[on], beds[on])) > _OTHER_BED * self.period
            flagged[picked] = _runs_with(~on, far & ~self._by_a_fault(picked, horizon.times[picked]))
        return Agreement(horizon, ages, weight, flagged)

    def _by_a_fault(self, positions: Integers, times: Floats) -> Flags:
        near = [
            np.abs(fault.position_at(times) - positions) <= _FAULT_ZONE for fault in self.structure.faults
        ]
        return np.any([np.zeros(len(times), bool), *near], axis=0)

    def _beds_of(self, positions: Integers, ages: Floats, confidence: Floats) -> Floats:
        """The age of the bed that each pick is on; NaN where the seismic says that it is another bed.

        The commonest age is taken on trust. From it outwards, each stretch of one age is judged in turn.
        Where the waveform cannot tell, the picks are believed, unless they come back to the same bed.
        """
        reach = SAME_BED * self.period
        trials = np.quantile(ages, np.linspace(0, 1, 51))
        usual = trials[np.argmax(np.exp(-(((trials[:, None] - ages) / reach) ** 2)) @ confidence)]
        beds = np.where(np.abs(ages - usual) <= reach, usual, np.nan)
        waiting = np.isnan(beds)
        while waiting.any():
            onward, bed = _next_picks(positions, beds, waiting)
            stretch = onward[
                np.logical_and.accumulate(waiting[onward] & (abs(ages[onward] - ages[onward[0]]) <= reach))
            ]
            waiting[stretch], own = False, float(np.median(ages[stretch]))
            if abs(own - bed) <= reach:
                beds[stretch] = bed
                continue
            same = np.flatnonzero(beds == bed)
            # The nearest picks serve best, but not those that have already begun to leave the bed.
            leaving = np.abs(ages[same] - bed) > reach / 2
            agreed = same[
                np.lexsort((np.abs(positions[same] - positions[stretch[0]]), leaving))[:_MOST_PICKS]
            ]
            new = onward[: np.clip(len(stretch), _FEWEST_PICKS, _MOST_PICKS)]
            before = self._waveform(positions[agreed], ages[agreed])
            by_picks = before @ self._waveform(positions[new], ages[new])
            by_seismic = before @ self._waveform(positions[new], np.full(len(new), bed))
            if len(stretch) < _FEWEST_PICKS:
                upheld = by_picks > max(by_seismic, _SURE_CORRELATION)
            elif max(by_picks, by_seismic) < _LEAST_CORRELATION:
                upheld = not same[0] < stretch[0] < same[-1]
            else:
                upheld = by_picks > by_seismic
            beds[stretch] = own if upheld else np.nan
        return beds

    def _waveform(self, positions: Integers, ages: Floats) -> Floats:
        """The mean trace around these ages, of unit norm."""
        axis = self.structure.axis
        half = round(_HALF_WINDOW * self.period / axis.step)
        around = ages[:, None] + axis.step * np.arange(-half, half + 1)
        times = np.array([self.structure.times_at(*pair) for pair in zip(positions, around, strict=True)])
        mean = sample_rows(self.traces[positions], 1 + (times - axis.start) / axis.step).mean(axis=0)
        return mean / (np.linalg.norm(mean) or 1)


def _next_picks(positions: Integers, beds: Floats, waiting: Flags) -> tuple[Integers, float]:
    """From the waiting pick that lies nearest to a known bed, on to the horizon's end; and that bed."""
    known, open_ = np.flatnonzero(np.isfinite(beds)), np.flatnonzero(waiting)
    after = np.searchsorted(known, open_)
    beside = known[np.clip([after - 1, after], 0, len(known) - 1)]
    nearest = np.unravel_index(np.abs(positions[beside] - positions[open_]).argmin(), beside.shape)
    first, last_known = int(open_[nearest[1]]), int(beside[nearest])
    onward = np.arange(first, len(beds)) if first > last_known else np.arange(first, -1, -1)
    return onward, float(beds[last_known])


def _runs_with(off: Flags, clearly: Flags) -> Flags:
    """The runs of `off` that hold enough picks which are `clearly` so."""
    kept = np.zeros(off.size, bool)
    for first, stop in flagged_runs(off):
        kept[first:stop] = np.count_nonzero(clearly[first:stop]) >= _FEWEST_FLAGGED
    return kept
