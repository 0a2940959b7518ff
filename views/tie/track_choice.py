"""Which of a panel's tracks are on show: the user's choice, or else as many as fit."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import accumulate

from PySide6.QtCore import QEvent, QObject, Signal, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from ...controllers.preferences import preferences
from ..plotting.canvas import Canvas, Plot

_PREFERENCE = "tie_tracks"
_GAP = 4
"""Pixels that the layout takes for each track."""


@dataclass(frozen=True)
class TrackEntry:
    """`width` is the fewest pixels in which it can be read. A `fixed` one never takes more.

    Tracks of lower `rank` get room first; those of rank 0 are always on show.
    """

    name: str
    plot: Plot
    width: int
    rank: int = 0
    fixed: bool = False


class TrackChoice(QToolButton):
    """It adds the tracks to the canvas. `changed` fires when the user or a resize changes those shown."""

    changed = Signal()

    def __init__(self, canvas: Canvas, entries: Sequence[TrackEntry]) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setText("Tracks ")
        self.setToolTip("Choose the tracks")
        self._canvas, self._entries = canvas, entries
        self._lacking: Collection[Plot] = ()
        self._favoured: Plot | None = None
        self._shown: list[Plot] = []
        stored = preferences().value(_PREFERENCE)
        self._chosen = set(stored.split("|")) if isinstance(stored, str) else None
        menu = QMenu(self)
        self.setMenu(menu)
        self.automatic = menu.addAction("As many as fit")
        menu.addSeparator()
        self.choices = {entry.name: menu.addAction(entry.name) for entry in entries if entry.rank}
        for action in (self.automatic, *self.choices.values()):
            action.setCheckable(True)
        for entry in entries:
            canvas.add(entry.plot, stretch=0)
        menu.triggered.connect(self._choose)
        canvas.installEventFilter(self)
        self._arrange()

    def shows(self, plot: Plot) -> bool:
        return plot in self._shown

    def leave_out(self, plots: Collection[Plot]) -> None:
        """Those that the data cannot fill."""
        self._lacking = plots
        self._arrange()

    def favour(self, plot: Plot | None) -> None:
        """Give a track room first, unless the user has chosen."""
        self._favoured = plot
        if self._arrange():
            self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self._arrange():
            self.changed.emit()
        return False

    def _wanted(self) -> list[TrackEntry]:
        """In their order on the canvas."""
        offered = [entry for entry in self._entries if entry.plot not in self._lacking]
        if self._chosen is not None:
            return [entry for entry in offered if not entry.rank or entry.name in self._chosen]
        ranked = sorted(offered, key=lambda entry: 0 if entry.plot is self._favoured else entry.rank)
        ends = accumulate(entry.width + _GAP for entry in ranked)
        fitting = [entry for entry, end in zip(ranked, ends, strict=True) if end <= self._room]
        return [entry for entry in offered if not entry.rank or entry in fitting]

    @property
    def _room(self) -> int:
        return self._canvas.width() - 2 * _GAP

    def _arrange(self) -> bool:
        """Whether other tracks are on show. They share the canvas in proportion to their widths."""
        wanted = self._wanted()
        before, self._shown = self._shown, [entry.plot for entry in wanted]
        self.automatic.setChecked(self._chosen is None)
        for entry in (entry for entry in self._entries if entry.rank):
            self.choices[entry.name].setChecked(entry in wanted)
            self.choices[entry.name].setEnabled(entry.plot not in self._lacking)
        if self._shown != before:
            self._canvas.show_only(self._shown)
        spare = self._room - sum(_GAP + entry.width * entry.fixed for entry in wanted)
        share = max(spare, 0) / sum(entry.width for entry in wanted if not entry.fixed)
        for entry in wanted:
            entry.plot.setFixedWidth(entry.width if entry.fixed else int(entry.width * share))
        return self._shown != before

    @Slot(QAction)
    def _choose(self, action: QAction) -> None:
        if action is self.automatic and action.isChecked():
            self._chosen = None
            preferences().remove(_PREFERENCE)
        else:
            out_of_reach = {
                name
                for name in self._chosen or ()
                if name in self.choices and not self.choices[name].isEnabled()
            }
            self._chosen = out_of_reach | {name for name, each in self.choices.items() if each.isChecked()}
            preferences().setValue(_PREFERENCE, "|".join(sorted(self._chosen)))
        self._arrange()
        self.changed.emit()
