"""Stages: pure functions of upstream results and their own settings, and what they publish."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Generic, TypeVar

from ..data import Floats, Section, UpscaledLogs
from ..project.project import Settings
from .request import Request

T = TypeVar("T")


@dataclass(frozen=True)
class Read:
    """An input taken from the request. The value picked is part of the cache key."""

    pick: Callable[[Request], Hashable]


@dataclass(frozen=True)
class Maybe:
    """An upstream result that is passed as None where the data do not support it."""

    stage: "Stage[Any]"


@dataclass(frozen=True)
class Beside(Maybe):
    """In a 3D survey, a stage's result so many lines on. None where there is no such line, or no result."""

    steps: int


@dataclass(frozen=True)
class Choose:
    """One of several upstream stages, chosen from the request. The others do not run."""

    pick: Callable[[Request], "Stage[Any]"]
    among: tuple["Stage[Any]", ...]


POSITIONS = Read(lambda request: request.scope.positions)
QUICK = Read(lambda request: request.scope.quick)
CURSOR = Read(lambda request: request.cursor)
EVALUATION = Read(lambda request: request.project)
"""Passes the running `Evaluation`, to a stage that evaluates variants of it. Every edit reruns that stage."""


def setting(kind: type[Settings], name: str) -> Read:
    """One field of some settings, so that a change to the others does not rerun the stage."""
    return Read(lambda request: getattr(request.project.get(kind), name))


@dataclass(frozen=True)
class Publication:
    """What a result adds to a run's output.

    `figures` is merged into report.json, in display units that the keys name. `files` maps a file name
    without its ending to the section that it holds, and `missing` to the reason that there is none.
    """

    figures: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    files: Mapping[str, Section] = field(default_factory=dict)
    missing: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Stage(Generic[T]):
    """`compute` is called with one argument for each of `inputs`, in order.

    It raises `Unavailable` when the data do not support a result. A stage that has `publish` is part
    of every full run; `outputs` names its files, so that the report can say why they are missing.
    In a 3D survey, a `survey_wide` stage is evaluated on the calibration line, whichever line is asked for.
    """

    name: str
    title: str
    compute: Callable[..., T]
    inputs: tuple["Stage[Any] | Maybe | Choose | Read | type[Settings]", ...] = ()
    publish: Callable[[T], Publication] | None = None
    outputs: tuple[str, ...] = ()
    survey_wide: bool = False

    def __repr__(self) -> str:
        return f"Stage({self.name!r})"


class AtWells(Stage[T]):
    """Made by `at_wells`. It does no work: its outcome is that of its one input."""


def at_wells(stage: Stage[T]) -> Stage[T]:
    """A stage's result on the line that the wells are tied on: a 2D line itself, or the calibration line."""
    return _at_wells(stage)


@lru_cache(maxsize=1024)
def _at_wells(stage: Stage[Any]) -> Stage[Any]:
    return AtWells(f"{stage.name}_at_wells", stage.title, lambda result: result, (stage,), survey_wide=True)


@dataclass(frozen=True, eq=False)
class Layer(Generic[T]):
    """Something that can be shown as a section or exported: one section, or one for each ray parameter.

    `at_well` gives, for each section, the same quantity from a well's logs. `first_shown` is the index of
    the section to start with. `as_written` puts a section in the unit of its file, where that is not SI.
    """

    key: str
    title: str
    group: str
    stage: Stage[T]
    sections: Callable[[T], tuple[Section, ...]]
    at_well: Callable[[T, UpscaledLogs], tuple[Floats, ...]] | None = None
    first_shown: int = 0
    as_written: Callable[[Section], Section] = lambda section: section
