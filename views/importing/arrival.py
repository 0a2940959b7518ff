"""After an import, the window turns to where the new input can be seen."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.data import Mode
from ...core.data.survey import HorizonSource, SeismicSource, WellSource
from ...core.importing.survey_edits import Source
from .velocity_plot import VelocityPanel

if TYPE_CHECKING:
    from ..window.main_window import MainWindow


def show_imported(window: "MainWindow", sources: Sequence[Source]) -> None:
    """Of several inputs, the last well is shown, or else the last of all."""
    source = max(reversed(sources), key=lambda each: isinstance(each, WellSource))
    if isinstance(source, WellSource):
        window.workbench.cursor.choose("well", source.name)
        with_seismic = ("Invert", "Tie") if window.workbench.project.survey.seismic else ()
        _be_in(window, *with_seismic, "Classify")
    elif isinstance(source, SeismicSource):
        _be_in(window, "Pick", "Invert", "Condition")
        # In Invert, the section goes on to show what comes of PP.
        if source.mode is Mode.PS or window.area.workspace != "Invert":
            window.section.show_layer(f"{source.mode.value.lower()}_stack")
    elif isinstance(source, HorizonSource):
        if not window.section.active or window.section.hint or source.pp is None:
            _be_in(window, "Pick")
            window.section.show_layer("pp_stack" if source.pp else "ps_stack")
    else:
        window.area.reveal(window.panel(VelocityPanel))


def _be_in(window: "MainWindow", *workspaces: str) -> None:
    if window.area.workspace not in workspaces:
        window.show_workspace(workspaces[0])
