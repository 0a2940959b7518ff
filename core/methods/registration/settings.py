"""What the interpreter knows of PS time, and how the warp is found."""

from dataclasses import dataclass, replace
from typing import Self

from ...data.units import MILLISECOND
from ...errors import InputError
from ...project.project import Settings
from ...registration.first_warp import Start
from ...registration.matches import MatchingPoint
from ...registration.warp import RATIO_RANGE

__all__ = [
    "SMOOTHNESS_RANGE",
    "AcrossSettings",
    "MatchSettings",
    "MatchingPoint",
    "RegistrationSettings",
    "Start",
]


@dataclass(frozen=True)
class MatchSettings(Settings, key="matches"):
    """What the interpreter knows of PS time.

    `overburden_ratio` is the average Vp/Vs from the datum to the top of the window. Without it or a pair of
    horizons, `points` give that ratio. While a point is dragged, `held_at` holds the points as they were, so
    that the PS data are not stacked, tied and searched again until it is let go.
    """

    points: tuple[MatchingPoint, ...] = ()
    held_at: tuple[MatchingPoint, ...] | None = None
    overburden_ratio: float | None = None

    def __post_init__(self) -> None:
        lowest, highest = RATIO_RANGE
        if self.overburden_ratio is not None and not lowest <= self.overburden_ratio <= highest:
            raise InputError(f"Vp/Vs must be {lowest:g} to {highest:g}, not {self.overburden_ratio}")

    @property
    def settled_points(self) -> tuple[MatchingPoint, ...]:
        return self.points if self.held_at is None else self.held_at

    def holding(self, points: tuple[MatchingPoint, ...]) -> Self:
        """With other points, of which only the last step of the registration is told."""
        return replace(self, points=points, held_at=self.settled_points)


SMOOTHNESS_RANGE = (1e-2, 1e4)


@dataclass(frozen=True)
class RegistrationSettings(Settings, key="registration"):
    """`smoothness` is η, as a multiple of what the usual variation of Vp/Vs calls for.

    `constant_ratio` is the Vp/Vs of a first warp that does not come from wells. `picking_error` is the
    standard deviation, in PS seconds, of a horizon pair. Without `refine` the first warp is the result.
    """

    smoothness: float = 1.0
    start: Start = Start.BEST
    constant_ratio: float | None = None
    picking_error: float = 5 * MILLISECOND
    lowest_ratio: float = 1.3
    highest_ratio: float = 6.0
    refine: bool = True

    def __post_init__(self) -> None:
        lowest, highest = RATIO_RANGE
        if not SMOOTHNESS_RANGE[0] <= self.smoothness <= SMOOTHNESS_RANGE[1]:
            raise InputError(f"the warp's smoothness must be 0.01 to 10000, not {self.smoothness}")
        if not lowest <= self.lowest_ratio < self.highest_ratio <= highest:
            raise InputError(f"the bounds of Vp/Vs must ascend, and lie within {lowest:g} to {highest:g}")
        if self.constant_ratio is not None and not lowest <= self.constant_ratio <= highest:
            raise InputError(f"Vp/Vs must be {lowest:g} to {highest:g}, not {self.constant_ratio}")
        if not 0.1 * MILLISECOND <= self.picking_error <= 100 * MILLISECOND:
            raise InputError(
                f"the picking error is 0.1 to 100 ms, not {self.picking_error / MILLISECOND:g} ms"
            )


@dataclass(frozen=True)
class AcrossSettings(Settings, key="across_lines"):
    """`smooth_registration` averages each line's warp with its two neighbours', which are registered too."""

    smooth_registration: bool = True
