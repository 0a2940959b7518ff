"""Runs the stages that a request needs, and no others."""

import copy
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..errors import RaylithError, Unavailable
from ..progress import step
from .cache import Cache
from .graph import Choose, Maybe, Read, Request, Stage
from .project import Project

T = TypeVar("T")


class _Key:
    """A stage with its inputs' keys. The hash is kept, because keys nest as deep as the graph."""

    __slots__ = ("_hash", "_parts")

    def __init__(self, parts: tuple[Hashable, ...]) -> None:
        self._parts = parts
        self._hash = hash(parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self._hash == other._hash and self._parts == other._parts


@dataclass(frozen=True, eq=False)
class Outcome:
    """A stage's value, or the reason that it has none. The same inputs give the same object."""

    key: Hashable
    value: Any = None
    error: RaylithError | None = None


class Evaluation:
    """One request against a cache. `ran` lists the stages that were computed and not found cached."""

    def __init__(self, request: Request | Project, cache: Cache | None = None) -> None:
        self.request = request if isinstance(request, Request) else Request(request)
        self.cache = Cache() if cache is None else cache
        self.ran: list[str] = []
        self._outcomes: dict[Stage[Any], Outcome] = {}

    @property
    def outcomes(self) -> dict[Stage[Any], Outcome]:
        """Every stage settled so far, upstream ones first."""
        return dict(self._outcomes)

    def get(self, stage: Stage[T]) -> T:
        """The stage's result. Raises `Unavailable` or `InputError` if it has none."""
        outcome = self.outcome(stage)
        if outcome.error is not None:
            # Raising the cached error itself would tie this call's frames, and their arrays, to it.
            raise copy.copy(outcome.error)
        return outcome.value

    def maybe(self, stage: Stage[T]) -> T | None:
        """The stage's result, or None where the data do not support it."""
        try:
            return self.get(stage)
        except Unavailable:
            return None

    def outcome(self, stage: Stage[Any]) -> Outcome:
        if stage not in self._outcomes:
            self._outcomes[stage] = self._settle(stage)
        return self._outcomes[stage]

    def _settle(self, stage: Stage[Any]) -> Outcome:
        arguments: list[Any] = []
        parts: list[Hashable] = [stage]
        for source in stage.inputs:
            if isinstance(source, Read | type):
                picked = (
                    source.pick(self.request)
                    if isinstance(source, Read)
                    else self.request.project.get(source)
                )
                arguments.append(picked)
                parts.append(picked)
                continue
            upstream = self.outcome(self._stage_of(source))
            tolerated = isinstance(source, Maybe) and isinstance(upstream.error, Unavailable)
            if upstream.error is not None and not tolerated:
                return upstream
            arguments.append(upstream.value)
            # Upstream keys come from the cached outcomes, so equal ones are identical and compare at once.
            parts.append(upstream.key)
        key = _Key(tuple(parts))
        outcome = self.cache.get(key)
        if outcome is None:
            outcome = self._compute(stage, key, arguments)
            self.cache.put(key, outcome)
        return outcome

    def _stage_of(self, source: Stage[Any] | Maybe | Choose) -> Stage[Any]:
        if isinstance(source, Choose):
            return source.pick(self.request)
        return source.stage if isinstance(source, Maybe) else source

    def _compute(self, stage: Stage[Any], key: Hashable, arguments: list[Any]) -> Outcome:
        with step(stage.title):
            self.ran.append(stage.name)
            try:
                return Outcome(key, stage.compute(*arguments))
            except RaylithError as error:
                return Outcome(key, error=copy.copy(error))
