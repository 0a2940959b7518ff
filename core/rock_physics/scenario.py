"""A scenario: what a facies would be like with another fluid, saturation or porosity."""

import re
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np

from ..data import Floats, Numbers
from ..errors import InputError
from ..parameters import Declared, DockGroup, Form, Range, Unit, parameter
from ..physics.reflection import Medium
from .fluids import Fluid, brine, gas, mixed, oil
from .gassmann import Substitution, density_porosity, substitute
from .minerals import Composition, check_composition, mixed_minerals, usual_composition

DETAILS_GROUP = DockGroup("Scenarios: rock and fluids", ("Classify",), 14, folded=True)

_SURFACE_PRESSURE, _PRESSURE_GRADIENT = 1.0e5, 1.01e4
"""Pa and Pa/m: a column of sea water."""
_SURFACE_TEMPERATURE, _TEMPERATURE_GRADIENT = 10.0, 0.03
"""°C and °C/m."""
_PRESSURES, _TEMPERATURES = (0.1, 100.0), (0.0, 200.0)
"""MPa and °C, within which the fluids' fits are used."""


class PoreFluid(Enum):
    GAS = "gas"
    OIL = "oil"
    BRINE = "brine"

    @classmethod
    def named_in(cls, facies: str) -> "PoreFluid":
        words = re.findall("[a-z]+", facies.lower())
        return next((each for each in cls if each.value in words), cls.BRINE)


def _read_minerals(entries: Any, key: str, unit: Unit) -> Composition:
    table = entries.table(key)
    return tuple((name, table.number(name, unit.size)) for name in table.values)


_MINERALS = Form(
    "{ quartz = 80, clay = 20 }",
    _read_minerals,
    lambda composition, unit: {name: unit.shown(share) for name, share in composition},
)


