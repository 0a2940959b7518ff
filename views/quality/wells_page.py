"""Ip, Is and RI at a well: log, background, result and blind result, with their scores."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Floats
from ...core.data.units import IMPEDANCE, MILLISECOND, PERCENT
from ...core.graph.stage import Stage
from ...core.methods.quality.blind_wells import BLIND_WELLS, LEFT_IN, SCORE_HEADINGS, BlindWells, score_rows
from ...core.methods.quality.well_checks import BAND_NAME, WELL_CHECKS, Comparison, WellCheck
from ...core.methods.ties.well_traces import PLACED_WELLS
from ..panels.cells import Cells
from ..panels.chooser import Chooser, LinkedChooser
from ..panels.labels import plain_label
from ..plotting.canvas import pen, small_font
from ..plotting.theme import BLUE, GREEN, ORANGE, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.tops import TrackTops
from ..plotting.tracks import Track, tops_along
from ..plotting.units import on_screen
from .page import Page

_WHOLE_BAND = "Whole band"
_COLOURS = {"Background": GREEN, "Log": None, "Inverted": ORANGE, "Blind": BLUE}
_TABLE_WIDTH = 372


def _curves(each: Comparison, blind: Comparison | None, whole: bool) -> dict[str, Floats]:
    """In display units."""
    matches = {"Background": each.background, "Inverted": each.inverted, "Blind": blind and blind.inverted}
    curves = {name: m.values if whole else m.in_band for name, m in matches.items() if m is not None}
    curves["Log"] = each.log.matched if whole else each.log.in_band
    return {
        name: values / (on_screen(IMPEDANCE).display_unit if whole else PERCENT)
        for name, values in curves.items()
    }


class _ComparedTrack(Track):
    """`shown` holds each curve by its name in `_COLOURS`."""

    def __init__(self, first: bool) -> None:
        super().__init__(first)
        self.shown: dict[str, pg.PlotCurveItem] = {}
        self._edges: list[pg.PlotCurveItem] = []

    def start(self, title: str, unit: str, curves: dict[str, Floats]) -> None:
        self.clear()
        self.name_it(title, unit)
        self.fit_x(*curves.values(), padding=0.08)
        self._edges = [self.curve(line=pg.mkPen(None)) for _ in range(2)]
        shade = pg.mkColor(ORANGE)
        shade.setAlpha(50)
        self.addItem(pg.FillBetweenItem(self._edges[0], self._edges[1], shade))
        for name, colour in _COLOURS.items():
            self.shown[name] = self.curve(
                line=pen(colour or current_theme().ink, 1.0 if colour else 1.8, name == "Background")
            )

    def follow(self, times: Floats, curves: dict[str, Floats], bounds: tuple[Floats, Floats] | None) -> None:
        for name, item in self.shown.items():
            item.setData(*((curves[name], times) if name in curves else ([], [])))
        for edge, values in zip(self._edges, bounds or (np.empty(0),) * 2, strict=True):
            edge.setData(values / on_screen(IMPEDANCE).display_unit, times[: len(values)])


class WellsPage(Page):
    title = "Wells"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.wells = LinkedChooser(workbench.cursor, "well", "Well")
        self.profiles = LinkedChooser(workbench.cursor, "profile", "The ray parameter of RI")
        self.bands = Chooser(
            "The band shown. The wells give little of the narrower one.", (_WHOLE_BAND, BAND_NAME)
        )
        choosers = (self.wells, self.profiles, self.bands)
        _, self._profiles_place, _ = (self.toolbar.addWidget(chooser) for chooser in choosers)
        for chooser in choosers:
            chooser.chosen.connect(self.redraw)
        self._key = plain_label(small=True)
        self._key.setTextFormat(Qt.TextFormat.RichText)
        self._key.setIndent(12)
        self.toolbar.addWidget(self._key)
        self.table = self._score_table()
        pictures, row = self.column.takeAt(1), QHBoxLayout()
        layout = pictures and pictures.layout()
        assert layout is not None
        row.addLayout(layout, 1)
        row.addWidget(self.table)
        self.column.insertLayout(1, row, 1)

    def build(self) -> None:
        self.tracks = [_ComparedTrack(index == 0) for index in range(3)]
        for track in self.tracks:
            self.canvas.add(track)
        self.tops = TrackTops(self.tracks)
        self.link = TimeLink(self.workbench.cursor, [*self.tracks], self)

    def required(self) -> Sequence[Stage[Any]]:
        return (WELL_CHECKS, PLACED_WELLS)

    def optional(self) -> Sequence[Stage[Any]]:
        return (BLIND_WELLS,)

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.table.hide()
        self._key.clear()

    def draw(self, results: Results) -> None:
        checks, blind = results.value(WELL_CHECKS), results.value(BLIND_WELLS)
        if not checks:
            self.show_hint("No well has logs in the window. Widen the window, or check the wells' times.")
            return
        check = checks[self.wells.offer([each.name for each in checks])]
        rays = [each for each in check.comparisons if each.profile]
        self.profiles.offer([each.profile for each in rays], -1)
        self._profiles_place.setVisible(bool(rays))
        compared = [each for each in check.comparisons if each.profile in ("", self.profiles.currentText())]
        self.link.show_domain(check.axis.domain, *check.logged)
        self._draw_tracks(check, compared, blind)
        well = next(each for each in results.value(PLACED_WELLS) or () if each.name == check.name)
        self.tops.show_tops(tops_along(well, well.pp_time / MILLISECOND))
        self._fill_table([row for each in compared for row in score_rows(check.name, each, blind, each.name)])
        reason = blind and blind.reasons.get(check.name)
        self.note(
            f"The log is cut at {check.highest:.0f} Hz, above which the seismic is mostly noise. "
            + (f"This well has no blind test. {reason}" if reason else LEFT_IN)
        )

    def _draw_tracks(self, check: WellCheck, compared: list[Comparison], blind: BlindWells | None) -> None:
        whole, ink = self.bands.currentText() == _WHOLE_BAND, current_theme().ink
        fresh = self.is_new(check.name, check.axis, whole, ink, *(each.title for each in compared))
        for index, track in enumerate(self.tracks):
            track.setVisible(index < len(compared))
        self.make_equal(self.tracks[: len(compared)])
        for track, each in zip(self.tracks, compared, strict=False):
            curves = _curves(each, blind and blind.of(check.name, each.key), whole)
            if fresh:
                track.start(each.title, on_screen(IMPEDANCE).display_label if whole else "%", curves)
            track.follow(check.axis.values / MILLISECOND, curves, each.bounds if whole else None)
        names = [name for name in _COLOURS if name != "Blind" or (blind and check.name not in blind.reasons)]
        marks = [f"<span style='color:{_COLOURS[name] or ink}'>━</span> {name}" for name in names]
        shade = [f"<span style='color:#70{ORANGE[1:]}'>■</span> ±2σ"] * whole
        self._key.setText(" &nbsp; ".join([*marks, *shade]))

    def _score_table(self) -> Cells:
        table = Cells()
        table.setFont(small_font())
        table.setShowGrid(False)
        table.setSelectionMode(Cells.SelectionMode.ExtendedSelection)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setStretchLastSection(True)
        table.setFixedWidth(_TABLE_WIDTH)
        table.hide()
        return table

    def _fill_table(self, rows: list[tuple[str, ...]]) -> None:
        self.table.show_rows([text.replace(" ", "\n", 1) for text in SCORE_HEADINGS], rows, centred_from=2)
        self.table.show()
