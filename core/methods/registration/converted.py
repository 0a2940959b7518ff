"""Converted waves in their own time: the S velocity above the logs, constant-p profiles, wells and ties."""

import numpy as np

from ...data import (
    Axis,
    Mode,
    ProfileSet,
    SeismicKind,
    SeismicLine,
    TimedWell,
    VelocityModel,
)
from ...data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...errors import Unavailable
from ...gathers.profiles import constant_p_profiles, line_rays
from ...gathers.rays import RayTable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...inversion.profile_reflectivity import estimate_statistics
from ...registration.matches import Matches
from ...registration.overburden import (
    Evidence,
    Overburden,
    converted_velocities,
    fit_overburden,
    in_ps_time,
    single_match,
)
from ...registration.profiles import converted_ray_parameters, converted_stack_as_profiles
from ...registration.scan import RatioScan, scan_ratio
from ...registration.shear import nominal_profiles, shear_stack
from ...registration.warp import stretch_of
from ..conditioning.gathers import PP_GATHERS, PS_GATHERS, PS_ROUTED
from ..corrections.moveout import moveout_stages
from ..horizons.stages import HORIZONS
from ..profiles.stages import MARGIN, PP_PROFILES, PS_STACK, fold_sections, padded_axis, profile_sections
from ..survey.volume import Fitted
from ..ties.stages import PP_STATIONARY, PP_TIES, tie_stages
from ..velocities.stages import VELOCITY
from ..wells.stages import WELLS
from .settings import MatchSettings

_LEAST_SAMPLES = 16


def _scan(inputs: Inputs) -> RatioScan:
    ps, pp = inputs.get(PS_STACK), inputs.get(COMPARED_PROFILES)
    wells = [well for well in inputs.get(WELLS) if well.position is not None]
    return scan_ratio(shear_stack(pp).crop(*pp.window), ps, wells)


def _compared(inputs: Inputs) -> ProfileSet:
    line, profiles = inputs.get(PP_GATHERS), inputs.get(PP_STATIONARY)
    if line.kind is SeismicKind.STACK or len(profiles.profiles) > 1:
        return profiles
    return nominal_profiles(line, profiles.axis, profiles.window)


def _overburden(inputs: Inputs) -> Overburden:
    inputs.get(PS_GATHERS)  # Without PS there is nothing to find.
    pp, settings = inputs.get(COMPARED_PROFILES), inputs.fields(MatchSettings)
    wells = tuple(well for well in inputs.get(WELLS) if well.position is not None)
    window, middle = pp.window, len(pp.geometry) // 2
    if (ratio := settings.overburden_ratio) is not None:
        top = max(window[0], pp.axis.step)
        return fit_overburden(
            Evidence.GIVEN, single_match(top, top * float(stretch_of(ratio)), middle), window, wells
        )
    if matches := Matches.of_horizons(inputs.get(HORIZONS)):
        return fit_overburden(Evidence.HORIZONS, matches, window, wells)
    if matches := Matches.of_points(settings.settled_points, pp.geometry):
        return fit_overburden(Evidence.POINTS, matches, window, wells)
    scan = inputs.get(RATIO_SCAN)
    return fit_overburden(
        Evidence.SCAN, single_match(scan.pp_time, scan.ps_time, middle), window, wells, scan
    )


def _publish_overburden(overburden: Overburden) -> Publication:
    figures = {"vp_vs": overburden.ratio, "from": overburden.evidence.value}
    if overburden.scan is not None:
        figures["scan_margin"] = overburden.scan.margin
    return Publication({"registration": {"overburden": figures}})


def _window(line: SeismicLine, overburden: Overburden) -> tuple[float, float]:
    """The PS times of the PP window, as far as they were recorded."""
    first, last = overburden.ps_time[[0, -1]]
    inside = line.axis.between(first, last)
    if inside.stop - inside.start < _LEAST_SAMPLES:
        raise Unavailable(
            f"By {overburden.evidence.value}, the window lies at {first / MILLISECOND:.0f}–"
            f"{last / MILLISECOND:.0f} ms in PS time, but {line.name} covers "
            f"{line.axis.start / MILLISECOND:g}–{line.axis.end / MILLISECOND:g} ms."
        )
    part = line.axis.part(inside)
    return part.start, part.end


