"""Where a target lies: below a horizon or between two, and the well that it is learnt from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Domain, Floats, Horizon, TimedWell
from ..data.units import MILLISECOND
from ..errors import Unavailable
from .well_model import logged_pay, thickest_gas

_CLEARANCE = 16 * MILLISECOND
_USUAL_LENGTH = 120 * MILLISECOND
_LONGEST = 500 * MILLISECOND


@dataclass(frozen=True)
class TargetChoice:
    """The target runs from `top_offset` below `horizon` to `base_offset` below `base_horizon` (s).

    With no base horizon both count from the first. What is None is chosen from the wells' thickest gas sand.
    """

    horizon: str | None = None
    base_horizon: str | None = None
    top_offset: float | None = None
    base_offset: float | None = None
    well: str | None = None


@dataclass(frozen=True, eq=False)
class Placement:
    """`tops` and `bases` are two-way times, NaN where a horizon has no pick. `position` is the well's."""

    horizon: str
    base_horizon: str
    top_offset: float
    base_offset: float
    tops: Floats
    bases: Floats
    well: TimedWell
    position: int

    @property
    def logged_pay(self) -> float | None:
        return logged_pay(self.well, *self.span_at(self.position))

    def span_at(self, position: int) -> tuple[float, float]:
        """Top and base, bridged over gaps in the picks."""
        return _bridged(self.tops, position), _bridged(self.bases, position)


def _bridged(times: Floats, position: int) -> float:
    picked = np.flatnonzero(np.isfinite(times))
    return float(np.interp(position, picked, times[picked]))


def _gas_time(well: TimedWell) -> float:
    top, base = thickest_gas(well) or (0.0, 0.0)
    return base - top


def place_target(choice: TargetChoice, horizons: Sequence[Horizon], wells: Sequence[TimedWell]) -> Placement:
    picks = {h.name: h.times for h in horizons if h.domain is Domain.PP_TIME and np.isfinite(h.times).any()}
    if not picks:
        raise Unavailable("A target hangs from a PP horizon: import one, or pick one in the Pick workspace.")
    for name in (choice.horizon, choice.base_horizon):
        if name is not None and name not in picks:
            raise Unavailable(f"The target's horizon {name} has no PP picks on this line: choose another.")
    well = max((each for each in wells if choice.well in (None, each.name)), key=_gas_time, default=None)
    if well is None or well.position is None:
        wanted = "a well" if choice.well is None else f"the well {choice.well}"
        raise Unavailable(f"The target's starting model needs {wanted} on the line.")
    position, gas = well.position, thickest_gas(well)
    at_well = {name: _bridged(times, position) for name, times in picks.items()}
    sought = gas[0] if gas else float(np.median(well.pp_time))
    horizon = choice.horizon or min(picks, key=lambda name: abs(at_well[name] - sought))
    top, base = choice.top_offset, choice.base_offset
    if top is None:
        below = gas[0] - at_well[horizon] if gas and choice.horizon is None else 0.0
        top = MILLISECOND * round((below - _CLEARANCE) / MILLISECOND)
    if base is None:
        base = _CLEARANCE if choice.base_horizon else top + _USUAL_LENGTH
    lower = choice.base_horizon or horizon
    tops, bases = picks[horizon] + top, picks[lower] + base
    if not 0 < at_well[lower] + base - at_well[horizon] - top <= _LONGEST:
        raise Unavailable(
            f"At {well.name} the target's base must lie below its top, by {_LONGEST / MILLISECOND:.0f} ms "
            "at most: change its horizons or offsets."
        )
    return Placement(horizon, lower, top, base, tops, bases, well, position)
