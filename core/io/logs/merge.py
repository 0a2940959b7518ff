"""The logs of one well from several files."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...data import Curve, Role, WellLogs
from ...data.arrays import Floats


def merge_logs(parts: Sequence[WellLogs]) -> WellLogs:
    """All curves on one depth scale: at each depth, that of the most finely sampled file which covers it.

    Where several files have a role, a spliced curve is put first: the earliest file's values, with its
    gaps and ends filled from the later ones.
    """
    if len(parts) == 1:
        return parts[0]
    depth = _merged_depth([part.measured_depth for part in parts])
    curves: list[Curve] = []
    for number, part in enumerate(parts, 1):
        taken = {curve.name for curve in curves}
        for curve in part.curves:
            name = f"{curve.name}:{number}" if curve.name in taken else curve.name
            curves.append(replace(curve, name=name, values=_resampled(curve, part, depth)))
    for role in Role:
        runs = [(curve, part) for part in parts if (curve := part.with_role(role))]
        if len(runs) > 1:
            values = np.full(len(depth), np.nan)
            for curve, part in runs:
                values = np.where(np.isnan(values), _resampled(curve, part, depth), values)
            estimated = any(curve.estimated for curve, _ in runs)
            curves.insert(0, Curve(f"{role.name}_SPLICED", values, runs[0][0].unit, role, estimated))
    return WellLogs(depth, tuple(curves))


def _merged_depth(scales: Sequence[Floats]) -> Floats:
    kept: list[Floats] = []
    covered: list[tuple[float, float]] = []
    for scale in sorted(scales, key=lambda scale: np.median(np.diff(scale)) if len(scale) > 1 else np.inf):
        free = np.ones(len(scale), bool)
        for top, base in covered:
            free &= (scale < top - 1e-3) | (scale > base + 1e-3)
        kept.append(scale[free])
        covered.append((scale[0], scale[-1]))
    depth = np.unique(np.concatenate(kept))
    # A sample between two runs that do not meet gets no values, so the gap is not bridged.
    bases = [base for _, base in covered if base < depth[-1]]
    after = depth[np.searchsorted(depth, bases, "right")]
    middles = [(base + top) / 2 for base, top in zip(bases, after, strict=True) if top - base > 2]
    return np.unique(np.concatenate([depth, middles]))


def _resampled(curve: Curve, part: WellLogs, depth: Floats) -> Floats:
    return np.interp(depth, part.measured_depth, curve.values, left=np.nan, right=np.nan)
