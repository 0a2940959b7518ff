"""What a stage can ask for. Each question is noted with its answer, and together they key the result."""

import copy
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeVar, cast

import numpy as np

from ..data import Integers
from ..errors import Unavailable
from ..progress import checkpoint
from ..project.project import Project, Settings
from .request import Outcome, Request
from .stage import Stage

if TYPE_CHECKING:
    from .evaluation import Evaluation

Question = Callable[["Evaluation", bool], Outcome]
"""It can be put to any evaluation. The flag says whether stages may be computed for it."""


class _AlongLine(Protocol):
    def take(self, positions: Integers, /) -> Self: ...


T = TypeVar("T")
H = TypeVar("H", bound=Hashable)
S = TypeVar("S", bound=Settings)
L = TypeVar("L", bound=_AlongLine | None)


def value_of(outcome: Outcome) -> Any:
    if outcome.error is not None:
        # Raising the cached error itself would tie this call's frames, and their arrays, to it.
        raise copy.copy(outcome.error)
    return outcome.value


class Inputs:
    """A stage reruns only when an answer changes, so it asks for no more than it uses."""

    def __init__(self, evaluation: "Evaluation") -> None:
        self._evaluation = evaluation
        self.asked: list[tuple[Question, Outcome]] = []

    def get(self, stage: Stage[T]) -> T:
        """An upstream result. Where there is none, the asking stage has none, for the same reason."""
        return self._ask(lambda evaluation, compute: evaluation.settle(stage, compute))

    def maybe(self, stage: Stage[T]) -> T | None:
        """An upstream result, or None where the data do not support it. Bad input still stops the stage."""
        try:
            return self.get(stage)
        except Unavailable:
            return None

    def varied(self, stage: Stage[T], change: Callable[[Request], Request]) -> T:
        """A stage's result for a changed request, such as that for the next line of a survey."""
        return self._ask(
            lambda evaluation, compute: evaluation.variant(change(evaluation.request)).settle(stage, compute)
        )

    def settings(self, kind: type[S]) -> S:
        """A whole group. A change to any of its fields reruns the stage."""
        return self.read(lambda project: project.get(kind))

    def fields(self, kind: type[S]) -> S:
        """For reading single fields, as in `inputs.fields(Kind).name`. Only those read rerun the stage."""
        return cast(S, _Fields(self, kind))

    def read(self, pick: Callable[[Project], H]) -> H:
        """Any part of the project."""
        return self._from_request(lambda request: pick(request.project))

    @property
    def cursor(self) -> int:
        return self._from_request(lambda request: request.cursor)

    @property
    def positions(self) -> Integers | None:
        """Those that the request is limited to, or None for the whole line."""

        def question(evaluation: "Evaluation", _: bool) -> Outcome:
            positions = evaluation.request.scope.positions
            return Outcome(positions, positions, preview=positions is not None)

        positions = self._ask(question)
        return None if positions is None else np.array(positions)

    def in_scope(self, whole: L) -> L:
        """Something that covers the line, cut to `positions`."""
        positions = self.positions
        return whole if whole is None or positions is None else whole.take(positions)

    @property
    def evaluation(self) -> "Evaluation":
        """The running evaluation, for a stage that tries variants of it. Every edit reruns that stage."""
        self.read(lambda project: project)
        return self._evaluation

    def _from_request(self, pick: Callable[[Request], H]) -> H:
        def question(evaluation: "Evaluation", _: bool) -> Outcome:
            picked = pick(evaluation.request)
            return Outcome(picked, picked)

        return self._ask(question)

    def _ask(self, question: Question) -> Any:
        computed = len(self._evaluation.ran)
        answer = question(self._evaluation, True)
        self.asked.append((question, answer))
        if len(self._evaluation.ran) > computed:
            checkpoint(0.0)  # Progress is this stage's again.
        return value_of(answer)


class _Fields:
    def __init__(self, inputs: Inputs, kind: type[Settings]) -> None:
        self._inputs, self._kind = inputs, kind

    def __getattr__(self, name: str) -> Any:
        kind = self._kind
        return self._inputs.read(lambda project: getattr(project.get(kind), name))
