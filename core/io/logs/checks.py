"""Faults in elastic logs that the user should hear of. Nothing is changed here."""

from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...data import Role, WellLogs
from ...data.arrays import Floats
from ...notices import minor
from ...wording import count_of
from ..notes import Notes

_SPIKE_WINDOW = 5
_SPIKE_RATIOS = {Role.VP: 1.4, Role.VS: 1.6, Role.DENSITY: 1.25}


def flag_faults(logs: WellLogs, path: Path, notes: Notes) -> None:
    """Warn of gaps, spikes and Vp < Vs in the curves that will be used."""
    depth = logs.measured_depth
    for role, ratio in _SPIKE_RATIOS.items():
        curve = logs.with_role(role)
        if curve is None:
            continue
        valid = np.flatnonzero(np.isfinite(curve.values))
        gaps = np.flatnonzero(np.diff(valid) > 1)
        if gaps.size:
            lengths = depth[valid[gaps + 1]] - depth[valid[gaps]]
            longest = f"{lengths.max():.1f} m from {depth[valid[gaps[lengths.argmax()]]]:.1f} m"
            notes.warn(
                path, minor(f"{curve.name} has {count_of(gaps.size, 'gap')}; the longest is {longest}")
            )
        spikes = depth[valid][_spikes(curve.values[valid], ratio)]
        if spikes.size:
            found = count_of(spikes.size, "spike", "spikes, the first")
            notes.warn(path, minor(f"{curve.name} has {found} at {spikes[0]:.1f} m"))
    p_velocity, s_velocity = logs.with_role(Role.VP), logs.with_role(Role.VS)
    if p_velocity is not None and s_velocity is not None:
        impossible = depth[p_velocity.values < s_velocity.values]
        if impossible.size:
            rows = count_of(impossible.size, "row", "rows, the first")
            notes.warn(path, f"Vp is below Vs in {rows} at {impossible[0]:.1f} m")


def _spikes(values: Floats, ratio: float) -> np.ndarray:
    if len(values) < _SPIKE_WINDOW:
        return np.zeros(len(values), bool)
    windows = sliding_window_view(np.pad(values, _SPIKE_WINDOW // 2, "reflect"), _SPIKE_WINDOW)
    return np.abs(np.log(values / np.median(windows, axis=1))) > np.log(ratio)
