"""Ray impedance: of the joint estimate, or from each profile's reflectivity as Lu published it."""

from dataclasses import dataclass, replace

import numpy as np

from ...data import Background, ElasticModel, Floats, ProfileSet, Section, UpscaledLogs
from ...data.units import IMPEDANCE, RELATIVE_IMPEDANCE, SECOND_PER_KILOMETRE
from ...graph.stage import POSITIONS, Layer, Maybe, Publication, Stage
from ...inversion.impedance import impedance_noise, invert_impedance
from ...inversion.profile_reflectivity import Reflectivity, Statistics, least_squares
from ...lithology.nu import NuEstimate
from ...physics.impedance import LARGEST_SINE, ray_impedance
from ...physics.reflection import Medium
from ..background.stages import BACKGROUND
from ..inversion.choice import by_method
from ..inversion.joint import JOINT, Joint
from ..inversion.nu import NU
from ..profiles.stages import PP_FOCUS
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import PP_STATISTICS, REFLECTIVITY, sharpen

__all__ = [
    "BACKGROUND_FOCUS",
    "PROFILE_RAY_IMPEDANCE",
    "RAY_IMPEDANCE",
    "NuEstimate",
    "RayImpedance",
    "logged_ray_impedance",
    "ray_parameter_suffix",
]

_CUTOFF_WITHOUT_WELLS = 8.0
_NEAR_CRITICAL_SINE = 0.85


@dataclass(frozen=True, eq=False)
class RayImpedance:
    """A section for each ray parameter, in the window; its weight is 0 where p is post-critical.

    Without a well, `absolute` is False and the sections hold the relative change of impedance.
    `noise` is each section's relative standard deviation from seismic noise; that of Ip for a joint estimate.
    `near_critical` is the share of each section where the incidence angle passes 58°.
    """

    sections: tuple[Section, ...]
    ray_parameters: tuple[float, ...]
    nu: float
    noise: tuple[float, ...]
    near_critical: tuple[float, ...]
    absolute: bool


def _model_impedance(model: ElasticModel, ray_parameter: float, nu: float) -> Floats:
    p_velocity = np.minimum(model.p_velocity, LARGEST_SINE / max(ray_parameter, 1e-12))
    return ray_impedance(Medium(p_velocity, model.s_velocity, model.density), ray_parameter, nu)


def _ray_impedance(
    profiles: ProfileSet, reflectivity: Reflectivity, background: Background | None, nu: float
) -> RayImpedance:
    cutoff = _CUTOFF_WITHOUT_WELLS if background is None else background.cutoff
    statistics, inside = reflectivity.statistics, profiles.axis.between(*profiles.window)
    ray_parameters = profiles.ray_parameters
    sections, near_critical = [], []
    for ray_parameter, source in zip(ray_parameters, reflectivity.sections, strict=True):
        if background is None:
            start = sine = np.zeros_like(source.values)
        else:
            start = np.log(_model_impedance(background.model, ray_parameter, nu))
            sine = background.model.p_velocity * ray_parameter
        values = invert_impedance(source.values, start, source.axis.step, cutoff)
        values, quantity = (values, RELATIVE_IMPEDANCE) if background is None else (np.exp(values), IMPEDANCE)
        weight = (source.live & (sine < LARGEST_SINE)).astype(np.float32)
        sections.append(
            replace(source, values=values, quantity=quantity, weight=weight).crop(*profiles.window)
        )
        near_critical.append(float(np.mean(sine[:, inside] > _NEAR_CRITICAL_SINE)))
    noise = tuple(
        impedance_noise(wavelet, known.noise * reflectivity.noise_factor**0.5, known.deviation, cutoff)
        for wavelet, known in zip(statistics.wavelets, statistics.profiles, strict=True)
    )
    return RayImpedance(
        tuple(sections), ray_parameters, nu, noise, tuple(near_critical), background is not None
    )


