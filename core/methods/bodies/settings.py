"""What the interpreter chooses for the stochastic facies models."""

import math
from dataclasses import dataclass, fields, replace

from ...errors import InputError
from ...project.project import Settings
from ...reservoir.objects.bodies import Bodies, Shape

__all__ = [
    "MOST_ITERATIONS",
    "MOST_REALISATIONS",
    "MOST_SUBDIVISIONS",
    "BodySettings",
    "FaciesBodies",
    "Shape",
]

MOST_REALISATIONS, MOST_ITERATIONS, MOST_SUBDIVISIONS = 500, 100, 4


@dataclass(frozen=True)
class FaciesBodies:
    """The bodies of one facies, as in `Bodies`, with the thickness in seconds. None takes the estimate."""

    name: str = ""
    proportion: float | None = None
    length: float | None = None
    width: float | None = None
    thickness: float | None = None
    azimuth: float | None = None

    def __post_init__(self) -> None:
        self.over(Bodies(0, 0.0, 1.0, 1.0, 1.0))

    def over(self, estimate: Bodies) -> Bodies:
        given = {item.name: getattr(self, item.name) for item in fields(self)[1:]}
        return replace(estimate, **{name: value for name, value in given.items() if value is not None})


@dataclass(frozen=True)
class BodySettings(Settings, key="stochastic_facies"):
    """The zone runs from the horizon `top` to `base`, each moved down by its shift (s).

    A seismic sample is cut into `subdivisions` cells. `background` is by default the wells' commonest facies.
    `run` makes the simulation part of a full run.
    """

    top: str | None = None
    base: str | None = None
    top_shift: float = 0.0
    base_shift: float = 0.0
    subdivisions: int = 2
    background: str | None = None
    bodies: tuple[FaciesBodies, ...] = ()
    shape: Shape = Shape.BOX
    spread: float = 0.2
    azimuth_spread: float = math.radians(10)
    follow_seismic: bool = True
    iterations: int = 9
    realisations: int = 50
    seed: int = 0
    run: bool = False

    def __post_init__(self) -> None:
        Bodies(0, 0.0, 1.0, 1.0, 1.0, spread=self.spread, azimuth_spread=self.azimuth_spread)
        for name, value, least, most in (
            ("cells a sample", self.subdivisions, 1, MOST_SUBDIVISIONS),
            ("iterations", self.iterations, 0, MOST_ITERATIONS),
            ("realisations", self.realisations, 1, MOST_REALISATIONS),
        ):
            if not least <= value <= most:
                raise InputError(f"the number of {name} must be from {least} to {most}")
        if self.seed < 0:
            raise InputError("the seed cannot be negative")
        if not math.isfinite(self.top_shift + self.base_shift):
            raise InputError("the shifts of the zone must be numbers")

    def of(self, name: str) -> FaciesBodies:
        return next((each for each in self.bodies if each.name == name), FaciesBodies(name))

    def with_bodies(self, bodies: FaciesBodies) -> "BodySettings":
        kept = [each for each in self.bodies if each.name != bodies.name]
        if bodies != FaciesBodies(bodies.name):
            kept.append(bodies)
        return replace(self, bodies=tuple(sorted(kept, key=lambda each: each.name)))
