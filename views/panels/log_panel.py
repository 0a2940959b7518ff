"""A well in PP time: curves, tops and facies, synthetic beside seismic, inverted against logged impedance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain, Floats, Role, TimedWell
from ...core.data.units import DENSITY, KILOMETRE, MILLISECOND
from ...core.workflow.catalogue import all_layers
from ...core.workflow.graph import Layer, Stage
from ...core.workflow.stages.profiles import PP_PROFILES, WINDOW
from ...core.workflow.stages.well_traces import PLACED_WELLS, WELL_TRACES, WellTraces
from ..plotting.canvas import Plot, pen
from ..plotting.depths import depth_text
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, RED, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.tracks import Track, draw_facies, draw_tops, thinned
from ..plotting.wiggles import Wiggles
from .chooser import Chooser, LinkedChooser
from .panel import Panel, plain_label

_ELASTIC_LOGS = "Vp, Vs"
_DENSITY = "Density"


class LogPanel(Panel):
    """`well` is the well on show; `well_drawn` fires after its tracks have been cleared and drawn anew."""

    title = "Well logs"
    well_drawn = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.well: TimedWell | None = None
        self._layers: dict[str, Layer[Any]] = {layer.title: layer for layer in all_layers() if layer.at_well}
        self.wells = LinkedChooser(workbench.cursor, "well", "Well")
        self.curves = Chooser("The curve in the second track")
        self.results = Chooser("The result compared with the logs", list(self._layers))
        self.profiles = LinkedChooser(workbench.cursor, "profile", "Profile")
        for chooser in (self.wells, self.curves, self.results):
            self.toolbar.addWidget(chooser)
        for chooser in (self.wells, self.curves, self.results, self.profiles):
            chooser.chosen.connect(self.redraw)
        self.results.setMaximumWidth(140)
        self.results.setCurrentIndex([layer.key for layer in self._layers.values()].index("ri"))
        self.profiles.setParent(self)
        self.profiles.hide()
        self.lithology, self.logs, self.tie, self.impedance = Track(first=True), Track(), Track(), Track()
        self.tracks: list[Plot] = [self.lithology, self.logs, self.tie, self.impedance]
        for track, stretch in zip(self.tracks, (10, 7, 7, 9), strict=True):
            self.canvas.add(track, stretch=stretch)
        self.footer = plain_label(wrap=True, small=True)
        self.footer.setContentsMargins(6, 2, 6, 2)
        self.column.addWidget(self.footer)
        self.link = TimeLink(workbench.cursor, self.tracks, self, self._describe)
        self.inverted = pg.PlotCurveItem()
        self._backdrop: tuple[Any, ...] = ()
        self._compared: tuple[Any, ...] = ()

    def required(self) -> Sequence[Stage[Any]]:
        return (PLACED_WELLS,)

    def optional(self) -> Sequence[Stage[Any]]:
        return (WINDOW, PP_PROFILES, WELL_TRACES, self._layers[self.results.currentText()].stage)

    def forget(self) -> None:
        self.well, self._backdrop, self._compared = None, (), ()
        self.footer.clear()

    def draw(self, results: Results) -> None:
        wells = results.value(PLACED_WELLS)
        if not wells:
            self.forget()
            self.show_hint("No wells yet. Add one with File ▸ Import ▸ Well.")
            return
        well = self.well = wells[self.wells.offer([each.name for each in wells])]
        traces = next(
            (each for each in results.value(WELL_TRACES) or () if each.well.name == well.name), None
        )
        profiles = results.value(PP_PROFILES)
        index = self.profiles.offer([each.section.name for each in profiles.profiles] if profiles else [], -1)
        others = [curve.name for curve in well.source.logs.curves if curve.role is None]
        self.curves.offer([_ELASTIC_LOGS, _DENSITY, *others])
        window = (traces and results.value(WINDOW)) or (float(well.pp_time[0]), float(well.pp_time[-1]))
        self.link.show_domain(Domain.PP_TIME, *window)
        backdrop = (well, traces, index, self.curves.currentText(), current_theme())
        if backdrop != self._backdrop:
            self._backdrop = backdrop
            self._draw_well(well, traces, index, window)
        self._draw_comparison(results, traces, index)

    def _draw_well(
        self, well: TimedWell, traces: WellTraces | None, index: int, window: tuple[float, float]
    ) -> None:
        y, (first, last) = well.pp_time / MILLISECOND, np.searchsorted(well.pp_time, window)
        inside = slice(first, last) if last - first > 1 else slice(None)
        for track in self.tracks:
            track.clear()
        self._compared = ()
        gamma = well.source.logs.with_role(Role.GAMMA)
        self.lithology.name_it(
            "GR, facies" if gamma else "Facies", gamma.unit if gamma else "", gamma is not None
        )
        self.lithology.box.setXRange(0, 1, padding=0)
        if gamma is not None:
            self._draw_logs(
                self.lithology, [(_on_samples(well, gamma.values), current_theme().ink)], y, inside
            )
        draw_facies(self.lithology, well, y, *self.lithology.box.viewRange()[0])
        self._draw_second_track(well, y, inside)
        self.tie.name_it("Tie", "" if traces else "no tie", values=False)
        if traces is not None:
            self._draw_tie(traces, index)
        draw_tops(self.tracks, well, y)
        self.well_drawn.emit()

    def _draw_second_track(self, well: TimedWell, y: Floats, inside: slice) -> None:
        name = self.curves.currentText()
        if name == _ELASTIC_LOGS:
            self.logs.name_it("Vs (est.), Vp" if Role.VS in well.estimated else "Vs, Vp", "km/s")
            curves = [(well.p_velocity / KILOMETRE, BLUE), (well.s_velocity / KILOMETRE, GREEN)]
        elif name == _DENSITY:
            self.logs.name_it(
                "Density (est.)" if Role.DENSITY in well.estimated else name, DENSITY.display_label
            )
            curves = [(well.density / DENSITY.display_unit, RED)]
        else:
            curve = well.source.logs.named(name)
            assert curve is not None
            self.logs.name_it(name, curve.unit)
            curves = [(_on_samples(well, curve.values), BLUE)]
        self._draw_logs(self.logs, curves, y, inside)

    @staticmethod
    def _draw_logs(track: Plot, curves: list[tuple[Floats, str]], y: Floats, inside: slice) -> None:
        for values, colour in curves:
            track.curve(*thinned(values, y), pen(colour)).opts["antialias"] = False
        track.fit_x(*(values[inside] for values, _ in curves))

    def _draw_tie(self, traces: WellTraces, index: int) -> None:
        seismic, times = traces.seismic[index], traces.logs.axis.values / MILLISECOND
        middle = seismic[np.linspace(0, len(seismic) - 1, 5).astype(int)[1:4]]
        swing = float(np.percentile(np.abs(seismic), 99.5)) or 1.0
        synthetic = np.tile(traces.synthetic[index], (3, 1))
        for group, first, colour in ((synthetic, 0, BLUE), (middle, 4, current_theme().ink)):
            wiggles = Wiggles()
            wiggles.show_traces(group / swing, first + np.arange(3), times, 1.1, colour)
            self.tie.addItem(wiggles)
        self.tie.box.setXRange(-1.3, 7.3, padding=0)

    def _draw_comparison(self, results: Results, traces: WellTraces | None, index: int) -> None:
        layer = self._layers[self.results.currentText()]
        result = results.value(layer.stage)
        sections = layer.sections(result) if result is not None else ()
        profiles = results.value(PP_PROFILES)
        if traces is None or not sections or layer.at_well is None or profiles is None:
            self.impedance.clear()
            self.impedance.name_it("Inversion", "none", values=False)
            self._compared = ()
            self.footer.setText(str(results.error(layer.stage) or "This well is not on the line."))
            return
        index = min(index, len(sections) - 1)
        section, logs = sections[index], traces.logs
        unit = section.quantity.display_unit
        logged = np.where(logs.logged, layer.at_well(result, logs)[index], np.nan) / unit
        row = np.flatnonzero(section.geometry.numbers == profiles.geometry.numbers[traces.position])[:1]
        inverted = np.where(section.live[row], section.values[row], np.nan).ravel() / unit
        if (layer, index) != self._compared:
            self._compared = (layer, index)
            self.impedance.clear()
            self._logged = self.impedance.curve(line=pen(GREY, 1.5))
            self.inverted = self.impedance.curve(line=pen(ORANGE, 1.5))
            self.impedance.fit_x(logged[logs.axis.between(section.axis.start, section.axis.end)], inverted)
            self.impedance.name_it(
                section.name if len(sections) == 1 and len(section.name) < 12 else layer.key.upper(),
                section.quantity.display_label,
            )
        self._logged.setData(logged, logs.axis.values / MILLISECOND)
        self.inverted.setData(inverted, (section.axis.values / MILLISECOND)[: len(inverted)])
        self.footer.setText(f"{self.profiles.currentText()}. Blue: synthetic. Grey: log. Orange: inverted.")

    def _describe(self, _: Plot, x: float, pointer: Pointer) -> Pointer:
        well = self.well
        if well is None or pointer.time is None or not well.pp_time[0] <= pointer.time <= well.pp_time[-1]:
            return pointer
        sample = min(int(np.searchsorted(well.pp_time, pointer.time)), len(well.pp_time) - 1)
        depth = well.measured_depth[sample]
        facies = "".join(f", {each.name}" for each in well.source.facies if each.top <= depth < each.base)
        text = (
            f"{well.name}: MD {depth_text(depth, 1)}, Vp {well.p_velocity[sample]:.0f} m/s, "
            f"Vs {well.s_velocity[sample]:.0f} m/s, "
            f"ρ {well.density[sample] / DENSITY.display_unit:.2f} g/cm³{facies}"
        )
        return replace(pointer, position=well.position, value=text)


def _on_samples(well: TimedWell, values: Floats) -> Floats:
    """A curve of the well's files on the samples of its prepared logs."""
    return np.interp(well.measured_depth, well.source.logs.measured_depth, values)
