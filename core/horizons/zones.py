"""The interval from one horizon to another, with offsets, or between two times."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Domain, Floats, Horizon
from ..data.units import MILLISECOND
from ..errors import InputError

_ENDS = ("top", "base")


@dataclass(frozen=True)
class Interval:
    """`horizons` name its top and its base. Each of `times` (s) is the offset below its horizon, or where
    there is none, the PP time itself. Without `times`, offsets are 0 and other ends are left to a default."""

    horizons: tuple[str | None, str | None] = (None, None)
    times: tuple[float, float] | None = None

    def check(self, subject: str) -> None:
        if self.times is not None and not all(map(math.isfinite, self.times)):
            raise InputError(f"the {subject} must start before it ends")
        top, base = self.times or (0, 0)
        if self.horizons[0] == self.horizons[1] and self != Interval() and top >= base:
            raise InputError(f"the {subject} must start before it ends")

    def numbers(self, default: tuple[float, float]) -> tuple[float, float]:
        """`times`, or what stands for them."""
        top, base = (0.0 if name else time for name, time in zip(self.horizons, default, strict=True))
        return self.times or (top, base)

    def limits(
        self, horizons: Sequence[Horizon], count: int, default: tuple[float, float], subject: str
    ) -> Floats:
        """(2, position): the times of the top and of the base; NaN where their horizon has no pick."""
        picks = {each.name: each.times for each in horizons if each.domain is Domain.PP_TIME}
        for end, name in zip(_ENDS, self.horizons, strict=True):
            if name is not None and name not in picks:
                known = ", ".join(picks) or "none"
                raise InputError(
                    f"the {end} of the {subject} is horizon {name}, but the PP horizons are: {known}"
                )
        hung = [np.zeros(count) if name is None else picks[name] for name in self.horizons]
        return np.array(hung) + np.array(self.numbers(default))[:, None]

    def renamed(self, name: str, new_name: str) -> "Interval":
        top, base = (new_name if own == name else own for own in self.horizons)
        return replace(self, horizons=(top, base))

    def describe(self, default: tuple[float, float]) -> str:
        ends = (
            f"{time / MILLISECOND:g} ms"
            if name is None
            else f"{name} {time / MILLISECOND:+g} ms"
            if time
            else name
            for name, time in zip(self.horizons, self.numbers(default), strict=True)
        )
        return " to ".join(ends)
