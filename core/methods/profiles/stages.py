"""The inversion window, the stacks and the constant-p profiles of the PP gathers."""

import numpy as np

from ...data import Axis, Mode, ProfileSet, Section, SeismicKind, SeismicLine
from ...data.units import FOLD, MILLISECOND, SECOND_PER_KILOMETRE
from ...errors import InputError, Unavailable
from ...gathers.profiles import (
    angle_text,
    choose_ray_parameters,
    constant_angle_profiles,
    constant_p_profiles,
    full_stack,
    line_rays,
    stack_as_profiles,
    window_velocity,
)
from ...gathers.rays import RayTable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...horizons.zones import Interval
from ...notices import Topic
from ..conditioning.gathers import PP_GATHERS, PP_ROUTED, PS_GATHERS
from ..corrections.moveout import moveout_stages
from ..horizons.stages import HORIZONS, SURFACES
from ..survey.volume import VOLUME, Fitted
from ..velocities.stages import VELOCITY
from ..wells.stages import WELLS
from .settings import ProfileSettings

MARGIN = 0.12
"""Seconds kept above and below the window, for the wavelet and the tie's shift."""

_LEAST_SAMPLES = 16


def _in_milliseconds(first: float, last: float) -> str:
    return f"{first / MILLISECOND:g}–{last / MILLISECOND:g} ms"


def window_interval(inputs: Inputs) -> Interval:
    settings = inputs.fields(ProfileSettings)
    return Interval((settings.window_top, settings.window_base), settings.window)


def _around_horizons(inputs: Inputs, interval: Interval, default: tuple[float, float]) -> tuple[float, float]:
    """From the highest pick of the top to the lowest of the base, over the whole survey."""
    horizons = inputs.get(HORIZONS if inputs.maybe(VOLUME) is None else SURFACES)
    limits = interval.limits(horizons, len(horizons[0].times) if horizons else 1, default, "window")
    for name, times in zip(interval.horizons, limits, strict=True):
        if np.isnan(times).all():
            raise InputError(f"the window hangs from horizon {name}, which has no PP picks")
    return float(np.nanmin(limits[0])), float(np.nanmax(limits[1]))


def _window(inputs: Inputs) -> tuple[float, float]:
    line, wells = inputs.get(PP_GATHERS), inputs.get(WELLS)
    interval = window_interval(inputs)
    wanted = None if any(interval.horizons) else interval.times
    axis = line.axis
    logged = [well.pp_time for well in wells if well.position is not None]
    if wanted is None and logged:
        wanted = (min(times[0] for times in logged), max(times[-1] for times in logged))
        inside = axis.between(*wanted)
        wanted = wanted if inside.stop - inside.start >= _LEAST_SAMPLES else None
    if any(interval.horizons):
        wanted = _around_horizons(inputs, interval, wanted or (axis.start, axis.end))
    inside = axis.between(*(wanted or (axis.start, axis.end)))
    if inside.stop - inside.start < _LEAST_SAMPLES:
        recorded = f"{line.name}, which covers {_in_milliseconds(axis.start, axis.end)}"
        if wanted is None:
            raise Unavailable(f"An inversion needs at least {_LEAST_SAMPLES} samples of {recorded}.")
        raise InputError(
            f"the window {_in_milliseconds(*wanted)} holds fewer than {_LEAST_SAMPLES} samples of {recorded}"
        )
    part = axis.part(inside)
    return part.start, part.end


def padded_axis(axis: Axis, window: tuple[float, float]) -> Axis:
    return axis.part(axis.between(window[0] - MARGIN, window[1] + MARGIN))


def _rays(inputs: Inputs) -> RayTable:
    line, velocity = inputs.get(PP_GATHERS), inputs.get(VELOCITY)
    window = inputs.get(WINDOW)
    if line.kind is SeismicKind.STACK:
        raise Unavailable("The PP seismic is a stack: ray parameters need gathers or angle stacks.")
    return line_rays(line, velocity, padded_axis(line.axis, window))


