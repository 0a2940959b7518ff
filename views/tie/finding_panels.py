"""What the ties found: a table of them all, each profile's departure, and the wavelet's change with time."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHeaderView

from ...controllers.results import Results
from ...controllers.tying import Tying
from ...core.data import Mode
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.conditioning.gathers import STACK_MISTIES, Mistie
from ...core.methods.ties.exports import TIE_STAGES, TIED_PROFILES
from ...core.methods.ties.table import TIE_HEADINGS, TIE_KEY, tie_rows
from ..panels.cells import Cells
from ..plotting.canvas import domain_caption, pen
from ..plotting.theme import BLUE, GREY
from ..plotting.tracks import Track
from .base import TyingPanel


class _TablePanel(TyingPanel):
    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.table = Cells()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setMinimumSectionSize(30)
        self.show_in_place_of_canvas(self.table)


class AllTiesPanel(_TablePanel):
    title = "All ties"
    gestures: ClassVar = {"Click a row": "Work on that well and mode"}

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.rows: list[list[str]] = []
        self.table.setSelectionMode(Cells.SelectionMode.SingleSelection)
        self.table.setSelectionBehavior(Cells.SelectionBehavior.SelectRows)
        self.table.cellClicked.connect(self._choose)
        self.table.cellActivated.connect(self._choose)

    def required(self) -> Sequence[Stage[Any]]:
        return (TIE_STAGES[Mode.PP].ties,)

    def optional(self) -> Sequence[Stage[Any]]:
        return (TIE_STAGES[Mode.PS].ties,)

    def draw(self, results: Results) -> None:
        self.rows = tie_rows(results.value(TIE_STAGES[mode].ties) for mode in Mode)
        if not self.rows:
            self.show_hint("No well is tied. A well needs a place on the line, and a known time.")
            return
        self.table.show_rows([heading.replace(" (", "\n(") for heading in TIE_HEADINGS], self.rows, 1)
        self.table.clearSelection()
        for index, row in enumerate(self.rows):
            if row[:2] == [self.tying.well, self.tying.mode.value]:
                self.table.selectRow(index)
        untied = [name for name in self.tying.wells if name not in {row[0] for row in self.rows}]
        self.note(f"Not tied: {', '.join(untied)}." if untied else "", TIE_KEY)

    @Slot(int, int)
    def _choose(self, row: int, _: int) -> None:
        well, mode = self.rows[row][:2]
        self.tying.choose_mode(Mode(mode))
        self.workbench.cursor.choose("well", well)


def _cells(mistie: Mistie) -> list[str]:
    polarity = "same" if mistie.polarity > 0 else "reversed"
    return [f"{mistie.shift / MILLISECOND:+z.1f}", f"{np.degrees(mistie.phase):+z.0f}", polarity]


class ProfilesPanel(_TablePanel):
    title = "Profiles"

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.toolbar.hide()

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.ties, TIED_PROFILES[self.tying.mode], STACK_MISTIES[self.tying.mode])

    def draw(self, results: Results) -> None:
        tie, calibration = self.tie_in(results), results.value(self.tying.stages.ties)
        profiles, stacks = (
            results.value(TIED_PROFILES[self.tying.mode]),
            results.value(STACK_MISTIES[self.tying.mode]) or {},
        )
        if tie is None or calibration is None or profiles is None:
            return
        if len(profiles.profiles) < 2:
            self.show_hint("There is one profile, and so no other to compare it with.")
            return
        found = zip(profiles.profiles, calibration.departures, tie.profile_correlations, strict=True)
        rows = [[f"{np.degrees(angle):g}° file", *_cells(each), ""] for angle, each in stacks.items()]
        rows += [[profile.section.name, *_cells(each), f"{score:.2f}"] for profile, each, score in found]
        self.table.show_rows(("", "Shift\n(ms)", "Phase\n(°)", "Polarity", "Tie"), rows, 1)
        self.note(
            "Files are corrected by these amounts first." * bool(stacks),
            "Each profile against their stack. Its wavelet carries any difference that the wells support.",
        )


class VariationPanel(TyingPanel):
    title = "With time"

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.toolbar.hide()
        self.tracks = [Track(first=index == 0) for index in range(3)]
        self.curves = [track.curve(line=pen(BLUE, 2)) for track in self.tracks]
        for track, name, unit in zip(
            self.tracks, ("Gain", "Phase", "Frequency"), ("dB", "°", "Hz"), strict=True
        ):
            self.canvas.add(track, stretch=8 if track is self.tracks[0] else 5)
            track.name_it(name, unit)
            track.box.setMouseEnabled(False, False)
        for track in self.tracks[:2]:
            track.addItem(pg.InfiniteLine(0, pen=pen(GREY)))

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.variation,)

    def draw(self, results: Results) -> None:
        variation = results.value(self.tying.stages.variation)
        if variation is None:
            self.show_hint(
                "One wavelet is used at all times. It may change only where that ties left-out data better."
            )
            return
        y, decibels = variation.times / MILLISECOND, 20 * np.log10(np.exp(variation.gains))
        values = (decibels, np.degrees(variation.phases), variation.centre_frequencies)
        for track, curve, x, least in zip(self.tracks, self.curves, values, (1.0, 10.0, 2.0), strict=True):
            curve.setData(x, y)
            track.fit_x(x, x.mean() + np.array([-least, least]), padding=0.1)
            track.fit_y(y)
        self.tracks[0].caption("left", domain_caption(self.tying.mode.domain))
        self.note(
            "The wavelet's change with time. It is filtered out of the traces that are tied and inverted."
        )
