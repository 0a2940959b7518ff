"""CRI from constant-p PS profiles and SEI from PS angle stacks: inverted in PS time, shown in PP time."""

from dataclasses import dataclass, replace

import numpy as np

from ...data import Background, Floats, ProfileSet, Section, UpscaledLogs
from ...data.units import IMPEDANCE, RELATIVE_IMPEDANCE
from ...gathers.profiles import ray_parameter_label
from ...graph.stage import POSITIONS, Layer, Maybe, Publication, Stage, setting
from ...inversion.impedance import invert_impedance
from ...inversion.profile_reflectivity import Statistics, estimate_statistics, least_squares
from ...physics.converted_impedance import (
    ConvertedForm,
    precritical_converted_impedance,
    shear_elastic_impedance,
)
from ...physics.impedance import mean_rock
from ...physics.reflection import Medium
from ...registration.overburden import Overburden
from ...registration.warp import stretch_of, to_pp_time
from ...signals.filters import rotated_traces
from ..background.stages import BACKGROUND, FRAMEWORK, Framework
from ..conditioning.gathers import PS_GATHERS
from ..profiles.stages import WINDOW, angle_profiles, focus
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import PP_STATISTICS, sharpen
from ..registration.converted import OVERBURDEN, PS_FOCUS, PS_PROFILES, PS_RAYS, PS_STATISTICS, PS_TIES
from ..registration.warp import REGISTRATION, Registration
from .ray import ray_parameter_suffix
from .settings import ConvertedImpedanceSettings

__all__ = [
    "CONVERTED_IMPEDANCE",
    "SHEAR_ELASTIC_IMPEDANCE",
    "ConvertedForm",
    "ConvertedImpedance",
    "ShearElasticImpedance",
]


@dataclass(frozen=True, eq=False)
class ConvertedImpedance:
    """A section for each ray parameter, in the window and in PP time; weight 0 marks where PS has no data.

    The sections are normalised to `reference`. Without a well it is None, and they are relative.
    """

    sections: tuple[Section, ...]
    ray_parameters: tuple[float, ...]
    form: ConvertedForm
    reference: Medium | None

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        """The wells' counterpart of each section."""
        rock, reference = Medium.of(logs), self.reference
        if reference is None:
            return ()
        return tuple(
            precritical_converted_impedance(rock, p, reference, self.form) for p in self.ray_parameters
        )


@dataclass(frozen=True, eq=False)
class ShearElasticImpedance:
    """A section for each angle (radians), in the window and in PP time, normalised to `reference`."""

    sections: tuple[Section, ...]
    angles: tuple[float, ...]
    reference: Medium

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        rock = Medium.of(logs)
        return tuple(shear_elastic_impedance(rock, angle, self.reference) for angle in self.angles)


def _relative(
    profiles: ProfileSet,
    statistics: Statistics,
    pp: Statistics,
    settings: ReflectivitySettings,
    framework: Framework,
    overburden: Overburden,
) -> tuple[Section, ...]:
    """2∫Rps above the background's cut-off, in PS time. λ and η keep the proportion that they have for PP."""
    scale = (settings.cauchy_scale or pp.cauchy_scale) / pp.cauchy_scale * statistics.cauchy_scale
    start = least_squares(
        profiles, statistics, pp.noise_factor(settings.prewhitening) * statistics.prewhitening
    )
    reflectivity = sharpen(profiles, start, replace(settings, cauchy_scale=float(np.clip(scale, 1e-6, 1))))
    cutoff = framework.cutoff / float(stretch_of(overburden.interval_ratio))
    return tuple(
        replace(
            item, values=invert_impedance(item.values, np.zeros_like(item.values), item.axis.step, cutoff)
        )
        for item in reflectivity.sections
    )


def _in_pp_time(relative: tuple[Section, ...], registration: Registration) -> list[Section]:
    """Where no well gave the PS wavelets their phase, they take the one that matches PP."""
    if (phase := registration.warp.solution.phase) is not None:
        relative = tuple(replace(item, values=rotated_traces(item.values, phase)) for item in relative)
    warp = registration.ps_time.crop(*registration.window)
    warp = warp.take(warp.geometry.indices_of(relative[0].geometry))
    return [to_pp_time(section, warp) for section in relative]


def _rock(background: Background, like: Section) -> Medium:
    """The background at a section's samples."""
    model = background.model
    inside, rows = (
        model.axis.between(like.axis.start, like.axis.end),
        model.geometry.indices_of(like.geometry),
    )
    logs = [log[:, inside] for log in (model.p_velocity, model.s_velocity, model.density)]
    return Medium(*(log[rows] for log in logs))


