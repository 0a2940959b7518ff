"""A horizon on the current line."""

from dataclasses import dataclass

from .arrays import Floats
from .axis import Domain


@dataclass(frozen=True, eq=False)
class Horizon:
    """One time a position, in seconds; NaN where there is no pick.

    A PP and a PS horizon with the same name mark the same event. `confidence` runs from 0 to 1, and is
    None for picks that came without one. `colour` is "#rrggbb".
    """

    name: str
    domain: Domain
    times: Floats
    confidence: Floats | None = None
    colour: str | None = None
