"""The points of a crossplot: from logs, from a zone of sections, or as averages around a horizon."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Axis, Flags, Floats, Horizon, Integers, Section
from ..horizons.attributes import window_statistic


@dataclass(frozen=True, eq=False)
class Points:
    """`x` and `y` are finite and SI; `third` may hold NaN. `groups` indexes `names`, or is negative.

    `index` says where each point comes from: its row in a table of log samples, or its place in a
    flattened section.
    """

    x: Floats
    y: Floats
    index: Integers
    third: Floats | None = None
    groups: Integers | None = None
    names: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.x)


def log_points(
    x: Floats, y: Floats, third: Floats | None, facies: Integers, names: tuple[str, ...]
) -> Points:
    index = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    return Points(x[index], y[index], index, None if third is None else third[index], facies[index], names)


def zone(axis: Axis, top: Floats, base: Floats) -> Flags:
    """(position, sample): the samples from `top` down to `base`; none where either is NaN."""
    return (axis.values >= top[:, None] - 1e-9) & (axis.values <= base[:, None] + 1e-9)


def section_points(x: Section, y: Section, third: Section | None, inside: Flags | None) -> Points:
    """The live samples that are `inside`. A categorical `third` gives the groups."""
    masks = [section.live for section in (x, y) if section.weight is not None]
    masks += [] if inside is None else [inside]
    chosen = np.logical_and.reduce(masks) if masks else None
    every = chosen is None or chosen.all()
    index = np.arange(x.values.size) if chosen is None or every else np.flatnonzero(chosen)
    taken = slice(None) if every else index
    first, second = x.values.ravel()[taken], y.values.ravel()[taken]
    if third is None:
        return Points(first, second, index)
    if third.categories:
        groups = np.where(third.live, third.values, -1).astype(np.int8).ravel()[taken]
        return Points(first, second, index, None, groups, third.categories)
    values = third.values if third.weight is None else np.where(third.live, third.values, np.nan)
    return Points(first, second, index, values.ravel()[taken])


def horizon_points(sections: Sequence[Section], horizon: Horizon, length: float) -> Points:
    """Two points a position: the means over `length` seconds above the horizon and below it (Lu 4.3).

    `sections` are x, y and perhaps a third.
    """
    axis, count = sections[0].axis, len(horizon.times)
    x, y, *third = (
        np.concatenate(
            [window_statistic(each, horizon, length, 0), window_statistic(each, horizon, 0, length)]
        )
        for each in sections
    )
    kept = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    rows, groups = kept % count, kept // count
    middle = horizon.times[rows] + (groups - 0.5) * length
    samples = np.clip(np.rint((middle - axis.start) / axis.step).astype(int), 0, axis.count - 1)
    names = (f"above {horizon.name}", f"below {horizon.name}")
    return Points(
        x[kept], y[kept], rows * axis.count + samples, third[0][kept] if third else None, groups, names
    )


def inside_polygon(x: Floats, y: Floats, vertices: Sequence[tuple[float, float]]) -> Flags:
    """By the even-odd rule, for flat arrays. NaN is outside."""
    (left, low), (right, high) = np.min(vertices, axis=0).tolist(), np.max(vertices, axis=0).tolist()
    result = (x >= left) & (x <= right) & (y >= low) & (y <= high)
    near = np.flatnonzero(result)
    x, y, odd = x[near], y[near], np.zeros(len(near), bool)
    for (x1, y1), (x2, y2) in zip(vertices, [*vertices[1:], vertices[0]], strict=True):
        if y1 != y2:
            odd ^= ((y < y1) != (y < y2)) & (x < x1 + (y - y1) * ((x2 - x1) / (y2 - y1)))
    result[near] = odd
    return result
