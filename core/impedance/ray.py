"""Ray impedance at each profile's p: from its reflectivity, as Lu published it, or of an elastic model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Background, ElasticModel, Floats, ProfileSet, Section, UpscaledLogs
from ..data.units import IMPEDANCE, SECOND_PER_KILOMETRE
from ..inversion.impedance import impedance_noise
from ..inversion.joint_estimate import Joint
from ..inversion.profile_reflectivity import Reflectivity
from ..physics.impedance import LARGEST_SINE, ray_impedance
from ..physics.reflection import Medium
from .sections import impedance_section

_CUTOFF_WITHOUT_WELLS = 8.0
"""Hz. Lower, a relative impedance drifts with the noise below the seismic's band."""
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

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        """The wells' counterpart of each section; NaN where p is post-critical."""
        rock = Medium.of(logs)
        return tuple(ray_impedance(rock, ray_parameter, self.nu) for ray_parameter in self.ray_parameters)


def _model_impedance(model: ElasticModel, ray_parameter: float, nu: float) -> Floats:
    p_velocity = np.minimum(model.p_velocity, LARGEST_SINE / max(ray_parameter, 1e-12))
    return ray_impedance(Medium(p_velocity, model.s_velocity, model.density), ray_parameter, nu)


def ray_parameter_suffix(ray_parameter: float) -> str:
    """The end of a result file's name, such as p0.120."""
    return f"p{ray_parameter / SECOND_PER_KILOMETRE:.3f}"


def _masked(
    sections: Sequence[Section],
    ray_parameters: tuple[float, ...],
    p_velocity: Floats | None,
    nu: float,
    noise: Iterable[float],
) -> RayImpedance:
    """`p_velocity` is the background's in the window, which decides where p is post-critical."""
    masked, near_critical = [], []
    for section, ray_parameter in zip(sections, ray_parameters, strict=True):
        sine = np.zeros_like(section.values) if p_velocity is None else p_velocity * ray_parameter
        masked.append(replace(section, weight=(section.live & (sine < LARGEST_SINE)).astype(np.float32)))
        near_critical.append(float(np.mean(sine > _NEAR_CRITICAL_SINE)))
    return RayImpedance(
        tuple(masked), ray_parameters, nu, tuple(noise), tuple(near_critical), p_velocity is not None
    )


def invert_ray_impedance(
    reflectivity: Reflectivity, ray_parameters: tuple[float, ...], background: Background | None, nu: float
) -> RayImpedance:
    """Each profile on its own (Lu 4.2)."""
    window, statistics = reflectivity.window, reflectivity.statistics
    cutoff, model = (
        (_CUTOFF_WITHOUT_WELLS, None) if background is None else (background.cutoff, background.model)
    )
    sections = [
        impedance_section(source, cutoff, None if model is None else _model_impedance(model, p, nu)).crop(
            *window
        )
        for source, p in zip(reflectivity.sections, ray_parameters, strict=True)
    ]
    noise = (
        impedance_noise(wavelet, known.noise * reflectivity.noise_factor**0.5, known.deviation, cutoff)
        for wavelet, known in zip(statistics.wavelets, statistics.profiles, strict=True)
    )
    p_velocity = None if model is None else model.p_velocity[:, model.axis.between(*window)]
    return _masked(sections, ray_parameters, p_velocity, nu, noise)


def ray_impedance_of(joint: Joint, profiles: ProfileSet, nu: float) -> RayImpedance:
    """Of the joint estimate's rock (Lu eq. 1.20), where each profile has data."""
    ray_parameters = tuple(map(float, profiles.ray_parameters))
    sections = [
        replace(
            profile.section.crop(*profiles.window),
            values=_model_impedance(joint.model, p, float(nu)),
            quantity=IMPEDANCE,
        )
        for profile, p in zip(profiles.profiles, ray_parameters, strict=True)
    ]
    noise = [float(joint.spread[0].mean())] * len(sections)
    return _masked(sections, ray_parameters, joint.background().p_velocity, nu, noise)
