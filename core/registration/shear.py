"""S reflectivity from PP gathers alone, for lines where no well says how PP predicts PS."""

from dataclasses import replace

import numpy as np

from ..data import Axis, Floats, ProfileSet, Section, SeismicLine, VelocityModel
from ..gathers.profiles import choose_ray_parameters, constant_p_profiles, line_rays
from ..gathers.rays import p_velocity_on
from ..wells.overburden import nominal_time

_GRADIENT_DAMPING = 0.02
"""A spread of sin²θ below which the gradient is mostly noise. Larger leans to the plain stack."""


def _typical_basin() -> VelocityModel:
    depth = np.linspace(0, 20_000, 401)
    velocity = 2 * np.diff(depth) / np.diff([nominal_time(each) for each in depth])
    return VelocityModel(depth, velocity, velocity / 2)


def nominal_profiles(line: SeismicLine, axis: Axis, window: tuple[float, float]) -> ProfileSet:
    """Near, middle and far stacks by the rays of a typical basin: good for structure, not for amplitudes."""
    rays = line_rays(line, _typical_basin(), axis)
    return constant_p_profiles(line, rays, choose_ray_parameters(line, rays, window), window)


def shear_weights(profiles: ProfileSet) -> Floats:
    """The blend of PP profiles that gives (A − B)/2 for R = A + B sin²θ.

    In the Aki-Richards approximation that is the S reflectivity where Vp/Vs is 2. A and B are a damped
    least-squares line through the profiles, so one profile gets the weight ½.
    """
    velocity = np.median(p_velocity_on(_typical_basin(), profiles.axis))
    squares = np.minimum([profile.ray_parameter * velocity for profile in profiles.profiles], 1) ** 2
    spread = squares - squares.mean()
    gradient = spread / (spread @ spread + _GRADIENT_DAMPING**2)
    return (1 / len(squares) - (1 + squares.mean()) * gradient) / 2


def shear_stack(profiles: ProfileSet) -> Section:
    """Live where all the profiles are."""
    sections = [profile.section for profile in profiles.profiles]
    values = np.tensordot(shear_weights(profiles), [section.values for section in sections], 1)
    live = np.all([section.live for section in sections], axis=0)
    return replace(profiles.stack, values=values * live, weight=live.astype(np.float32))
