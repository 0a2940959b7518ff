"""Shale and sand that compact with depth. Depths are metres below the datum."""

import numpy as np

from ..data import Floats, Numbers
from ..data.units import GIGAPASCAL, GRAM_PER_CUBIC_CENTIMETRE, KILOMETRE
from ..physics.reflection import Medium
from ..rock_physics.gassmann import saturated_modulus

FACIES = ("shale", "brine sand", "gas sand")

_SURFACE_VELOCITY = 1800.0
_VELOCITY_GRADIENT = 0.55
_QUARTZ_BULK, _QUARTZ_SHEAR, _QUARTZ_DENSITY = 37 * GIGAPASCAL, 44 * GIGAPASCAL, 2650.0
_BRINE_BULK, _BRINE_DENSITY = 2.7 * GIGAPASCAL, 1030.0
_GAS_BULK, _GAS_DENSITY = 0.06 * GIGAPASCAL, 180.0
_CRITICAL_POROSITY = 0.42


def trend_depth(two_way_time: float) -> float:
    """The depth that a vertical P wave reaches in average shale."""
    return float(_SURFACE_VELOCITY / _VELOCITY_GRADIENT * np.expm1(_VELOCITY_GRADIENT * two_way_time / 2))


def shale(depth: Floats, stiffness: Numbers = 0.0, shear: Numbers = 0.0, weight: Numbers = 0.0) -> Medium:
    """Vp linear in depth, Vs from the shale line of Greenberg and Castagna (1992), Gardner-type density.

    The other arguments are logarithmic departures: of Vp from its trend, and of Vs and density from what
    that Vp implies.
    """
    p_velocity = (_SURFACE_VELOCITY + _VELOCITY_GRADIENT * depth) * np.exp(stiffness)
    s_velocity = (0.77 * p_velocity - 867.0) * np.exp(shear)
    density = 1.77 * GRAM_PER_CUBIC_CENTIMETRE * (p_velocity / KILOMETRE) ** 0.265 * np.exp(weight)
    return Medium(p_velocity, s_velocity, density)


def sand(depth: Floats, gas_saturation: Numbers, tightness: Numbers = 0.0, cement: Numbers = 0.0) -> Medium:
    """A quartz frame that softens towards a critical porosity, saturated by Gassmann's (1951) equation.

    Porosity falls exponentially with depth. Brine and gas mix uniformly (Reuss average). `tightness` and
    `cement` are logarithmic departures: less porosity, and a stiffer frame at the same porosity.
    """
    porosity = np.minimum(0.38 * np.exp(-depth / 6000.0 - tightness), 0.36)
    contact = 1 - porosity / _CRITICAL_POROSITY
    dry = _QUARTZ_BULK * contact**1.6 * np.exp(cement)
    shear = _QUARTZ_SHEAR * contact**1.9 * np.exp(cement)
    fluid_compliance = gas_saturation / _GAS_BULK + (1 - gas_saturation) / _BRINE_BULK
    bulk = saturated_modulus(dry, _QUARTZ_BULK, 1 / fluid_compliance, porosity)
    fluid_density = gas_saturation * _GAS_DENSITY + (1 - gas_saturation) * _BRINE_DENSITY
    density = (1 - porosity) * _QUARTZ_DENSITY + porosity * fluid_density
    return Medium(np.sqrt((bulk + 4 / 3 * shear) / density), np.sqrt(shear / density), density)
