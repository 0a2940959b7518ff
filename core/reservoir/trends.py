"""Shale, brine-sand and gas-sand trends of Ip against Is, and what they say of a layer."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..data import Floats
from ..data.units import GIGAPASCAL, GRAM_PER_CUBIC_CENTIMETRE, KILOMETRE
from ..physics.reflection import Medium
from ..rock_physics.fluids import Fluid, mixed
from ..rock_physics.gassmann import density_porosity, substitute
from ..rock_physics.minerals import MINERALS

SHALE, BRINE_SAND, GAS_SAND = "shale", "brine sand", "gas sand"

_SHEAR_LINES = {SHALE: (0.76969, -867.35), BRINE_SAND: (0.80416, -855.88)}
"""Vs = a Vp + b (Greenberg and Castagna 1992)."""
_DENSITY_LAWS = {SHALE: (1.75, 0.265), BRINE_SAND: (1.66, 0.261)}
"""ρ = a Vp^b in g/cm³ and km/s (Castagna, Batzle and Kan 1993)."""
_P_VELOCITIES = np.linspace(1750.0, 5500.0, 76)
_BRINE = Fluid(2.5 * GIGAPASCAL, 1030.0)
_GAS = Fluid(0.07 * GIGAPASCAL, 200.0)
_GAS_SATURATION = 0.8
_LEAST_GAP = 0.01


def with_gas(brine_sand: Medium) -> Medium:
    """Quartz sand with 80% of its brine replaced by gas, mixed uniformly. Porosity comes from the density."""
    quartz, filled = MINERALS["quartz"], mixed(_GAS, _BRINE, _GAS_SATURATION)
    porosity = density_porosity(brine_sand.density, quartz, _BRINE)
    return substitute(brine_sand, porosity, quartz, _BRINE, filled).rock


@dataclass(frozen=True, eq=False)
class Trends:
    """`curves` holds (point, 3) Vp, Vs and density of each rock; those in `calibrated` pass through logs."""

    curves: Mapping[str, Floats]
    calibrated: tuple[str, ...]

    def impedances(self, name: str) -> tuple[Floats, Floats]:
        """Ip and Is along a curve."""
        p_velocity, s_velocity, density = self.curves[name].T
        return p_velocity * density, s_velocity * density

    def rock(self, name: str, s_impedance: Floats) -> Floats:
        """(3, …): Vp, Vs and density where a curve has this Is."""
        return np.array(
            [np.interp(s_impedance, self.impedances(name)[1], log) for log in self.curves[name].T]
        )

    def shear_ratio(self, name: str, s_impedance: Floats) -> Floats:
        p_velocity, s_velocity, _ = self.rock(name, s_impedance)
        return s_velocity / p_velocity

    def sand_fraction(self, p_impedance: Floats, s_impedance: Floats) -> Floats:
        """0 on the shale trend and 1 on or beyond the brine sand's, linear in ln Ip at the layer's Is."""
        shale, sand = (np.log(self.shear_ratio(name, s_impedance)) for name in (SHALE, BRINE_SAND))
        return np.clip(
            (np.log(s_impedance / p_impedance) - shale) / np.maximum(sand - shale, _LEAST_GAP), 0, 1
        )

    def gas_fraction(self, p_impedance: Floats, s_impedance: Floats) -> Floats:
        """X = (γ − γ_brine) / (γ_gas − γ_brine) with γ = Vs/Vp, held between 0 and 1.

        This is the time average of Pan, Young and Castagna's (1994) eq. 6, to which it reduces where gas
        leaves Vs unchanged. The two sands are taken from the trends at the layer's Is.
        """
        brine, gas = (self.shear_ratio(name, s_impedance) for name in (BRINE_SAND, GAS_SAND))
        return np.clip((s_impedance / p_impedance - brine) / np.maximum(gas - brine, _LEAST_GAP), 0, 1)


def _published(name: str, p_velocity: Floats) -> Floats:
    (slope, intercept), (factor, power) = _SHEAR_LINES[name], _DENSITY_LAWS[name]
    density = factor * GRAM_PER_CUBIC_CENTIMETRE * (p_velocity / KILOMETRE) ** power
    return np.column_stack([p_velocity, slope * p_velocity + intercept, density])


def fit_trends(samples: Mapping[str, Floats]) -> Trends:
    """The published trends, each scaled to pass through any (sample, 3) logs of its rock."""
    curves = {name: _published(name, _P_VELOCITIES) for name in _SHEAR_LINES}
    known = {name: logs for name, logs in samples.items() if len(logs)}
    for name in curves.keys() & known.keys():
        curves[name] *= np.median(known[name] / _published(name, known[name][:, 0]), axis=0)
    curves[GAS_SAND] = np.column_stack(with_gas(Medium(*curves[BRINE_SAND].T)))
    if GAS_SAND in known:
        p_velocity, s_velocity, density = known[GAS_SAND].T
        expected = Trends(curves, ()).shear_ratio(GAS_SAND, s_velocity * density)
        curves[GAS_SAND][:, 0] *= np.median(expected * p_velocity / s_velocity)
    return Trends(curves, tuple(name for name in curves if name in known))
