"""Lines made of other lines: some of one line's positions, or angle stacks side by side."""

from collections.abc import Sequence

import numpy as np

from ..data import GatherBlock, Geometry, SeismicKind, SeismicLine
from ..data.arrays import Integers
from ..errors import InputError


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


class _Part(SeismicLine):
    def __init__(self, line: SeismicLine, positions: Integers) -> None:
        self._line, self._positions = line, positions
        self.name, self.mode, self.kind, self.axis = line.name, line.mode, line.kind, line.axis
        self.geometry = line.geometry.take(positions)

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        return self._line.read(self._positions[positions], samples)


class AngleStacks(SeismicLine):
    """Angle stacks on the same positions, in ascending order of angle, over the times that they share."""

    def __init__(self, stacks: Sequence[SeismicLine]) -> None:
        first = stacks[0]
        self.name, self.mode, self.geometry = (
            " + ".join(stack.name for stack in stacks),
            first.mode,
            first.geometry,
        )
        self.kind, self._stacks = SeismicKind.ANGLE_STACK, stacks
        shared = first.axis.between(max(s.axis.start for s in stacks), min(s.axis.end for s in stacks))
        lags = np.array([(stack.axis.start - first.axis.start) / first.axis.step for stack in stacks])
        same_step = np.allclose([stack.axis.step for stack in stacks], first.axis.step, rtol=1e-6, atol=0)
        if not same_step or np.abs(lags - np.rint(lags)).max() > 0.01 or shared.start == shared.stop:
            raise InputError(f"the angle stacks {self.name} are not sampled at the same times")
        self.axis = first.axis.part(shared)
        self._firsts = [shared.start - round(lag) for lag in lags]

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        begin, end, _ = samples.indices(self.axis.count)
        blocks = [
            stack.read(positions, slice(first + begin, first + end))
            for stack, first in zip(self._stacks, self._firsts, strict=True)
        ]
        return GatherBlock(
            np.concatenate([block.values for block in blocks], axis=1),
            np.concatenate([block.live for block in blocks], axis=1),
            np.concatenate([block.coordinates for block in blocks], axis=1),
            self.coordinate,
            self.axis.part(samples),
        )
