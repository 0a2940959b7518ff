"""The conditioning that is applied to the line, and the draft of it that the preview shows."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

from ...conditioning.flow import Finish, Flow, Preparation
from ...conditioning.moveout import STRETCH_LIMIT
from ...conditioning.picks import Picks, check_picks
from ...conditioning.radon import PREWHITENING, Curve
from ...conditioning.routes import Route
from ...conditioning.separation import CUT, Solver, Transform
from ...data import Mode
from ...errors import InputError
from ...project.project import Project, Settings

__all__ = [
    "ConditioningSettings",
    "Curve",
    "DraftSettings",
    "ModeConditioning",
    "Picks",
    "Route",
    "Solver",
    "draft_of",
    "with_draft",
]

MOST_NEIGHBOURS = 10
LEAST_VELOCITY = 300.0
LEAST_CUT = 0.004


def _require(met: bool, cause: str) -> None:
    if not met:
        raise InputError(cause)


@dataclass(frozen=True)
class ModeConditioning:
    """What differs between PP and PS. Picks are (time, value) pairs in the mode's own time.

    The mutes hold offsets, or angles if `mutes_are_angles`. `radon_mute` holds moveouts, and takes the place
    of the constant cut. `band` is four corners in Hz.
    """

    velocities: Picks = ()
    band: tuple[float, ...] | None = None
    inner_mute: Picks = ()
    outer_mute: Picks = ()
    mutes_are_angles: bool = False
    radon_mute: Picks = ()

    def __post_init__(self) -> None:
        check_picks(self.velocities, "the stacking velocities (m/s)", LEAST_VELOCITY)
        check_picks(self.inner_mute, "the inner mute")
        check_picks(self.outer_mute, "the outer mute")
        check_picks(self.radon_mute, "the Radon mute (s)", LEAST_CUT)
        band = self.band
        _require(
            band is None or (len(band) == 4 and 0 <= band[0] <= band[1] < band[2] <= band[3] < math.inf),
            "a band-pass is four frequencies that ascend from 0 or more",
        )


@dataclass(frozen=True)
class ConditioningSettings(Settings, key="conditioning"):
    """`moveout` says that the offset gathers still have theirs. Times are seconds.

    `cut` and `greatest_moveout` are measured at a gather's far trace. `neighbours` is the number of gathers
    on each side that join a super gather, and `trim` the largest trim static.
    """

    demultiple: bool = False
    diffractions: bool = False
    solver: Solver = Solver.SPARSE
    curve: Curve = Curve.PARABOLIC
    cut: float = CUT
    greatest_moveout: float | None = None
    prewhitening: float = PREWHITENING
    moveout: bool = False
    stretch_limit: float = STRETCH_LIMIT
    route: Route = Route.RAY_TRACING
    neighbours: int = 0
    trim: float = 0.0
    pp: ModeConditioning = ModeConditioning()
    ps: ModeConditioning = ModeConditioning()

    def __post_init__(self) -> None:
        greatest = self.greatest_moveout
        _require(LEAST_CUT <= self.cut <= 2, "the cut must be 4 to 2000 ms")
        _require(
            greatest is None or self.cut < greatest <= 4,
            "the greatest moveout must exceed the cut, and be at most 4000 ms",
        )
        _require(1e-4 <= self.prewhitening <= 10, "the Radon pre-whitening must be 0.0001 to 10")
        _require(1 < self.stretch_limit <= 10, "the stretch limit must be above 1 and at most 10")
        _require(
            0 <= self.neighbours <= MOST_NEIGHBOURS,
            f"a super gather takes 0 to {MOST_NEIGHBOURS} neighbours a side",
        )
        _require(0 <= self.trim <= 0.05, "the largest trim static must be 0 to 50 ms")
        _require(
            self.moveout or self.route is Route.RAY_TRACING,
            "tau-p and slopes are for gathers that still have moveout; flat ones need ray tracing",
        )

    def of(self, mode: Mode) -> ModeConditioning:
        return self.pp if mode is Mode.PP else self.ps

    def edited(self, mode: Mode, **fields: Any) -> Self:
        """For example `settings.edited(Mode.PS, band=(3, 6, 40, 50))`."""
        return replace(self, **{mode.value.lower(): replace(self.of(mode), **fields)})

    def flow(self, mode: Mode) -> Flow:
        own = self.of(mode)
        return Flow(
            Preparation(self.stretch_limit, self.neighbours, own.band, own.inner_mute, own.outer_mute),
            Transform(self.solver, self.curve, self.greatest_moveout, self.prewhitening),
            Finish(self.demultiple, self.diffractions, own.radon_mute or ((0.0, self.cut),), self.trim),
        )


@dataclass(frozen=True)
class DraftSettings(Settings, key="conditioning_draft"):
    """Conditioning that is being tried on one gather. None while it is the same as the applied one."""

    conditioning: ConditioningSettings | None = None


def draft_of(project: Project) -> ConditioningSettings:
    return project.get(DraftSettings).conditioning or project.get(ConditioningSettings)


def with_draft(project: Project, draft: ConditioningSettings) -> Project:
    return project.with_settings(DraftSettings(None if draft == project.get(ConditioningSettings) else draft))
