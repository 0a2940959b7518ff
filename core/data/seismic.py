"""Prestack and stacked seismic along a line, read a block of positions at a time."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum

import numpy as np

from .arrays import Flags, Floats, Integers
from .axis import Axis, Mode
from .geometry import Geometry


class SeismicKind(Enum):
    STACK = "stack"
    ANGLE_STACK = "angle-stack"
    ANGLE_GATHERS = "angle-gathers"
    OFFSET_GATHERS = "offset-gathers"


class Coordinate(Enum):
    """What varies across a gather: metres, radians or seconds a metre."""

    OFFSET = "offset"
    ANGLE = "angle"
    RAY_PARAMETER = "ray parameter"


@dataclass(frozen=True, eq=False)
class Gather:
    """`values` and `live` are (trace, sample); `coordinates` is (trace,) and ascending."""

    values: Floats
    live: Flags
    coordinates: Floats
    coordinate: Coordinate
    axis: Axis

    def strongest_time(self, first: float, last: float) -> float:
        """Where the stack is strongest between two times; over the whole record if it has none of them."""
        inside = self.axis.between(first, last)
        inside = inside if self.axis.values[inside].size else slice(None)
        return float(self.axis.values[inside][np.argmax(np.abs(self.values[:, inside].sum(axis=0)))])


@dataclass(frozen=True, eq=False)
class GatherBlock:
    """Several gathers, padded to the largest fold.

    `values` (float32) and `live` are (position, trace, sample); values that are not live are 0.
    `coordinates` is (position, trace): absolute values, ascending, then NaN for the padding.
    """

    values: Floats
    live: Flags
    coordinates: Floats
    coordinate: Coordinate
    axis: Axis

    def gather(self, index: int) -> Gather:
        real = np.isfinite(self.coordinates[index])
        coordinates = self.coordinates[index, real]
        return Gather(
            self.values[index, real], self.live[index, real], coordinates, self.coordinate, self.axis
        )


class SeismicLine(ABC):
    """A line of one mode. Nothing may assume that it fits in memory. `read` is safe on any thread.

    A stack reads as gathers of one trace at offset 0; angle stacks as one trace for each angle.
    """

    name: str
    mode: Mode
    kind: SeismicKind
    axis: Axis
    geometry: Geometry

    @abstractmethod
    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        """The gathers at these position indices."""

    @property
    def coordinate(self) -> Coordinate:
        by_angle = self.kind in (SeismicKind.ANGLE_STACK, SeismicKind.ANGLE_GATHERS)
        return Coordinate.ANGLE if by_angle else Coordinate.OFFSET

    def gather(self, position: int) -> Gather:
        return self.read(np.array([position])).gather(0)


class MemoryLine(SeismicLine):
    """A line held in arrays, for scripts and models. NaN marks samples that are not live.

    `values` is (position, trace, sample); `coordinates` is (trace,), shared by all positions.
    """

    def __init__(
        self,
        values: Floats,
        coordinates: Floats,
        axis: Axis,
        geometry: Geometry,
        kind: SeismicKind,
        mode: Mode = Mode.PP,
        name: str = "",
    ) -> None:
        axis.require(mode.domain)
        self._values, self._coordinates = values, np.asarray(coordinates, float)
        self.axis, self.geometry, self.kind, self.mode, self.name = axis, geometry, kind, mode, name

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        values = self._values[positions][:, :, samples].astype(np.float32)
        live = np.isfinite(values)
        values[~live] = 0
        coordinates = np.broadcast_to(self._coordinates, values.shape[:2])
        return GatherBlock(values, live, coordinates, self.coordinate, self.axis.part(samples))
