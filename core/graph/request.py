"""What an evaluation is asked to work on."""

from dataclasses import dataclass
from typing import Any

from ..project.project import Project


@dataclass(frozen=True)
class Scope:
    """How much of the work is wanted. The default is all of it; anything else gives a preview.

    `positions` are ascending indices of the traces to do, or None for the whole line. `quick` lets a
    stage leave out its slow refinement.
    """

    positions: tuple[int, ...] | None = None
    quick: bool = False


@dataclass(frozen=True)
class Request:
    """`cursor` is the selected position's index, for stages that look at one gather or trace.

    `stand_ins` take the place of the stages with their names, here and in every variant of the request.
    """

    project: Project
    scope: Scope = Scope()
    cursor: int = 0
    stand_ins: tuple[Any, ...] = ()
