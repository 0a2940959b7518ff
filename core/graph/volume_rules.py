"""How the stage graph of a line serves a 3D survey.

Whatever is fitted to wells, or estimated from a whole line, is found once, on the calibration line that
strings together the traces round the wells. Other lines take it from there, so it is the same on them all.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from ..data import Geometry, ProfileSet, SeismicLine, TimedWell
from ..data.units import TIME
from ..gathers.profiles import constant_p_profiles
from ..gathers.rays import RayTable
from ..inversion.observations import Observations
from ..methods.background.stages import DIP
from ..methods.catalogue import all_stages
from ..methods.inversion.joint import JOINT_SETUP, JointSetup
from ..methods.lithology.facies import FACIES, Facies, classify_line
from ..methods.lithology.settings import FaciesSettings
from ..methods.profiles.stages import PP_PROFILES
from ..methods.registration.converted import PS_PROFILES, PS_TIES
from ..methods.registration.settings import AcrossSettings
from ..methods.registration.warp import WARP, Warp
from ..methods.survey.volume_lines import (
    GRID,
    LINE,
    LINE_HORIZONS,
    LINE_SEISMIC,
    LINE_STRUCTURE,
    LINE_WELLS,
    position_near,
)
from ..methods.ties.stages import PP_TIES, Calibration
from ..methods.weighted_stacks.stages import WEIGHTED_STACKS
from ..volume.grid import Grid
from ..volume.warps import smoothed_across
from ..weighted_stacks.inversion import WellFit, invert_stacks_like
from .request import Request
from .stage import Beside, Choose, Stage

_OF_EACH_MODE = (
    "moveout_picked",
    "moveout_estimated",
    "rays",
    "record_rays",
    "spectra",
    "tie_search",
    "wavelets",
    "tie_neighbours",
    "wavelet_checks",
    "statistics",
)
SURVEY_WIDE = frozenset(
    {
        *(f"{mode}_{name}" for mode in ("pp", "ps") for name in _OF_EACH_MODE),
        *(
            "window",
            "velocity_files",
            "velocity_check",
            "overburden",
            "ratio_scan",
            "ps_velocity",
            "ps_wells",
        ),
        *("angle_statistics", "ps_angle_statistics", "nu_estimate", "incidence", "facies_priors"),
        *("well_traces", "well_checks", "blind_wells", "logged_ri_against_ei", "stacks_at_wells"),
    }
)
"""Stages of a line that are survey-wide, besides those that say so themselves."""

_ON_EVERY_LINE: dict[str, Stage[Any]] = {
    "seismic_files": LINE_SEISMIC,
    "well_reading": LINE_WELLS,
    "horizon_reading": LINE_HORIZONS,
    "structure": LINE_STRUCTURE,
}


def stand_in(stage: Stage[Any], at_wells: bool) -> Stage[Any]:
    """The stage that does this one's work on the calibration line, or on another line of a survey."""
    return _ON_EVERY_LINE.get(stage.name) or (
        stage if at_wells else _away_from_wells().get(stage.name, stage)
    )


def _survey_part(stage: Stage[Any], part: Callable[..., Any], *more: Any) -> Stage[Any]:
    """The little that other lines need of a stage's result on the calibration line."""
    return Stage(f"{stage.name}_of_survey", stage.title, part, (stage, *more), survey_wide=True)


def _amended(stage: Stage[Any], part: Callable[[Any], Any], amend: Callable[[Any, Any], Any]) -> Stage[Any]:
    """The stage as it is, but for the survey's `part` of its result."""

    def compute(known: Any, *arguments: Any) -> Any:
        return amend(stage.compute(*arguments), known)

    return replace(stage, compute=compute, inputs=(_survey_part(stage, part), *stage.inputs))


def _ray_parameters(profiles: ProfileSet) -> tuple[float, ...]:
    return tuple(profile.ray_parameter for profile in profiles.profiles)


def _converted_profiles(known: tuple[tuple[float, ...], tuple[float, float]], *arguments: Any) -> ProfileSet:
    line = next(each for each in arguments if isinstance(each, SeismicLine))
    rays = next((each for each in arguments if isinstance(each, RayTable)), None)
    return PS_PROFILES.compute(*arguments) if rays is None else constant_p_profiles(line, rays, *known)


def _in_their_bins(calibration: Calibration, grid: Grid, geometry: Geometry) -> Calibration:
    """A tie may have moved a well to another trace."""
    rows, columns = grid.cells_under(geometry)

    def moved(well: TimedWell) -> TimedWell:
        cell = int(rows[well.position or 0]), int(columns[well.position or 0])
        return replace(well, source=replace(well.source, cell=cell))

    return replace(calibration, wells=tuple(map(moved, calibration.wells)))


