"""The draft on the selected gather: input, its transform with the mute, what goes and what stays."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Slot

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Edit, Workbench
from ...core.data import Coordinate
from ...core.data.units import AMPLITUDE, MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.conditioning.draft import DRAFTS, Preview
from ...core.methods.conditioning.settings import LEAST_CUT, Picks, draft_of, with_draft
from ...core.project.project import Project
from ..plotting.canvas import Plot
from ..plotting.gathers import COORDINATES, GatherPlot
from ..plotting.images import ColourBar, Colouring, TraceImage
from ..plotting.theme import GREEN, ORANGE
from ..plotting.time_link import TimeLink
from .draft_panel import DraftPanel, mode_edit
from .picked_line import PickedLine

PREVIEWS = {mode: stages.flat for mode, stages in DRAFTS.items()}
_RESTORED = {mode: stages.restored for mode, stages in DRAFTS.items()}
_TRANSFORM_GAIN = 2.0


class RadonPanel(DraftPanel):
    title = "Conditioning"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.input, self.removed, self.kept = GatherPlot(), GatherPlot(), GatherPlot()
        self.transform = Plot("Far moveout (ms)", downward=True)
        self._picture, self._bar = TraceImage(), ColourBar()
        self.transform.addItem(self._picture)
        self.transform.box.setMouseEnabled(x=False)
        plots = [self.input, self.transform, self.removed, self.kept]
        for plot, title in zip(plots, ("Input", "Radon transform", "Removed", "Kept"), strict=True):
            self.canvas.add(plot, stretch=15 if plot is self.input else 10)
            plot.showAxis("left", plot is self.input)
            plot.show_title(title)
        self.canvas.add(self._bar, stretch=0).show_bare_top()
        self.link = TimeLink(workbench.cursor, plots, self, self._describe)
        self.radon_mute = PickedLine(self.transform, GREEN, LEAST_CUT)
        self.inner_mute, self.outer_mute = (PickedLine(plot, ORANGE, 0.0) for plot in (self.kept, self.input))
        for line in (self.radon_mute, self.inner_mute, self.outer_mute):
            line.dragged.connect(self._drag)
            line.edited.connect(self._edit)
            line.released.connect(workbench.finish_drag)
        self.with_moveout = self.add_command(
            "With moveout", tooltip="Show the gathers with their moveout restored. The line stays flat."
        )
        self.with_moveout.setCheckable(True)
        self.with_moveout.toggled.connect(self.redraw)
        self.toolbar.addAction(self.with_moveout)
        self._preview: Preview | None = None

    def required(self) -> Sequence[Stage[Any]]:
        return ((_RESTORED if self.with_moveout.isChecked() else PREVIEWS)[self.mode],)

    def forget(self) -> None:
        super().forget()
        self.with_moveout.setChecked(False)
        self._preview = None

    def draw(self, results: Results) -> None:
        preview = self._preview = results.value(self.required()[0])
        assert preview is not None
        axis, colouring = preview.recorded.axis, self.colouring(preview.recorded)
        self.link.show_domain(axis.domain, axis.start, axis.end)
        for plot, gather in (
            (self.input, preview.recorded),
            (self.removed, preview.removed),
            (self.kept, preview.kept),
        ):
            plot.show_gather(gather, colouring)
        self._bar.describe(colouring, AMPLITUDE)
        self._draw_transform(preview, colouring)
        draft = draft_of(self.workbench.project)
        own, unit = draft.of(self.mode), COORDINATES[preview.recorded.coordinate].display_unit
        # The mutes are in corrected time, so they have no place on a gather with moveout.
        flat = not self.with_moveout.isChecked()
        self.inner_mute.show_picks(own.inner_mute if flat else (), unit)
        self.outer_mute.show_picks(own.outer_mute if flat else (), unit)
        note = f"{preview.removed_energy:.0%} of the energy removed"
        if preview.picture is None:
            note = "too few live traces for a Radon transform"
        elif preview.provisional:
            note = "preview by the weighted solver"
        elif not (draft.demultiple or draft.diffractions or preview.removed_energy):
            note = "tick “Remove multiples” to take out what lies right of the green line"
        self.note(f"Position {preview.number}: {note}.")

    @Slot()
    def toggle_outer_mute(self) -> None:
        self._toggle_mute("outer_mute", 0.6, 0.98)

    @Slot()
    def toggle_inner_mute(self) -> None:
        self._toggle_mute("inner_mute", 0.05, 0.15)

    def _toggle_mute(self, field: str, top_share: float, base_share: float) -> None:
        """Remove the mute, or start one across the times on show, at these shares of the far trace."""
        if self._preview is None or self.hint or not len(self._preview.recorded.coordinates):
            return
        gather, picks = self._preview.recorded, ()
        self.with_moveout.setChecked(False)
        if not getattr(draft_of(self.workbench.project).of(self.mode), field):
            first, last = self.workbench.cursor.time_range(gather.axis.domain) or (0, gather.axis.end)
            far, margin = float(gather.coordinates[-1]), 0.1 * (last - first)
            picks = ((first + margin, top_share * far), (last - margin, base_share * far))
        by_angle = gather.coordinate is Coordinate.ANGLE
        self.workbench.edit(
            mode_edit(self.mode, mutes_are_angles=by_angle, **{field: picks}), "Change the mute"
        )

    def _draw_transform(self, preview: Preview, colouring: Colouring) -> None:
        picture = preview.picture
        self._picture.setVisible(picture is not None)
        if picture is None:
            self.radon_mute.show_picks((), MILLISECOND)
            return
        moveouts = picture.moveouts / MILLISECOND
        step = moveouts[1] - moveouts[0]
        left, width = moveouts[0] - step / 2, step * len(moveouts)
        self._picture.show_rows(
            colouring.rows(_TRANSFORM_GAIN * picture.values), colouring, picture.axis, left, width
        )
        self.transform.box.setXRange(left, left + width, padding=0)
        axis, mute = preview.recorded.axis, preview.mute
        self.radon_mute.show_picks(
            tuple((time if len(mute) > 1 else (axis.start + axis.end) / 2, cut) for time, cut in mute),
            MILLISECOND,
        )

    def _edit_of(self, picks: Picks) -> Edit:
        line, mode = self.sender(), self.mode
        if line is not self.radon_mute:
            by_angle = self._preview is not None and self._preview.recorded.coordinate is Coordinate.ANGLE
            field = "inner_mute" if line is self.inner_mute else "outer_mute"
            return mode_edit(mode, mutes_are_angles=by_angle, **{field: picks})
        if len(picks) > 1:
            return mode_edit(mode, radon_mute=picks)

        def straight(project: Project) -> Project:
            """A straight mute is the cut, so that its slider follows."""
            draft = draft_of(project).edited(mode, radon_mute=())
            cut = min(picks[0][1], 0.95 * (draft.greatest_moveout or 2)) if picks else draft.cut
            return with_draft(project, replace(draft, cut=max(round(cut, 3), LEAST_CUT)))

        return straight

    @Slot(tuple)
    def _drag(self, picks: Picks) -> None:
        self.workbench.drag(self._edit_of(picks), "Move the mute")

    @Slot(tuple)
    def _edit(self, picks: Picks) -> None:
        self.workbench.edit(self._edit_of(picks), "Change the mute")

    def _describe(self, plot: Plot, x: float, pointer: Pointer) -> Pointer:
        if self._preview is None or pointer.time is None:
            return pointer
        value = plot.reading(x, pointer.time) if isinstance(plot, GatherPlot) else f"Moveout {x:.0f} ms"
        return replace(pointer, position=self._preview.position, value=value)
