"""The inversion window and the zone, set in the parameter dock or on the section."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...controllers.horizon_set import HorizonSet
from ...controllers.intervals import IntervalEditor
from ...core.methods.profiles.settings import ProfileSettings
from ...core.methods.zones.settings import ZoneSettings
from ..zones.control import IntervalControl
from ..zones.section import IntervalOverlay, IntervalTool

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("pick",)

_INTERVALS = ((ProfileSettings, "window", "window"), (ZoneSettings, "times", "zone"))


class _Intervals(QObject):
    def __init__(self, window: "MainWindow", horizons: HorizonSet) -> None:
        super().__init__(window)
        self._window, self._tools, section = window, list[IntervalTool](), window.section
        for kind, field, subject in _INTERVALS:
            editor = IntervalEditor(horizons, kind, subject)
            overlay = IntervalOverlay(editor, veils=kind is ProfileSettings)
            section.add_overlay(overlay)
            self._tools.append(IntervalTool(editor, overlay))
            action = section.add_tool(self._tools[-1])
            section.toolbar.removeAction(action)
            window.parameters.link(kind, **{field: partial(IntervalControl, editor, action)})
        section.tool_changed.connect(self._follow_tool)

    @Slot()
    def _follow_tool(self) -> None:
        section = self._window.section
        for tool in self._tools:
            tool.overlay.set_in_hand(section.view.tool is tool)
        if section.view.tool in self._tools and not section.isVisible():
            self._window.area.reveal(section)


def install(window: "MainWindow") -> None:
    horizons = window.workbench.findChild(HorizonSet)
    assert horizons is not None
    _Intervals(window, horizons)
