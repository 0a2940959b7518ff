"""The crossplot: any two attributes of the logs and the inversion."""

from collections.abc import Sequence
from typing import Any, ClassVar

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.lithology.crossplot import CROSSPLOT, Crossplot
from ...core.methods.lithology.crossplot_settings import (
    PREDICTED_FACIES,
    WELL_FACIES,
    CrossplotSettings,
    SelectionSettings,
)
from ...core.methods.lithology.highlight import BRUSHED
from ...core.methods.lithology.separation import APPRAISAL, CONTOUR_SHARES, ProjectionAxis
from ...core.methods.lithology.settings import SeparationSettings
from ...core.methods.rock_physics.crossplot import SCENARIO_POINTS, TEMPLATE
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot
from ..plotting.images import ColourBar
from ..plotting.theme import current_theme
from ..rock_physics.template_lines import TemplateLines
from .cursor_marks import CursorMarks
from .figures import pair_name
from .fits import Fits
from .polygons import PolygonBox
from .scatter import Scatter

_FIVE_DIGITS_WIDTH = 56


class CrossplotPanel(Panel):
    """`crossplot` is the result on show. `menu` takes the entries of other features."""

    title = "Crossplot"
    urgency = 1
    gestures: ClassVar = {
        "Click a point": "Select its sample in the section and the logs",
        "Polygon: click or drag": "Add corners and close on the first, or draw a lasso",
        "Drag a polygon": "Move a corner, the middle of a side, or all of it",
        "Right-click a polygon": "Remove a corner, or all of it",
    }

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.crossplot: Crossplot | None = None
        self._seen_in_full = False
        self.box = PolygonBox(workbench)
        self.plot = self.canvas.add(Plot(viewBox=self.box))
        self.plot.getAxis("left").setWidth(_FIVE_DIGITS_WIDTH)
        self.bar = ColourBar()
        self.scatter = Scatter(self.plot)
        self.fits = Fits(self.plot)
        self.template_lines = TemplateLines(self.plot)
        self.marks = CursorMarks(self.scatter, workbench.cursor, self)
        self.box.clicked.connect(self.marks.select)
        self.up, self.across = Chooser("Vertical axis"), Chooser("Horizontal axis")
        self.colours = Chooser("What colours the points")
        for chooser, width in ((self.up, 66), (self.across, 66), (self.colours, 76)):
            chooser.narrow(1, 150)
            chooser.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            chooser.setMinimumWidth(width)
            chooser.setMaximumWidth(130)
            chooser.chosen.connect(self._take_choice)
            self.toolbar.addWidget(chooser)
        self._add_actions()

    def required(self) -> Sequence[Stage[Any]]:
        return (CROSSPLOT,)

    def optional(self) -> Sequence[Stage[Any]]:
        fitted = self.contours.isChecked() or self.line.isChecked()
        return (BRUSHED, SCENARIO_POINTS, *[APPRAISAL] * fitted, *[TEMPLATE] * self.template.isChecked())

    def forget(self) -> None:
        self.crossplot = self.marks.crossplot = None
        self._seen_in_full = False

    def draw(self, results: Results) -> None:
        crossplot = self.crossplot = self.marks.crossplot = results.value(CROSSPLOT)
        assert crossplot is not None
        self._offer_attributes(crossplot)
        # Limits hold still from the first full result on; a preview may cover only part of the line.
        if not self._seen_in_full:
            self.scatter.refit()
        self._seen_in_full |= not results.is_preview(CROSSPLOT)
        appraisal, line = results.value(APPRAISAL), ""
        if appraisal is not None and self.line.isChecked():
            axis = self.workbench.project.get(SeparationSettings).axis
            pair = pair_name(appraisal.projection, appraisal.points.names)
            line = f"discriminant: {pair}" if axis is ProjectionAxis.DISCRIMINANT else axis.value
        brushed, modelled = results.value(BRUSHED), results.value(SCENARIO_POINTS)
        self.scatter.show(crossplot, self.with_logs.isChecked(), True, brushed, modelled, line)
        self.box.use_axes((crossplot.x.name, crossplot.y.name), self.scatter.units)
        self.fits.show(appraisal, self.contours.isChecked(), self.line.isChecked())
        self._show_colour_bar(crossplot)
        self.marks.place()
        empty = () if crossplot.logs or crossplot.inverted else ("No sample has both of these attributes.",)
        self.note(*empty, *crossplot.notes, self._draw_template(results))

    def _draw_template(self, results: Results) -> str:
        """Returns what it passes through, or why there is none."""
        template = results.value(TEMPLATE) if self.template.isChecked() else None
        self.template_lines.show(template, self.scatter.units)
        if template is None:
            return str(results.error(TEMPLATE)) if self.template.isChecked() else ""
        return f"The template is modelled through {template.subject}."

    def _add_actions(self) -> None:
        self.polygon = QAction("Polygon", self, checkable=True)
        self.polygon.setToolTip(
            "<p>Click the corners and close on the first, or drag a lasso: its samples light up on the "
            "section and the logs. Afterwards drag a corner, the middle of a side or the inside. A right "
            "click removes a corner or a polygon.</p>"
        )
        self.polygon.toggled.connect(self.box.set_drawing)
        self.box.finished.connect(self._stop_drawing)
        self.toolbar.addAction(self.polygon)
        self.menu = QMenu(self)
        self.with_logs = self._switch("Logs", True)
        shares = " and ".join(f"{share:.0%}" for share in CONTOUR_SHARES)
        self.contours = self._switch(f"Contours around {shares}", False)
        self.line = self._switch("Discriminant or main axis", False)
        self.template = self._switch("Template of porosity and saturation", False)
        self.menu.addSeparator()
        self.menu.addAction(self.add_command("Zoom to fit", ["Home"], self._refit))
        self.menu.addAction("Remove polygons and brush", self._clear_selection)
        self.add_command("Stop drawing", ["Esc"], self._stop_drawing)
        button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setText("Show ")
        button.setMenu(self.menu)
        self.toolbar.addWidget(button)

    def _switch(self, text: str, checked: bool) -> QAction:
        action = QAction(text, self, checkable=True, checked=checked)
        action.toggled.connect(self.redraw)
        self.menu.addAction(action)
        return action

    def _offer_attributes(self, crossplot: Crossplot) -> None:
        names = crossplot.sources.attributes
        facies = (WELL_FACIES,) if crossplot.sources.line is None else (WELL_FACIES, PREDICTED_FACIES)
        colour = crossplot.third.name if crossplot.third else WELL_FACIES
        for chooser, offered, name in (
            (self.up, names, crossplot.y.name),
            (self.across, names, crossplot.x.name),
            (self.colours, (*facies, *names), colour),
        ):
            chooser.offer(list(dict.fromkeys([*offered, name])))
            chooser.setCurrentText(name)

    def _show_colour_bar(self, crossplot: Crossplot) -> None:
        colouring, shown = self.scatter.colouring, self.bar in self.canvas.plots
        if colouring is not None and crossplot.third is not None:
            if not shown:
                self.canvas.add(self.bar, column=1, stretch=0)
                self.bar.apply_theme(current_theme())
            self.bar.describe(colouring, crossplot.third.quantity)
        elif shown:
            self.canvas.ci.removeItem(self.bar)
            self.canvas.plots.remove(self.bar)

    @Slot()
    def _take_choice(self) -> None:
        chooser = self.sender()
        assert isinstance(chooser, Chooser)
        field = {self.up: "y", self.across: "x", self.colours: "colour"}[chooser]
        self.workbench.change(CrossplotSettings, "Change the crossplot", **{field: chooser.currentText()})

    @Slot()
    def _stop_drawing(self) -> None:
        self.polygon.setChecked(False)

    @Slot()
    def _refit(self) -> None:
        self.scatter.refit()
        self.redraw()

    @Slot()
    def _clear_selection(self) -> None:
        self.workbench.change(SelectionSettings, "Remove polygons and brush", polygons=(), brush=None)