def _of_joint_estimate(
    profiles: ProfileSet,
    joint: Joint | None,
    background: Background | None,
    nu: float,
    statistics: Statistics,
    settings: ReflectivitySettings,
) -> RayImpedance:
    """Where the data allow no joint estimate, as with no well, each profile is inverted on its own."""
    if joint is None:
        reflectivity = sharpen(profiles, least_squares(profiles, statistics, settings.prewhitening), settings)
        return _ray_impedance(profiles, reflectivity, background, nu)
    model, p_velocity = joint.model, joint.background().p_velocity
    ray_parameters = tuple(float(profile.ray_parameter) for profile in profiles.profiles)
    sections, near_critical = [], []
    for profile, ray_parameter in zip(profiles.profiles, ray_parameters, strict=True):
        source, sine = profile.section.crop(*profiles.window), p_velocity * ray_parameter
        values = _model_impedance(model, ray_parameter, float(nu))
        weight = (source.live & (sine < LARGEST_SINE)).astype(np.float32)
        sections.append(replace(source, values=values, quantity=IMPEDANCE, weight=weight))
        near_critical.append(float(np.mean(sine > _NEAR_CRITICAL_SINE)))
    noise = (float(joint.spread[0].mean()),) * len(sections)
    return RayImpedance(tuple(sections), ray_parameters, nu, noise, tuple(near_critical), True)


def logged_ray_impedance(result: RayImpedance, logs: UpscaledLogs) -> tuple[Floats, ...]:
    """The wells' counterpart of each section; NaN where p is post-critical."""
    rock = Medium.of(logs)
    return tuple(ray_impedance(rock, ray_parameter, result.nu) for ray_parameter in result.ray_parameters)


def ray_parameter_suffix(ray_parameter: float) -> str:
    """The end of a result file's name, such as p0.120."""
    return f"p{ray_parameter / SECOND_PER_KILOMETRE:.3f}"


def _publish(result: RayImpedance) -> Publication:
    stem = "ri" if result.absolute else "relative_ri"
    files = {
        f"{stem}_{ray_parameter_suffix(ray_parameter)}": section
        for ray_parameter, section in zip(result.ray_parameters, result.sections, strict=True)
    }
    warnings = [
        f"{section.name} is near the critical angle in {share:.0%} of the window; RI is poor there."
        for section, share in zip(result.sections, result.near_critical, strict=True)
        if share >= 0.01
    ]
    if not result.absolute:
        warnings.append("With no well on the line, impedance is relative: its level and trend are unknown.")
    missing = {} if result.absolute else {"ri": "Absolute impedance needs a well on the line."}
    return Publication({"parameters": {"nu": result.nu}}, tuple(warnings), files, missing)


def _focus_background(background: Background, positions: tuple[int, ...] | None) -> Background:
    return background if positions is None else background.take(np.array(positions))


BACKGROUND_FOCUS = Stage("background_focus", "Selecting traces", _focus_background, (BACKGROUND, POSITIONS))
PROFILE_RAY_IMPEDANCE = Stage(
    "profile_ray_impedance",
    "Ray impedance",
    _ray_impedance,
    (PP_FOCUS, REFLECTIVITY, Maybe(BACKGROUND_FOCUS), NU),
)
"""Each profile inverted on its own (Lu 4.2), whichever method is chosen."""
_JOINT_RAY_IMPEDANCE = Stage(
    "joint_ray_impedance",
    "Ray impedance",
    _of_joint_estimate,
    (PP_FOCUS, Maybe(JOINT), Maybe(BACKGROUND_FOCUS), NU, PP_STATISTICS, ReflectivitySettings),
)
RAY_IMPEDANCE: Stage[RayImpedance] = Stage(
    "ray_impedance",
    "Ray impedance",
    lambda chosen: chosen,
    (by_method(_JOINT_RAY_IMPEDANCE, PROFILE_RAY_IMPEDANCE),),
    _publish,
    outputs=("ri",),
)

LAYERS = (
    Layer(
        "ri",
        "Ray impedance",
        "Impedance",
        RAY_IMPEDANCE,
        lambda result: result.sections,
        logged_ray_impedance,
        first_shown=-1,
    ),
)
