"""The wells side by side in depth, joined by their tops and flattened on one of them."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Slot

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.wells.side_by_side import WELL_COLUMNS, WellColumn
from ...core.methods.wells.tops import TOP_EDITS, TopSettings
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.colours import facies_colour
from ..plotting.depths import depth_text, shown_depth
from ..plotting.legend import PATCH
from ..plotting.scales import CurveScale
from ..plotting.theme import BLUE, GREY, current_theme
from ..plotting.tops import JoinedTops
from ..plotting.tracks import thinned
from .base import NO_WELLS
from .top_editing import TOP_GESTURES, Lane, TopEditor, TopsBox

_NOT_FLAT, _SUBSEA, _MEASURED = "Not flattened", "TVDSS", "MD"
_WIDTH, _FACIES_WIDTH = 0.82, 0.08
"""Of a well's lane and of the facies at its left edge, as parts of the distance between wells."""
_MOST_IN_VIEW = 6


class SideBySidePanel(Panel):
    title = "Side by side"
    gestures: ClassVar = {**TOP_GESTURES, "Drag sideways": "Reach further wells"}

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.curves = [Chooser(f"The curve on the {side}").narrow(6, 260) for side in ("left", "right")]
        self.depths = Chooser("The depth", (_SUBSEA, _MEASURED))
        self.flat_on = Chooser("The top on which the wells are flattened").narrow(13, 260)
        for chooser in (*self.curves, self.depths, self.flat_on):
            self.toolbar.addWidget(chooser)
            chooser.chosen.connect(self.redraw)
        self.toolbar.addAction(self.add_command("Fit", ["Home"], self._fit, "Show the whole of the curves"))
        self.editor = TopEditor(self, workbench)
        self.box = TopsBox(self.editor)
        self.plot = self.canvas.add(Plot(downward=True, viewBox=self.box))
        self.plot.hideAxis("bottom")
        self.plot.showAxis("top")
        self.tops = JoinedTops(self.box)
        self.tops.setZValue(30)
        self.box.addItem(self.tops, ignoreBounds=True)
        self.plot.scene().sigMouseMoved.connect(self._point)  # pyright: ignore[reportAttributeAccessIssue]
        self._extent = np.empty(0)

    def required(self) -> Sequence[Stage[Any]]:
        return (WELL_COLUMNS, TOP_EDITS)

    def draw(self, results: Results) -> None:
        columns, edits = results.value(WELL_COLUMNS), results.value(TOP_EDITS) or TopSettings()
        if not columns:
            self.show_hint(NO_WELLS)
            return
        names = list(dict.fromkeys(name for column in columns for name in column.curves))
        for index, chooser in enumerate(self.curves):
            chooser.offer(names, index)
        tops = dict.fromkeys(top.name for column in columns for top in edits.of(column.well))
        flat = self.flat_on.offer([_NOT_FLAT, *tops]) > 0
        self.box.lanes, lacking = self._lanes(columns, edits, self.flat_on.currentText() if flat else None)
        self.plot.clear()
        scales = self._draw_curves(columns)
        for lane in self.box.lanes:
            self._draw_lane(lane)
        self.tops.show_lanes([(lane.left, lane.right, lane.levels) for lane in self.box.lanes])
        kind, unit = self.depths.currentText(), shown_depth().display_label
        self.plot.caption(
            "left",
            f"{kind.removesuffix('SS')} below {self.flat_on.currentText()} ({unit})"
            if flat
            else f"{kind} ({unit})",
        )
        self.plot.getAxis("top").setTicks(
            [[(k + _WIDTH / 2, c.well.name) for k, c in enumerate(columns)], []]
        )
        if self.is_new(*(column.well.name for column in columns), kind, unit, self.flat_on.currentText()):
            self._fit()
        unlevelled = [column.well.name for column in columns if not column.well.elevation]
        self.note(
            *(
                f"{side}: {s.name} {s.low:g} to {s.high:g} {s.unit}".strip() + "."
                for side, s in zip(("Left", "Right"), scales, strict=False)
            ),
            f"Not flattened, for want of this top: {', '.join(lacking)}." if lacking else "",
            f"Depth zero is taken as sea level in {', '.join(unlevelled)}."
            * bool(unlevelled and kind == _SUBSEA and not flat),
            "Right-click a well to add a top." * (not tops),
        )

    def _lanes(
        self, columns: Sequence[WellColumn], edits: TopSettings, flat_on: str | None
    ) -> tuple[list[Lane], list[str]]:
        """Also the wells that lack the top. They are moved by the mean of the others' shifts."""
        depths = [c.subsea_depth if self.depths.currentText() == _SUBSEA else c.stations for c in columns]
        shifts = {
            column.well.name: float(np.interp(top.measured_depth, column.stations, depth))
            for column, depth in zip(columns, depths, strict=True)
            for top in reversed(edits.of(column.well))
            if top.name == flat_on
        }
        usual, unit = float(np.mean([*shifts.values()] or 0.0)), shown_depth().display_unit
        lanes = [
            Lane(
                c.well,
                edits.of(c.well),
                c.stations,
                (depth - shifts.get(c.well.name, usual)) / unit,
                k,
                k + _WIDTH,
            )
            for k, (c, depth) in enumerate(zip(columns, depths, strict=True))
        ]
        return lanes, [c.well.name for c in columns if shifts and c.well.name not in shifts]

    def _draw_curves(self, columns: Sequence[WellColumn]) -> list[CurveScale]:
        """A curve has one scale in all wells."""
        scales, spans, width = [], [], (_WIDTH - _FACIES_WIDTH) / 2
        for side, (chooser, colour) in enumerate(
            zip(self.curves, (current_theme().faint, BLUE), strict=True)
        ):
            name = chooser.currentText()
            having = [
                (c.curves[name], lane)
                for c, lane in zip(columns, self.box.lanes, strict=True)
                if name in c.curves
            ]
            if not having:
                continue
            scale = CurveScale.around(
                name, having[0][0].unit, np.concatenate([curve.values for curve, _ in having])
            )
            scales.append(scale)
            for curve, lane in having:
                y = lane.y_at(lane.well.logs.measured_depth)
                x = lane.left + _FACIES_WIDTH + width * (side + np.clip(scale.across(curve.values), 0, 1))
                self.plot.curve(*thinned(x, y), pen(colour)).opts["antialias"] = False
                spans.append(y[np.isfinite(x)])
        self._extent = np.concatenate([[], *spans])
        return scales

    def _draw_lane(self, lane: Lane) -> None:
        for x in (lane.left, lane.right):
            self.plot.addItem(pg.InfiniteLine(x, pen=pen(GREY)))
        if facies := lane.well.facies:
            ends = lane.y_at([(each.top, each.base) for each in facies])
            brushes = {name: pg.mkBrush(facies_colour(name)) for name in {each.name for each in facies}}
            bars = pg.BarGraphItem(
                x0=lane.left,
                width=_FACIES_WIDTH,
                y0=ends[:, 0],
                y1=ends[:, 1],
                pen=pg.mkPen(None),
                brushes=[brushes[each.name] for each in facies],
            )
            self.plot.addItem(bars)
            for name in sorted(set(brushes) - set(self.plot.key.entries)):
                self.plot.key.add(name, facies_colour(name), PATCH)

    @Slot()
    def _fit(self) -> None:
        count, gap = len(self.box.lanes), (1 - _WIDTH) / 2
        self.box.setMouseEnabled(x=count > _MOST_IN_VIEW)
        self.box.setXRange(-gap, max(min(count, _MOST_IN_VIEW), 2) - gap, padding=0)
        self.plot.fit_y(self._extent, padding=0.05)

    @Slot(object)
    def _point(self, scene_point: QPointF) -> None:
        point, text = self.plot.point_under(scene_point), ""
        for lane in self.box.lanes:
            if point is not None and lane.left <= point.x() <= lane.right:
                depth = lane.depth_at(point.y())
                facies = "".join(
                    f", {each.name}" for each in lane.well.facies if each.top <= depth < each.base
                )
                text = f"{lane.well.name}: MD {depth_text(depth, 1)}{facies}"
        self.workbench.cursor.point_at(Pointer(value=text))
