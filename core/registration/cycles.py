"""Finding the right cycle, which Gauss-Newton cannot: dynamic programming over trial shifts of PS time.

First each trace moves as a whole, on the best path along the line. That takes up a changing overburden,
and a whole trace is long enough to tell one cycle from the next. Then the beds may drift from that shift, on
the best path down each group of traces (after Hale 2013).

With s the shift in PS periods, and f and g the PP and PS images at unit power, each path minimises

    −Σ L·∫ f(T)·g(ψ(T) + s) dT/period  +  Σ k·|Δs|ⁿ

where n is 1.5 along the line, which lets a static jump, and 2 down the beds. The picks add their misfit to
the first path. An error of more than four periods in the first warp is not found.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter, gaussian_filter1d, maximum_filter1d

from ..data import Floats, Integers
from ..progress import checkpoint
from ..signals.filters import analytic_signal
from .images import ConvertedImage
from .lattice import Lattice
from .picks import Picks
from .quality import balanced

_SHIFTS_IN_A_PERIOD = 10
"""Trial shifts 36° of phase apart, which Gauss-Newton closes easily. The time grows with their number."""
_WHOLE_TRACE_PERIODS = 4
"""The reach each way. Wider forgives a worse first warp, and offers more wrong cycles. Tuned."""
_DRIFT_PERIODS = 1.5
"""The same for the drift down the beds."""
_STEP_COST = 6.0
"""k along the line, over `_SHIFTS_IN_A_PERIOD`. Higher resists skips in noise, and misses true jumps. Tuned.
"""
_DRIFT_COST = 40.0
"""k from one age knot to the next. Higher resists skips, and follows a wrong Vp/Vs less far. Tuned."""
_LOG_LIKELIHOOD = 2.0
"""L: what a perfect match over one period is worth, against the costs above and the picks. Tuned."""
_DRIFT_DAMPING = 0.01
"""The cost of a period of drift at one knot: only enough to break ties."""
_GROUP_COLUMNS = 2.5
"""Standard deviation, in columns of knots, of the lateral mean. Wider trades detail for less noise. Tuned."""
_POINT_WEIGHT = 3.0
"""Of a matching point against other picks, so that it can move its traces to another cycle. Tuned."""


@dataclass(frozen=True, eq=False)
class Cycles:
    """`knots` is the shift found, on the lattice.

    `peak_margin` is how far each trace's correlation exceeds that on the best other cycle.
    """

    knots: Floats
    peak_margin: Floats


def _best_paths(cost: Floats, change_cost: Floats) -> Integers:
    """Viterbi's path through (step, path, shift) costs, as (step, path). `change_cost` is (shift, shift)."""
    total, choices = cost[0], []
    for own in cost[1:]:
        options = total[:, None, :] + change_cost
        choices.append(options.argmin(axis=2))
        total = own + np.take_along_axis(options, choices[-1][..., None], 2)[..., 0]
    path, rows = [total.argmin(axis=1)], np.arange(cost.shape[1])
    for choice in reversed(choices):
        path.append(choice[rows, path[-1]])
    return np.array(path[::-1])


