"""The line of a 3D survey that is on show, and what moves it."""

import numpy as np
from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Domain
from ..core.methods.horizons.tracking import Tracked, track_across
from ..core.methods.survey.settings import LineSettings
from ..core.methods.survey.volume import GRID
from ..core.project.project import Project
from ..core.volume.grid import Cells, Direction, Grid
from .workbench import Workbench


class SurveyLines(QObject):
    """`grid` is None unless the survey is 3D, and the rest means something only if it is.

    `changed` fires for another grid or another line.
    """

    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.workbench = workbench
        self.grid: Grid | None = None
        self.direction, self.number = Direction.INLINE, 0
        self.cells: Cells = np.arange(0), np.arange(0)
        self._shown: tuple[object, ...] = ()
        workbench.live.updated.connect(self._take_grid)
        workbench.document.opened.connect(self._forget)
        workbench.document.changed.connect(self._follow)
        workbench.live.watch(self, (GRID,), urgency=-1)

    @property
    def selected_bin(self) -> tuple[int, int]:
        position = min(self.workbench.cursor.position, len(self.cells[0]) - 1)
        return int(self.cells[0][position]), int(self.cells[1][position])

    def neighbour(self, steps: int) -> int:
        """The number of the line so many lines on, or of the survey's last."""
        numbers = self.grid.numbers(self.direction) if self.grid else np.array([self.number])
        return int(numbers[np.clip(np.searchsorted(numbers, self.number) + steps, 0, len(numbers) - 1)])

    def show(self, direction: Direction, number: float, dragging: bool = False) -> None:
        """Go to the nearest line with seismic. The steps of a drag undo as one."""
        if self.grid is None:
            return
        line = LineSettings(direction, self.grid.nearest_line(direction, number))
        if dragging or (line.direction, line.number) != (self.direction, self.number):
            change = self.workbench.drag if dragging else self.workbench.edit
            change(lambda project: project.with_settings(line), "Go to another line")

    def show_through(self, row: float, column: float, direction: Direction, dragging: bool = False) -> None:
        """Go to the line through a place on the grid, and select its trace there."""
        if self.grid is None:
            return
        by_row = direction is Direction.INLINE
        numbers = self.grid.inlines if by_row else self.grid.crosslines
        self.show(
            direction, int(numbers[np.clip(round(row if by_row else column), 0, len(numbers) - 1)]), dragging
        )
        self._select_near(row, column)

    @Slot()
    def show_next(self) -> None:
        self.show(self.direction, self.neighbour(1))

    @Slot()
    def show_previous(self) -> None:
        self.show(self.direction, self.neighbour(-1))

    @Slot()
    def turn(self) -> None:
        """Go to the line that crosses this one at the selected trace."""
        if self.grid is not None:
            self.show_through(*self.selected_bin, self.direction.other)

    def track(self, name: str, domain: Domain, steps: int | None = None) -> None:
        """Track a horizon so many lines on and go there, or else over the whole survey."""
        to = None if steps is None else self.neighbour(steps)
        line = LineSettings(self.direction, to)

        def keep(tracked: Tracked) -> None:
            def edit(project: Project) -> Project:
                project = tracked.kept_in(project)
                return project if to is None else project.with_settings(line)

            self.workbench.edit(edit, "Track across lines")
            self.workbench.noted.emit(f"Tracked {name} on {tracked.new_picks} more traces")

        task = self.workbench.compute(
            "Tracking", lambda evaluation: track_across(evaluation, name, domain, to), keep
        )
        self.workbench.for_this_project(task)

    def _select_near(self, row: float, column: float) -> None:
        self.workbench.cursor.select_position(
            int(np.hypot(self.cells[0] - row, self.cells[1] - column).argmin())
        )

    @Slot()
    def _forget(self) -> None:
        self.grid = None

    @Slot()
    def _take_grid(self) -> None:
        results = self.workbench.live.results
        if results.settled(GRID):
            self.grid = results.value(GRID)
            self._follow()

    @Slot()
    def _follow(self) -> None:
        grid, line = self.grid, self.workbench.project.get(LineSettings)
        if (grid, line) == self._shown:
            return
        selected = self.selected_bin if grid is not None and self._shown[:1] == (grid,) else None
        self._shown = (grid, line)
        if grid is not None:
            self.direction, self.number = line.direction, grid.nearest_line(line.direction, line.number)
            self.cells = grid.cells_of(self.direction, self.number)
        if selected is not None:
            self._select_near(*selected)
        self.changed.emit()
