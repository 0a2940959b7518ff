"""Converted waves in their own time: the S velocity above the logs, constant-p profiles, wells and ties."""

import numpy as np

from ...data import (
    Axis,
    Horizon,
    Mode,
    ProfileSet,
    Section,
    SeismicKind,
    SeismicLine,
    TimedWell,
    VelocityModel,
)
from ...data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...errors import Unavailable
from ...gathers.profiles import constant_p_profiles, line_rays
from ...gathers.rays import RayTable
from ...graph.request import Request
from ...graph.stage import POSITIONS, Layer, Maybe, Publication, Read, Stage, setting
from ...inversion.profile_reflectivity import estimate_statistics
from ...registration.matches import Matches, MatchingPoint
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
from ..horizons.settings import HorizonSettings
from ..horizons.stages import HORIZONS
from ..profiles.stages import (
    MARGIN,
    PP_PROFILES,
    PS_STACK,
    focus,
    fold_sections,
    padded_axis,
    profile_sections,
)
from ..ties.stages import PP_TIES, Calibration, tie_stages
from ..velocities.stages import VELOCITY
from ..wells.stages import WELLS
from .settings import MatchSettings

__all__ = [
    "COMPARED_PROFILES",
    "OVERBURDEN",
    "PS_FOCUS",
    "PS_PROFILES",
    "PS_RAYS",
    "PS_STATISTICS",
    "PS_TIES",
    "PS_TIE_STAGES",
    "PS_VELOCITY",
    "RATIO_SCAN",
    "SETTLED_POINTS",
    "MatchingPoint",
]

_LEAST_SAMPLES = 16


def _scan(ps: Section, pp: ProfileSet, wells: tuple[TimedWell, ...]) -> RatioScan:
    return scan_ratio(
        shear_stack(pp).crop(*pp.window), ps, [well for well in wells if well.position is not None]
    )


def _overburden_points(request: Request) -> tuple[MatchingPoint, ...]:
    """No points while horizon files are sure to overrule them, so that they do not rerun the PS stack."""
    project = request.project
    paired = any(source.pp and source.ps for source in project.survey.horizons)
    if paired and not any(edit.deleted for edit in project.get(HorizonSettings).edits):
        return ()
    return project.get(MatchSettings).settled_points


def _compared(line: SeismicLine, profiles: ProfileSet) -> ProfileSet:
    if line.kind is SeismicKind.STACK or len(profiles.profiles) > 1:
        return profiles
    return nominal_profiles(line, profiles.axis, profiles.window)


def _overburden(
    ps: Section,
    pp: ProfileSet,
    wells: tuple[TimedWell, ...],
    horizons: tuple[Horizon, ...],
    points: tuple[MatchingPoint, ...],
    ratio: float | None,
) -> Overburden:
    wells, middle = tuple(well for well in wells if well.position is not None), len(pp.geometry) // 2
    window = pp.window
    if ratio is not None:
        top = max(window[0], pp.axis.step)
        return fit_overburden(
            Evidence.GIVEN, single_match(top, top * float(stretch_of(ratio)), middle), window, wells
        )
    if matches := Matches.of_horizons(horizons):
        return fit_overburden(Evidence.HORIZONS, matches, window, wells)
    if matches := Matches.of_points(points, pp.geometry):
        return fit_overburden(Evidence.POINTS, matches, window, wells)
    scan = _scan(ps, pp, wells)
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


def _rays(line: SeismicLine, overburden: Overburden, model: VelocityModel) -> RayTable:
    if line.kind is SeismicKind.STACK:
        raise Unavailable(
            "The PS seismic is a stack: ray parameters and angles need gathers or angle stacks."
        )
    return line_rays(line, model, _axis(line, _window(line, overburden)))


def _profiles(
    line: SeismicLine,
    stack: Section,
    overburden: Overburden,
    model: VelocityModel | None,
    rays: RayTable | None,
    pp: ProfileSet,
) -> ProfileSet:
    window = _window(line, overburden)
    if rays is None:
        return converted_stack_as_profiles(stack, _axis(line, window), window, model)
    shared = pp.ray_parameters
    return constant_p_profiles(line, rays, converted_ray_parameters(line, rays, window, shared), window)


def _publish_profiles(profiles: ProfileSet) -> Publication:
    parameters = {
        "ps_window_ms": [time / MILLISECOND for time in profiles.window],
        "ps_ray_parameters_s_km": [item.ray_parameter / SECOND_PER_KILOMETRE for item in profiles.profiles],
    }
    inside = profiles.axis.between(*profiles.window)
    masked = [1 - np.mean(item.section.live[:, inside]) for item in profiles.profiles]
    return Publication({"parameters": parameters, "profiles": {"ps_masked_fraction": masked}})


def _wells(overburden: Overburden, calibration: Calibration) -> tuple[TimedWell, ...]:
    return tuple(in_ps_time(well, overburden.matches) for well in calibration.wells)


def _velocity(overburden: Overburden, model: VelocityModel) -> VelocityModel:
    return converted_velocities(model, overburden)


SETTLED_POINTS = Read(lambda request: request.project.get(MatchSettings).settled_points)
COMPARED_PROFILES = Stage(
    "compared_profiles", "Stacking PP for registration", _compared, (PP_GATHERS, PP_PROFILES)
)
"""The PP profiles, or partial stacks by nominal rays if there are no velocities to make them with."""
RATIO_SCAN = Stage("ratio_scan", "Scanning Vp/Vs", _scan, (PS_STACK, COMPARED_PROFILES, WELLS))
"""For display: the overburden scans only where nothing better is known."""
OVERBURDEN = Stage(
    "overburden",
    "Finding the S velocity above the window",
    _overburden,
    (
        PS_STACK,
        COMPARED_PROFILES,
        WELLS,
        HORIZONS,
        Read(_overburden_points),
        setting(MatchSettings, "overburden_ratio"),
    ),
    _publish_overburden,
)
PS_VELOCITY = Stage("ps_velocity", "Building S velocities", _velocity, (OVERBURDEN, VELOCITY))
PS_RAYS = Stage("ps_rays", "Tracing PS rays", _rays, (PS_GATHERS, OVERBURDEN, PS_VELOCITY))
PS_PROFILES = Stage(
    "ps_profiles",
    "Building constant-p PS profiles",
    _profiles,
    (PS_ROUTED, PS_STACK, OVERBURDEN, Maybe(PS_VELOCITY), Maybe(PS_RAYS), PP_PROFILES),
    _publish_profiles,
)
PS_FOCUS = Stage("ps_focus", "Selecting traces", focus, (PS_PROFILES, POSITIONS))
_PS_WELLS = Stage("ps_wells", "Placing the wells in PS time", _wells, (OVERBURDEN, PP_TIES))
"""The wells on the line, tied in PP time and not yet in PS time."""
PS_TIE_STAGES = tie_stages(Mode.PS, PS_PROFILES, _PS_WELLS)
PS_TIES = PS_TIE_STAGES.ties
PS_STATISTICS = Stage(
    "ps_statistics", "Estimating PS noise and λ", estimate_statistics, (PS_PROFILES, PS_TIES)
)

LAYERS = (
    Layer("ps_profiles", "PS constant-p profile", "Seismic", PS_PROFILES, profile_sections),
    Layer("ps_fold", "PS fold", "Seismic", PS_PROFILES, fold_sections),
)