class CycleSearch:
    """`period` is the common one in PP time, and `stretch` the mean dψ/dT."""

    def __init__(self, ps: ConvertedImage, lattice: Lattice, period: float, stretch: float) -> None:
        self._lattice, self._period, self._ps_period, self._ps = lattice, period, period * stretch, ps
        self._stride = max(round(self._ps_period / _SHIFTS_IN_A_PERIOD / ps.axis.step), 1)
        self._step = self._stride * ps.axis.step
        values = balanced(ps.values, ps.live, self._ps_period / ps.axis.step)
        self._margin = self._stride * (self._reach(_WHOLE_TRACE_PERIODS) + 1)
        self._values = np.pad(values, ((0, 0), (self._margin, self._margin)))

    def _reach(self, periods: float) -> int:
        return round(periods * self._ps_period / self._step)

    def _products(self, reference: Floats, ps_time: Floats, reach: int) -> Iterator[Floats]:
        index = self._ps.indices(ps_time + self._ps.axis.step / 2)[0]
        index += self._margin * (1 + 2 * np.arange(len(index))[:, None])
        recorded = (ps_time >= self._ps.axis.start) & (ps_time <= self._ps.axis.end)
        reference, flat = reference * recorded, self._values.ravel()
        for shift in range(-reach, reach + 1):
            checkpoint()
            yield reference * flat[index + shift * self._stride]

    def _scan(self, reference: Floats, ps_time: Floats) -> tuple[Floats, Floats]:
        """The shifts, and (column, shift) the log likelihood of moving whole traces by each."""
        reach, lattice = self._reach(_WHOLE_TRACE_PERIODS), self._lattice
        sums = np.array([product.sum(axis=1) for product in self._products(reference, ps_time, reach)]).T
        traces = lattice.by_column(np.ones((len(sums), 1)))
        likelihood = _LOG_LIKELIHOOD * lattice.axis.step / self._period * lattice.by_column(sums) / traces
        return self._step * np.arange(-reach, reach + 1), likelihood

    def _along_line(
        self, shifts: Floats, likelihood: Floats, ps_time: Floats, picks: list[Picks]
    ) -> Integers:
        cost = np.zeros((len(ps_time), len(shifts)))
        for group, weight in zip(picks, (1.0, _POINT_WEIGHT), strict=True):
            # A shift is only known to a step.
            misses = np.abs(group.misses(self._lattice, ps_time) - shifts[:, None])
            np.add.at(cost, group.position, weight * group.cost(np.maximum(misses - self._step, 0)).T)
        change = (
            _STEP_COST * _SHIFTS_IN_A_PERIOD * np.abs((shifts[:, None] - shifts) / self._ps_period) ** 1.5
        )
        return _best_paths((self._lattice.by_column(cost) - likelihood)[:, None], change)[:, 0]

    def _down_beds(self, reference: Floats, ps_time: Floats) -> Floats:
        reach, lattice = self._reach(_DRIFT_PERIODS), self._lattice
        products = self._products(reference, ps_time, reach)
        sums = np.stack([lattice.by_column(lattice.by_age(product)) for product in products], axis=-1)
        traces = lattice.by_column(np.ones((len(ps_time), 1)))[..., None]
        likelihood = gaussian_filter1d(sums / traces, _GROUP_COLUMNS, axis=0, mode="nearest")
        likelihood *= _LOG_LIKELIHOOD * lattice.axis.step / self._period
        shifts = self._step * np.arange(-reach, reach + 1)
        change = _DRIFT_COST * ((shifts[:, None] - shifts) / self._ps_period) ** 2
        # Where the data say nothing, the whole trace's shift stands.
        cost = _DRIFT_DAMPING * np.abs(shifts) / self._ps_period - likelihood.swapaxes(0, 1)
        return gaussian_filter1d(shifts[_best_paths(cost, change)].T, 1.0, axis=1, mode="nearest")

    def relative_phase(self, reference: Floats, ps_time: Floats, picks: Picks) -> float:
        """The rotation of PS that matches the reference, for wavelets that no well has calibrated.

        With picks it is measured around them; without, at the peak of the correlation's envelope.
        """
        reference, lattice = self._balanced(reference), self._lattice
        if picks:
            near = np.zeros(reference.shape, np.float32)
            near[
                picks.position, np.rint((picks.pp_time - lattice.axis.start) / lattice.axis.step).astype(int)
            ] = 1
            reference *= gaussian_filter(near, (_GROUP_COLUMNS, self._period / lattice.axis.step))
        shifts, likelihood = self._scan(reference, ps_time)
        analytic = analytic_signal(likelihood)
        path = np.full(len(likelihood), len(shifts) // 2)
        if not picks:
            path = self._along_line(shifts, np.abs(analytic), ps_time, [picks, picks])
        return -float(np.angle(np.sum(analytic[np.arange(len(path)), path])))

    def _balanced(self, reference: Floats) -> Floats:
        return balanced(reference, reference != 0, self._period / self._lattice.axis.step)

    def find(self, reference: Floats, ps_time: Floats, picks: Picks, points: Picks) -> Cycles:
        """The correction to `ps_time` that puts the PS image on the reference's cycles."""
        reference, lattice = self._balanced(reference), self._lattice
        shifts, likelihood = self._scan(reference, ps_time)
        path = self._along_line(shifts, likelihood, ps_time, [picks, points])
        knots = np.repeat(gaussian_filter1d(shifts[path], 1.0, mode="nearest")[:, None], lattice.shape[1], 1)
        knots += self._down_beds(reference, ps_time + lattice.on_traces(knots))
        periods = np.count_nonzero(reference, axis=1).max() * lattice.axis.step / self._period
        margin = _peak_margin(likelihood, path) / (_LOG_LIKELIHOOD * max(periods, 1))
        return Cycles(knots, lattice.on_traces(np.repeat(margin[:, None], lattice.shape[1], 1))[:, 0])


def _peak_margin(likelihood: Floats, path: Integers) -> Floats:
    """For each column, the peak on the path less the highest that lies ½ to 2 periods from it."""
    offsets = np.arange(-2 * _SHIFTS_IN_A_PERIOD, 2 * _SHIFTS_IN_A_PERIOD + 1)
    around = np.take_along_axis(likelihood, np.clip(path[:, None] + offsets, 0, likelihood.shape[1] - 1), 1)
    around = gaussian_filter1d(maximum_filter1d(around, 3, axis=1), _GROUP_COLUMNS, axis=0, mode="nearest")
    return around[:, len(offsets) // 2] - around[:, np.abs(offsets) > _SHIFTS_IN_A_PERIOD / 2].max(axis=1)
