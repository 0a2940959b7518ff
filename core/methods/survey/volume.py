"""The index of a 3D survey, and the line of it on which all that the wells decide is fitted."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from typing import Any, TypeVar

from ...data.survey import FaultSource, HorizonSource, SeismicSource, Survey, WellSource
from ...errors import RaylithError, Unavailable
from ...graph.inputs import Inputs
from ...graph.request import Request, Scope
from ...graph.stage import Stage
from ...io.files import stamp_of
from ...io.segy import open_volume
from ...io.seismic import in_order
from ...io.volumes import Volume, join_volumes
from .settings import LineSettings

T = TypeVar("T")
Source = TypeVar("Source", SeismicSource, WellSource, HorizonSource, FaultSource)


def sources_of(inputs: Inputs, pick: Callable[[Survey], tuple[Source, ...]]) -> tuple[Source, ...]:
    """A part of the survey. The asking stage reruns when one of its files changes or vanishes."""
    inputs.read(lambda project: tuple(stamp_of(path) for each in pick(project.survey) for path in each.paths))
    return inputs.read(lambda project: pick(project.survey))


def _open_volume(inputs: Inputs) -> Volume:
    sources = sources_of(inputs, lambda survey: survey.seismic)
    files = list(takewhile(lambda file: file is not None, map(open_volume, in_order(sources))))
    if not sources or len(files) < len(sources):
        raise Unavailable("This needs a 3D survey. Import SEG-Y files with inline and crossline numbers.")
    return join_volumes([file for file in files if file])


VOLUME = Stage("volume", "Indexing seismic", _open_volume)
GRID = Stage("grid", "Indexing seismic", lambda inputs: inputs.get(VOLUME).grid)


class Fitted(Stage[T]):
    """A stage that is fitted at the wells, or estimated once, and then holds for every line.

    It runs on the calibration line: a 2D line itself, or in a 3D survey the traces round the wells, strung
    together. A volume run sends its result to the workers, so that should be small.
    """

    @classmethod
    def home(cls, request: Request, has_result: Callable[[Stage[Any]], bool]) -> Request:
        if request.project.get(LineSettings).at_wells or not has_result(VOLUME):
            return request
        project = request.project.with_settings(LineSettings(at_wells=True))
        return Request(project, Scope(quick=request.scope.quick))


def at_wells(stage: Stage[T]) -> Stage[T]:
    """Any stage as it is on the calibration line, for what is drawn or written well by well."""
    return _at_wells(stage)


@lru_cache(maxsize=1024)
def _at_wells(stage: Stage[Any]) -> Stage[Any]:
    return Fitted(f"{stage.name}_at_wells", stage.title, lambda inputs: inputs.get(stage))


def on_calibration_line(inputs: Inputs) -> bool:
    return inputs.maybe(VOLUME) is None or inputs.fields(LineSettings).at_wells


def beside(inputs: Inputs, stage: Stage[T], steps: int) -> T | None:
    """A stage's result so many lines on in a 3D survey. None where there is no such line, or no result."""
    grid, line = inputs.get(GRID), inputs.settings(LineSettings)
    number = grid.line_beside(line.direction, grid.nearest_line(line.direction, line.number), steps)
    if number is None or line.arbitrary is not None:
        return None
    other = replace(line, number=number)
    try:
        return inputs.varied(stage, lambda request: Request(request.project.with_settings(other)))
    except RaylithError:
        return None
