"""Work that is too long to follow edits: it starts on request, and its outcome is kept in the project."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..data import Floats
from ..project.project import Project, Settings
from .stage import Stage

T = TypeVar("T")
Table = Mapping[str, Sequence[Any] | Floats]
"""Equally long columns under their headings."""


@dataclass(frozen=True, eq=False)
class LongRun(Generic[T]):
    """A stage module lists its own in `LONG_RUNS`. No panel asks for `stage`, though it publishes.

    A run writes its `tables` as CSV files of those names, and stores `kept` in the project that it saves.
    If the project has `asked` for it and the data do not allow it, the run warns.
    """

    title: str
    stage: Stage[T]
    asked: Callable[[Project], bool]
    tables: Callable[[T], Mapping[str, Table]]
    kept: Callable[[T], Settings]
