"""What an evaluation is asked to work on, and what it answers with."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..errors import RaylithError
from ..project.project import Project


@dataclass(frozen=True)
class Scope:
    """How much of the work is wanted. The default is all of it; anything else gives a preview.

    `positions` are ascending indices of the traces to do, or None for the whole line. With `quick`, a
    stage that has a preview gives that.
    """

    positions: tuple[int, ...] | None = None
    quick: bool = False


@dataclass(frozen=True)
class Request:
    """`cursor` is the selected position's index, for stages that look at one gather or trace."""

    project: Project
    scope: Scope = Scope()
    cursor: int = 0


@dataclass(frozen=True, eq=False)
class Outcome:
    """A value, or the reason that there is none. Outcomes with equal keys are interchangeable.

    `preview` says that a limited scope went into it.
    """

    key: Hashable
    value: Any = None
    error: RaylithError | None = None
    preview: bool = False

    @cached_property
    def as_preview(self) -> "Outcome":
        """Always the same object, so that a panel can tell that it has drawn this already."""
        return replace(self, preview=True)
