"""The Condition workspace: multiples, mutes, filters and moveout, tried on one gather and then applied."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.data import Mode
from ...core.methods.conditioning.draft import DRAFTS
from ...core.methods.conditioning.exports import write_conditioned_gathers
from ...core.methods.conditioning.settings import (
    TRACES_GROUP,
    ConditioningSettings,
    draft_of,
    with_draft,
)
from ...core.methods.thin_layers.settings import THIN_LAYERS_GROUP
from ...core.parameters import DockGroup
from ...core.project.project import Project
from ..conditioning.amplitude_panel import AmplitudePanel
from ..conditioning.apply_bar import ApplyBar
from ..conditioning.moveout_panel import MoveoutPanel
from ..conditioning.picked_line import HELP
from ..conditioning.radon_panel import RadonPanel
from ..conditioning.spectrum_window import WindowOutline, WindowTool
from ..conditioning.thin_layer_panel import ThinLayerPanel
from ..parameters.buttons import Buttons
from ..parameters.specs import Estimate, Part
from ..window.exporting import add_export
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)
_NAME = "Condition"
_WITH_SPECTRA = (_NAME, "Invert")


def _with_straight_mutes(project: Project, draft: ConditioningSettings) -> Project:
    return with_draft(project, draft.edited(Mode.PP, radon_mute=()).edited(Mode.PS, radon_mute=()))


class _Condition(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, workbench = window, window.workbench
        self._gathers, self._moveout = RadonPanel(workbench), MoveoutPanel(workbench)
        self._thin_layers = ThinLayerPanel(workbench)
        self._gathers.modes.chosen.connect(self._follow_mode)
        window.area.add_panel("conditioning", self._gathers)
        window.area.add_panel("conditioning", self._moveout)
        window.area.add_panel("conditioned_amplitude", AmplitudePanel(workbench, self._gathers))
        window.area.add_panel("spectrum", self._thin_layers)
        tool = WindowTool(workbench)
        tool.used.connect(self._show_spectrum)
        self._tool = window.section.add_tool(tool)
        window.section.add_overlay(WindowOutline())
        window.area.workspace_changed.connect(self._enter)
        self._add_parameters()
        for mode in Mode:
            text, name = f"Conditioned {mode.value} gathers…", f"conditioned_{mode.value.lower()}.sgy"
            add_export(window, "File/Export", text, 60, name, partial(write_conditioned_gathers, mode=mode))

    def _add_parameters(self) -> None:
        mutes = Buttons(
            (
                "Outer mute",
                f"Add or remove a mute of the far traces, drawn on the input. {HELP}",
                self._gathers.toggle_outer_mute,
            ),
            (
                "Inner mute",
                f"Add or remove a mute of the near traces, drawn on what is kept. {HELP}",
                self._gathers.toggle_inner_mute,
            ),
        )
        picks = Buttons(
            ("Pick velocities", "Show the semblance of the selected gather.", self._show_moveout),
            ("Forget picks", "Go back to the estimated velocities.", self._moveout.forget_picks),
        )
        dock = self._window.parameters
        reach = Estimate(
            DRAFTS[Mode.PP].flat, lambda preview: preview.picture and float(preview.picture.moveouts[-1])
        )
        dock.link(
            ConditioningSettings,
            Part(draft_of, with_draft),
            cut=Part(draft_of, _with_straight_mutes),
            greatest_moveout=reach,
        )
        dock.add_group(DockGroup("Draft", (_NAME,), 0), ApplyBar(self._window.workbench))
        dock.add_group(TRACES_GROUP, mutes)
        dock.put_under(ConditioningSettings, route=picks)
        self._thin_group = dock.add_group(THIN_LAYERS_GROUP)

    @Slot(str)
    def _enter(self, workspace: str) -> None:
        self._tool.setVisible(workspace in _WITH_SPECTRA)

    @Slot()
    def _follow_mode(self) -> None:
        if self._window.area.workspace == _NAME:
            self._window.section.show_layer(f"{self._gathers.mode.value.lower()}_stack")

    @Slot()
    def _show_spectrum(self) -> None:
        self._window.area.reveal(self._thin_layers)
        self._thin_group.unfold(True)

    @Slot()
    def _show_moveout(self) -> None:
        self._window.area.reveal(self._moveout)


def install(window: "MainWindow") -> None:
    _Condition(window)
    right = stacked((3, "section"), (2, "conditioned_amplitude"))
    window.add_workspace(
        Workspace(_NAME, 5, beside((2, ("conditioning", "spectrum")), (1, right)), "pp_stack")
    )
