"""Pore fluids after Batzle and Wang (1992), Seismic properties of pore fluids.

Pressure is in Pa and temperature in °C. The fits are empirical, and hold up to about 100 MPa. Their
coefficients are for MPa and g/cm³, so each function converts on the way in and out.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from ..data import Numbers
from ..data.units import GRAM_PER_CUBIC_CENTIMETRE, MEGAPASCAL

_ZERO_CELSIUS = 273.15
_GAS_CONSTANT = 8.314
_AIR_MOLAR_MASS = 0.0288
_LEAST_REDUCED_TEMPERATURE = 1.1
"""The fit of the gas deviation factor fails near the pseudo-critical point, where this is 1."""
_WATER_VELOCITY = np.array(
    [
        [1402.85, 1.524, 3.437e-3, -1.197e-5],
        [4.871, -0.0111, 1.739e-4, -1.628e-6],
        [-0.04783, 2.747e-4, -2.135e-6, 1.237e-8],
        [1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10],
        [-2.197e-7, 7.987e-10, 5.23e-11, -4.614e-13],
    ]
)
"""Of Tⁱ Pʲ, in m/s."""


class Fluid(NamedTuple):
    """Pa and kg/m³."""

    bulk_modulus: Numbers
    density: Numbers


def _liquid(density: Numbers, velocity: Numbers) -> Fluid:
    density = density * GRAM_PER_CUBIC_CENTIMETRE
    return Fluid(density * velocity**2, density)


def brine(pressure: Numbers, temperature: Numbers, salinity: float) -> Fluid:
    """Sodium chloride solution without gas. `salinity` is a fraction by weight: 0.035 for sea water."""
    p, t, s = np.broadcast_arrays(pressure / MEGAPASCAL, temperature, salinity)
    by_heat = -80 * t - 3.3 * t**2 + 0.00175 * t**3
    by_pressure = p * (489 - 2 * t + 0.016 * t**2 - 1.3e-5 * t**3) - p**2 * (0.333 + 0.002 * t)
    in_situ = 300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s)
    density = 1 + 1e-6 * (by_heat + by_pressure) + s * (0.668 + 0.44 * s + 1e-6 * in_situ)
    first = 1170 - 9.6 * t + 0.055 * t**2 - 8.5e-5 * t**3 + 2.6 * p - 0.0029 * t * p - 0.0476 * p**2
    by_salt = s * first + s**1.5 * (780 - 10 * p + 0.16 * p**2) - 820 * s**2
    return _liquid(density, polyval2d(t, p, _WATER_VELOCITY) + by_salt)


def gas(pressure: Numbers, temperature: Numbers, gravity: float) -> Fluid:
    """Hydrocarbon gas, whose `gravity` is its molar mass over that of air: 0.56 for methane.

    ρ = M P / (Z R T), and the adiabatic modulus is K = γ P / (1 − (P/Z) ∂Z/∂P), with the deviation factor Z
    and γ fitted against pseudo-reduced pressure and temperature.
    """
    kelvin = temperature + _ZERO_CELSIUS
    p = pressure / MEGAPASCAL / (4.892 - 0.4048 * gravity)
    t = np.maximum(kelvin / (94.72 + 170.75 * gravity), _LEAST_REDUCED_TEMPERATURE)
    slope, decay = 0.03 + 0.00527 * (3.5 - t) ** 3, (0.45 + 8 * (0.56 - 1 / t) ** 2) * p**1.2 / t
    bend = 0.109 * (3.85 - t) ** 2 * np.exp(-decay)
    deviation = slope * p + 0.642 * t - 0.007 * t**4 - 0.52 + bend
    gamma = 0.85 + 5.6 / (p + 2) + 27.1 / (p + 3.5) ** 2 - 8.7 * np.exp(-0.65 * (p + 1))
    return Fluid(
        gamma * pressure / (1 - (slope * p - 1.2 * decay * bend) / deviation),
        _AIR_MOLAR_MASS * gravity * pressure / (deviation * _GAS_CONSTANT * kelvin),
    )


def oil(
    pressure: Numbers, temperature: Numbers, api: float, gas_oil_ratio: float = 0.0, gravity: float = 0.6
) -> Fluid:
    """Oil of this API gravity, with `gas_oil_ratio` litres of gas a litre, or as much of it as dissolves.

    Gas swells the oil by Standing's volume factor, and enters the dead oil's velocity as a pseudo-density.
    Without gas the factor is the thermal expansion of dead oil.
    """
    p, t, surface = pressure / MEGAPASCAL, temperature, 141.5 / (api + 131.5)
    soluble = 0.02123 * gravity * (p * np.exp(4.072 / surface - 0.00377 * t)) ** 1.205
    dissolved = np.minimum(gas_oil_ratio, soluble)
    swelling = 0.972 + 0.00038 * (2.4 * dissolved * np.sqrt(gravity / surface) + t + 17.8) ** 1.175
    live = surface + 0.0012 * gravity * dissolved
    compressed = live + (0.00277 * p - 1.71e-7 * p**3) * (live - 1.15) ** 2 + 3.49e-4 * p
    pseudo = surface / swelling / (1 + 0.001 * dissolved) if gas_oil_ratio else surface
    coupling = 0.0115 * (4.12 * np.sqrt(1.08 / pseudo - 1) - 1)
    velocity = 2096 * np.sqrt(pseudo / (2.6 - pseudo)) - 3.7 * t + 4.64 * p + coupling * t * p
    return _liquid(compressed / swelling, velocity)


def mixed(first: Fluid, second: Fluid, share: Numbers) -> Fluid:
    """`share` of the first, finely mixed with the second: 1/K = Σ Sᵢ/Kᵢ. Patches would be stiffer."""
    return Fluid(
        1 / (share / first.bulk_modulus + (1 - share) / second.bulk_modulus),
        share * first.density + (1 - share) * second.density,
    )
