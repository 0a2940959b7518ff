"""Lines made of other lines: some of one line's positions, or angle stacks side by side."""

from collections.abc import Sequence

import numpy as np

from ..data import Axis, GatherBlock, Geometry, Mode, SeismicKind, SeismicLine
from ..data.arrays import Flags, Floats, Integers
from ..data.survey import SeismicSource
from ..errors import InputError
from ..signals.interpolation import spread_indices
from .notes import Notes

POLARITY_POSITIONS = 48
_OPPOSED = -0.5
"""Neighbouring stacks correlate above +0.5 over a whole record; AVO reverses single events, not most."""
_SINC_LOBES = 8


def shared_positions(geometries: Sequence[Geometry]) -> list[Integers]:
    """For each geometry, its indices of the position numbers that all have, in the first one's order.

    Lines of one position each are taken to be at the same place, whatever their numbers.
    """
    if all(len(geometry) == 1 for geometry in geometries):
        return [np.zeros(1, np.int64) for _ in geometries]
    numbers = geometries[0].numbers
    for geometry in geometries[1:]:
        numbers = numbers[np.isin(numbers, geometry.numbers)]
    orders = [np.argsort(geometry.numbers) for geometry in geometries]
    return [
        order[np.searchsorted(geometry.numbers, numbers, sorter=order)]
        for geometry, order in zip(geometries, orders, strict=True)
    ]


def part_of(line: SeismicLine, positions: Integers) -> SeismicLine:
    whole = np.array_equal(positions, np.arange(len(line.geometry)))
    return line if whole else _Part(line, positions)


def combined(lines: Sequence[SeismicLine], angles: Sequence[float | None]) -> SeismicLine:
    """The one line of a mode, or its angle stacks side by side."""
    if len(lines) == 1:
        return lines[0]
    if len(set(angles)) < len(lines) or any(line.kind is not SeismicKind.ANGLE_STACK for line in lines):
        advice = "only angle stacks of different angles can be combined"
        raise InputError(f"{len(lines)} {lines[0].mode.value} files are given; {advice}")
    return AngleStacks(lines)


def opposed_stacks(sources: Sequence[SeismicSource], lines: Sequence[SeismicLine], notes: Notes) -> list[int]:
    """Which angle stacks, in order of angle and on the same positions, have the other polarity.

    Each is compared with the one before. The majority is right, or else the nearest.
    """
    found = []
    for mode in Mode:
        members = [
            index
            for index, each in enumerate(sources)
            if each.mode is mode and each.angle is not None and each.options.reverse_polarity is None
        ]
        if len(members) < 2:
            continue
        stacks = AngleStacks([lines[n] for n in members])
        values = stacks.read(spread_indices(len(stacks.geometry), POLARITY_POSITIONS)).values.astype(float)
        products = np.einsum("pas,pbs->ab", values, values)
        sizes = np.sqrt(np.diag(products))
        opposed = np.diag(products, 1) < _OPPOSED * sizes[1:] * sizes[:-1]
        signs = np.cumprod([1, *np.where(opposed, -1, 1)])
        found += np.array(members)[signs != (np.sign(signs.sum()) or 1)].tolist()
    for index in found:
        cause = "its polarity is opposite to that of the other angle stacks, and is reversed"
        notes.warn(sources[index].path, f"{cause} (or set reverse_polarity = false)")
    return found


class _Part(SeismicLine):
    def __init__(self, line: SeismicLine, positions: Integers) -> None:
        self._line, self._positions = line, positions
        self.name, self.mode, self.kind, self.axis = line.name, line.mode, line.kind, line.axis
        self.geometry = line.geometry.take(positions)

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        return self._line.read(self._positions[positions], samples)


class AngleStacks(SeismicLine):
    """Angle stacks on the same positions, in ascending order of angle, over the times that they share.

    They take the samples of the most coarsely sampled one.
    """

    def __init__(self, stacks: Sequence[SeismicLine]) -> None:
        first = stacks[0]
        self.name, self.mode, self.geometry = (
            " + ".join(stack.name for stack in stacks),
            first.mode,
            first.geometry,
        )
        self.kind, self._stacks = SeismicKind.ANGLE_STACK, stacks
        coarsest = max((stack.axis for stack in stacks), key=lambda axis: round(axis.step, 9))
        shared = coarsest.between(max(s.axis.start for s in stacks), min(s.axis.end for s in stacks))
        if shared.start >= shared.stop:
            raise InputError(f"the angle stacks {self.name} share no times; check start_ms and interval_ms")
        self.axis = coarsest.part(shared)

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        axis = self.axis.part(samples)
        parts = zip(*(_read_at(stack, positions, axis) for stack in self._stacks), strict=True)
        values, live, coordinates = (np.concatenate(part, axis=1) for part in parts)
        return GatherBlock(values, live, coordinates, self.coordinate, axis)


def _read_at(line: SeismicLine, positions: Integers, axis: Axis) -> tuple[Floats, Flags, Floats]:
    """Values, mask and coordinates on an axis that is no finer. Lanczos's sinc cuts what it cannot hold."""
    ratio, first = axis.step / line.axis.step, (axis.start - line.axis.start) / line.axis.step
    if abs(ratio - 1) < 1e-6 and abs(first - round(first)) < 0.01:
        block = line.read(positions, slice(round(first), round(first) + axis.count))
        return block.values, block.live, block.coordinates
    block, places = line.read(positions), first + ratio * np.arange(axis.count)
    nearest, reach = np.rint(places).astype(int), int(np.ceil(_SINC_LOBES * ratio))
    taps = nearest + np.arange(-reach, reach + 1)[:, None]
    distances = (taps - places) / ratio
    weights = np.sinc(distances) * np.sinc(distances / _SINC_LOBES) * (np.abs(distances) < _SINC_LOBES)
    pairs = zip(weights / weights.sum(axis=0), taps, strict=True)
    values = np.sum([weight * block.values.take(tap, 2, mode="clip") for weight, tap in pairs], axis=0)
    live = block.live.take(nearest, 2, mode="clip")
    return (values * live).astype(np.float32), live, block.coordinates
