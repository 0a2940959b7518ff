"""Runs the stages that a request needs, and no others."""

import copy
import uuid
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from ..errors import RaylithError, Unavailable
from ..methods.survey.settings import LineSettings
from ..methods.survey.sources import VOLUME
from ..progress import step
from ..project.project import Project, Settings
from .cache import Cache
from .request import Request, Scope
from .stage import EVALUATION, POSITIONS, QUICK, AtWells, Beside, Choose, Maybe, Read, Stage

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
    """A stage's value, or the reason that it has none. The same inputs give the same object.

    `preview` says that a limited scope went into it.
    """

    key: Hashable
    value: Any = None
    error: RaylithError | None = None
    preview: bool = False

    @cached_property
    def as_preview(self) -> "Outcome":
        """The same result where it stands in for another, so that it is not computed twice."""
        return replace(self, preview=True)


class _NotCachedError(Exception):
    pass


class Evaluation:
    """One request against a cache. `ran` lists the stages that were computed and not found cached.

    `given` outcomes stand in for their stages. One with another value needs a key of its own.
    `shared` is the `survey_results` of another line of the same 3D project, which are then not computed.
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
        self._outcomes: dict[Stage[Any], Outcome] = dict(given or {})
        self._shared: dict[str, Outcome] = dict(shared or {})
        self._calibration: Evaluation | None = None

    @property
    def outcomes(self) -> dict[Stage[Any], Outcome]:
        """Every stage settled so far, upstream ones first."""
        return dict(self._outcomes)

    @property
    def at_wells(self) -> "Evaluation":
        """The evaluation of the line that the wells are tied on. For a 2D line it is this one."""
        project = self.request.project
        if project.get(LineSettings).at_wells or not self._in_volume(compute=True):
            return self
        if self._calibration is None:
            scope = Scope(quick=self.request.scope.quick)
            request = Request(
                project.with_settings(LineSettings(at_wells=True)), scope, 0, self.request.stand_ins
            )
            self._calibration = Evaluation(request, self.cache)
            self._calibration.ran = self.ran
            self._calibration._outcomes[VOLUME] = self._outcomes[VOLUME]
        return self._calibration

    def survey_results(self) -> dict[str, Outcome]:
        """The survey-wide results that this line has drawn on so far, by stage name. They can be pickled."""
        return {name: replace(outcome, key=uuid.uuid4()) for name, outcome in self._shared.items()}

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
        return self._settle(stage, compute=True)

    def cached(self, stage: Stage[Any]) -> Outcome | None:
        """The outcome, if it can be had without computing anything."""
        try:
            return self._settle(stage, compute=False)
        except _NotCachedError:
            return None

    def _settle(self, stage: Stage[Any], compute: bool) -> Outcome:
        if stage not in self._outcomes:
            self._outcomes[stage] = self._route(stage, compute)
        return self._outcomes[stage]

    def _in_volume(self, compute: bool) -> bool:
        return bool(self.request.project.survey.seismic) and self._settle(VOLUME, compute).error is None

    def _route(self, stage: Stage[Any], compute: bool) -> Outcome:
        if isinstance(stage, AtWells) and isinstance(source := stage.inputs[0], Stage):
            return (self.at_wells if self._in_volume(compute) else self)._settle(source, compute)
        if stage is VOLUME or not self._in_volume(compute):
            return self._look_up(stage, compute)
        # The rules name stages that themselves evaluate, and a 2D line has no need of them.
        from .volume_rules import SURVEY_WIDE, stand_in

        if self.at_wells is self or not (stage.survey_wide or stage.name in SURVEY_WIDE):
            return self._look_up(stand_in(stage, self.at_wells is self), compute)
        if stage.name not in self._shared:
            self._shared[stage.name] = self.at_wells._settle(stage, compute)
        return self._shared[stage.name]

    def _beside(self, source: Beside, compute: bool) -> Outcome:
        project, grid = self.request.project, self.get(VOLUME).grid
        line = project.get(LineSettings)
        number = grid.line_beside(
            line.direction, grid.nearest_line(line.direction, line.number), source.steps
        )
        if number is None:
            return Outcome(None)
        other = Evaluation(project.with_settings(replace(line, number=number)), self.cache)
        other.ran, other._shared, other._calibration = self.ran, self._shared, self.at_wells
        other._outcomes[VOLUME] = self._outcomes[VOLUME]
        outcome = other._settle(source.stage, compute)
        return outcome if outcome.error is None else Outcome(outcome.key)

    def _look_up(self, stage: Stage[Any], compute: bool) -> Outcome:
        stage = next((each for each in self.request.stand_ins if each.name == stage.name), stage)
        arguments: list[Any] = []
        parts: list[Hashable] = [stage]
        preview = False
        for source in stage.inputs:
            if isinstance(source, Read | type):
                picked = self._read(source)
                arguments.append(self if source is EVALUATION else picked)
                parts.append(picked)
                preview |= source in (POSITIONS, QUICK) and bool(picked)
                continue
            chosen = self._stage_of(source)
            upstream = (
                self._beside(source, compute) if isinstance(source, Beside) else self._settle(chosen, compute)
            )
            tolerated = isinstance(source, Maybe) and isinstance(upstream.error, Unavailable)
            if upstream.error is not None and not tolerated:
                return upstream
            arguments.append(upstream.value)
            # Upstream keys come from the cached outcomes, so equal ones are identical and compare at once.
            parts.append(upstream.key)
            preview |= upstream.preview or self._chosen_for_preview(source, chosen)
        key = _Key(tuple(parts))
        outcome = self.cache.get(key)
        if outcome is None:
            if not compute:
                raise _NotCachedError
            outcome = self._compute(stage, key, arguments)
            self.cache.put(key, outcome)
        return outcome.as_preview if preview else outcome

    def _read(self, source: Read | type[Settings]) -> Hashable:
        return source.pick(self.request) if isinstance(source, Read) else self.request.project.get(source)

    def _stage_of(self, source: Stage[Any] | Maybe | Choose) -> Stage[Any]:
        if isinstance(source, Choose):
            return source.pick(self.request)
        return source.stage if isinstance(source, Maybe) else source

    def _chosen_for_preview(self, source: Stage[Any] | Maybe | Choose, chosen: Stage[Any]) -> bool:
        return isinstance(source, Choose) and chosen is not source.pick(replace(self.request, scope=Scope()))

    def _compute(self, stage: Stage[Any], key: Hashable, arguments: list[Any]) -> Outcome:
        with step(stage.title):
            self.ran.append(stage.name)
            try:
                return Outcome(key, stage.compute(*arguments))
            except RaylithError as error:
                return Outcome(key, error=copy.copy(error))
