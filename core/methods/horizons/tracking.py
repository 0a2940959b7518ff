"""Tracking a horizon from one line of a 3D survey to another, or over all of it."""

from dataclasses import dataclass

import numpy as np

from ...data import Domain, Geometry, Horizon, Mode
from ...errors import Unavailable
from ...graph.evaluation import Evaluation
from ...horizons.tracking import TrackingLimits
from ...project.project import Project
from ...volume.tracking import track_lines
from ..conditioning.moveout import MOVEOUTS, stack_reader
from ..faults.stages import STICKS
from ..survey.settings import LineSettings
from ..survey.volume import VOLUME
from .settings import HorizonSettings, PickSettings
from .stages import SURFACES


@dataclass(frozen=True, eq=False)
class Tracked:
    """A horizon of the whole grid before and after. `settings` hold the new picks on top of `start`."""

    before: Horizon
    after: Horizon
    geometry: Geometry
    start: HorizonSettings
    settings: HorizonSettings

    @property
    def new_picks(self) -> int:
        return int(np.isfinite(self.after.times).sum() - np.isfinite(self.before.times).sum())

    def kept_in(self, project: Project) -> Project:
        """The project with the new picks. Other edits may have been made since tracking began."""
        now = project.get(HorizonSettings)
        return project.with_settings(
            self.settings if now == self.start else now.with_picks(self.before, self.after, self.geometry)
        )


def track_across(evaluation: Evaluation, name: str, domain: Domain, to: int | None = None) -> Tracked:
    """From the current line to the line numbered `to`, or else over the survey, forwards and back.

    Picks that are there already are kept. The event and the limits are those of `PickSettings`.
    """
    project, volume = evaluation.request.project, evaluation.get(VOLUME)
    grid, line, settings = volume.grid, project.get(LineSettings), project.get(PickSettings)
    mode = next((mode for mode in Mode if mode.domain is domain and mode in volume.modes), None)
    before = next(
        (each for each in evaluation.get(SURFACES) if (each.name, each.domain) == (name, domain)), None
    )
    if mode is None or before is None or not np.isfinite(before.times).any():
        raise Unavailable(f"Pick a horizon on this line first, on seismic in {domain.value}.")
    numbers = grid.numbers(line.direction).tolist()
    path = numbers + numbers[-2::-1]
    if to is not None:
        first, last = (numbers.index(grid.nearest_line(line.direction, end)) for end in (line.number, to))
        path = numbers[first : last + 1] if first <= last else numbers[last : first + 1][::-1]
    read = stack_reader(volume, mode, evaluation.get(MOVEOUTS[mode]))
    limits = TrackingLimits(settings.similarity, settings.amplitude)
    faults = evaluation.get(STICKS) if domain is Domain.PP_TIME else ()
    after = track_lines(grid, before, line.direction, path, read, settings.event, limits, faults)
    start, geometry = project.get(HorizonSettings), grid.geometry()
    return Tracked(before, after, geometry, start, start.with_picks(before, after, geometry))
