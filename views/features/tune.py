"""The Tune workspace, which shows the whole chain at once, and the scores beside the sliders."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...controllers.scoring import Scoring
from ...controllers.source_watch import SourceWatch
from ...core.methods.lithology.settings import FaciesLogSettings
from ...core.methods.tuning.sliders import SLIDERS
from ...core.parameters import DockGroup
from ...core.project.project import Project
from ..register.pair_panel import WITH_RATIO, PairPanel
from ..tuning.facies_panel import FaciesPanel
from ..tuning.scoreboard import Scoreboard
from ..tuning.scored_control import ScoredControl
from ..window.workspaces import Variant, Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert", "register", "importing")

_NAME = "Tune"
_SCORES = DockGroup("Scores", ("Invert", _NAME, "Register"), 5)


def _lacks_ps(project: Project) -> bool:
    return not project.survey.has_ps


def _lacks_facies(project: Project) -> bool:
    unlabelled = not any(well.facies for well in project.survey.wells)
    return unlabelled and project.get(FaciesLogSettings) == FaciesLogSettings()


_ABOVE = beside((13, "pair"), (7, "crossplot"))
_WORKSPACE = Workspace(
    _NAME,
    22,
    stacked((1, _ABOVE), (1, beside((1, "section"), (1, "facies")))),
    "ip",
    (
        Variant(
            "PP only, no facies",
            lambda project: _lacks_ps(project) and _lacks_facies(project),
            beside((2, stacked((3, ("section", "facies")), (2, "crossplot"))), (1, "logs")),
        ),
        Variant(
            "PP only",
            _lacks_ps,
            beside((3, stacked((1, "section"), (1, "facies"))), (2, stacked((1, "crossplot"), (1, "logs")))),
        ),
    ),
)


class _RatioBesideThePair(QObject):
    """Here the warp's Vp/Vs has no section of its own. Register gets back what it showed."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._layouts = window.panel(PairPanel).layouts
        self._inside, self._other = False, WITH_RATIO
        window.area.workspace_changed.connect(self._follow)

    @Slot(str)
    def _follow(self, workspace: str) -> None:
        if (workspace == _NAME) != self._inside:
            self._inside, wanted, self._other = not self._inside, self._other, self._layouts.currentText()
            self._layouts.choose(wanted)


def install(window: "MainWindow") -> None:
    scoring, dock = Scoring(window.workbench, window), window.parameters
    window.closing.connect(scoring.close)
    for watch in window.findChildren(SourceWatch):
        watch.altered.connect(scoring.forget)
    for slider in SLIDERS:
        dock.link(slider.owner, None, **{slider.name: partial(ScoredControl, scoring=scoring)})
    dock.add_group(_SCORES, Scoreboard(scoring))
    window.area.add_panel("facies", FaciesPanel(window.workbench))
    window.add_workspace(_WORKSPACE)
    _RatioBesideThePair(window)
