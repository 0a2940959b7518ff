"""A well: curves, tops and facies, synthetic beside seismic, inverted against logged impedance."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal, Slot

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain, FaciesInterval, Floats, Role, TimedWell
from ...core.data.units import DENSITY, IMPEDANCE, MILLISECOND, VELOCITY
from ...core.graph.stage import Layer, Stage
from ...core.methods.catalogue import all_layers
from ...core.methods.lithology.facies_logs import FACIES_LOGS
from ...core.methods.lithology.highlight import HIGHLIGHT
from ...core.methods.lithology.studies import LOG_IMPEDANCES
from ...core.methods.profiles.stages import PP_PROFILES, WINDOW
from ...core.methods.survey.volume import at_wells
from ...core.methods.ties.well_traces import PLACED_WELLS, WELL_TRACES, WellSynthetics
from ..plotting.canvas import Plot, display_unit, pen
from ..plotting.colours import polygon_colour
from ..plotting.depths import depth_text, shown_depth
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.tops import TrackTops
from ..plotting.tracks import Bands, IntervalBox, Track, draw_facies, thinned, tops_along
from ..plotting.units import chosen_units, on_screen, value_text
from ..plotting.wiggles import Wiggles
from .chooser import Chooser, LinkedChooser
from .panel import Panel

_PROFILES = at_wells(PP_PROFILES)
_ELASTIC_LOGS = "Vp, Vs"
_DENSITY = "Density"


class LogPanel(Panel):
    """`well` is the well on show.

    Without seismic or a time-depth relation, the well is shown in measured depth. `interval_dragged`
    carries a well's name and two measured depths.
    """

    title = "Well logs"
    leisurely = True
    interval_dragged = Signal(str, float, float)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.well: TimedWell | None = None
        self._layers: dict[str, Layer[Any]] = {layer.title: layer for layer in all_layers() if layer.at_well}
        self.wells = LinkedChooser(workbench.cursor, "well", "Well")
        self.curves = Chooser("The curve in the second track")
        self.results = Chooser("The result compared with the logs", list(self._layers))
        self.profiles = LinkedChooser(workbench.cursor, "profile", "Profile")
        self.toolbar.addWidget(self.wells)
        self.toolbar.addWidget(self.curves)
        self._results_place = self.toolbar.addWidget(self.results)
        for chooser in (self.wells, self.curves, self.results, self.profiles):
            chooser.chosen.connect(self.redraw)
        self.results.setMaximumWidth(140)
        self.results.setCurrentIndex([layer.key for layer in self._layers.values()].index("ri"))
        workbench.cursor.choice_changed.connect(self.redraw)
        self.profiles.setParent(self)
        self.profiles.hide()
        self._boxes = [IntervalBox() for _ in range(4)]
        for box in self._boxes:
            box.dragged.connect(self._announce_interval)
        self.lithology, self.logs, self.tie, self.impedance = (
            Track(box is self._boxes[0], viewBox=box) for box in self._boxes
        )
        self.tracks: list[Plot] = [self.lithology, self.logs, self.tie, self.impedance]
        for track, stretch in zip(self.tracks, (10, 7, 7, 9), strict=True):
            self.canvas.add(track, stretch=stretch)
        self.tops = TrackTops(self.tracks)
        self.link = TimeLink(workbench.cursor, self.tracks, self, self._describe)
        self.highlights = [Bands(track) for track in self.tracks[1:]]
        self.facies: tuple[FaciesInterval, ...] = ()
        self.inverted = pg.PlotCurveItem()
        self._backdrop: tuple[Any, ...] = ()
        self._compared: tuple[Any, ...] = ()

    def required(self) -> Sequence[Stage[Any]]:
        return (PLACED_WELLS,)

    def optional(self) -> Sequence[Stage[Any]]:
        compared = at_wells(self._layers[self.results.currentText()].stage)
        return (FACIES_LOGS, HIGHLIGHT, LOG_IMPEDANCES, WINDOW, _PROFILES, WELL_TRACES, compared)

    @Slot(bool)
    def take_drags(self, taken: bool) -> None:
        """Have a drag mark an interval, in place of panning."""
        for box in self._boxes:
            box.takes_drags = taken
            box.setCursor(Qt.CursorShape.CrossCursor if taken else Qt.CursorShape.ArrowCursor)

    @property
    def _in_depth(self) -> bool:
        timed = self.well is not None and self.well.source.has_times
        return not (timed and self.workbench.project.survey.seismic)

    def _places(self, well: TimedWell) -> Floats:
        return well.measured_depth if self.link.domain is Domain.DEPTH else well.pp_time

    def _plot_y(self, well: TimedWell) -> Floats:
        return self._places(well) / display_unit(self.link.domain)

    def forget(self) -> None:
        self.well, self._backdrop, self._compared = None, (), ()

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
        profiles = results.value(_PROFILES)
        index = self.profiles.offer([each.section.name for each in profiles.profiles] if profiles else [], -1)
        others = [curve.name for curve in well.source.logs.curves if curve.role is None]
        self.curves.offer([_ELASTIC_LOGS, _DENSITY, *others])
        domain, places = (
            (Domain.DEPTH, well.measured_depth) if self._in_depth else (Domain.PP_TIME, well.pp_time)
        )
        window = (traces and results.value(WINDOW)) or (float(places[0]), float(places[-1]))
        self.link.show_domain(domain, *window)
        self._results_place.setVisible(not self._in_depth)
        labels = results.value(FACIES_LOGS)
        self.facies = labels.intervals_of(well.name) if labels else ()
        backdrop = (
            well,
            traces,
            index,
            self.curves.currentText(),
            current_theme(),
            self.facies,
            domain,
            chosen_units(),
        )
        if backdrop != self._backdrop:
            self._backdrop = backdrop
            self._draw_well(well, traces, index, window)
        if self._in_depth:
            self._draw_impedances(well, (results.value(LOG_IMPEDANCES) or {}).get(well.name, {}))
        else:
            self._draw_comparison(results, traces, index)
        if reason := results.error(FACIES_LOGS):
            self.note(str(reason))
        self._draw_highlight(well, results)

    def _draw_highlight(self, well: TimedWell, results: Results) -> None:
        highlight, y = results.value(HIGHLIGHT), self._plot_y(well)
        intervals = highlight.intervals.get(well.name, ()) if highlight else ()
        ends = np.interp([each[:2] for each in intervals], well.measured_depth, y).tolist()
        bands = [
            (top, base, polygon_colour(each[2])) for (top, base), each in zip(ends, intervals, strict=True)
        ]
        for item in self.highlights:
            item.show_bands(bands)

    def _draw_impedances(self, well: TimedWell, impedances: Mapping[str, Floats]) -> None:
        self.lithology.caption("left", f"Measured depth ({shown_depth().display_label})")
        self.impedance.clear()
        self.impedance.name_it("AI, RI, EI", on_screen(IMPEDANCE).display_label)
        colours = {GREY: "Grey", ORANGE: "Orange", BLUE: "Blue"}
        curves = [
            (values / on_screen(IMPEDANCE).display_unit, c)
            for values, c in zip(impedances.values(), colours, strict=False)
        ]
        self._draw_logs(self.impedance, curves, self._plot_y(well), slice(None))
        self.note(" ".join(f"{c}: {name}." for c, name in zip(colours.values(), impedances, strict=False)))

    def _draw_well(
        self, well: TimedWell, traces: WellSynthetics | None, index: int, window: tuple[float, float]
    ) -> None:
        y, (first, last) = self._plot_y(well), np.searchsorted(self._places(well), window)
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
            values = _on_samples(well, gamma.values)
            self._draw_logs(self.lithology, [(values, current_theme().ink)], y, inside)
            self.lithology.fit_gamma(values[inside])
        left, right = self.lithology.box.viewRange()[0]
        draw_facies(self.lithology, well, y, left, right, self.facies)
        self._draw_second_track(well, y, inside)
        self.tie.name_it("Tie", "" if traces else "no tie", values=False)
        if traces is not None:
            self._draw_tie(traces, index)
        elif self._in_depth:
            self.tie.name_it("Vp/Vs", "")
            self._draw_logs(self.tie, [(well.p_velocity / well.s_velocity, PURPLE)], y, inside)
        self.tops.show_tops(tops_along(well, y))

    def _draw_second_track(self, well: TimedWell, y: Floats, inside: slice) -> None:
        name, velocity, density = self.curves.currentText(), on_screen(VELOCITY), on_screen(DENSITY)
        if name == _ELASTIC_LOGS:
            self.logs.name_it(
                "Vs (est.), Vp" if Role.VS in well.estimated else "Vs, Vp", velocity.display_label
            )
            curves = [
                (well.p_velocity / velocity.display_unit, BLUE),
                (well.s_velocity / velocity.display_unit, GREEN),
            ]
        elif name == _DENSITY:
            self.logs.name_it(
                "Density (est.)" if Role.DENSITY in well.estimated else name, density.display_label
            )
            curves = [(well.density / density.display_unit, RED)]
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

    def _draw_tie(self, traces: WellSynthetics, index: int) -> None:
        seismic, times = traces.seismic[index], traces.logs.axis.values / MILLISECOND
        middle = seismic[np.linspace(0, len(seismic) - 1, 5).astype(int)[1:4]]
        swing = float(np.percentile(np.abs(seismic), 99.5)) or 1.0
        synthetic = np.tile(traces.synthetic[index], (3, 1))
        for group, first, colour in ((synthetic, 0, BLUE), (middle, 4, current_theme().ink)):
            wiggles = Wiggles()
            wiggles.show_traces(group / swing, first + np.arange(3), times, 1.1, colour)
            self.tie.addItem(wiggles)
        self.tie.box.setXRange(-1.3, 7.3, padding=0)

    def _draw_comparison(self, results: Results, traces: WellSynthetics | None, index: int) -> None:
        layer = self._layers[self.results.currentText()]
        result = results.value(at_wells(layer.stage))
        sections = layer.sections(result) if result is not None else ()
        profiles = results.value(_PROFILES)
        if traces is None or not sections or layer.at_well is None or profiles is None:
            self.impedance.clear()
            self.impedance.name_it("Inversion", "none", values=False)
            self._compared = ()
            self.note(str(results.error(at_wells(layer.stage)) or "This well is not on the line."))
            return
        names, chosen = [each.name for each in sections], self.workbench.cursor.choices.get("profile", "")
        # Sections that are properties, not one for each ray parameter or angle, are chosen by name.
        by_profile = "=" in names[0] or names[0] in self.profiles.names()
        index = names.index(chosen) if chosen in names else min(index, len(names) - 1) if by_profile else 0
        section, logs = sections[index], traces.logs
        quantity = on_screen(section.quantity)
        unit = quantity.display_unit
        logged = np.where(logs.logged, layer.at_well(result, logs)[index], np.nan) / unit
        inverted = traces.well.trace_of(section, profiles.geometry) / unit
        if (layer, index) != self._compared:
            self._compared = (layer, index)
            self.impedance.clear()
            self._logged = self.impedance.curve(line=pen(GREY, 1.5))
            self.inverted = self.impedance.curve(line=pen(ORANGE, 1.5))
            self.impedance.fit_x(logged[logs.axis.between(section.axis.start, section.axis.end)], inverted)
            telling = not by_profile and len(section.name) <= 12
            self.impedance.name_it(section.name if telling else layer.key.upper(), quantity.display_label)
        self._logged.setData(logged, logs.axis.values / MILLISECOND)
        self.inverted.setData(inverted, (section.axis.values / MILLISECOND)[: len(inverted)])
        self.note(f"{self.profiles.currentText()}. Blue: synthetic. Grey: log. Orange: inverted.")

    @Slot(float, float)
    def _announce_interval(self, top: float, base: float) -> None:
        if self.well is not None:
            first, last = np.interp([top, base], self._plot_y(self.well), self.well.measured_depth).tolist()
            if last > first:
                self.interval_dragged.emit(self.well.name, first, last)

    def _describe(self, _: Plot, x: float, pointer: Pointer) -> Pointer:
        well = self.well
        if well is None or pointer.time is None:
            return pointer
        places = self._places(well)
        if not places[0] <= pointer.time <= places[-1]:
            return pointer
        sample = min(int(np.searchsorted(places, pointer.time)), len(places) - 1)
        depth = well.measured_depth[sample]
        facies = "".join(f", {each.name}" for each in self.facies if each.top <= depth < each.base)
        text = (
            f"{well.name}: MD {depth_text(depth, 1)}, Vp {value_text(well.p_velocity[sample], VELOCITY, 4)}, "
            f"Vs {value_text(well.s_velocity[sample], VELOCITY, 4)}, "
            f"ρ {value_text(well.density[sample], DENSITY, 3)}{facies}"
        )
        return replace(pointer, position=well.position, value=text)


def _on_samples(well: TimedWell, values: Floats) -> Floats:
    """A curve of the well's files on the samples of its prepared logs."""
    return np.interp(well.measured_depth, well.source.logs.measured_depth, values)
