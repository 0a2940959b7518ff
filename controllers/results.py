"""What the runner has worked out for one request."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..core.errors import InputError, RaylithError
from ..core.graph.request import Outcome
from ..core.graph.stage import Stage
from ..core.notices import Notice, Severity, Topic, notice, ranked

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Results:
    """Only outcomes of request `number`: a stage that is not settled yet is absent, never stale.

    `ran` names the stages computed so far for it. `complete` says that nothing more will follow.
    """

    number: int = 0
    outcomes: Mapping[Stage[Any], Outcome] = field(default_factory=dict)
    ran: tuple[str, ...] = ()
    complete: bool = False

    def settled(self, *stages: Stage[Any]) -> bool:
        return all(stage in self.outcomes for stage in stages)

    def value(self, stage: Stage[T]) -> T | None:
        """None if the stage is not settled or has no result."""
        outcome = self.outcomes.get(stage)
        return None if outcome is None else outcome.value

    def error(self, stage: Stage[Any]) -> RaylithError | None:
        outcome = self.outcomes.get(stage)
        return None if outcome is None else outcome.error

    def is_preview(self, *stages: Stage[Any]) -> bool:
        return any(self.outcomes[stage].preview for stage in stages if stage in self.outcomes)

    def warnings(self) -> tuple[Notice, ...]:
        """What the settled stages warn of, and any bad input that they met, the gravest first."""
        found: list[str] = []
        for stage, outcome in self.outcomes.items():
            if isinstance(outcome.error, InputError):
                found.append(notice(str(outcome.error), Severity.SERIOUS, Topic.FILES))
            elif outcome.error is None and stage.publish is not None:
                found += stage.publish(outcome.value).notices
        return ranked(found)
