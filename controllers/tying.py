"""The well, mode and profile being tied, and the edits to that tie. Times are seconds, angles radians."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Mode
from ..core.methods.ties.exports import TIE_STAGES
from ..core.methods.ties.settings import Pin, PsTieSettings, TieEdit, TieSettings
from ..core.methods.ties.stages import TieStages, WellTie
from ..core.methods.wells.stages import WELLS
from ..core.project.project import Project
from ..core.ties import handling
from .workbench import Edit, Workbench


class Tying(QObject):
    """`chosen` fires for another well or mode, and `assessed` when `tie` is another.

    `tie` is the newest that was computed, and None if the well has none. The wavelets are held from the first
    change of the well's times on: extracted again at each step, they would absorb a small shift as phase.
    """

    chosen = Signal()
    assessed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.workbench = workbench
        self.mode, self.well = Mode.PP, ""
        self.wells: list[str] = []
        self.tie: WellTie | None = None
        self._first_on_line = ""
        self._start: tuple[WellTie, TieSettings] | None = None
        workbench.live.updated.connect(self._take_results)
        workbench.cursor.choice_changed.connect(self._follow_choice)
        workbench.document.opened.connect(self._forget)

    @property
    def stages(self) -> TieStages:
        return TIE_STAGES[self.mode]

    @property
    def kind(self) -> type[TieSettings]:
        return TieSettings if self.mode is Mode.PP else PsTieSettings

    @property
    def settings(self) -> TieSettings:
        return self.workbench.project.get(self.kind)

    @property
    def edit(self) -> TieEdit:
        return self.settings.of(self.well)

    @property
    def wavelets_lag(self) -> bool:
        """Whether the wavelets come from ties other than those on show."""
        held, edits = self.settings.held_at, self.settings.edits
        wells = {edit.well for edit in (*edits, *(held or ()))}
        earlier = self.kind(edits if held is None else held)
        return any(
            earlier.of(well).without_phase() != self.settings.of(well).without_phase() for well in wells
        )

    def choose_mode(self, mode: Mode) -> None:
        if mode is not self.mode:
            self.mode = mode
            self._announce()

    def begin_drag(self) -> None:
        """Until `end_drag`, each step starts again from the tie as it is now."""
        self._start = None if self.tie is None else (self.tie, self.settings)

    def drag_shift(self, further: float) -> None:
        self._drag(lambda tie, edit: handling.shifted(tie, edit, further), "Shift the tie")

    def drag_event(self, event: float, time: float) -> None:
        self._drag(lambda tie, edit: handling.stretched(tie, edit, event, time), "Stretch the tie")

    def drag_window(self, first: float, last: float) -> None:
        if first < last:
            self._drag(lambda _, edit: replace(edit, window=(first, last)), "Move the tie window")

    def drag_phase(self, phase: float) -> None:
        self.workbench.drag(self._editing(phase=phase), "Turn the phase")

    @Slot()
    def end_drag(self) -> None:
        self._start = None
        self.workbench.finish_drag()

    def shift_by(self, further: float) -> None:
        self.begin_drag()
        self.drag_shift(further)
        self.end_drag()

    def change(self, label: str, **fields: Any) -> None:
        self.workbench.edit(self._editing(**fields), label)

    def remove_pin(self, pin: Pin) -> None:
        self.change("Remove a pin", pins=handling.unpinned(self.edit, pin).pins)

    @Slot()
    def remove_pins(self) -> None:
        self.change("Remove the pins", pins=())

    def move_to(self, trace: int, further: float) -> None:
        """Tie at the trace of this number, with a further shift."""
        self.begin_drag()
        self._drag(
            lambda tie, edit: replace(handling.shifted(tie, edit, further), trace=trace), "Move the tie"
        )
        self.end_drag()

    @Slot()
    def extract_wavelets(self) -> None:
        self.workbench.change(self.kind, "Extract the wavelets", held_at=None)

    @Slot()
    def search_again(self) -> None:
        self._keep(self.settings.searched_again(self.well), "Tie automatically here")

    @Slot()
    def reset(self) -> None:
        self._keep(self.settings.without(self.well), "Reset the tie")

    def with_edit(self, project: Project, edit: TieEdit) -> Project:
        """For changes that the wavelets should follow at once."""
        settings = project.get(self.kind).edited(self.well, **_fields(edit))
        return project.with_settings(replace(settings, held_at=None))

    def _keep(self, settings: TieSettings, label: str) -> None:
        self.workbench.edit(lambda project: project.with_settings(settings), label)

    def _editing(self, **fields: Any) -> Edit:
        kind, well = self.kind, self.well
        return lambda project: project.with_settings(project.get(kind).edited(well, **fields))

    def _drag(self, change: Callable[[WellTie, TieEdit], TieEdit], label: str) -> None:
        if self._start is None:
            return
        (tie, settings), well = self._start, self.well

        def edit(project: Project) -> Project:
            fields = _fields(change(tie, settings.of(well)))
            return project.with_settings(settings.holding_wavelets().edited(well, **fields))

        self.workbench.drag(edit, label)

    def _announce(self) -> None:
        self._start, self.tie = None, None
        self._take_tie()
        self.chosen.emit()
        self.assessed.emit()

    def _take_tie(self) -> bool:
        results, before = self.workbench.live.results, self.tie
        if results.settled(self.stages.ties):
            calibration = results.value(self.stages.ties)
            self.tie = calibration.ties.get(self.well) if calibration else None
        return self.tie is not before

    @Slot()
    def _take_results(self) -> None:
        results = self.workbench.live.results
        if results.settled(WELLS):
            wells = results.value(WELLS) or ()
            names, before = [well.name for well in wells], self.wells
            self.wells = names
            self._first_on_line = next(
                (w.name for w in wells if w.position is not None), next(iter(names), "")
            )
            self._follow_choice()
            if names != before:
                self.chosen.emit()
        if self._take_tie():
            self.assessed.emit()

    @Slot()
    def _follow_choice(self) -> None:
        wanted = self.workbench.cursor.choices.get("well", "")
        well = wanted if wanted in self.wells else self._first_on_line
        if well != self.well:
            self.well = well
            self._announce()

    @Slot()
    def _forget(self) -> None:
        self.mode, self.well, self.wells, self._first_on_line = Mode.PP, "", [], ""
        self._announce()


def _fields(edit: TieEdit) -> dict[str, Any]:
    return {name: value for name, value in vars(edit).items() if name != "well"}
