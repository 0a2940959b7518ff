"""Drags the window whose spectrum is measured, and outlines it on the section."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Mode
from ...core.graph.stage import Stage
from ...core.methods.thin_layers.settings import SpectrumWindow, ThinLayerSettings
from ...core.methods.thin_layers.stages import SPECTRUM_WINDOW
from ..plotting.canvas import pen
from ..plotting.theme import GREEN
from ..section.tools import Overlay, Tool, Touch
from ..section.view import SectionView


class WindowTool(Tool):
    title = "Spectrum"
    tooltip = "Drag a window to see its spectrum; click for the whole section"
    used = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._corner: Touch | None = None

    def press(self, view: SectionView, touch: Touch) -> None:
        self._corner = touch

    def move(self, view: SectionView, touch: Touch) -> None:
        mode = next((mode for mode in Mode if mode.domain is view.link.domain), None)
        if self._corner is None or mode is None or not len(view.line):
            return
        left, right = (
            int(view.line.numbers[each]) for each in sorted((self._corner.position, touch.position))
        )
        first, last = sorted((self._corner.time, touch.time))
        window = SpectrumWindow((left, right), (first, last), mode) if first < last else None
        self._workbench.drag(
            lambda project: project.changed(ThinLayerSettings, window=window), "Choose the spectrum's window"
        )

    def release(self, view: SectionView, touch: Touch) -> None:
        self.move(view, touch)
        self._corner = None
        self._workbench.finish_drag()
        self.used.emit()


class WindowOutline(Overlay):
    title = "Spectrum window"

    def stages(self) -> Sequence[Stage[Any]]:
        return (SPECTRUM_WINDOW,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        window = results.value(SPECTRUM_WINDOW)
        if window is None or window.mode.domain is not view.link.domain:
            return ()
        left, right = sorted(int(np.argmin(np.abs(view.line.numbers - number))) for number in window.numbers)
        along = np.r_[left, left : right + 1, right]
        across = np.r_[left - 0.5, left : right + 1, right + 0.5]
        top, base = (np.broadcast_to(view.plot_y(along, time), along.shape) for time in window.times)
        outline = np.r_[across, across[::-1], across[0]], np.r_[top, base[::-1], top[0]]
        return (pg.PlotCurveItem(*outline, pen=pen(GREEN, 2)),)
