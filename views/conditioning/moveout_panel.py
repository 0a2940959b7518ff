"""A gather that still has moveout: semblance with the velocities, the corrected gather and its stacks."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Quantity
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.conditioning.draft import DRAFTS
from ...core.methods.conditioning.settings import LEAST_VELOCITY, Picks
from ..plotting.canvas import Plot, pen
from ..plotting.colours import colour_table
from ..plotting.gathers import GatherPlot
from ..plotting.images import ColourBar, Colouring, TraceImage
from ..plotting.theme import BLUE, ORANGE, RED
from ..plotting.time_link import TimeLink
from .draft_panel import DraftPanel, mode_edit
from .picked_line import PickedLine

_PREVIEWS = {mode: stages.corrected for mode, stages in DRAFTS.items()}
_SEMBLANCE = Quantity("Semblance")


class MoveoutPanel(DraftPanel):
    title = "Moveout"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.recorded, self.corrected = GatherPlot(), GatherPlot()
        self.scan, self.stacks = (
            Plot("Stacking velocity (m/s)", downward=True),
            Plot("Amplitude", downward=True),
        )
        self._picture, self._bar = TraceImage(), ColourBar()
        self.scan.addItem(self._picture)
        plots = [self.recorded, self.scan, self.corrected, self.stacks]
        for plot, title, stretch in zip(
            plots, ("Recorded", "Semblance", "Corrected", "Stacks"), (12, 13, 10, 6), strict=True
        ):
            self.canvas.add(plot, stretch=stretch)
            plot.showAxis("left", plot is self.recorded)
            plot.show_title(title)
            if plot is self.scan:
                self.canvas.add(self._bar, stretch=0).show_bare_top()
        self._stack = self.stacks.curve(line=pen(BLUE), name="Corrected")
        self._radon_stack = self.stacks.curve(line=pen(ORANGE), name="Radon")
        self.link = TimeLink(workbench.cursor, plots, self)
        self.velocities = PickedLine(self.scan, RED, LEAST_VELOCITY)
        self.velocities.dragged.connect(self._drag)
        self.velocities.edited.connect(self._edit)
        self.velocities.released.connect(workbench.finish_drag)

    def required(self) -> Sequence[Stage[Any]]:
        return (_PREVIEWS[self.mode],)

    def draw(self, results: Results) -> None:
        preview = results.value(_PREVIEWS[self.mode])
        assert preview is not None
        scanned, scan = preview.scanned, preview.scanned.scan
        colouring = self.colouring(scanned.recorded)
        self.link.show_domain(scan.axis.domain, scan.axis.start, scan.axis.end)
        self.recorded.show_gather(scanned.recorded, colouring)
        self.corrected.show_gather(preview.corrected, colouring)
        shades = Colouring(0, float(scan.semblance.max()) or 1.0, colour_table("Viridis"))
        step = scan.velocities[1] - scan.velocities[0]
        left, width = scan.velocities[0] - step / 2, step * len(scan.velocities)
        self._picture.show_rows(shades.rows(scan.semblance), shades, scan.axis, left, width)
        self._bar.describe(shades, _SEMBLANCE)
        if self.is_new(self.mode):
            self.scan.box.setXRange(left, left + width, padding=0)
        self.velocities.show_picks(preview.velocities, 1.0)
        self._stack.setData(preview.stack, scan.axis.values / MILLISECOND)
        self._radon_stack.setData(scanned.radon_stack, scan.axis.values / MILLISECOND)
        self.stacks.box.setXRange(colouring.low, colouring.high, padding=0.2)
        self.note(
            f"Position {scanned.number}: velocities from {preview.source}. Drag the red line to change them."
        )

    @Slot()
    def forget_picks(self) -> None:
        self._edit(())

    @Slot(tuple)
    def _drag(self, picks: Picks) -> None:
        self.workbench.drag(mode_edit(self.mode, velocities=picks), "Move a velocity")

    @Slot(tuple)
    def _edit(self, picks: Picks) -> None:
        self.workbench.edit(mode_edit(self.mode, velocities=picks), "Change the velocities")
