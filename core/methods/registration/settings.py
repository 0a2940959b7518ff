"""What the interpreter knows of PS time, and how the warp is found."""

from dataclasses import dataclass, replace
from typing import Self

from ...data.units import MILLISECOND
from ...errors import InputError
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings
from ...registration.first_warp import Start
from ...registration.matches import MatchingPoint
from ...registration.warp import RATIO_RANGE
from ..reflectivity.settings import INVERSION_GROUP

__all__ = [
    "SMOOTHNESS_RANGE",
    "AcrossSettings",
    "MatchSettings",
    "MatchingPoint",
    "RegistrationSettings",
    "Start",
]

SMOOTHNESS_RANGE = (1e-2, 1e4)

_WARP = DockGroup("Warp", ("Register",), 10)
_LIMITS = DockGroup("Vp/Vs and picks", ("Register",), 20, folded=True)
_RATIOS = Range(*RATIO_RANGE)


@dataclass(frozen=True)
class MatchSettings(Settings, key="matches", table="registration", group=_LIMITS):
    """What the interpreter knows of PS time.

    `overburden_ratio` is the average Vp/Vs from the datum to the top of the window. Without it or a pair of
    horizons, `points` give that ratio. While a point is dragged, `held_at` holds the points as they were, so
    that the PS data are not stacked, tied and searched again until it is let go.
    """

    points: tuple[MatchingPoint, ...] = ()
    held_at: tuple[MatchingPoint, ...] | None = None
    overburden_ratio: float | None = parameter(
        None,
        "Vp/Vs above the window",
        "The average from the datum down. It places the window in PS time and steers the PS rays. "
        "Estimated from horizon pairs, else from matching points, else by a scan. A change stacks and ties "
        "PS again.",
        valid=_RATIOS,
        slider=(1.4, 5),
        key="overburden_vp_vs",
    )

    @property
    def settled_points(self) -> tuple[MatchingPoint, ...]:
        return self.points if self.held_at is None else self.held_at

    def holding(self, points: tuple[MatchingPoint, ...]) -> Self:
        """With other points, of which only the last step of the registration is told."""
        return replace(self, points=points, held_at=self.settled_points)


@dataclass(frozen=True)
class RegistrationSettings(Settings, key="registration", group=_WARP):
    """`smoothness` is η, as a multiple of what the usual variation of Vp/Vs calls for.

    `constant_ratio` is the Vp/Vs of a first warp that does not come from wells. `picking_error` is the
    standard deviation, in PS seconds, of a horizon pair. Without `refine` the first warp is the result.
    """

    smoothness: float = parameter(
        1.0,
        "Warp smoothness",
        "More keeps Vp/Vs near that of the first warp and even along the beds. Less matches more events, and "
        "some that do not belong together. At 1 it allows the usual variation of Vp/Vs. It is the η of the "
        "registration.",
        valid=Range(*SMOOTHNESS_RANGE),
        logarithmic=True,
        ends=("loose", "stiff"),
        group=(_WARP, INVERSION_GROUP),
    )
    start: Start = parameter(
        Start.BEST,
        "First warp",
        "Where the refinement starts. The best available takes Vp/Vs from the wells and bends it through the "
        "horizon pairs. Choose the wells or a constant to leave doubtful horizons out.",
        key="first_warp",
    )
    constant_ratio: float | None = parameter(
        None,
        "Constant Vp/Vs",
        "Within the window, for a first warp that does not come from the wells.",
        valid=_RATIOS,
        slider=(1.4, 4),
        group=_LIMITS,
        key="constant_vp_vs",
    )
    picking_error: float = parameter(
        5 * MILLISECOND,
        "Horizon error",
        "How far a pair of picks may be from one event, in PS time. A smaller error holds the warp to "
        "the horizons; a larger one lets the seismic overrule them.",
        unit=Unit.MILLISECOND,
        valid=Range(0.1, 100),
        slider=(0.5, 50),
        logarithmic=True,
        group=_LIMITS,
        key="horizon_error_ms",
    )
    lowest_ratio: float = parameter(
        1.3,
        "Lowest Vp/Vs",
        "The warp is never flatter than this.",
        valid=_RATIOS,
        slider=(1.2, 2),
        group=_LIMITS,
        key="lowest_vp_vs",
    )
    highest_ratio: float = parameter(
        6.0,
        "Highest Vp/Vs",
        "The warp is never steeper than this.",
        valid=_RATIOS,
        slider=(2.1, 8),
        group=_LIMITS,
        key="highest_vp_vs",
    )
    refine: bool = parameter(
        True,
        "Refine on the seismic",
        "Switch off to use the first warp, bent through the matching points, as it is.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.lowest_ratio < self.highest_ratio:
            raise InputError("the bounds of Vp/Vs must ascend")


@dataclass(frozen=True)
class AcrossSettings(Settings, key="across_lines", table="registration"):
    """`smooth_registration` averages each line's warp with its two neighbours', which are registered too."""

    smooth_registration: bool = parameter(
        True,
        "Smooth the registration across lines",
        "In a 3D survey, average each line's warp with its two neighbours'.",
        key="smooth_across_lines",
    )
