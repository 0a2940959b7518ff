"""Adding, changing and removing a project's inputs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from ..data.survey import (
    WELL_TABLES,
    HorizonSource,
    LogOptions,
    SeismicSource,
    TableOptions,
    VelocitySource,
    WellSource,
)
from ..errors import InputError
from ..methods.horizons.settings import HorizonSettings
from ..project.project import Project

Source = SeismicSource | WellSource | HorizonSource | VelocitySource

LOGS = "logs"
_MODES = ("pp", "ps")


@dataclass(frozen=True)
class Part:
    """One file of a well, horizon or velocities. `role` is its key in the survey file."""

    role: str
    path: Path
    options: TableOptions | LogOptions | None = None


def parts_of(source: WellSource | HorizonSource | VelocitySource) -> tuple[Part, ...]:
    parts, roles = [], _MODES
    if isinstance(source, WellSource):
        options = (*source.log_options, *[LogOptions()] * len(source.logs))
        parts, roles = [Part(LOGS, *pair) for pair in zip(source.logs, options, strict=False)], WELL_TABLES
    parts += [Part(role, getattr(source, role), getattr(source, f"{role}_options")) for role in roles]
    return tuple(part for part in parts if part.path is not None)


def source_fields(parts: Sequence[Part]) -> dict[str, Any]:
    """The fields that a source with these files has: the inverse of `parts_of`."""
    found: dict[str, Any] = {}
    if logs := [part for part in parts if part.role == LOGS]:
        options = tuple(part.options or LogOptions() for part in logs)
        found[LOGS] = tuple(part.path for part in logs)
        found["log_options"] = options if set(options) != {LogOptions()} else ()
    for part in (part for part in parts if part.role != LOGS):
        if part.role in found:
            both = f"{found[part.role].name} and {part.path.name}"
            raise InputError(f"{both} are given as the same thing; remove one, or change what it holds")
        found[part.role], found[f"{part.role}_options"] = part.path, part.options or TableOptions()
    return found


def with_sources(project: Project, old: Source | None, new: Sequence[Source]) -> Project:
    """`new` in the place of `old`, or after the others of their kind. With no `new`, a removal.

    A well's ties and log edits follow it to a new name, and go when it goes. A new horizon joins its
    namesake where one has only PP times and the other only PS times.
    """
    survey, sample = project.survey, old or new[0]
    if isinstance(sample, VelocitySource):
        return project.with_survey(replace(survey, velocities=new[0] if new else None))
    name = {SeismicSource: "seismic", WellSource: "wells", HorizonSource: "horizons"}[type(sample)]
    sources = list(getattr(survey, name))
    place = sources.index(old) if old in sources else len(sources)
    sources[place : place + 1] = new
    if isinstance(sample, HorizonSource):
        sources = _joined(sources)
        project = _undeleted(project, [each.name for each in new if isinstance(each, HorizonSource)])
    elif isinstance(sample, WellSource):
        _require_distinct(sources)
    successor = next((each.name for each in new if isinstance(each, WellSource)), None)
    if isinstance(old, WellSource) and old.name != successor:
        for settings in project.settings:
            project = project.with_settings(_following(settings, old.name, successor))
    return project.with_survey(replace(survey, **{name: tuple(sources)}))


def _require_distinct(wells: Sequence[WellSource]) -> None:
    names = [well.name for well in wells]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"there is already a well called {name}; give this one another name")


def _joined(horizons: Iterable[HorizonSource]) -> list[HorizonSource]:
    by_name: dict[str, HorizonSource] = {}
    for horizon in horizons:
        first = by_name.setdefault(horizon.name, horizon)
        if first is not horizon:
            if (first.pp and horizon.pp) or (first.ps and horizon.ps):
                raise InputError(
                    f"there is already a horizon called {first.name}; give this one another name"
                )
            by_name[first.name] = replace(first, **source_fields(parts_of(horizon)))
    return list(by_name.values())


def _undeleted(project: Project, names: Sequence[str]) -> Project:
    """A horizon that was deleted in the window shows again when its file is imported again."""
    edits = project.get(HorizonSettings).edits
    kept = tuple(edit for edit in edits if not (edit.deleted and edit.source in names))
    return project.changed(HorizonSettings, edits=kept)


def _following(value: Any, name: str, successor: str | None) -> Any:
    """Settings name the well that they belong to in a field called `well`."""
    if isinstance(value, tuple):
        kept = (item for item in value if successor is not None or getattr(item, "well", None) != name)
        return tuple(_following(item, name, successor) for item in kept)
    if not is_dataclass(value) or isinstance(value, type):
        return value
    members = {item.name: _following(getattr(value, item.name), name, successor) for item in fields(value)}
    if successor is not None and members.get("well") == name:
        members["well"] = successor
    return replace(value, **members)
