"""CRI from constant-p PS profiles and SEI from PS angle stacks: inverted in PS time, shown in PP time."""

from dataclasses import replace

import numpy as np

from ...data import ProfileSet, Section
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...impedance.converted import (
    ConvertedImpedance,
    ShearElasticImpedance,
    converted_impedance_of,
    reference_rock,
    relative_in_pp_time,
    relative_in_ps_time,
    shear_elastic_impedance_of,
)
from ...impedance.ray import ray_parameter_suffix
from ...inversion.profile_reflectivity import Statistics, estimate_statistics, least_squares
from ...wavelets.variation import without_variation
from ..background.stages import BACKGROUND, FRAMEWORK
from ..corrections.lateral import PS_BALANCED, corrected
from ..profiles.stages import WINDOW, angle_profiles
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import PP_STATISTICS, sharpen
from ..registration.converted import (
    OVERBURDEN,
    PS_FLATTENING,
    PS_PROFILES,
    PS_RAYS,
    PS_STATISTICS,
    PS_TIE_STAGES,
    PS_TIES,
)
from ..registration.warp import REGISTRATION
from ..survey.volume import Fitted
from .settings import ConvertedImpedanceSettings


def _relative(inputs: Inputs, profiles: ProfileSet, statistics: Statistics) -> tuple[Section, ...]:
    """λ and η keep the proportion to their estimates that they have for PP."""
    pp, settings = inputs.get(PP_STATISTICS), inputs.settings(ReflectivitySettings)
    cutoff, ratio = inputs.get(FRAMEWORK).cutoff, inputs.get(OVERBURDEN).interval_ratio
    scale = (settings.cauchy_scale or pp.cauchy_scale) / pp.cauchy_scale * statistics.cauchy_scale
    profiles = inputs.in_scope(profiles)
    start = least_squares(
        profiles, statistics, pp.noise_factor(settings.prewhitening) * statistics.prewhitening
    )
    reflectivity = sharpen(profiles, start, replace(settings, cauchy_scale=float(np.clip(scale, 1e-6, 1))))
    return relative_in_ps_time(reflectivity, cutoff, ratio)


def _in_pp_time(inputs: Inputs, stage: Stage[tuple[Section, ...]]) -> list[Section]:
    relative, registration = inputs.get(stage), inputs.get(REGISTRATION)
    ps_time = registration.ps_time.crop(*registration.window)
    return relative_in_pp_time(relative, ps_time, registration.warp.solution.phase)


def _converted_impedance(inputs: Inputs) -> ConvertedImpedance:
    return converted_impedance_of(
        _in_pp_time(inputs, _RELATIVE),
        inputs.get(PS_PROFILES).ray_parameters,
        inputs.fields(ConvertedImpedanceSettings).form,
        inputs.maybe(BACKGROUND),
        inputs.maybe(_REFERENCE),
    )


def _publish(result: ConvertedImpedance) -> Publication:
    absolute = result.reference is not None
    files = {
        f"{'cri' if absolute else 'relative_cri'}_{ray_parameter_suffix(ray_parameter)}": section
        for ray_parameter, section in zip(result.ray_parameters, result.sections, strict=True)
    }
    missing = {} if absolute else {"cri": "Absolute impedance needs a well on the line."}
    return Publication({"parameters": {"cri_form": result.form.value}}, files=files, missing=missing)


def _shear_elastic_impedance(inputs: Inputs) -> ShearElasticImpedance:
    relative, angles = _in_pp_time(inputs, _ANGLE_RELATIVE), inputs.get(_ANGLES).angles
    return shear_elastic_impedance_of(relative, angles, inputs.get(BACKGROUND), inputs.get(_REFERENCE))


_REFERENCE = Fitted(
    "reference_rock",
    "Averaging the rock",
    lambda inputs: reference_rock(inputs.get(BACKGROUND), inputs.get(WINDOW)),
)
"""One rock normalises the whole line, its previews, and all lines of a survey."""
_RELATIVE = Stage(
    "ps_relative_impedance",
    "Inverting the PS profiles",
    lambda inputs: _relative(inputs, inputs.get(PS_BALANCED), inputs.get(PS_STATISTICS)),
)
CONVERTED_IMPEDANCE = Stage(
    "converted_impedance",
    "Converted-wave ray impedance",
    _converted_impedance,
    _publish,
    outputs=("cri",),
)
_ANGLES = Stage(
    "ps_angle_profiles",
    "Building PS angle stacks",
    lambda inputs: without_variation(
        corrected(
            inputs,
            angle_profiles(inputs.get(PS_FLATTENING.gathers), inputs.get(PS_RAYS), inputs.get(PS_PROFILES)),
        ),
        inputs.maybe(PS_TIE_STAGES.variation),
    ),
)
_ANGLE_STATISTICS = Fitted(
    "ps_angle_statistics",
    "Estimating PS noise and λ",
    lambda inputs: estimate_statistics(profiles=inputs.get(_ANGLES), calibration=inputs.get(PS_TIES)),
)
_ANGLE_RELATIVE = Stage(
    "ps_angle_relative_impedance",
    "Inverting the PS angle stacks",
    lambda inputs: _relative(inputs, inputs.get(_ANGLES), inputs.get(_ANGLE_STATISTICS)),
)
SHEAR_ELASTIC_IMPEDANCE = Stage(
    "shear_elastic_impedance",
    "Shear elastic impedance",
    _shear_elastic_impedance,
)

LAYERS = (
    Layer(
        "cri",
        "Converted ray impedance",
        "RI, CRI and EI",
        CONVERTED_IMPEDANCE,
        lambda result: result.sections,
        ConvertedImpedance.logged,
        first_shown=-2,
    ),
    Layer(
        "sei",
        "Shear elastic impedance",
        "RI, CRI and EI",
        SHEAR_ELASTIC_IMPEDANCE,
        lambda result: result.sections,
        ShearElasticImpedance.logged,
        first_shown=-2,
    ),
)
