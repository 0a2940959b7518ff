"""Keeps the scores and the sliders' curves up to date, in time that the panels do not need."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial, reduce
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ..core.errors import RaylithError
from ..core.graph.evaluation import Evaluation
from ..core.graph.request import Request, Scope
from ..core.methods.survey.settings import LineSettings
from ..core.methods.tuning.curves import ScoreCurve, score_curve, with_value
from ..core.methods.tuning.scores import Figure, Score, score
from ..core.methods.tuning.sliders import SLIDERS
from ..core.parameters import Field
from ..core.project.project import Project
from .tasks import Tasks
from .workbench import Workbench

_IDLE_MS = 300
"""How long the panels must have been at rest."""
_PREVIEW_MS = 400
"""The pause between previews in a drag, which leaves the cores to the pictures."""
_QUICKEST_FIRST = sorted(Figure, key=lambda figure: figure is Figure.WELL_ERROR)


def _at_defaults(project: Project, *sliders: Field) -> Project:
    return reduce(lambda changed, slider: with_value(changed, slider, slider.default), sliders, project)


def _scores(evaluation: Evaluation, figures: Sequence[Figure]) -> dict[Figure, Score | None]:
    found: dict[Figure, Score | None] = dict.fromkeys(figures)
    for figure in figures:
        with suppress(RaylithError):
            found[figure] = score(evaluation, figure)
    return found


def _curve(evaluation: Evaluation, slider: Field) -> ScoreCurve | None:
    with suppress(RaylithError):
        return score_curve(evaluation, slider.owner, slider.name)


class Scoring(QObject):
    """`scores` and `curves` are the latest known, with None where the data give none.

    They may be of an earlier project: `is_current` tells. `before` holds the scores as they were when the
    last drag or edit began. `updated` fires when any of this changes. The work never makes the window busy.
    """

    updated = Signal()

    def __init__(self, workbench: Workbench, parent: QObject) -> None:
        super().__init__(parent)
        self.scores: dict[Figure, Score | None] = {}
        self.before: Mapping[Figure, Score | None] = {}
        self.curves: dict[Field, ScoreCurve | None] = {}
        self._workbench, self._project = workbench, workbench.project
        self._wanted: dict[QObject, Field | None] = {}
        self._made_for: dict[Figure | Field, Project] = {}
        self._previewed: Project | None = None
        self._step_before = self._project
        self.enabled = self._previewing = self._closed = False
        self._tasks = Tasks(False, self)
        self._tasks.crashed.connect(workbench.crashed)
        self._tasks.busy_changed.connect(self._go_on)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._work)
        workbench.document.opened.connect(self.forget)
        workbench.document.changed.connect(self._follow_project)
        workbench.live.busy_changed.connect(self._give_way)
        workbench.tasks.busy_changed.connect(self._give_way)

    @property
    def busy(self) -> bool:
        return any(self._outdated())

    def enable(self, enabled: bool) -> None:
        """Nothing is worked out while the scores cannot be seen."""
        self.enabled = enabled
        self.updated.emit()
        self._wait()

    def want_curve(self, owner: QObject, slider: Field | None) -> None:
        self._wanted[owner] = slider
        self._wait()

    def is_current(self, subject: Figure | Field) -> bool:
        """A curve does not depend on its own slider."""
        return self._made_for.get(subject) == self._basis(subject)

    @property
    def is_previewed(self) -> bool:
        """Whether the scores follow a drag."""
        dragging = self._workbench.document.mid_gesture
        return self._previewed is not None and (dragging or self._previewed is self._project)

    @Slot()
    def forget(self) -> None:
        self._tasks.cancel()
        self._project, self._previewed = self._workbench.project, None
        self.scores, self.before, self.curves, self._made_for = {}, {}, {}, {}
        self.updated.emit()
        self._wait()

    @Slot()
    def close(self) -> None:
        self._closed = True
        self._pause.stop()
        self._tasks.close()

    def _basis(self, subject: Figure | Field) -> Project:
        return self._project if isinstance(subject, Figure) else _at_defaults(self._project, subject)

    def _outdated(self) -> Iterator[Figure | Field]:
        subjects = (*_QUICKEST_FIRST, *(each for each in SLIDERS if each in self._wanted.values()))
        return (each for each in subjects if self.enabled and not self.is_current(each))

    @Slot()
    def _follow_project(self) -> None:
        earlier, project = self._project, self._workbench.project
        known = {
            each: found for each, found in self.scores.items() if self.is_previewed or self.is_current(each)
        }
        if project.get(LineSettings) != earlier.get(LineSettings):
            self.before = {}  # Another line is neither better nor worse.
        elif not self._workbench.document.mid_gesture:
            self.before = known
        self._step_before, self._project = earlier, project
        # All that comes before the sliders is then in the cache, and a preview is cheap.
        if known and _at_defaults(earlier, *SLIDERS) == _at_defaults(project, *SLIDERS):
            self._previewed = self._previewed or earlier
            self.scores = {each: found for each, found in self.scores.items() if each in known or not found}
        else:
            self._previewed, self._previewing = None, False
        if not self._previewing:
            self._tasks.cancel()
        self.updated.emit()
        self._wait()

    @Slot(bool)
    def _give_way(self, busy: bool) -> None:
        if busy and not self._previewing:
            self._tasks.cancel()
        self._wait()

    @Slot(bool)
    def _go_on(self, busy: bool) -> None:
        if not busy:
            self._wait()

    @property
    def _needs_preview(self) -> bool:
        """Once the slider is let go, the cores are for the full result, and the scores are of that."""
        return self.enabled and self.is_previewed and self._previewed is not self._project

    def _wait(self) -> None:
        if self._closed:
            return
        if not self._needs_preview:
            self._pause.start(_IDLE_MS)
        elif not 0 <= self._pause.remainingTime() <= _PREVIEW_MS:
            self._pause.start(_PREVIEW_MS)

    @Slot()
    def _work(self) -> None:
        if self._tasks.busy:
            return
        self._previewing, project, cache = self._needs_preview, self._project, self._workbench.live.cache
        if self._previewing and self._workbench.live.awaits_first_picture():
            # The step before is in the cache. This one would be worked out twice, and delay its picture.
            project = self._step_before
        if self._previewing and project is self._previewed:
            self._previewing = False
            self._pause.start(_PREVIEW_MS)
        elif self._previewing:
            quick = Evaluation(Request(project, Scope(quick=True)), cache)
            figures = [figure for figure, found in self.scores.items() if found]
            self._start(partial(_scores, quick, figures), partial(self._take_preview, project))
        elif not self._workbench.busy and (subject := next(self._outdated(), None)) is not None:
            evaluation = Evaluation(project, cache)
            if isinstance(subject, Figure):
                self._start(partial(_scores, evaluation, [subject]), self._take_scores)
            else:
                self._start(partial(_curve, evaluation, subject), partial(self._take_curve, subject))

    def _start(self, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        self._tasks.start("Scoring the result", work, done)

    def _take_preview(self, project: Project, scores: Mapping[Figure, Score | None]) -> None:
        self._previewed, self._previewing = project, False
        self.scores |= scores
        self._made_for = {each: made for each, made in self._made_for.items() if each not in scores}
        self.updated.emit()
        self._wait()

    def _take_scores(self, scores: Mapping[Figure, Score | None]) -> None:
        self.scores |= scores
        self._made_for |= dict.fromkeys(scores, self._project)
        self._carry_on()

    def _take_curve(self, slider: Field, curve: ScoreCurve | None) -> None:
        self.curves[slider], self._made_for[slider] = curve, self._basis(slider)
        self._carry_on()

    def _carry_on(self) -> None:
        self.updated.emit()
        self._pause.start(0)
