"""What can be crossplotted, from P velocity, S velocity and density. Attributes go by their names."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Numbers, Quantity
from ..data.units import (
    DENSITY,
    GIGAPASCAL,
    GRAM_PER_CUBIC_CENTIMETRE,
    IMPEDANCE,
    SECOND_PER_KILOMETRE,
    VELOCITY,
)
from ..gathers.profiles import angle_text
from ..physics.converted_impedance import (
    ConvertedForm,
    precritical_converted_impedance,
)
from ..physics.impedance import LARGEST_SINE, acoustic_impedance, elastic_impedance, ray_impedance
from ..physics.reflection import Medium

_MODULUS_TIMES_DENSITY = Quantity("", "GPa·g/cm³", GIGAPASCAL * GRAM_PER_CUBIC_CENTIMETRE)
_PURE_NUMBER = Quantity("")


@dataclass(frozen=True)
class Incidence:
    """What RI, EI and CRI need besides the rock: p (s/m), ν, the angle (radians) and a reference rock.

    `velocity` is the P velocity at which p is given as an angle.
    """

    ray_parameter: float
    nu: float
    angle: float
    reference: Medium
    form: ConvertedForm
    velocity: float

    @property
    def label(self) -> str:
        angle = angle_text(self.ray_parameter, self.velocity)
        return f"{self.ray_parameter / SECOND_PER_KILOMETRE:.3f} s/km, {angle}"


def _squared_ratio(rock: Medium) -> Numbers:
    return (rock.p_velocity / rock.s_velocity) ** 2


def _s_impedance(rock: Medium) -> Numbers:
    return rock.s_velocity * rock.density


def _ray_impedance(rock: Medium, incidence: Incidence) -> Floats:
    reachable = rock.p_velocity * incidence.ray_parameter < LARGEST_SINE
    return np.where(reachable, ray_impedance(rock, incidence.ray_parameter, incidence.nu), np.nan)


def _converted_ray_impedance(rock: Medium, incidence: Incidence) -> Floats:
    return precritical_converted_impedance(rock, incidence.ray_parameter, incidence.reference, incidence.form)


_OF_INCIDENCE: dict[str, Callable[[Medium, Incidence], Floats]] = {
    "RI": _ray_impedance,
    "EI": lambda rock, incidence: elastic_impedance(rock, incidence.angle, incidence.reference),
    "CRI": _converted_ray_impedance,
}
_OF_ROCK: dict[str, tuple[Quantity, Callable[[Medium], Numbers]]] = {
    "AI": (IMPEDANCE, acoustic_impedance),
    "Ip": (IMPEDANCE, acoustic_impedance),
    "Is": (IMPEDANCE, _s_impedance),
    "Vp/Vs": (_PURE_NUMBER, lambda rock: rock.p_velocity / rock.s_velocity),
    "Poisson's ratio": (_PURE_NUMBER, lambda rock: 0.5 - 0.5 / (_squared_ratio(rock) - 1)),
    "λρ": (_MODULUS_TIMES_DENSITY, lambda rock: _s_impedance(rock) ** 2 * (_squared_ratio(rock) - 2)),
    "μρ": (_MODULUS_TIMES_DENSITY, lambda rock: _s_impedance(rock) ** 2),
    "λ/μ": (_PURE_NUMBER, lambda rock: _squared_ratio(rock) - 2),
    "Vp": (VELOCITY, lambda rock: rock.p_velocity),
    "Vs": (VELOCITY, lambda rock: rock.s_velocity),
    "Density": (DENSITY, lambda rock: rock.density),
}
ROCK_ATTRIBUTES = tuple(_OF_ROCK)
ATTRIBUTES = ("AI", *_OF_INCIDENCE, *ROCK_ATTRIBUTES[1:])
WITH_SHEAR = frozenset(ATTRIBUTES) - {"AI", "Ip", "Vp", "Density"}


def rock_attribute(name: str, rock: Medium) -> Floats:
    """One of `ROCK_ATTRIBUTES`, SI.

    μρ = Is², λρ = Ip² − 2 Is², and Poisson's ratio is (γ² − 2)/(2γ² − 2) with γ = Vp/Vs.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(_OF_ROCK[name][1](rock))


def attribute(name: str, rock: Medium, incidence: Incidence) -> Floats:
    """One of `ATTRIBUTES`, SI; NaN where p is too near critical."""
    return _OF_INCIDENCE[name](rock, incidence) if name in _OF_INCIDENCE else rock_attribute(name, rock)


def quantity_of(name: str, incidence: Incidence | None = None) -> Quantity:
    """With `incidence`, the name of RI, EI or CRI says at which p or angle."""
    if name in _OF_ROCK:
        return replace(_OF_ROCK[name][0], name=name)
    if incidence is not None and name == "EI":
        name = f"EI {np.degrees(incidence.angle):.0f}°"
    elif incidence is not None:
        name = f"{name} {incidence.label}"
    return replace(IMPEDANCE, name=name)


def at_normal_incidence(near: Floats, farther: Floats, ray_parameters: tuple[float, float]) -> Floats:
    """ln RI at p = 0 from ln RI at two small p. It is linear in p², but for terms in (αp)⁴."""
    first, second = (ray_parameter**2 for ray_parameter in ray_parameters)
    return near + (near - farther) * (first / (second - first))
