"""The interpreter's whole state as one immutable value: the survey, and the settings of every stage.

An edit makes a new project, so undo is keeping the old one, and a worker thread can hold one safely.
"""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, ClassVar, TypeVar, cast

from ..data.survey import Survey
from ..parameters import Declared, DockGroup


@dataclass(frozen=True)
class Settings(Declared):
    """Base of a stage's frozen parameters and of the interpreter's edits.

    Every field has a default, where None means "estimate it from the data". Fields hold only what can be
    hashed and saved: numbers (SI), text, paths, enums, tuples and frozen dataclasses of those.
    A value that cannot be used raises `InputError`. `key` and the field names are written to project files,
    so they never change. Fields made by `parameter` stand in the survey file's `table`, by default `key`,
    and in the dock's `group`. An empty `table` is the top of the file.
    """

    key: ClassVar[str]
    survey_table: ClassVar[list[str]]
    dock_group: ClassVar[DockGroup | None]
    by_key: ClassVar[dict[str, type["Settings"]]] = {}

    def __init_subclass__(cls, key: str, table: str | None = None, group: DockGroup | None = None) -> None:
        cls.key, cls.dock_group = key, group
        cls.survey_table = [name for name in (key if table is None else table).split(".") if name]
        Settings.by_key[key] = cls


S = TypeVar("S", bound=Settings)


@cache
def _defaults(kind: type[Settings]) -> Settings:
    """Made once: each is checked as it is made, and a slider's move asks for hundreds."""
    return kind()


@dataclass(frozen=True)
class Project:
    """`settings` holds those that differ from their defaults, in order of key."""

    survey: Survey = field(default_factory=Survey)
    settings: tuple[Settings, ...] = ()

    def get(self, kind: type[S]) -> S:
        return cast(S, next((item for item in self.settings if type(item) is kind), None) or _defaults(kind))

    def with_settings(self, settings: Settings) -> "Project":
        kept = [item for item in self.settings if type(item) is not type(settings)]
        if settings != _defaults(type(settings)):
            kept.append(settings)
        return replace(self, settings=tuple(sorted(kept, key=lambda item: item.key)))

    def changed(self, kind: type[Settings], **fields: Any) -> "Project":
        """For example `project.changed(ImpedanceSettings, nu=0.05)`."""
        return self.with_settings(replace(self.get(kind), **fields))

    def with_survey(self, survey: Survey) -> "Project":
        return replace(self, survey=survey)
