"""A search of the traces round a well for the place where it ties best."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Integers, ProfileSet
from ..data.units import MILLISECOND
from ..progress import checkpoint
from .alignment import lag_correlations
from .quality import WellTie, lag_table

_REACH = 40 * MILLISECOND
_TRACES_EACH_SIDE = 25
"""With `_REACH`, about a period, these bound the display. A wider scan finds more matches by luck."""


@dataclass(frozen=True, eq=False)
class NeighbourScan:
    """`correlations` is (trace, lag): the present synthetic against each trace after a further shift.

    `numbers` are the traces' labels on the line. Among so many trials, one may beat the well's own trace
    by luck: trust a ridge more than a single peak.
    """

    numbers: Integers
    lags: Floats
    correlations: Floats

    @property
    def best(self) -> tuple[int, float, float]:
        """The best trace's number, its further shift in seconds, and its correlation."""
        trace, lag = np.unravel_index(np.argmax(self.correlations), self.correlations.shape)
        return int(self.numbers[trace]), float(self.lags[lag]), float(self.correlations[trace, lag])


def scan_neighbours(profiles: ProfileSet, tie: WellTie) -> NeighbourScan:
    """Beside a deviated well, each trial runs parallel to the hole."""
    stack, centre, samples = profiles.stack, tie.well.position or 0, tie.axis.between(*tie.window)
    near = np.arange(len(stack.geometry))[max(centre - _TRACES_EACH_SIDE, 0) : centre + _TRACES_EACH_SIDE + 1]
    table, live, rows = lag_table(tie.seismic, tie.synthetic, tie.axis, samples, _REACH), stack.live, []
    trust = tie.well.trust_on(tie.axis)[samples]
    for aside in near - centre:
        checkpoint()
        values, used = (tie.well.read(each, tie.axis, aside)[samples] for each in (stack.values, live))
        rows.append(
            lag_correlations(replace(table, observed=values, fitted=used[None] * trust), np.zeros(1))[0, 0]
        )
    return NeighbourScan(stack.geometry.numbers[near], table.lags, np.array(rows))
