"""A rock-physics template: lines of equal porosity and of equal saturation through a facies' mean rock."""

from dataclasses import dataclass

import numpy as np

from ..physics.reflection import Medium
from .gassmann import substitute
from .minerals import mixed_minerals
from .scenario import PoreFluid, Scenario

_POROSITIES = np.arange(5, 41, 5) / 100
_POROSITY_REACH = 0.13
"""From the facies' own. Much further, the pores' stiffness would not stay as it is."""
_SATURATIONS = (0.0, 0.1, 1.0)
_POINTS = 40


@dataclass(frozen=True, eq=False)
class TemplateLine:
    """The label belongs at the line's last point."""

    label: str
    rock: Medium


def template_lines(scenario: Scenario, rock: Medium, depth: float, porosity: float) -> list[TemplateLine]:
    """For a scenario that has been filled in. One of brine gets the lines of gas."""
    kind = PoreFluid.GAS if scenario.fluid is PoreFluid.BRINE else scenario.fluid
    before = scenario.pore_fluid(scenario.fluid_in_place, scenario.saturation_in_place, depth)
    mineral, porosity = mixed_minerals(scenario.minerals), float(np.clip(porosity, *_POROSITIES[[0, -1]]))
    porosities = _POROSITIES[np.abs(_POROSITIES - porosity) <= _POROSITY_REACH]
    # The first few percent of gas do most, so the points crowd there.
    saturations, span = np.linspace(1, 0, _POINTS) ** 3, np.linspace(porosities[-1], porosities[0], _POINTS)
    cases = [(f"φ {each:.0%}", np.full(_POINTS, each), saturations) for each in porosities]
    cases += [(f"{each:.0%} {kind.value}" if each else "brine", span, each) for each in _SATURATIONS]
    return [
        TemplateLine(
            label,
            substitute(
                rock, porosity, mineral, before, scenario.pore_fluid(kind, saturation, depth), new - porosity
            ).rock,
        )
        for label, new, saturation in cases
    ]
