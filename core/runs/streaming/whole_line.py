"""A line whose sections fit in memory, with the passes over its gathers and its inversion shared out.

The blocks are those of a plain run, and all that reaches along the line is computed once, so the results
are the same.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from ...data import Floats, GatherBlock, Integers, SeismicLine
from ...graph.evaluation import Evaluation
from ...graph.inputs import Inputs
from ...graph.request import Outcome
from ...graph.stage import Stage
from ...methods.catalogue import all_stages
from ...methods.inversion.joint import JOINT, JOINT_ESTIMATED, JOINT_FIRST
from ...methods.profiles.stages import PP_FLATTENING, PP_STACK, PS_STACK
from ...methods.registration.converted import PS_FLATTENING
from ...progress import map_blocks, spread_by
from ...project.project import Project
from .attempt import Attempt
from .workers import ThisProcess, worker_cache

_OF_GATHERS = (
    PP_STACK,
    PS_STACK,
    *(stage for each in (PP_FLATTENING, PS_FLATTENING) for stage in (each.stacked, each.profiles)),
)
"""They read a line, and each of their blocks gives stacks and folds."""
_OF_SECTIONS = (JOINT_FIRST, JOINT_ESTIMATED, JOINT)
_FEWEST_TOGETHER, _MOST_TASKS = 2, 100


class _NamedLine(SeismicLine):
    """Travels as the name of its stage, so that a worker opens the files and reads its own gathers."""

    def __init__(self, line: SeismicLine, project: Project, stage: str) -> None:
        self._line, self._origin = line, (project, stage)
        self.name, self.mode, self.kind = line.name, line.mode, line.kind
        self.axis, self.geometry = line.axis, line.geometry
        self._coordinate = line.coordinate

    @property
    def coordinate(self) -> Any:
        return self._coordinate

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        with spread_by(None):
            return self._line.read(positions, samples)

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, self._origin


def _reopened(project: Project, name: str) -> SeismicLine:
    return Evaluation(project, worker_cache()).get(next(each for each in all_stages() if each.name == name))


def _grouped(blocks: list[slice]) -> list[list[slice]]:
    size = max(_FEWEST_TOGETHER, len(blocks) // _MOST_TASKS)
    return [blocks[first : first + size] for first in range(0, len(blocks), size)]


def _each(work: Callable[[slice], Any], blocks: list[slice]) -> list[Any]:
    return map_blocks(lambda one: work(blocks[one.start]), len(blocks), 1)


def _stacks_and_folds(work: Callable[[slice], Any], blocks: list[slice]) -> list[Floats]:
    return [array for pair in _each(work, blocks) for array in pair]


class SharedOut(Evaluation):
    """Hands the blocks of the heavy stages to the attempt's workers."""

    def __init__(self, evaluation: Evaluation, attempt: Attempt) -> None:
        super().__init__(evaluation.request, evaluation.cache)
        self._attempt, self._running = attempt, list[Stage[Any]]()

    def settle(self, stage: Stage[Any], compute: bool) -> Outcome:
        outcome = super().settle(stage, compute)
        if isinstance(outcome.value, SeismicLine) and self._running and self._running[-1] in _OF_GATHERS:
            return replace(outcome, value=_NamedLine(outcome.value, self.request.project, stage.name))
        return outcome

    def _compute(self, stage: Stage[Any], function: Callable[[Inputs], Any], inputs: Inputs) -> Any:
        spreader = None
        if stage in _OF_GATHERS:
            spreader = partial(_spread_gathers, stage, self._attempt, count())
        elif stage in _OF_SECTIONS and not isinstance(self._attempt.workers, ThisProcess):
            spreader = partial(_spread_sections, stage, self._attempt)
        self._running.append(stage)
        try:
            with spread_by(spreader):
                return super()._compute(stage, function, inputs)
        finally:
            self._running.pop()


def _spread_gathers(
    stage: Stage[Any],
    attempt: Attempt,
    calls: Iterator[int],
    work: Callable[[slice], Any],
    blocks: list[slice],
) -> list[Any]:
    job = f"{stage.name} {next(calls)} of {len(blocks)}"
    with spread_by(None):
        groups = attempt.arrays(job, stage.title, partial(_stacks_and_folds, work), _grouped(blocks))
    return [pair for arrays in groups for pair in zip(arrays[::2], arrays[1::2], strict=True)]


def _spread_sections(
    stage: Stage[Any], attempt: Attempt, work: Callable[[slice], Any], blocks: list[slice]
) -> list[Any]:
    groups = _grouped(blocks)
    found = dict(attempt.map(stage.title, partial(_each, work), groups.__getitem__, len(groups), set()))
    return [result for number in range(len(groups)) for result in found[number]]