@dataclass(frozen=True)
class Scenario(Declared):
    """Becomes a facies called `name`, made from the wells' samples of `facies`.

    Shares are fractions, `pressure` is in Pa and `temperature` in °C. What is None follows from each
    sample's depth, or from the name of the facies.
    """

    name: str = parameter("scenario", "Name", "The facies that the scenario becomes. It must be given.")
    facies: str | None = parameter(
        None, "Made from", "The wells' facies that is changed. By default the likeliest reservoir."
    )
    fluid: PoreFluid = parameter(PoreFluid.GAS, "Fluid", "What fills the pores, beside brine.")
    saturation: float = parameter(
        0.8,
        "Saturation",
        "Of the gas or oil. A few percent of gas soften the rock almost as much as a full column does.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
        shown_if=("fluid", PoreFluid.GAS, PoreFluid.OIL),
    )
    porosity_change: float = parameter(
        0.0,
        "Porosity change",
        "Added to each sample's porosity, in percent of the rock. The pores keep their stiffness.",
        unit=Unit.PERCENT,
        valid=Range(-20, 20),
    )
    pressure: float | None = parameter(
        None,
        "Pore pressure",
        "More makes gas stiffer and denser. By default hydrostatic. It changes the fluids, not the frame.",
        unit=Unit.MEGAPASCAL,
        valid=Range(*_PRESSURES),
        group=DETAILS_GROUP,
    )
    temperature: float | None = parameter(
        None,
        "Temperature",
        "More makes oil softer. By default 10 °C at the datum and 30 °C more for each kilometre.",
        unit=Unit.CELSIUS,
        valid=Range(*_TEMPERATURES),
        group=DETAILS_GROUP,
    )
    minerals: Composition = parameter(
        (),
        "Minerals",
        "Shares of the solid: quartz, clay, feldspar, calcite, dolomite, anhydrite. By default guessed from "
        "the name of the facies.",
        unit=Unit.PERCENT,
        form=_MINERALS,
        group=DETAILS_GROUP,
    )
    porosity_log: str | None = parameter(
        None,
        "Porosity",
        "A curve of total porosity, such as Log PHIT. Without one, and in its gaps, it comes from density.",
        unset="from density",
        name="porosity log",
        group=DETAILS_GROUP,
    )
    fluid_in_place: PoreFluid | None = parameter(
        None,
        "Logged fluid",
        "By default gas or oil if the name of the facies says so, and otherwise brine.",
        group=DETAILS_GROUP,
    )
    saturation_in_place: float = parameter(
        0.8,
        "Logged saturation",
        "Of the gas or oil that the logs saw, if any.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
        group=DETAILS_GROUP,
    )
    salinity: float = parameter(
        0.05,
        "Salinity",
        "By weight: 3.5% is sea water. Saltier brine is stiffer, and differs more from gas and oil.",
        unit=Unit.PERCENT,
        valid=Range(0, 30),
        group=DETAILS_GROUP,
    )
    gas_gravity: float = parameter(
        0.65,
        "Gas gravity",
        "Against air: 0.56 is methane. Wetter gas is denser and stiffer.",
        valid=Range(0.55, 1.2),
        group=DETAILS_GROUP,
    )
    oil_api: float = parameter(
        32.0,
        "Oil gravity, API",
        "Lighter oil differs more from brine.",
        valid=Range(5, 60),
        group=DETAILS_GROUP,
    )
    gas_oil_ratio: float = parameter(
        80.0,
        "Gas-oil ratio",
        "Litres of gas in a litre of oil, as far as they dissolve at the depth. More makes the oil softer.",
        valid=Range(0, 400),
        group=DETAILS_GROUP,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.name.strip():
            raise InputError("a scenario needs a name")
        if self.name == self.facies:
            raise InputError("a scenario needs another name than the facies that it is made from")
        if self.minerals:
            check_composition(self.minerals)

    def filled_in(self, facies: str) -> "Scenario":
        """With the facies, and what its name suggests for the minerals and the fluid as logged."""
        return replace(
            self,
            facies=facies,
            minerals=self.minerals or usual_composition(facies),
            fluid_in_place=self.fluid_in_place or PoreFluid.named_in(facies),
        )

    def conditions(self, depth: Numbers) -> tuple[Floats, Floats]:
        """Pore pressure and temperature at a vertical depth below the datum."""
        pressure = _SURFACE_PRESSURE + _PRESSURE_GRADIENT * depth if self.pressure is None else self.pressure
        usual = _SURFACE_TEMPERATURE + _TEMPERATURE_GRADIENT * depth
        return (
            np.clip(pressure, *np.multiply(_PRESSURES, Unit.MEGAPASCAL.size)),
            np.clip(usual if self.temperature is None else self.temperature, *_TEMPERATURES),
        )

    def pore_fluid(self, kind: PoreFluid | None, saturation: Numbers, depth: Numbers) -> Fluid:
        conditions = self.conditions(depth)
        water = brine(*conditions, self.salinity)
        if kind is PoreFluid.GAS:
            return mixed(gas(*conditions, self.gas_gravity), water, saturation)
        if kind is PoreFluid.OIL:
            return mixed(
                oil(*conditions, self.oil_api, self.gas_oil_ratio, self.gas_gravity), water, saturation
            )
        return water

    def porosity_of(self, rock: Medium, depth: Numbers, logged: Numbers = np.nan) -> Floats:
        """`logged` where it is known, and otherwise from the density."""
        own = self.filled_in(self.facies or "")
        fluid = own.pore_fluid(own.fluid_in_place, own.saturation_in_place, depth)
        from_density = density_porosity(rock.density, mixed_minerals(own.minerals), fluid)
        return np.where(np.isfinite(logged), logged, from_density)

    def applied_to(self, rock: Medium, depth: Numbers, porosity: Numbers = np.nan) -> Substitution:
        """To samples of the facies at these vertical depths."""
        own = self.filled_in(self.facies or "")
        return substitute(
            rock,
            own.porosity_of(rock, depth, porosity),
            mixed_minerals(own.minerals),
            own.pore_fluid(own.fluid_in_place, own.saturation_in_place, depth),
            own.pore_fluid(own.fluid, own.saturation, depth),
            own.porosity_change,
        )
