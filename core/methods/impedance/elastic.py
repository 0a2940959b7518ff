"""Angle stacks and elastic impedance through the same inversion as ray impedance, for comparison."""

from dataclasses import dataclass, replace

import numpy as np

from ...data import Background, Floats, ProfileSet, Section, UpscaledLogs
from ...data.units import IMPEDANCE
from ...graph.stage import Layer, Stage, setting
from ...inversion.impedance import invert_impedance
from ...inversion.profile_reflectivity import Reflectivity, estimate_statistics, least_squares
from ...physics.impedance import elastic_impedance, mean_rock
from ...physics.reflection import Medium
from ..background.stages import BACKGROUND
from ..conditioning.gathers import PP_GATHERS
from ..profiles.stages import PP_PROFILES, PP_RAYS, angle_profiles, profile_sections
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import sharpen
from ..ties.stages import PP_TIES


@dataclass(frozen=True, eq=False)
class ElasticImpedance:
    """A section for each angle (radians), in the window, normalised to `reference`."""

    sections: tuple[Section, ...]
    angles: tuple[float, ...]
    reference: Medium

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        rock = Medium.of(logs)
        return tuple(elastic_impedance(rock, angle, self.reference) for angle in self.angles)


def _elastic_impedance(
    profiles: ProfileSet, reflectivity: Reflectivity, background: Background
) -> ElasticImpedance:
    model = background.model
    rock = Medium.of(model)
    reference, angles = mean_rock(rock), tuple(profile.angle or 0.0 for profile in profiles.profiles)
    sections = []
    for angle, source in zip(angles, reflectivity.sections, strict=True):
        start = np.log(elastic_impedance(rock, angle, reference))
        values = np.exp(invert_impedance(source.values, start, source.axis.step, background.cutoff))
        sections.append(replace(source, values=values, quantity=IMPEDANCE).crop(*profiles.window))
    return ElasticImpedance(tuple(sections), angles, reference)


_ANGLE_PROFILES = Stage(
    "angle_profiles", "Building angle stacks", angle_profiles, (PP_GATHERS, PP_RAYS, PP_PROFILES)
)
_STATISTICS = Stage(
    "angle_statistics", "Estimating noise and λ", estimate_statistics, (_ANGLE_PROFILES, PP_TIES)
)
_LEAST_SQUARES = Stage(
    "angle_least_squares",
    "Least-squares reflectivity",
    least_squares,
    (_ANGLE_PROFILES, _STATISTICS, setting(ReflectivitySettings, "prewhitening")),
)
_REFLECTIVITY = Stage(
    "angle_reflectivity",
    "Cauchy reflectivity",
    sharpen,
    (_ANGLE_PROFILES, _LEAST_SQUARES, ReflectivitySettings),
)
ELASTIC_IMPEDANCE = Stage(
    "elastic_impedance", "Elastic impedance", _elastic_impedance, (_ANGLE_PROFILES, _REFLECTIVITY, BACKGROUND)
)

LAYERS = (
    Layer("angle_stacks", "PP angle stack", "Seismic", _ANGLE_PROFILES, profile_sections),
    Layer(
        "ei",
        "Elastic impedance",
        "Impedance",
        ELASTIC_IMPEDANCE,
        lambda result: result.sections,
        ElasticImpedance.logged,
        first_shown=-1,
    ),
)
