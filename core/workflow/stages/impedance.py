"""ν, and ray impedance from each profile's reflectivity and the background model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...data import Background, Floats, ProfileSet, Section, TimedWell, UpscaledLogs
from ...data.units import IMPEDANCE, RELATIVE_IMPEDANCE, SECOND_PER_KILOMETRE
from ...errors import InputError, Unavailable
from ...inversion.impedance import impedance_noise, invert_impedance
from ...physics.impedance import LARGEST_SINE, NuFit, fit_nu, ray_impedance
from ...physics.reflection import Medium
from ..graph import POSITIONS, Layer, Maybe, Publication, Stage, setting
from ..project import Settings
from .background import BACKGROUND
from .profiles import PP_FOCUS, WINDOW
from .reflectivity import REFLECTIVITY, Reflectivity
from .wells import WELLS

_CUTOFF_WITHOUT_WELLS = 8.0
_NEAR_CRITICAL_SINE = 0.85


@dataclass(frozen=True)
class ImpedanceSettings(Settings, key="impedance"):
    """`nu` is ν = (Δρ/ρ)/(ΔVs/Vs); by default the wells' regression in the window."""

    nu: float | None = None

    def __post_init__(self) -> None:
        if self.nu is not None and not -2 < self.nu <= 4:
            raise InputError(f"ν must be above −2 and at most 4, not {self.nu}")


@dataclass(frozen=True)
class NuEstimate:
    window: NuFit
    by_facies: Mapping[str, NuFit]


def _estimate_nu(wells: tuple[TimedWell, ...], window: tuple[float, float] | None) -> NuEstimate:
    if not wells:
        raise Unavailable("ν is estimated from logs: import a well.")
    s_velocity = np.concatenate([well.s_velocity for well in wells])
    density = np.concatenate([well.density for well in wells])
    time = np.concatenate([well.pp_time for well in wells])
    inside = (time >= window[0]) & (time <= window[1]) if window else np.zeros(len(time), bool)
    if inside.sum() < 3:
        inside[:] = True
    by_facies = {}
    for name in dict.fromkeys(interval.name for well in wells for interval in well.source.facies):
        member = np.concatenate([_in_facies(well, name) for well in wells])
        if member.sum() >= 3 and np.ptp(s_velocity[member]) > 0:
            by_facies[name] = fit_nu(s_velocity[member], density[member])
    return NuEstimate(fit_nu(s_velocity[inside], density[inside]), by_facies)


def _in_facies(well: TimedWell, name: str) -> Floats:
    member = np.zeros(len(well.measured_depth), bool)
    for interval in well.source.facies:
        if interval.name == name:
            member |= (well.measured_depth >= interval.top) & (well.measured_depth < interval.base)
    return member


def _nu(estimate: NuEstimate | None, chosen: float | None) -> float:
    if chosen is not None:
        return chosen
    return 0.0 if estimate is None else float(np.clip(estimate.window.nu, -1, 2))


def _publish_nu(estimate: NuEstimate) -> Publication:
    by_facies = {name: fit.nu for name, fit in estimate.by_facies.items()}
    return Publication({"nu": {"estimated": estimate.window.nu, "by_facies": by_facies}})


@dataclass(frozen=True, eq=False)
class RayImpedance:
    """A section for each ray parameter, in the window; its weight is 0 where p is post-critical.

    Without a well, `absolute` is False and the sections hold the relative change of impedance.
    `noise` is each section's standard deviation from seismic noise, relative to the impedance.
    `near_critical` is the share of each section where the incidence angle passes 58°.
    """

    sections: tuple[Section, ...]
    ray_parameters: tuple[float, ...]
    nu: float
    noise: tuple[float, ...]
    near_critical: tuple[float, ...]
    absolute: bool


def _background_log_impedance(background: Background, ray_parameter: float, nu: float) -> Floats:
    model = background.model
    p_velocity = np.minimum(model.p_velocity, LARGEST_SINE / max(ray_parameter, 1e-12))
    return np.log(ray_impedance(Medium(p_velocity, model.s_velocity, model.density), ray_parameter, nu))


def _ray_impedance(
    profiles: ProfileSet, reflectivity: Reflectivity, background: Background | None, nu: float
) -> RayImpedance:
    cutoff = _CUTOFF_WITHOUT_WELLS if background is None else background.cutoff
    statistics, inside = reflectivity.statistics, profiles.axis.between(*profiles.window)
    ray_parameters = tuple(profile.ray_parameter for profile in profiles.profiles)
    sections, near_critical = [], []
    for ray_parameter, source in zip(ray_parameters, reflectivity.sections, strict=True):
        if background is None:
            start = sine = np.zeros_like(source.values)
        else:
            start = _background_log_impedance(background, ray_parameter, nu)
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


def logged_ray_impedance(result: RayImpedance, logs: UpscaledLogs) -> tuple[Floats, ...]:
    """The wells' counterpart of each section; NaN where p is post-critical."""
    rock = Medium(logs.p_velocity, logs.s_velocity, logs.density)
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


NU_ESTIMATE = Stage("nu_estimate", "Estimating ν", _estimate_nu, (WELLS, Maybe(WINDOW)), _publish_nu)
NU = Stage("nu", "Choosing ν", _nu, (Maybe(NU_ESTIMATE), setting(ImpedanceSettings, "nu")))
BACKGROUND_FOCUS = Stage("background_focus", "Selecting traces", _focus_background, (BACKGROUND, POSITIONS))
RAY_IMPEDANCE = Stage(
    "ray_impedance",
    "Ray impedance",
    _ray_impedance,
    (PP_FOCUS, REFLECTIVITY, Maybe(BACKGROUND_FOCUS), NU),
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