def _ray_parameters(inputs: Inputs) -> tuple[float, ...]:
    chosen = inputs.fields(ProfileSettings).ray_parameters
    return chosen or choose_ray_parameters(inputs.get(PP_ROUTED), inputs.get(PP_RAYS), inputs.get(WINDOW))


def _angles(inputs: Inputs) -> str:
    velocity = inputs.get(WINDOW_VELOCITY)
    return ", ".join(angle_text(each, velocity) for each in inputs.get(PP_PROFILES).ray_parameters)


def _profiles(inputs: Inputs) -> ProfileSet:
    line, rays, window = inputs.get(PP_ROUTED), inputs.maybe(PP_RAYS), inputs.get(WINDOW)
    if rays is None:
        return stack_as_profiles(inputs.get(PP_STACK), line, padded_axis(line.axis, window), window)
    return constant_p_profiles(line, rays, inputs.get(_RAY_PARAMETERS), window)


def _publish(profiles: ProfileSet) -> Publication:
    inside = profiles.axis.between(*profiles.window)
    masked = [float(1 - profile.section.live[:, inside].mean()) for profile in profiles.profiles]
    warnings = tuple(
        f"{share:.0%} of the profile {profile.section.name} is muted, out of reach or post-critical."
        for profile, share in zip(profiles.profiles, masked, strict=True)
        if share > 0.2
    )
    parameters = {
        "window_ms": [time / MILLISECOND for time in profiles.window],
        "ray_parameters_s_km": [
            profile.ray_parameter / SECOND_PER_KILOMETRE for profile in profiles.profiles
        ],
    }
    return Publication(
        {"parameters": parameters, "profiles": {"masked_fraction": masked}}, warnings, topic=Topic.PROFILES
    )


def angle_profiles(line: SeismicLine, rays: RayTable, profiles: ProfileSet) -> ProfileSet:
    """An angle stack for each constant-p profile."""
    return constant_angle_profiles(line, rays, profiles.ray_parameters, profiles.window)


def profile_sections(profiles: ProfileSet) -> tuple[Section, ...]:
    return tuple(profile.section for profile in profiles.profiles)


def fold_sections(profiles: ProfileSet) -> tuple[Section, ...]:
    return tuple(
        section.derived(np.asarray(section.weight), section.name, FOLD)
        for section in profile_sections(profiles)
    )


PP_STACK = Stage("pp_stack", "Stacking PP", lambda inputs: full_stack(inputs.get(PP_GATHERS)))
PS_STACK = Stage("ps_stack", "Stacking PS", lambda inputs: full_stack(inputs.get(PS_GATHERS)))
WINDOW = Fitted("window", "Choosing the window", _window)
PP_RAYS = Fitted("pp_rays", "Tracing PP rays", _rays)
WINDOW_VELOCITY = Fitted(
    "window_velocity",
    "Tracing PP rays",
    lambda inputs: window_velocity(inputs.get(PP_RAYS), inputs.get(WINDOW)),
)
_RAY_PARAMETERS = Fitted("pp_ray_parameters", "Choosing ray parameters", _ray_parameters)
PROFILE_ANGLES = Stage("profile_angles", "Choosing ray parameters", _angles)
PP_FLATTENING = moveout_stages(Mode.PP, PP_ROUTED, PP_RAYS, _profiles)
PP_PROFILES = Stage(
    "pp_profiles", "Building constant-p profiles", lambda inputs: inputs.get(PP_FLATTENING.profiles), _publish
)

LAYERS = (
    Layer("pp_stack", "PP stack", "Seismic", PP_STACK, lambda stack: (stack,)),
    Layer("ps_stack", "PS stack", "Seismic", PS_STACK, lambda stack: (stack,)),
    Layer("pp_profiles", "PP constant-p profile", "Seismic", PP_PROFILES, profile_sections),
    Layer("pp_fold", "PP fold", "Seismic", PP_PROFILES, fold_sections),
)
