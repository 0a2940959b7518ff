"""Runs the stages that a request needs, and no others.

A stage is pure, so the answers that it has had decide what it asks next. The cache therefore holds a tree for
each stage: a question at every fork and an outcome at every tip. To look a stage up is to put those questions
to the present request, and it is computed only if an answer leads off the tree.
"""

import copy
import uuid
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from ..errors import RaylithError, Unavailable
from ..progress import step
from ..project.project import Project
from .cache import Cache
from .inputs import Inputs, Question, value_of
from .request import Outcome, Request
from .stage import PREVIEWS, Stage

T = TypeVar("T")


class _Key:
    """A place in a stage's tree. The hash is kept, because keys nest as deep as the graph."""

    __slots__ = ("_hash", "_parts")

    def __init__(self, *parts: Hashable) -> None:
        self._parts = parts
        self._hash = hash(parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self._hash == other._hash and self._parts == other._parts


class _Fork:
    """Keys below it are built on its own `key`, so that equal ones are identical and compare at once."""

    __slots__ = ("key", "question")

    def __init__(self, key: _Key, question: Question) -> None:
        self.key, self.question = key, question


class _NotCachedError(Exception):
    pass


class Evaluation:
    """One request against a cache. `ran` lists the stages that were computed and not found cached.

    `given` outcomes are taken as their stages' results, in variants too; one with another value needs a key
    of its own. `shared` is the `survey_results` of another line of the same project.
    """

    def __init__(
        self,
        request: Request | Project,
        cache: Cache | None = None,
        given: Mapping[Stage[Any], Outcome] | None = None,
        shared: Mapping[str, Outcome] | None = None,
    ) -> None:
        self.request = request if isinstance(request, Request) else Request(request)
        self.cache = Cache() if cache is None else cache
        self.ran: list[str] = []
        self._given, self._shared = dict(given or {}), shared or {}
        self._outcomes: dict[Stage[Any], Outcome] = dict(self._given)
        self._homes: dict[type[Stage[Any]], Evaluation | None] = {}
        self._elsewhere: dict[Request, Evaluation] = {}
        self._borrowed: dict[str, Outcome] = {}

    @property
    def outcomes(self) -> dict[Stage[Any], Outcome]:
        """Every stage settled so far, upstream ones first."""
        return dict(self._outcomes)

    def get(self, stage: Stage[T]) -> T:
        """The stage's result. Raises `Unavailable` or `InputError` if it has none."""
        return value_of(self.outcome(stage))

    def maybe(self, stage: Stage[T]) -> T | None:
        """The stage's result, or None where the data do not support it."""
        try:
            return self.get(stage)
        except Unavailable:
            return None

    def outcome(self, stage: Stage[Any]) -> Outcome:
        return self.settle(stage, compute=True)

    def cached(self, stage: Stage[Any]) -> Outcome | None:
        """The outcome, if it can be had without computing anything."""
        try:
            return self.settle(stage, compute=False)
        except _NotCachedError:
            return None

    def variant(self, request: Request, given: Mapping[Stage[Any], Outcome] | None = None) -> "Evaluation":
        """Of another request on the same data, or with more outcomes given."""
        other = Evaluation(request, self.cache, {**self._given, **(given or {})}, self._shared)
        other.ran = self.ran
        if not given:
            other._elsewhere = self._elsewhere
        return other

    def survey_results(self) -> dict[str, Outcome]:
        """The results that this line has drawn from another, or was given in their place, by stage name."""
        given = {stage.name: outcome for stage, outcome in self._given.items() if type(stage) is not Stage}
        return {
            name: replace(outcome, key=uuid.uuid4()) for name, outcome in (given | self._borrowed).items()
        }

    def settle(self, stage: Stage[Any], compute: bool) -> Outcome:
        if stage not in self._outcomes:
            if (home := self._home_of(type(stage), compute)) is None:
                outcome = self._work_out(stage, compute)
            else:
                outcome = self._shared.get(stage.name) or home.settle(stage, compute)
                self._borrowed[stage.name] = outcome
            self._outcomes[stage] = outcome
        return self._outcomes[stage]

    def _home_of(self, kind: type[Stage[Any]], compute: bool) -> "Evaluation | None":
        """None for this one."""
        if kind not in self._homes:
            request = kind.home(self.request, lambda stage: self.settle(stage, compute).error is None)
            if request is not self.request and request not in self._elsewhere:
                self._elsewhere[request] = self.variant(request)
                # A cycle would keep its results alive until the collector runs.
                self._elsewhere[request]._elsewhere = {}
            self._homes[kind] = None if request is self.request else self._elsewhere[request]
        return self._homes[kind]

    def _work_out(self, stage: Stage[Any], compute: bool) -> Outcome:
        if self.request.scope.quick and stage in PREVIEWS:
            outcome = self._look_up(stage, PREVIEWS[stage], compute)
            if outcome.value is not None or outcome.error is not None:
                return outcome if outcome.preview else outcome.as_preview
        return self._look_up(stage, stage.compute, compute)

    def _look_up(self, stage: Stage[Any], function: Callable[[Inputs], Any], compute: bool) -> Outcome:
        found, preview = self.cache.get(_Key(stage, function)), False
        while isinstance(found, _Fork):
            answer = found.question(self, compute)
            found, preview = self.cache.get(_Key(found.key, answer.key)), preview or answer.preview
        if found is None:
            if not compute:
                raise _NotCachedError
            found, preview = self._run(stage, function)
        return found.as_preview if preview else found

    def _run(self, stage: Stage[Any], function: Callable[[Inputs], Any]) -> tuple[Outcome, bool]:
        """The outcome, and whether a limited scope went into it."""
        inputs, value, error = Inputs(self), None, None
        try:
            value = self._compute(stage, function, inputs)
        except RaylithError as reason:
            error = copy.copy(reason)
        answers, key = [answer for _, answer in inputs.asked], _Key(stage, function)
        if not (error and answers and answers[-1].error):
            self.ran.append(stage.name)
        for question, answer in inputs.asked:
            if not isinstance(fork := self.cache.get(key), _Fork):
                self.cache.put(key, fork := _Fork(key, question))
            key = _Key(fork.key, answer.key)
        outcome = Outcome(key, error=error) if error else Outcome(_key_of(value, answers, key), value)
        self.cache.put(key, outcome)
        return outcome, any(answer.preview for answer in answers)

    def _compute(self, stage: Stage[Any], function: Callable[[Inputs], Any], inputs: Inputs) -> Any:
        with step(stage.title):
            return function(inputs)


def _key_of(value: Any, answers: list[Outcome], own: _Key) -> Hashable:
    """A plain value, or an input handed on as it is, reruns nothing downstream when it comes out the same."""
    if _is_plain(value):
        return _Key(value)
    return next((answer.key for answer in answers if answer.value is value), own)


def _is_plain(value: Any) -> bool:
    if type(value) is tuple:
        return all(map(_is_plain, value))
    return value is None or isinstance(value, int | float | str)
