"""Faults on a section."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.fault_set import FaultSet
from ...controllers.results import Results
from ...core.data import Domain, Fault, Floats
from ...core.graph.stage import Stage
from ...core.methods.faults.converted import PS_FAULTS
from ..plotting.canvas import cased_curve, pen
from ..plotting.names import CurveNames
from ..plotting.symbols import Symbols
from ..plotting.theme import OUTLINE
from ..section.tools import Overlay
from ..section.view import SectionView


def plot_corners(view: SectionView, positions: Floats, times: Floats) -> Floats:
    """The plot's y of a fault's corners."""
    return view.plot_y(np.clip(np.rint(positions), 0, len(view.line) - 1).astype(int), times)


class FaultsOverlay(Overlay):
    """Black on white, which no horizon is. Found ones are dashed. While `editing`, corners are handles."""

    title = "Faults"

    def __init__(self, faults: FaultSet) -> None:
        super().__init__()
        self._faults, self._editing = faults, False
        faults.changed.connect(self.changed)

    def set_editing(self, editing: bool) -> None:
        self._editing = editing
        self.changed.emit()

    def stages(self) -> Sequence[Stage[Any]]:
        return (PS_FAULTS,) if self.domain is Domain.PS_TIME else ()

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        faults = self._faults
        if self.domain is Domain.PS_TIME:
            return [item for fault in results.value(PS_FAULTS) or () for item in self._drawn(view, fault)]
        if self.domain is not Domain.PP_TIME or len(faults.line) != len(view.line):
            return ()
        items = [item for fault in (*faults.placed, *faults.found) for item in self._drawn(view, fault)]
        for fault in faults.faults if self._editing else ():
            for stick in faults.drawn_here(fault.name):
                y, fill = plot_corners(view, stick.positions, stick.times), fault.name == faults.chosen
                brush = OUTLINE if fill else "w"
                items.append(
                    Symbols(
                        stick.positions, y, symbol="s", size=7, pen=pen("w" if fill else OUTLINE), brush=brush
                    )
                )
        return items

    def _drawn(self, view: SectionView, fault: Fault) -> list[QGraphicsItem]:
        y, width = (
            plot_corners(view, fault.positions, fault.times),
            2.5 if fault.name == self._faults.chosen else 1.5,
        )
        label = CurveNames(view.plot.box, [(fault.name, fault.positions, y)])
        return [*cased_curve(fault.positions, y, pen(OUTLINE, width, dashed=fault.found), "w"), label]
