"""A panel with a row of plots, and a line of explanation under it."""

from collections.abc import Sequence

from PySide6.QtCore import Slot

from ...controllers.workbench import Workbench
from ..panels.labels import alert_label
from ..panels.panel import Panel
from ..plotting.canvas import Plot

_GAP = 10


class Page(Panel):
    urgency = 1

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.preview_mark = alert_label()
        self.preview_mark.setParent(self)
        workbench.live.updated.connect(self._mark_preview)
        self._equal: Sequence[Plot] = ()
        self.canvas.grid.setHorizontalSpacing(_GAP)
        self.canvas.sigDeviceRangeChanged.connect(self._share_width)

    def build(self) -> None:
        """Add the plots. This waits until the page is first seen, so that the window opens sooner."""
        raise NotImplementedError

    def set_active(self, active: bool) -> None:
        if active and not self.canvas.plots:
            self.build()
            self.toolbar.addWidget(self.preview_mark)
        super().set_active(active)

    def make_equal(self, plots: Sequence[Plot]) -> None:
        """Give the areas of these plots the same width, whatever axes and colour bars stand between."""
        self._equal = plots
        self._share_width()

    @Slot()
    def _mark_preview(self) -> None:
        self.preview_mark.setText(
            "Preview" if self.drawn.is_preview(*self.required(), *self.optional()) else ""
        )

    @Slot()
    def _share_width(self) -> None:
        axes = [
            plot.getAxis("left").maximumWidth() * plot.getAxis("left").isVisible() for plot in self._equal
        ]
        bars = [
            plot.maximumWidth() for plot in self.canvas.plots if plot.isVisible() and plot not in self._equal
        ]
        room = self.canvas.width() - sum(axes) - sum(bars) - _GAP * len(self.canvas.plots)
        for plot, axis in zip(self._equal, axes, strict=True):
            plot.setFixedWidth(axis + max(room / len(axes), 20))
        self.canvas.ci.resize(self.canvas.width(), self.canvas.height())
