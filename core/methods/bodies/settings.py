"""What the interpreter chooses for the stochastic facies models."""

import math
from dataclasses import dataclass, fields, replace
from functools import partial

from ...parameters import FINITE, POSITIVE, Declared, DockGroup, Range, Unit, parameter, rows
from ...project.project import Settings
from ...reservoir.objects.bodies import Bodies, Shape

__all__ = ["BodySettings", "FaciesBodies", "Shape"]

SIMULATION_GROUP = DockGroup("Stochastic facies", ("Reservoir",), 20, folded=True)
ZONE_GROUP = DockGroup("Zone of the bodies", ("Reservoir",), 21, folded=True)
BODIES_GROUP = DockGroup("Bodies", ("Reservoir",), 22, folded=True)

_GUESSED = "The estimate is a guess from the line's length: set it from an analogue."
_LAYERING = "Bodies follow the layering between top and base."
_size = partial(parameter, None, unit=Unit.METRE, valid=POSITIVE, slider=(25, 20_000), logarithmic=True)
_shift = partial(
    parameter,
    0.0,
    help="Moves this limit of the zone down. One horizon with two shifts gives a slab.",
    unit=Unit.MILLISECOND,
    valid=FINITE,
    slider=(-200, 200),
    group=ZONE_GROUP,
)


@dataclass(frozen=True)
class FaciesBodies(Declared):
    """The bodies of one facies, as in `Bodies`, with the thickness in seconds. None takes the estimate."""

    name: str = parameter("", "Facies", "The facies whose bodies these are.", key="facies", group=())
    proportion: float | None = parameter(
        None,
        "Proportion",
        "By default the seismic's mean probability, or else the wells' share.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
    )
    length: float | None = _size("Length", f"Longer bodies join more wells. {_GUESSED}")
    width: float | None = _size("Width", f"Across the azimuth. {_GUESSED}")
    thickness: float | None = _size(
        "Thickness", "By default that of the wells' beds.", unit=Unit.MILLISECOND, slider=(0.5, 100)
    )
    azimuth: float | None = parameter(
        None,
        "Azimuth",
        "Of the length, clockwise from north. By default the line's.",
        unit=Unit.DEGREE,
        valid=FINITE,
        slider=(0, 180),
    )

    def over(self, estimate: Bodies) -> Bodies:
        given = {item.name: getattr(self, item.name) for item in fields(self)[1:]}
        return replace(estimate, **{name: value for name, value in given.items() if value is not None})


@dataclass(frozen=True)
class BodySettings(Settings, key="stochastic_facies", group=SIMULATION_GROUP):
    """The zone runs from the horizon `top` to `base`, each moved down by its shift (s).

    A seismic sample is cut into `subdivisions` cells. `background` is by default the wells' commonest facies.
    `run` makes the simulation part of a full run.
    """

    top: str | None = parameter(
        None, "Top", f"{_LAYERING} By default the first horizon.", group=ZONE_GROUP, row=1
    )
    base: str | None = parameter(
        None, "Base", f"{_LAYERING} By default the last horizon.", group=ZONE_GROUP, row=2
    )
    top_shift: float = _shift("Top shift", row=1)
    base_shift: float = _shift("Base shift", row=2)
    subdivisions: int = parameter(
        2,
        "Cells a sample",
        "More cells keep thinner beds, and take longer.",
        valid=Range(1, 4),
        group=ZONE_GROUP,
        key="cells_per_sample",
    )
    background: str | None = parameter(
        None, "Background", "The facies that the bodies lie in.", unset="commonest", group=ZONE_GROUP
    )
    bodies: tuple[FaciesBodies, ...] = rows("bodies", BODIES_GROUP)
    shape: Shape = parameter(
        Shape.BOX, "Shape", "A lens has a flat top and thins to its edge.", group=BODIES_GROUP
    )
    spread: float = parameter(
        0.2,
        "Spread of sizes",
        "Their standard deviation, as a share of the mean.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
        group=BODIES_GROUP,
    )
    azimuth_spread: float = parameter(
        math.radians(10),
        "Spread of azimuths",
        "Their standard deviation.",
        unit=Unit.DEGREE,
        valid=Range(0, 180),
        slider=(0, 90),
        group=BODIES_GROUP,
    )
    follow_seismic: bool = parameter(
        True,
        "Follow the seismic's facies",
        "Place bodies where the classification finds their facies probable. Off, only the wells steer them.",
        row=1,
    )
    iterations: int = parameter(
        9,
        "Search iterations",
        "The search withholds a third of the wells, and needs four. At 0 the bodies stay as given.",
        valid=Range(0, 100),
    )
    realisations: int = parameter(
        50, "Realisations", "More give smoother probabilities, and take longer.", valid=Range(1, 500), row=2
    )
    seed: int = parameter(0, "Seed", "The same seed gives the same realisations.", valid=Range(0))
    run: bool = parameter(
        False, "Simulate in a run", "A run also simulates the facies.", group=(), implied=True
    )

    def of(self, name: str) -> FaciesBodies:
        return next((each for each in self.bodies if each.name == name), FaciesBodies(name))

    def with_bodies(self, bodies: FaciesBodies) -> "BodySettings":
        kept = [each for each in self.bodies if each.name != bodies.name]
        if bodies != FaciesBodies(bodies.name):
            kept.append(bodies)
        return replace(self, bodies=tuple(sorted(kept, key=lambda each: each.name)))
