"""What is fitted to a crossplot's facies: density contours, and the discriminant or main axis."""

import numpy as np
import pyqtgraph as pg

from ...core.methods.lithology.separation import Appraisal
from ..plotting.canvas import Plot, pen
from ..plotting.theme import current_theme
from ..plotting.units import on_screen
from .scatter import group_colour


class Fits:
    def __init__(self, plot: Plot) -> None:
        self.contours: list[pg.PlotCurveItem] = []
        self.line = pg.InfiniteLine()
        self.line.setZValue(30)
        self.line.hide()
        self._box = plot.box
        plot.box.addItem(self.line, ignoreBounds=True)

    def show(self, appraisal: Appraisal | None, contours: bool, line: bool) -> None:
        for curve in self.contours:
            curve.hide()
        self.line.setVisible(appraisal is not None and line)
        if appraisal is None:
            return
        crossplot, projection = appraisal.crossplot, appraisal.projection
        units = np.array([on_screen(axis.quantity).display_unit for axis in (crossplot.x, crossplot.y)])
        across = projection.normal * units
        self.line.setPen(pen(current_theme().ink, 1.3, dashed=True))
        self.line.setAngle(float(np.degrees(np.arctan2(-across[0], across[1]))))
        self.line.setPos(pg.Point(*(projection.origin / units)))
        for index, segments in enumerate(appraisal.contours if contours else ()):
            if index == len(self.contours):
                self.contours.append(pg.PlotCurveItem())
                self.contours[index].setZValue(20)
                self._box.addItem(self.contours[index], ignoreBounds=True)
            colour = pg.mkColor(group_colour(appraisal.points.names[index]))
            colour = colour.lighter(135) if current_theme().dark else colour.darker(135)
            x, y = segments / units[:, None]
            self.contours[index].setData(x, y, pen=pen(colour), connect="pairs", antialias=True)
            self.contours[index].show()
