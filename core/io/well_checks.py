"""A well's files held against each other and the seismic. What does not fit is named, with its key."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..data import DepthKind, Role, SeismicLine, TimedWell, Well
from ..data.survey import WellSource
from ..data.units import MILLISECOND
from ..notices import serious
from ..wells.datums import along_hole, below_datum
from .notes import Notes

_LEAST_OVERLAP = 80 * MILLISECOND
"""A tie needs this much."""
_SHORTEST_RECORD = 100 * MILLISECOND
_SAME_HEIGHT = 2.0
"""Metres: more than lies between a kelly bushing and the rig floor."""
_OTHER_UNIT = 2.5
"""A ratio of depths that is nearer to a metre's in feet, 3.28, than wells commonly give by themselves."""
_SONIC_RATIOS = (0.75, 1.33)
"""Drift is a few per cent; one-way time, or feet, gives 2 or more."""
_ROCK_VELOCITIES, _SHORTEST_INTERVAL = (300.0, 8500.0), 50.0
"""m/s, and metres. Over less, errors of picking give any velocity."""


def check_files(
    well: Well, source: WellSource, heights: Sequence[tuple[float | None, Path]], notes: Notes
) -> None:
    """`heights` are those of depth zero that the files state, the one in use first."""
    stated = [(height, path) for height, path in heights if height is not None]
    for height, path in stated[1:] if source.elevation is None and source.datum is None else ():
        if abs(height - stated[0][0]) > _SAME_HEIGHT:
            other = f"{stated[0][1].name} gives {stated[0][0]:.1f} m, which is used"
            notes.warn(
                path, f"depth zero is {height:.1f} m above sea level here, but {other} (or set elevation_m)"
            )
    _check_ranges(well, source, notes)
    if source.time_depth is not None:
        _check_velocities(well, source.time_depth, notes)


def _check_ranges(well: Well, source: WellSource, notes: Notes) -> None:
    top, base = well.logs.measured_depth[[0, -1]]
    shots, path = well.checkshots, well.deviation
    tables = (
        (source.time_depth, () if shots is None else along_hole(well, shots.depth, shots.depth_kind)),
        (source.deviation, () if path is None else path.measured_depth),
        (source.tops, [each.measured_depth for each in well.tops]),
        (source.facies, [depth for each in well.facies for depth in (each.top, each.base)]),
    )
    for file, depths in tables:
        if file is None or not len(depths):
            continue
        first, last = min(depths), max(depths)
        # Tops may well lie above the logs, but a path that stops far short of them leaves their depth open.
        short = last < base / _OTHER_UNIT and (file == source.deviation or last < top)
        if short or first > base or last > _OTHER_UNIT * base:
            logged = f"the logs from {top:.0f} to {base:.0f} m"
            spans = f"its depths run from {first:.0f} to {last:.0f} m, but {logged}"
            notes.warn(file, f"{spans}; if that is wrong, set the depth_unit or select of one of them")


def _check_velocities(well: Well, path: Path, notes: Notes) -> None:
    """Of the checkshots by themselves, and against the sonic over the depths that both cover."""
    sonic, shots = well.logs.with_role(Role.VP), well.checkshots
    assert shots is not None
    shot_depth = below_datum(well, shots.depth, shots.depth_kind)
    thickness = np.diff(shot_depth)
    velocity = 2 * thickness / np.diff(shots.two_way_time)
    odd = (thickness > _SHORTEST_INTERVAL) & (velocity != np.clip(velocity, *_ROCK_VELOCITIES))
    for row in np.flatnonzero(odd)[:1]:
        interval = f"from {shots.depth[row]:.0f} to {shots.depth[row + 1]:.0f} m"
        notes.warn(
            path, f"{interval} the times give {velocity[row]:.0f} m/s, which no rock has; check those rows"
        )
    if sonic is None:
        return
    depth = below_datum(well, well.logs.measured_depth, DepthKind.MD)
    descends = np.diff(np.maximum.accumulate(depth), prepend=-np.inf) > 0
    shared = np.isfinite(sonic.values) & descends & (depth >= shot_depth[0]) & (depth <= shot_depth.max())
    if np.count_nonzero(shared) < 2 or np.ptp(depth[shared]) < _SHORTEST_INTERVAL:
        return
    times = np.interp(depth[shared][[0, -1]], np.maximum.accumulate(shot_depth), shots.two_way_time)
    ratio = 2 * np.trapezoid(1 / sonic.values[shared], depth[shared]) / (times[1] - times[0])
    if not _SONIC_RATIOS[0] < ratio < _SONIC_RATIOS[1]:
        advice = "check one-way against two-way time (columns), and feet against metres (depth_unit)"
        notes.warn(path, serious(f"the sonic gives {ratio:.2f} times this table's travel time; {advice}"))


def outside_record(well: TimedWell, line: SeismicLine) -> str | None:
    """A warning, if the logs' times all but miss the seismic's."""
    axis, (top, base) = line.axis, well.pp_time[[0, -1]]
    if min(base, axis.end) - max(top, axis.start) >= min(_LEAST_OVERLAP, (base - top) / 2):
        return None
    logs, record = (
        " to ".join(f"{round(time / MILLISECOND, 1):g}" for time in np.array(span))
        for span in ((top, base), (axis.start, axis.end))
    )
    key = "interval_ms" if axis.end - axis.start < _SHORTEST_RECORD else "start_ms"
    return serious(
        f"Well {well.name} is logged from {logs} ms, but {line.name} runs from {record} ms, every "
        f"{axis.step / MILLISECOND:g} ms. If the seismic's header is wrong, set its {key}; else check the "
        "well's times, their time_unit and its datum."
    )