def _axis(line: SeismicLine, window: tuple[float, float]) -> Axis:
    """With twice the PP margin, which is longer in PS time, and as the overburden changes along the line."""
    return padded_axis(line.axis, (window[0] - MARGIN, window[1] + MARGIN))


def _rays(inputs: Inputs) -> RayTable:
    line, overburden = inputs.get(PS_GATHERS), inputs.get(OVERBURDEN)
    model = inputs.get(PS_VELOCITY)
    if line.kind is SeismicKind.STACK:
        raise Unavailable(
            "The PS seismic is a stack: ray parameters and angles need gathers or angle stacks."
        )
    return line_rays(line, model, _axis(line, _window(line, overburden)))


def _ray_parameters(inputs: Inputs) -> tuple[float, ...]:
    line, rays = inputs.get(PS_ROUTED), inputs.get(PS_RAYS)
    window = _window(line, inputs.get(OVERBURDEN))
    return converted_ray_parameters(line, rays, window, shared=inputs.get(PP_PROFILES).ray_parameters)


def _profiles(inputs: Inputs) -> ProfileSet:
    line = inputs.get(PS_ROUTED)
    window = _window(line, inputs.get(OVERBURDEN))
    if (rays := inputs.maybe(PS_RAYS)) is None:
        stack, model = inputs.get(PS_STACK), inputs.maybe(PS_VELOCITY)
        return converted_stack_as_profiles(stack, _axis(line, window), window, model)
    return constant_p_profiles(line, rays, inputs.get(_RAY_PARAMETERS), window)


def _publish_profiles(profiles: ProfileSet) -> Publication:
    parameters = {
        "ps_window_ms": [time / MILLISECOND for time in profiles.window],
        "ps_ray_parameters_s_km": [item.ray_parameter / SECOND_PER_KILOMETRE for item in profiles.profiles],
    }
    inside = profiles.axis.between(*profiles.window)
    masked = [1 - np.mean(item.section.live[:, inside]) for item in profiles.profiles]
    return Publication({"parameters": parameters, "profiles": {"ps_masked_fraction": masked}})


def _wells(inputs: Inputs) -> tuple[TimedWell, ...]:
    overburden, calibration = inputs.get(OVERBURDEN), inputs.get(PP_TIES)
    return tuple(in_ps_time(well, overburden.matches) for well in calibration.wells)


def _velocity(inputs: Inputs) -> VelocityModel:
    overburden, model = inputs.get(OVERBURDEN), inputs.get(VELOCITY)
    return converted_velocities(model, overburden)


COMPARED_PROFILES = Stage("compared_profiles", "Stacking PP for registration", _compared)
"""The PP profiles, or partial stacks by nominal rays if there are no velocities to make them with."""
RATIO_SCAN = Fitted("ratio_scan", "Scanning Vp/Vs", _scan)
OVERBURDEN = Fitted("overburden", "Finding the S velocity above the window", _overburden, _publish_overburden)
PS_VELOCITY = Fitted("ps_velocity", "Building S velocities", _velocity)
PS_RAYS = Fitted("ps_rays", "Tracing PS rays", _rays)
_RAY_PARAMETERS = Fitted("ps_ray_parameters", "Choosing PS ray parameters", _ray_parameters)
PS_FLATTENING = moveout_stages(Mode.PS, PS_ROUTED, PS_RAYS, _profiles)
PS_PROFILES = Stage(
    "ps_profiles",
    "Building constant-p PS profiles",
    lambda inputs: inputs.get(PS_FLATTENING.profiles),
    _publish_profiles,
)
_PS_WELLS = Fitted("ps_wells", "Placing the wells in PS time", _wells)
"""The wells on the line, tied in PP time and not yet in PS time."""
PS_TIE_STAGES = tie_stages(Mode.PS, PS_PROFILES, _PS_WELLS, PS_VELOCITY)
PS_TIES, PS_STATIONARY = PS_TIE_STAGES.ties, PS_TIE_STAGES.stationary
PS_STATISTICS = Fitted(
    "ps_statistics",
    "Estimating PS noise and λ",
    lambda inputs: estimate_statistics(profiles=inputs.get(PS_STATIONARY), calibration=inputs.get(PS_TIES)),
)

LAYERS = (
    Layer("ps_profiles", "PS constant-p profile", "Seismic", PS_PROFILES, profile_sections),
    Layer("ps_fold", "PS fold", "Seismic", PS_PROFILES, fold_sections),
)
