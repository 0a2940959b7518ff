"""Logs, ties, time-depth curves and wavelets as files. None replaces one of the project's inputs."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from scipy.ndimage import map_coordinates

from ...data import Curve, Floats, Mode, ProfileSet, Role, TimedWell, WellLogs
from ...data.units import MILLISECOND
from ...errors import Unavailable
from ...graph.evaluation import Evaluation
from ...graph.stage import Stage
from ...io.exports import write_time_depth, write_wavelet
from ...io.logs import write_las
from ..registration.converted import PS_STATIONARY, PS_TIE_STAGES
from ..survey.sources import SYNTHETIC
from ..survey.volume import at_wells
from .stages import PP_STATIONARY, PP_TIE_STAGES, TieStages
from .well_traces import PLACED_WELLS

TIE_STAGES: Mapping[Mode, TieStages] = {
    Mode.PP: PP_TIE_STAGES,
    Mode.PS: PS_TIE_STAGES,
}
TIED_PROFILES: Mapping[Mode, Stage[ProfileSet]] = {
    Mode.PP: at_wells(PP_STATIONARY),
    Mode.PS: at_wells(PS_STATIONARY),
}


def export_logs(evaluation: Evaluation, name: str, path: Path) -> None:
    """LAS of the edited Vp, Vs and density, the well's other curves, and its tied times."""
    well = _tied_well(evaluation, name)
    logs = well.source.logs
    others = [
        Curve(
            curve.name,
            np.interp(well.measured_depth, logs.measured_depth, curve.values),
            curve.unit,
            curve.role,
        )
        for curve in logs.curves
        if curve.role in (None, Role.GAMMA)
    ]
    _write(evaluation, well, others, ["Vp, Vs and density as edited, with their gaps filled"], path)


def export_tie(evaluation: Evaluation, name: str, mode: Mode, path: Path) -> None:
    """LAS of the elastic logs and tied times, with the seismic and the synthetic at each log sample."""
    tie = evaluation.get(TIE_STAGES[mode].ties).ties.get(name)
    if tie is None:
        raise Unavailable(f"Well {name} is not tied to the {mode.value} seismic.")
    places = (tie.well.along(mode.domain) - tie.axis.start) / tie.axis.step

    def along_well(trace: Floats) -> Floats:
        values = map_coordinates(trace.astype(float), places[None], mode="nearest")
        return np.where((places >= 0) & (places <= tie.axis.count - 1), values, np.nan)

    traces = [Curve("SEISMIC", along_well(tie.seismic)), Curve("SYNTHETIC", along_well(tie.synthetic))]
    first, last = (time / MILLISECOND for time in tie.window)
    description = [
        f"{mode.value} tie from {first:.0f} to {last:.0f} ms",
        f"Correlation {tie.correlation:.2f}, blind {tie.blind_correlation:.2f}",
        f"Shift {tie.shift / MILLISECOND:+.1f} ms",
        f"Phase {np.degrees(tie.phase):+.0f} degrees, polarity {tie.polarity:+d}",
    ]
    _write(evaluation, tie.well, traces, description, path)


def export_time_depth(evaluation: Evaluation, name: str, path: Path) -> None:
    """CSV of the tied times at each log sample, which reads back as a checkshot table."""
    well = _tied_well(evaluation, name)
    if not well.source.has_times:
        raise Unavailable(
            f"Well {name} has no checkshots, anchor or water depth, so its times are only nominal."
        )
    inputs = evaluation.request.project.survey.paths
    write_time_depth(well.measured_depth, well.pp_time, path, well.subsea_depth, well.ps_time, inputs)


def export_wavelet(evaluation: Evaluation, mode: Mode, profile: int, path: Path) -> None:
    """CSV of one profile's wavelet, counted from 0, with its scale, phase and polarity."""
    wavelets = evaluation.get(TIE_STAGES[mode].ties).wavelets
    if not 0 <= profile < len(wavelets):
        raise Unavailable(f"There are only {len(wavelets)} {mode.value} profiles.")
    write_wavelet(wavelets[profile], path, evaluation.request.project.survey.paths)


def _tied_well(evaluation: Evaluation, name: str) -> TimedWell:
    """With its PS times too, if it has any."""
    converted = evaluation.maybe(PS_TIE_STAGES.ties)
    wells = (*(converted.wells if converted else ()), *evaluation.get(PLACED_WELLS))
    well = next((well for well in wells if well.name == name), None)
    if well is None:
        raise Unavailable(f"There is no well {name} with a sonic log.")
    return well


def _write(evaluation: Evaluation, well: TimedWell, more: list[Curve], notes: list[str], path: Path) -> None:
    elastic = {Role.VP: well.p_velocity, Role.VS: well.s_velocity, Role.DENSITY: well.density}
    curves = [
        Curve(role.value, log, role=role, estimated=role in well.estimated) for role, log in elastic.items()
    ]
    curves.append(Curve("TVDSS", well.subsea_depth, "M"))
    times = {"TWT": well.pp_time, "PS_TIME": well.ps_time} if well.source.has_times else {}
    curves += [Curve(name, time / MILLISECOND, "MS") for name, time in times.items() if time is not None]
    survey, logs = evaluation.request.project.survey, WellLogs(well.measured_depth, (*curves, *more))
    notes = [*notes, "The data are synthetic"] if evaluation.get(SYNTHETIC) else notes
    write_las(logs, path, well.name, well.source.elevation, notes, survey.paths)
