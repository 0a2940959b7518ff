"""Angle stacks and elastic impedance through the same inversion as ray impedance, for comparison."""

from dataclasses import replace

import numpy as np

from ...data import Background, ProfileSet, Section, SeismicLine
from ...data.units import IMPEDANCE
from ...gathers.profiles import constant_angle_profiles
from ...gathers.rays import RayTable
from ...inversion.impedance import invert_impedance
from ...physics.impedance import elastic_impedance, mean_rock
from ...physics.reflection import Medium
from ..graph import Layer, Stage, setting
from .background import BACKGROUND
from .conditioning import PP_GATHERS
from .profiles import PP_PROFILES, PP_RAYS, profile_sections
from .reflectivity import Reflectivity, ReflectivitySettings, estimate_statistics, least_squares, sharpen
from .ties import PP_TIES


def _angle_profiles(line: SeismicLine, rays: RayTable, profiles: ProfileSet) -> ProfileSet:
    ray_parameters = [profile.ray_parameter for profile in profiles.profiles]
    return constant_angle_profiles(line, rays, ray_parameters, profiles.window)


def reference_rock(background: Background) -> Medium:
    """The rock that elastic impedance is normalised to."""
    model = background.model
    return mean_rock(Medium(model.p_velocity, model.s_velocity, model.density))


def _elastic_impedance(
    profiles: ProfileSet, reflectivity: Reflectivity, background: Background
) -> tuple[Section, ...]:
    model, reference = background.model, reference_rock(background)
    rock = Medium(model.p_velocity, model.s_velocity, model.density)
    sections = []
    for profile, source in zip(profiles.profiles, reflectivity.sections, strict=True):
        start = np.log(elastic_impedance(rock, profile.angle or 0.0, reference))
        values = np.exp(invert_impedance(source.values, start, source.axis.step, background.cutoff))
        sections.append(replace(source, values=values, quantity=IMPEDANCE).crop(*profiles.window))
    return tuple(sections)


ANGLE_PROFILES = Stage(
    "angle_profiles", "Building angle stacks", _angle_profiles, (PP_GATHERS, PP_RAYS, PP_PROFILES)
)
_STATISTICS = Stage(
    "angle_statistics", "Estimating noise and λ", estimate_statistics, (ANGLE_PROFILES, PP_TIES)
)
_LEAST_SQUARES = Stage(
    "angle_least_squares",
    "Least-squares reflectivity",
    least_squares,
    (ANGLE_PROFILES, _STATISTICS, setting(ReflectivitySettings, "prewhitening")),
)
_REFLECTIVITY = Stage(
    "angle_reflectivity",
    "Cauchy reflectivity",
    sharpen,
    (ANGLE_PROFILES, _LEAST_SQUARES, ReflectivitySettings),
)
ELASTIC_IMPEDANCE = Stage(
    "elastic_impedance", "Elastic impedance", _elastic_impedance, (ANGLE_PROFILES, _REFLECTIVITY, BACKGROUND)
)

LAYERS = (
    Layer("angle_stacks", "PP angle stack", "Seismic", ANGLE_PROFILES, profile_sections),
    Layer("ei", "Elastic impedance", "Impedance", ELASTIC_IMPEDANCE, lambda sections: sections),
)
