"""The track that shows how far a stretch changes the velocity."""

import numpy as np
import pyqtgraph as pg

from ...core.data.units import MILLISECOND, PERCENT
from ...core.methods.ties.stages import PLAUSIBLE_VELOCITY_CHANGE, WellTie
from ..plotting.canvas import pen
from ..plotting.theme import GREY, RED, SKY
from ..plotting.tracks import Track

_LEAST_REACH = 1.6 * PLAUSIBLE_VELOCITY_CHANGE / PERCENT


class VelocityChangeTrack(Track):
    """The change of interval velocity that the stretch implies; red where it is implausible."""

    def __init__(self) -> None:
        super().__init__()
        self.name_it("Velocity", "change (%)")
        self.bars = pg.BarGraphItem(x0=[0], width=[0], y0=[0], height=[0], pen=pg.mkPen(None))
        self.addItem(self.bars)
        for side in (-1, 0, 1):
            limit = side * PLAUSIBLE_VELOCITY_CHANGE / PERCENT
            self.addItem(pg.InfiniteLine(limit, pen=pen(RED if side else GREY, dashed=bool(side))))

    def show_changes(self, tie: WellTie) -> None:
        changes = tie.correction.velocity_changes
        times = tie.correction.tied(tie.correction.times) / MILLISECOND
        self.bars.setVisible(bool(changes.size))
        if changes.size:
            brushes = [RED if abs(change) > PLAUSIBLE_VELOCITY_CHANGE else SKY for change in changes]
            self.bars.setOpts(
                x0=0, width=changes / PERCENT, y0=times[:-1], height=np.diff(times), brushes=brushes
            )
        # Steps of two, so that the scale does not creep during a drag.
        doublings = np.ceil(np.log2(max(tie.largest_velocity_change / PERCENT / _LEAST_REACH, 1)))
        reach, tick = _LEAST_REACH * 2**doublings, PLAUSIBLE_VELOCITY_CHANGE / PERCENT * 2**doublings
        self.box.setXRange(-reach, reach, padding=0)
        self.getAxis("bottom").setTicks([[(at, f"{at:g}") for at in (-tick, 0, tick)], []])
