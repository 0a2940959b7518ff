"""Wells made ready for the seismic: edited, completed and placed in time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Flags, Flaw, Floats, Role, TimedWell, Well
from ..data.units import MILLISECOND, PERCENT
from ..errors import Unavailable
from ..notices import placed, serious
from ..progress import checkpoint
from .cleaning import CleanLogs, clean_logs, trust_in
from .editing import Averaging, Estimator, LogEdits, backus_average, fill_gaps, gap_lengths
from .estimation import Relation, complete_log, empirical_relation, fitted_relation
from .overburden import build_overburden, nominal_time
from .time_depth import Drift, calibrate, known_times, sonic_time

_NAMES = {Role.VP: "Vp", Role.VS: "Vs", Role.DENSITY: "density"}
_LARGEST_ESTIMATED_S_TO_P = 0.7
_NOTABLE_PART = 0.05
_NOTABLE_GAP = 10.0
_NEARBY = 50.0
_LARGEST_CALIBRATION = 0.15
_SLOWEST_COVER, _FASTEST_COVER = 1000.0, 6500.0
_NOTABLE_DRIFT_RESIDUAL = 4 * MILLISECOND


@dataclass(frozen=True, eq=False)
class PreparedWell:
    """A well with the record of what was done to it. Arrays share the sampling of `well`.

    `original` holds Vp, Vs and density as read, NaN in gaps; `filled` marks the samples of each that were
    interpolated or estimated. `drift` is None unless checkshots lie within the logs.
    """

    well: TimedWell
    original: Mapping[Role, Floats]
    filled: Mapping[Role, Flags]
    drift: Drift | None
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class PreparedWells:
    """`warnings` holds those of every well, and says why any was left out."""

    wells: tuple[PreparedWell, ...]
    warnings: tuple[str, ...]


def prepare_wells(wells: Sequence[Well], edits: Sequence[LogEdits] = ()) -> PreparedWells:
    """Every well that has a sonic log, in the order given."""
    by_name = {edit.well: edit for edit in edits}
    cleaned, left_out = [], []
    for well in wells:
        checkpoint()
        try:
            cleaned.append(clean_logs(well, by_name.get(well.name, LogEdits())))
        except Unavailable as reason:
            left_out.append(serious(f"Well {well.name} is left out: {reason}"))
    prepared = tuple(_prepare(clean, cleaned) for clean in cleaned)
    return PreparedWells(prepared, (*left_out, *(text for well in prepared for text in well.warnings)))


def _relation(role: Role, clean: CleanLogs, others: Sequence[CleanLogs]) -> Relation:
    estimator = clean.edits.s_velocity_estimator if role is Role.VS else clean.edits.density_estimator
    if estimator is Estimator.REGRESSION:
        for group, name in (([clean], "regression in this well"), (others, "regression in the other wells")):
            p_velocity, values = (
                np.concatenate([well.logs[kind] for well in group]) for kind in (Role.VP, role)
            )
            if relation := fitted_relation(role, p_velocity, values, name):
                return relation
    return empirical_relation(role)


def _complete(clean: CleanLogs, others: Sequence[CleanLogs]) -> tuple[Floats, list[str]]:
    """Vp, Vs and density without gaps, as (3, sample)."""
    along, sonic, notes = clean.measured_depth, np.isfinite(clean.logs[Role.VP]), []
    logs = [1 / np.interp(along, along[sonic], 1 / clean.logs[Role.VP][sonic])]
    gaps = np.nan_to_num(gap_lengths(along, sonic), posinf=0)
    if gaps.max() > max(_NOTABLE_GAP, clean.edits.longest_gap):
        notes.append(
            f"the sonic has gaps, the longest of {gaps.max():.0f} m from {along[gaps.argmax()]:.0f} m. "
            "They are bridged, and the synthetic lacks their reflections."
        )
    for role in (Role.VS, Role.DENSITY):
        values = fill_gaps(along, clean.logs[role], clean.edits.longest_gap)
        relation, missing = _relation(role, clean, others), np.isnan(values)
        logs.append(complete_log(along, values, relation.predict(logs[0])))
        if missing.mean() > _NOTABLE_PART:
            part = "" if missing.all() else f" over {missing.mean() / PERCENT:.0f}% of the logs"
            notes.append(f"{_NAMES[role]} is estimated from Vp by {relation.name}{part}.")
    made = ~(sonic & np.isfinite(clean.logs[Role.VS]))
    logs[1] = np.where(made, np.minimum(logs[1], _LARGEST_ESTIMATED_S_TO_P * logs[0]), logs[1])
    return np.stack(logs), notes


def _place_in_time(clean: CleanLogs, p_velocity: Floats) -> tuple[Floats, Drift | None, list[str]]:
    depth, sonic = clean.depth, sonic_time(clean.depth, p_velocity)
    shot_depth, shot_time = known_times(clean.source, depth[0])
    if not shot_depth.size:
        note = "it has no checkshots, anchor or water depth, so its times are nominal and it is not tied."
        return nominal_time(depth[0]) + sonic, None, [note]
    inside = (shot_depth >= depth[0]) & (shot_depth <= depth[-1])
    if inside.any():
        time, drift = calibrate(depth, sonic, shot_depth[inside], shot_time[inside], clean.edits.drift_length)
        worst = float(np.abs(drift.residual).max())
        note = (
            f"a checkshot lies {worst / MILLISECOND:.0f} ms from the calibrated sonic: see the drift curve."
        )
        notes = [note] if worst > _NOTABLE_DRIFT_RESIDUAL else []
        return time, drift if clean.source.checkshots else None, notes
    distance = np.maximum(depth[0] - shot_depth, shot_depth - depth[-1])
    shot = int(np.argmin(distance))
    end, nearby = (
        (0, depth < depth[0] + _NEARBY) if shot_depth[shot] < depth[0] else (-1, depth > depth[-1] - _NEARBY)
    )
    # The unlogged interval takes the basin's usual gradient, scaled to the velocity at the logs' end.
    usual = nominal_time(depth[end]) - nominal_time(shot_depth[shot])
    usual_slowness = nominal_time(depth[end] + 1) - nominal_time(depth[end])
    bridge = usual * float(np.mean(2 / p_velocity[nearby])) / usual_slowness
    note = (
        f"the nearest known time is {distance[shot]:.0f} m from the sonic; the velocity between is a guess."
    )
    return shot_time[shot] + bridge + sonic - sonic[end], None, [note] if distance[shot] > _NEARBY else []


def _implausible_times(depth: Floats, time: Floats, p_velocity: Floats) -> list[str]:
    """One-way times, feet and a wrong datum all show here."""
    advice = "Check the datum and units, and that the times are two-way."
    ratio = sonic_time(depth, p_velocity)[-1] / (time[-1] - time[0])
    if abs(np.log(ratio)) > _LARGEST_CALIBRATION:
        return [f"the checkshots' velocity is {ratio:.2f} times the sonic's. {advice}"]
    if depth[0] > _NEARBY and not _SLOWEST_COVER * time[0] < 2 * depth[0] < _FASTEST_COVER * time[0]:
        return [f"a time of {time[0] / MILLISECOND:.0f} ms at {depth[0]:.0f} m is implausible. {advice}"]
    return []


def _prepare(clean: CleanLogs, others: Sequence[CleanLogs]) -> PreparedWell:
    source, edits = clean.source, clean.edits
    logs, log_notes = _complete(clean, others)
    # Times come before averaging, so that a change of its length does not move the well.
    time, drift, time_notes = _place_in_time(clean, logs[0])
    time_notes += _implausible_times(clean.depth, time, logs[0])
    shots = known_times(source, clean.depth[0])
    overburden = build_overburden(clean.depth, time, logs[0], logs[1], *shots, source.replacement_velocity)
    if edits.averaging is not Averaging.NONE:
        logs = backus_average(clean.depth, logs, edits.averaging_length, edits.averaging is Averaging.BLOCK)
    filled = {role: np.isnan(log) for role, log in clean.logs.items()}
    trust = trust_in(clean)
    estimated = frozenset(r for r in _NAMES if trust.where(Flaw.ESTIMATED | Flaw.BRIDGED, r).mean() > 0.5)
    position = source.position if source.has_times else None
    well = TimedWell(
        source,
        position,
        clean.measured_depth,
        clean.depth,
        time,
        logs[0],
        logs[1],
        logs[2],
        overburden,
        estimated,
        trust=trust if trust.flaws.any() else None,
    )
    warnings = tuple(placed(f"Well {source.name}", note) for note in (*clean.notes, *log_notes, *time_notes))
    return PreparedWell(well, clean.original, filled, drift, warnings)
