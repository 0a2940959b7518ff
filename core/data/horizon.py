"""A horizon on the current line."""

from dataclasses import dataclass, replace

from .arrays import Floats, Integers
from .axis import Domain


@dataclass(frozen=True, eq=False)
class Horizon:
    """One time a position, in seconds; NaN where there is no pick.

    A PP and a PS horizon with the same name mark the same event. `confidence` runs from 0 to 1, and is
    None for picks that came without one. `colour` is "#rrggbb". Without `guides`, the background model
    leaves it out.
    """

    name: str
    domain: Domain
    times: Floats
    confidence: Floats | None = None
    colour: str | None = None
    guides: bool = True

    def take(self, positions: Integers | slice) -> "Horizon":
        confidence = None if self.confidence is None else self.confidence[positions]
        return replace(self, times=self.times[positions], confidence=confidence)
