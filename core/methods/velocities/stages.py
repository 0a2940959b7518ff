"""The velocities that rays are traced through: imported ones if there are any, else the wells'."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...data import Domain, Floats, Geometry, SeismicKind, VelocityModel
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError, Unavailable
from ...gathers import velocities
from ...gathers.rays import smooth_model
from ...gathers.velocities import Intervals
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...io.files import stamp_of
from ...io.notes import Notes
from ...io.tables import VelocityTable
from ...io.velocities import near_line, read_velocity_file
from ...notices import Topic, serious
from ...physics.rock_relations import mudrock_s_velocity
from ...wording import count_of
from ..survey.sources import PP_SEISMIC, SEISMIC_READING
from ..survey.volume import Fitted
from ..wells.stages import WELLS

_Place = tuple[Geometry, float]
_LARGEST_SPREAD = 0.05
_MOST_DOUBTFUL = 0.5


@dataclass(frozen=True, eq=False)
class _Imported:
    p_velocity: Intervals
    ratios: Intervals | None
    table: VelocityTable
    notes: Notes


@dataclass(frozen=True, eq=False)
class VelocityCheck:
    """The model in use, and what to judge it by. `picks` is (point, [PP time, velocity]), as imported.

    `rms` is the model's RMS velocity at the base of each layer. `wells` is the wells' own model, where
    imported velocities take its place. `p_source` and `s_source` say in words where Vp and Vs come from.
    """

    model: VelocityModel
    rms: Floats
    p_source: str
    s_source: str
    picks: Floats
    wells: VelocityModel | None = None
    notes: Notes | None = None


def _functions(
    path: Path, options: TableOptions, kind: Column | None, place: _Place | None, notes: Notes
) -> VelocityTable:
    table = read_velocity_file(path, options, kind, notes)
    table = table if place is None else near_line(table, *place, path, notes)
    notes.inputs[-1]["functions_used"] = len(table.functions)
    return table


def _mean(functions: list[Intervals], path: Path, fault: str, advice: str, notes: Notes) -> Intervals:
    mean = velocities.mean_intervals(functions)
    picks = count_of(mean.doubtful, "pick gives", "picks give")
    if mean.doubtful > _MOST_DOUBTFUL * sum(len(function.values) for function in functions):
        raise InputError(f"{picks} {fault}; {advice}", path)
    if mean.doubtful:
        notes.warn(path, f"{picks} {fault}, which is not followed")
    return mean


def _read(inputs: Inputs) -> _Imported:
    source = inputs.read(lambda project: project.survey.velocities)
    if source is None:
        raise Unavailable("No velocities are imported.")
    inputs.read(lambda _: tuple(map(stamp_of, source.paths)))
    notes, line = Notes(), inputs.maybe(PP_SEISMIC)
    place = None if line is None else (line.geometry, inputs.get(SEISMIC_READING).map_unit or 1.0)
    table = _functions(source.pp, source.pp_options, source.kind, place, notes)
    if table.kind is Column.PS_VELOCITY:
        raise InputError("these are PS stacking velocities; give them as ps, beside PP velocities", source.pp)
    convert = velocities.dix_intervals if table.kind is Column.RMS_VELOCITY else velocities.given_intervals
    functions = [convert(function.times, function.velocities) for function in table.functions]
    advice = 'if they are interval velocities, set kind = "interval"'
    p_velocity = _mean(functions, source.pp, "no possible interval velocity", advice, notes)
    ratios = None
    if source.ps is not None:
        converted = _functions(source.ps, source.ps_options, Column.PS_VELOCITY, place, notes).functions
        each = [velocities.velocity_ratios(one.times, one.velocities, p_velocity) for one in converted]
        advice = "these must be PS stacking velocities at PS times"
        ratios = _mean(each, source.ps, "a Vp/Vs outside 1.41 to 10", advice, notes)
    spread = velocities.lateral_spread(functions)
    if spread > _LARGEST_SPREAD:
        cause = f"average velocity varies by ±{spread:.0%} along the line, but rays go through one mean model"
        notes.warn(source.pp, cause)
    return _Imported(p_velocity, ratios, table, notes)


def _check(inputs: Inputs) -> VelocityCheck:
    imported, wells = inputs.maybe(_IMPORTED), inputs.get(WELLS)
    models = [smooth_model(well.overburden) for well in wells if well.position is not None]
    logged = velocities.mean_model(models) if models else None
    if imported is None:
        if logged is None:
            raise Unavailable("Ray tracing needs velocities: import a well on the line, or velocities.")
        rms = velocities.rms_velocities(logged, Domain.PP_TIME)
        return VelocityCheck(logged, rms, "the wells", "the wells", np.empty((0, 2)))
    p_velocity = imported.p_velocity
    if imported.ratios is not None:
        ratios, s_source = imported.ratios, "PS stacking velocities"
    elif logged is not None:
        ratios, s_source = velocities.ratios_of(logged), "the wells' Vp/Vs"
    else:
        guess = p_velocity.values / mudrock_s_velocity(p_velocity.values)
        ratios, s_source = Intervals(p_velocity.bases, guess), "the mudrock line (a guess)"
    model = smooth_model(velocities.layered_model(p_velocity, ratios))
    p_source = "RMS velocities" if imported.table.kind is Column.RMS_VELOCITY else "interval velocities"
    picks = np.vstack([np.column_stack([each.times, each.velocities]) for each in imported.table.functions])
    rms = velocities.rms_velocities(model, Domain.PP_TIME)
    return VelocityCheck(model, rms, p_source, s_source, picks, logged, imported.notes)


def _publish(check: VelocityCheck) -> Publication:
    figures: dict[str, Any] = {
        "vp_from": check.p_source,
        "vs_from": check.s_source,
        "base_ms": float(check.model.vertical_time(Domain.PP_TIME)[-1] / MILLISECOND),
    }
    if check.notes is None:
        return Publication({"velocities": figures})
    return Publication(
        {"velocities": {**figures, "files": check.notes.inputs}},
        tuple(check.notes.warnings),
        topic=Topic.FILES,
    )


def _treated_as_stack(inputs: Inputs) -> bool:
    line, check = inputs.get(PP_SEISMIC), inputs.maybe(VELOCITY_CHECK)
    return check is None and line.kind is not SeismicKind.STACK


def _publish_fallback(stacked: bool) -> Publication:
    warning = serious(
        "The gathers are stacked and inverted at p = 0, because there are no velocities to trace rays "
        "through. Import velocities, or a well on the line, for ray impedance."
    )
    return Publication(
        {"profiles": {"stacked_for_want_of_velocities": stacked}}, (warning,) * stacked, topic=Topic.FILES
    )


_IMPORTED = Fitted("velocity_files", "Reading velocities", _read)
VELOCITY_CHECK = Fitted("velocity_check", "Building velocities", _check, _publish)
VELOCITY: Stage[VelocityModel] = Stage(
    "velocity", "Building velocities", lambda inputs: inputs.get(VELOCITY_CHECK).model
)
STACK_FALLBACK = Stage(
    "stack_fallback",
    "Building velocities",
    _treated_as_stack,
    _publish_fallback,
)