def _reference(background: Background, window: tuple[float, float]) -> Medium:
    """One rock normalises the whole line, its previews, and all lines of a survey."""
    model, inside = background.model, background.model.axis.between(*window)
    return mean_rock(Medium(*(log[:, inside] for log in (model.p_velocity, model.s_velocity, model.density))))


def _converted_impedance(
    relative: tuple[Section, ...],
    profiles: ProfileSet,
    registration: Registration,
    background: Background | None,
    reference: Medium | None,
    form: ConvertedForm,
) -> ConvertedImpedance:
    ray_parameters = profiles.ray_parameters
    changes = _in_pp_time(relative, registration)
    rock = None if background is None else _rock(background, changes[0])
    sections = []
    for ray_parameter, change in zip(ray_parameters, changes, strict=True):
        values, quantity = -change.values, RELATIVE_IMPEDANCE
        if rock is not None and reference is not None:
            values, quantity = (
                precritical_converted_impedance(rock, ray_parameter, reference, form) * np.exp(values),
                IMPEDANCE,
            )
        sections.append(
            replace(change, values=values, quantity=quantity, name=ray_parameter_label(ray_parameter))
        )
    return ConvertedImpedance(tuple(sections), ray_parameters, form, reference)


def _publish(result: ConvertedImpedance) -> Publication:
    absolute = result.reference is not None
    files = {
        f"{'cri' if absolute else 'relative_cri'}_{ray_parameter_suffix(ray_parameter)}": section
        for ray_parameter, section in zip(result.ray_parameters, result.sections, strict=True)
    }
    missing = {} if absolute else {"cri": "Absolute impedance needs a well on the line."}
    return Publication({"parameters": {"cri_form": result.form.value}}, files=files, missing=missing)


def _shear_elastic_impedance(
    relative: tuple[Section, ...],
    profiles: ProfileSet,
    registration: Registration,
    background: Background,
    reference: Medium,
) -> ShearElasticImpedance:
    angles, changes = (
        tuple(item.angle or 0.0 for item in profiles.profiles),
        _in_pp_time(relative, registration),
    )
    rock = _rock(background, changes[0])
    sections = tuple(
        replace(
            change,
            values=shear_elastic_impedance(rock, angle, reference) * np.exp(change.values),
            quantity=IMPEDANCE,
        )
        for angle, change in zip(angles, changes, strict=True)
    )
    return ShearElasticImpedance(sections, angles, reference)


_REFERENCE = Stage("reference_rock", "Averaging the rock", _reference, (BACKGROUND, WINDOW), survey_wide=True)
_SHARED = (PP_STATISTICS, ReflectivitySettings, FRAMEWORK, OVERBURDEN)
_RELATIVE = Stage(
    "ps_relative_impedance", "Inverting the PS profiles", _relative, (PS_FOCUS, PS_STATISTICS, *_SHARED)
)
CONVERTED_IMPEDANCE = Stage(
    "converted_impedance",
    "Converted-wave ray impedance",
    _converted_impedance,
    (
        _RELATIVE,
        PS_PROFILES,
        REGISTRATION,
        Maybe(BACKGROUND),
        Maybe(_REFERENCE),
        setting(ConvertedImpedanceSettings, "form"),
    ),
    _publish,
    outputs=("cri",),
)
_ANGLES = Stage(
    "ps_angle_profiles", "Building PS angle stacks", angle_profiles, (PS_GATHERS, PS_RAYS, PS_PROFILES)
)
_ANGLE_FOCUS = Stage("ps_angle_focus", "Selecting traces", focus, (_ANGLES, POSITIONS))
_ANGLE_STATISTICS = Stage(
    "ps_angle_statistics", "Estimating PS noise and λ", estimate_statistics, (_ANGLES, PS_TIES)
)
_ANGLE_RELATIVE = Stage(
    "ps_angle_relative_impedance",
    "Inverting the PS angle stacks",
    _relative,
    (_ANGLE_FOCUS, _ANGLE_STATISTICS, *_SHARED),
)
SHEAR_ELASTIC_IMPEDANCE = Stage(
    "shear_elastic_impedance",
    "Shear elastic impedance",
    _shear_elastic_impedance,
    (_ANGLE_RELATIVE, _ANGLES, REGISTRATION, BACKGROUND, _REFERENCE),
)

LAYERS = (
    Layer(
        "cri",
        "Converted ray impedance",
        "Impedance",
        CONVERTED_IMPEDANCE,
        lambda result: result.sections,
        ConvertedImpedance.logged,
        first_shown=-2,
    ),
    Layer(
        "sei",
        "Shear elastic impedance",
        "Impedance",
        SHEAR_ELASTIC_IMPEDANCE,
        lambda result: result.sections,
        ShearElasticImpedance.logged,
        first_shown=-2,
    ),
)
