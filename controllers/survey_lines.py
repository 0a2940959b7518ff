"""The line of a 3D survey that is on show, and what moves it."""

from contextlib import suppress
from itertools import count

import numpy as np
from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Domain, Floats, Well
from ..core.errors import InputError
from ..core.methods.horizons.tracking import Tracked, track_across
from ..core.methods.survey.arbitrary import cells_of, corners_of
from ..core.methods.survey.settings import ArbitraryLine, ArbitraryLineSettings, LineSettings
from ..core.methods.survey.sources import SURVEY_WELLS, WELL_FILES
from ..core.methods.survey.volume import GRID
from ..core.project.project import Project
from ..core.volume.grid import Cells, Direction, Grid
from .workbench import Workbench

_LONGEST_NAME = 40


class SurveyLines(QObject):
    """`grid` is None unless the survey is 3D, and the rest means something only if it is.

    `arbitrary` is the arbitrary line on show, if any. `corners` is (2, corner), in rows and columns.
    `changed` fires for another grid or another line.
    """

    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.workbench = workbench
        self.grid: Grid | None = None
        self.wells: list[Well] = []
        self.direction, self.number = Direction.INLINE, 0
        self.arbitrary: ArbitraryLine | None = None
        self.cells: Cells = np.arange(0), np.arange(0)
        self.corners: Floats = np.empty((2, 0))
        self._shown: tuple[object, ...] = ()
        self._wells_near: tuple[str, ...] = ()
        workbench.live.updated.connect(self._take_results)
        workbench.document.opened.connect(self._forget)
        workbench.document.changed.connect(self._follow)
        workbench.live.watch(self, (GRID, SURVEY_WELLS, WELL_FILES), urgency=-1)

    @property
    def arbitrary_names(self) -> list[str]:
        return [line.name for line in self.workbench.project.get(ArbitraryLineSettings).lines]

    @property
    def selected_bin(self) -> tuple[int, int]:
        position = min(self.workbench.cursor.position, len(self.cells[0]) - 1)
        return int(self.cells[0][position]), int(self.cells[1][position])

    def neighbour(self, steps: int) -> int:
        """The number of the line so many lines on, or of the survey's last."""
        numbers = self.grid.numbers(self.direction) if self.grid else np.array([self.number])
        return int(numbers[np.clip(np.searchsorted(numbers, self.number) + steps, 0, len(numbers) - 1)])

    def show(self, direction: Direction, number: float, dragging: bool = False) -> None:
        """Go to the nearest inline or crossline with seismic."""
        if self.grid is None:
            return
        line = LineSettings(direction, self.grid.nearest_line(direction, number))
        if dragging or self.arbitrary or (line.direction, line.number) != (self.direction, self.number):
            change = self.workbench.drag if dragging else self.workbench.edit
            change(lambda project: project.with_settings(line), "Go to another line")

    def show_through(
        self, row: float, column: float, direction: Direction | None = None, dragging: bool = False
    ) -> None:
        """Go to the line through a place on the grid, and select its trace there.

        With no `direction`, an arbitrary line stays if it passes the place.
        """
        if self.grid is None:
            return
        if (
            direction is None
            and self.arbitrary
            and np.hypot(self.cells[0] - row, self.cells[1] - column).min() < 1.5
        ):
            self._select_near(row, column)
            return
        direction = direction or self.direction
        by_row = direction is Direction.INLINE
        numbers = self.grid.inlines if by_row else self.grid.crosslines
        self.show(
            direction, int(numbers[np.clip(round(row if by_row else column), 0, len(numbers) - 1)]), dragging
        )
        self._select_near(row, column)

    def show_well(self, well: Well) -> None:
        if well.cell is not None:
            self.show_through(*well.cell)
            self.workbench.cursor.choose("well", well.name)

    def show_arbitrary(self, name: str) -> None:
        self.workbench.change(LineSettings, "Go to another line", arbitrary=name, span=None)

    def add_line(self, corners: Floats) -> None:
        name = next(name for number in count(1) if (name := f"Line {number}") not in self.arbitrary_names)
        self._keep(self._through(name, corners), "Draw a line")

    @Slot(list)
    def add_line_through(self, wells: list[str]) -> None:
        name = " – ".join(wells)
        name = name if len(name) <= _LONGEST_NAME else f"{wells[0]} … {wells[-1]} ({len(wells)} wells)"
        self._keep(ArbitraryLine(name, wells=tuple(wells)), "Make a line through wells")

    def move_corner(self, index: int, row: float, column: float) -> None:
        if self.arbitrary is not None:
            corners = self.corners.copy()
            corners[:, index] = row, column
            self._keep(self._through(self.arbitrary.name, corners), "Move a line", dragging=True)

    @Slot()
    def delete_line(self) -> None:
        def edit(project: Project) -> Project:
            kept = tuple(line for line in project.get(ArbitraryLineSettings).lines if line.name != name)
            return project.with_settings(ArbitraryLineSettings(kept)).changed(LineSettings, arbitrary=None)

        if (name := self.workbench.project.get(LineSettings).arbitrary) is not None:
            self.workbench.edit(edit, "Delete the line")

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

    def _through(self, name: str, corners: Floats) -> ArbitraryLine:
        assert self.grid is not None
        inlines, crosslines = (tuple(own.tolist()) for own in self.grid.numbers_at(*np.rint(corners)))
        return ArbitraryLine(name, inlines, crosslines)

    def _keep(self, line: ArbitraryLine, label: str, dragging: bool = False) -> None:
        def edit(project: Project) -> Project:
            project = project.with_settings(project.get(ArbitraryLineSettings).with_line(line))
            return project.changed(LineSettings, arbitrary=line.name, span=None)

        try:
            assert self.grid is not None
            cells_of(line, self.grid, self.wells)
        except InputError:
            self.workbench.noted.emit("A line must cross the seismic")
        else:
            (self.workbench.drag if dragging else self.workbench.edit)(edit, label)

    def _select_near(self, row: float, column: float) -> None:
        self.workbench.cursor.select_position(
            int(np.hypot(self.cells[0] - row, self.cells[1] - column).argmin())
        )

    @Slot()
    def _forget(self) -> None:
        self.grid, self.wells, self._wells_near = None, [], ()

    @Slot()
    def _take_results(self) -> None:
        results = self.workbench.live.results
        if results.settled(GRID, SURVEY_WELLS):
            wells = results.value(SURVEY_WELLS)
            self.grid = results.value(GRID)
            self.wells = [well for well in (wells.value if wells else ()) if well.cell is not None]
            self._follow()
        if self.grid is not None and results.settled(WELL_FILES):
            self._follow_wells(
                tuple(well.name for well in results.value(WELL_FILES) or () if well.position is not None)
            )

    def _follow_wells(self, near: tuple[str, ...]) -> None:
        """The panels that show one well turn to one that has come onto the line."""
        before, self._wells_near = self._wells_near, near
        if near and near != before and self.workbench.cursor.choices.get("well") not in near:
            self.workbench.cursor.choose("well", near[0])

    @Slot()
    def _follow(self) -> None:
        grid, project = self.grid, self.workbench.project
        line, paths = project.get(LineSettings), project.get(ArbitraryLineSettings)
        if (grid, line, paths, self.wells) == self._shown:
            return
        selected = self.selected_bin if grid is not None and self._shown[:1] == (grid,) else None
        self._shown = (grid, line, paths, self.wells)
        if grid is not None:
            self._place(grid, line, paths.named(line.arbitrary))
        if selected is not None:
            self._select_near(*selected)
        self.changed.emit()

    def _place(self, grid: Grid, line: LineSettings, path: ArbitraryLine | None) -> None:
        self.direction, self.number = line.direction, grid.nearest_line(line.direction, line.number)
        self.arbitrary, self.cells = path, grid.cells_of(self.direction, self.number)
        self.corners = np.array(self.cells, float)[:, [0, -1]]
        if path is not None:
            # The section says why a line cannot be placed.
            with suppress(InputError):
                self.cells, self.corners = (
                    cells_of(path, grid, self.wells),
                    corners_of(path, grid, self.wells),
                )
