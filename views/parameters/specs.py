"""The declared parameters, each joined to where its value lives and where its estimate comes from."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import SignalInstance

from ...core.graph.stage import Stage
from ...core.methods.catalogue import settings_by_key
from ...core.parameters import DockGroup, Field, Parameter, fields_of
from ...core.project.project import Project, Settings

T = TypeVar("T")


@dataclass(frozen=True)
class Estimate(Generic[T]):
    """Where the value comes from while a field is None; for a name, where those on offer come from."""

    stage: Stage[T]
    pick: Callable[[T], Any]


@dataclass(frozen=True)
class Part:
    """The dataclass that some controls show, such as the chosen well's edits, and how to put it back.

    `moved` fires when it becomes another one.
    """

    read: Callable[[Project], Any]
    write: Callable[[Project, Any], Project]
    moved: SignalInstance | None = None

    def value_in(self, project: Project, name: str) -> Any:
        return getattr(self.read(project), name)

    def changed_in(self, project: Project, name: str, value: Any) -> Project:
        return self.write(project, replace(self.read(project), **{name: value}))

    def inner(self, name: str) -> "Part":
        return Part(
            lambda project: self.value_in(project, name),
            lambda project, value: self.changed_in(project, name, value),
            self.moved,
        )


@dataclass(frozen=True)
class Spec:
    """What one control shows. `prefix` tells apart the controls of one field in several parts."""

    field: Field
    part: Part
    group: DockGroup
    prefix: str = ""
    needs_ps: bool = False
    estimate: Estimate[Any] | None = None

    @property
    def parameter(self) -> Parameter:
        return self.field.parameter

    @property
    def label(self) -> str:
        symbol = self.parameter.unit.symbol
        return " ".join(filter(None, (self.prefix, self.parameter.label, symbol and f"({symbol})")))

    @property
    def unit(self) -> float:
        """The SI value is the one shown times this."""
        return self.parameter.unit.size

    def value_in(self, project: Project) -> Any:
        return self.part.value_in(project, self.field.name)

    def changed_in(self, project: Project, value: Any) -> Project:
        return self.part.changed_in(project, self.field.name, value)


def declared_specs(parts: Mapping[type, Part]) -> list[Spec]:
    """One for each control, in the order of their rows. `parts` says where some classes' values live."""
    seen: set[type] = set()

    def within(kind: type, part: Part | None, group: Any, prefix: str, needs_ps: bool) -> Iterator[Spec]:
        if kind in parts:
            part = None if kind in seen else parts[kind]
            seen.add(kind)
        if part is None:
            return
        for field in fields_of(kind).values():
            own = field.parameter
            groups, of_ps = group if own.group is None else own.group, needs_ps or own.needs_ps
            if field.is_nested:
                inner = None if field.is_tuple else part.inner(field.name)
                yield from within(field.type, inner, groups, own.label, of_ps)
            else:
                for each in (groups,) if isinstance(groups, DockGroup) else groups or ():
                    yield Spec(field, part, each, prefix, of_ps or each.needs_ps)

    found: list[Spec] = []
    for kind in settings_by_key().values():
        # A subclass, such as that of PS, shares the controls of its base.
        if kind.__base__ is Settings:
            whole = Part(partial(Project.get, kind=kind), Project.with_settings)
            found += within(kind, whole, kind.dock_group, "", False)
    return sorted(found, key=lambda spec: spec.parameter.row)