def _on_this_line(calibration: Calibration, grid: Grid, geometry: Geometry) -> Calibration:
    wells = (replace(w, position=position_near(w.source.cell, grid, geometry)) for w in calibration.wells)
    return replace(calibration, wells=tuple(wells))


def _ties(stage: Stage[Calibration]) -> Stage[Calibration]:
    known = _survey_part(stage, _in_their_bins, GRID, LINE)
    return replace(stage, compute=_on_this_line, inputs=(known, GRID, LINE))


def _smoothed_warp(own: Warp, before: Warp | None, after: Warp | None) -> Warp:
    if before is None or after is None:
        return own
    lines = (each.pp.stack.derived(each.solution.ps_time, "", TIME) for each in (own, before, after))
    return replace(own, solution=replace(own.solution, ps_time=smoothed_across(*lines)))


def _warp() -> Stage[Warp]:
    own = replace(WARP, name="line_warp")
    smoothed = Stage("smoothed_warp", WARP.title, _smoothed_warp, (own, Beside(own, -1), Beside(own, 1)))

    def pick(request: Request) -> Stage[Warp]:
        return smoothed if request.project.get(AcrossSettings).smooth_registration else own

    return replace(WARP, compute=lambda warp: warp, inputs=(Choose(pick, (smoothed, own)),))


def _noise_of(observed: Observations) -> dict[str, Any]:
    return {"frequencies": observed.frequencies, "noise": observed.noise}


def _fitted(setup: JointSetup) -> dict[str, Any]:
    names = ("prior", "compaction", "compaction_spread", "error_scales")
    return {name: getattr(setup.problem, name) for name in names}


def _joint_setup(known: dict[str, Any], *arguments: Any) -> JointSetup:
    """The set-up scales its errors at wells, so it is lent some; the survey's scales then replace its own."""
    lent = (
        replace(each, wells=tuple(replace(well, position=0) for well in each.wells))
        if isinstance(each, Calibration)
        else each
        for each in arguments
    )
    setup = JOINT_SETUP.compute(*lent, known["compaction"])
    return replace(setup, problem=replace(setup.problem, **known))


def _without_prediction(facies: Facies) -> dict[str, Any]:
    return {name: value for name, value in vars(facies).items() if name != "prediction"}


def _facies(known: dict[str, Any], x: Any, y: Any, settings: FaciesSettings) -> Facies:
    return Facies(**known, prediction=classify_line(known["classifier"], known["names"], x, y, settings))


@cache
def _away_from_wells() -> dict[str, Stage[Any]]:
    named = {stage.name: stage for stage in all_stages()}
    converted = _survey_part(PS_PROFILES, lambda profiles: (_ray_parameters(profiles), profiles.window))
    fitted = _survey_part(JOINT_SETUP, _fitted)
    classified = (
        _survey_part(FACIES, _without_prediction),
        named["facies_x"],
        named["facies_y"],
        FaciesSettings,
    )
    stacked = [each for each in WEIGHTED_STACKS.inputs if each is not named["stacks_wells"]]
    stages = (
        # The last input of these two is the setting that the survey's value takes the place of.
        replace(PP_PROFILES, inputs=(*PP_PROFILES.inputs[:-1], _survey_part(PP_PROFILES, _ray_parameters))),
        replace(JOINT_SETUP, compute=_joint_setup, inputs=(fitted, *JOINT_SETUP.inputs[:-1])),
        replace(PS_PROFILES, compute=_converted_profiles, inputs=(converted, *PS_PROFILES.inputs)),
        replace(FACIES, compute=_facies, inputs=classified),
        replace(
            WEIGHTED_STACKS,
            compute=invert_stacks_like,
            inputs=(_survey_part(WEIGHTED_STACKS, WellFit.of), *stacked),
        ),
        _warp(),
        _ties(PP_TIES),
        _ties(PS_TIES),
        _amended(DIP, lambda dip: dip.cutoff, lambda dip, cutoff: replace(dip, cutoff=cutoff)),
        _amended(
            named["pp_observed"],
            lambda observed: _noise_of(observed[0]),
            lambda observed, noise: (replace(observed[0], **noise),),
        ),
        _amended(named["ps_noise"], _noise_of, lambda observed, noise: replace(observed, **noise)),
    )
    return {stage.name: stage for stage in stages}
