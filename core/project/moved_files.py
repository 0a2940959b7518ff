"""Finding a project's input files again after they have been moved."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .project import Project


def missing_files(project: Project) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(path for path in project.survey.paths if not path.is_file()))


def relocated(project: Project, old: Path, new: Path) -> Project:
    """The project with `old` at `new`. Other missing files that moved along with it are found too."""
    moves = {old: new}
    for path in missing_files(project):
        # Files tend to move as a tree, so try each pair of ancestors as its old and new root.
        roots = zip(old.parents, new.parents, strict=False)
        guesses = [after / path.relative_to(before) for before, after in roots if path.is_relative_to(before)]
        found = next((guess for guess in (*guesses, new.parent / path.name) if guess.is_file()), None)
        if found is not None:
            moves.setdefault(path, found)
    return project.with_survey(_with_paths(project.survey, moves))


def _with_paths(value: Any, moves: Mapping[Path, Path]) -> Any:
    if isinstance(value, Path):
        return moves.get(value, value)
    if isinstance(value, tuple):
        return tuple(_with_paths(item, moves) for item in value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = [item.name for item in dataclasses.fields(value)]
        return dataclasses.replace(
            value, **{name: _with_paths(getattr(value, name), moves) for name in names}
        )
    return value
