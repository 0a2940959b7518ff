"""Descriptions of parameters, from which the dock builds its controls."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Generic, TypeVar

from ...core.graph.stage import Stage
from ...core.project.project import Project, Settings

T = TypeVar("T")


@dataclass(frozen=True)
class Estimate(Generic[T]):
    """Where the value comes from while a field is None."""

    stage: Stage[T]
    pick: Callable[[T], Any]


@dataclass(frozen=True)
class Part:
    """A frozen dataclass inside some settings, such as the chosen well's edits, and how to put it back."""

    read: Callable[[Project], Any]
    write: Callable[[Project, Any], Project]


@dataclass(frozen=True)
class Parameter:
    """One field of some settings, or of a `part` of them. The tooltip says what the parameter trades.

    One that `needs_ps` is hidden while the survey has no PS seismic, unless it has been changed.
    """

    kind: type[Settings]
    field: str
    label: str
    tooltip: str
    _: KW_ONLY
    part: Part | None = None
    needs_ps: bool = False

    def value_in(self, project: Project) -> Any:
        return getattr(self.part.read(project) if self.part else project.get(self.kind), self.field)

    def changed_in(self, project: Project, value: Any) -> Project:
        if self.part is None:
            return project.changed(self.kind, **{self.field: value})
        return self.part.write(project, replace(self.part.read(project), **{self.field: value}))


@dataclass(frozen=True)
class Number(Parameter):
    """A slider from `low` to `high`, in display units, with a box that takes any valid value.

    The SI value is the one shown times `unit`.
    """

    low: float
    high: float
    logarithmic: bool = False
    estimate: Estimate[Any] | None = None
    unit: float = 1.0


@dataclass(frozen=True)
class Count(Parameter):
    low: int
    high: int


@dataclass(frozen=True)
class Switch(Parameter):
    pass


@dataclass(frozen=True)
class Choice(Parameter):
    """`options` maps what the user reads to the field's value."""

    options: Mapping[str, Any]


@dataclass(frozen=True)
class Named(Parameter):
    """`names` picks the names on offer from a stage. `unset` stands for the field's default."""

    names: Estimate[Any]
    unset: str = "auto"


@dataclass(frozen=True)
class NumberList(Parameter):
    """A tuple of numbers typed on one line; left empty, the field is None. `count` fixes their number."""

    unit: float = 1.0
    count: int | None = None
    estimate: Estimate[Any] | None = None
    placeholder: str = "auto"
