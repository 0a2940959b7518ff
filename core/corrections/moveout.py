"""Residual moveout: measured on partial stacks, and removed from the gathers as they are read.

In gathers the delay is a parabola, τ(position, time) · (x/x_far)², where x is the offset, the tangent of the
angle, or the ray parameter. Events keep their zero-offset time. Angle stacks, which may have been processed
apart, are each aligned with the one before, and so all with the nearest.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Coordinate, Floats, GatherBlock, Integers, ProfileSet, Section, SeismicKind, SeismicLine
from ..data.units import DELAY
from ..gathers.profiles import ray_parameter_label
from ..gathers.rays import RayTable
from ..physics.impedance import LARGEST_SINE
from ..signals.interpolation import spline_rows
from ..signals.spectra import dominant_period
from .delays import measure_delay

_WIDEST = 4.0
"""The parabola is held beyond this many times its value on the far profile: nothing there is stacked."""


@dataclass(frozen=True, eq=False)
class ResidualMoveout:
    """`delays` are in seconds, positive where the traces are late.

    Gathers have one, at the offset, angle or p in `places`; angle stacks one for each angle in `places`.
    `kept` is, for each position, the share of what was measured that rock could not have caused.
    `period` is the seismic's, in seconds.
    """

    delays: tuple[Section, ...]
    places: Floats
    coordinate: Coordinate
    kept: Floats
    period: float

    @property
    def found(self) -> bool:
        return bool(self.kept.any())

    def size(self, window: tuple[float, float]) -> float:
        """The RMS delay in seconds, where it is largest against offset."""
        return max(float(np.sqrt(np.mean(each.crop(*window).values ** 2))) for each in self.delays)

    def shares(self, coordinates: Floats) -> Floats:
        """The share of each of `delays` that falls on traces at these coordinates, on a new first axis."""
        coordinates = np.nan_to_num(coordinates)
        if len(self.delays) > 1:
            return np.array([np.interp(coordinates, self.places, row) for row in np.eye(len(self.places))])
        spread = _spread(coordinates, self.coordinate) / _spread(self.places, self.coordinate)
        return np.minimum(spread, _WIDEST)[None]


def _spread(coordinates: Floats, coordinate: Coordinate) -> Floats:
    return (np.tan(coordinates) if coordinate is Coordinate.ANGLE else coordinates) ** 2


def _coordinates(profiles: ProfileSet, rays: RayTable, coordinate: Coordinate) -> Floats:
    """(profile, sample): where in the gather each profile lies."""
    ray_parameters = np.array(profiles.ray_parameters)
    if coordinate is Coordinate.OFFSET:
        return rays.offsets(ray_parameters)
    if coordinate is Coordinate.ANGLE:
        return np.arcsin(np.minimum(np.outer(ray_parameters, rays.p_velocity), LARGEST_SINE))
    return np.outer(ray_parameters, np.ones(rays.axis.count))


def measure_moveout(line: SeismicLine, rays: RayTable, profiles: ProfileSet) -> ResidualMoveout:
    """`profiles` are two or more, stacked from `line` by `rays`."""
    axis, period = profiles.axis, dominant_period(profiles.stack)
    if line.kind is SeismicKind.ANGLE_STACK:
        block = line.read(np.arange(len(line.geometry)), line.axis.between(axis.start, axis.end))
        traces, live, places = block.values.swapaxes(0, 1), block.live.swapaxes(0, 1), block.coordinates[0]
        step = np.outer([0, 1], np.ones(axis.count))
        pairs = (slice(near, near + 2) for near in range(len(places) - 1))
        steps, shares = zip(
            *(measure_delay(traces[two], live[two], step, period) for two in pairs), strict=True
        )
        delays, kept = np.cumsum([0 * steps[0], *steps], axis=0), np.max(shares, axis=0)
        names = [f"{angle:g}° stack" for angle in np.degrees(places)]
    else:
        coordinates = _coordinates(profiles, rays, line.coordinate)
        places = np.median(coordinates[-1:], axis=1)
        shape = np.minimum(_spread(coordinates, line.coordinate) / _spread(places, line.coordinate), _WIDEST)
        delay, kept = measure_delay(profiles.values, profiles.weights > 0, shape, period)
        delays, names = [delay], [_place_name(places[0], line.coordinate)]
    sections = (
        profiles.stack.derived((delay * axis.step).astype(np.float32), name, DELAY)
        for delay, name in zip(delays, names, strict=True)
    )
    return ResidualMoveout(tuple(sections), places, line.coordinate, kept, period * axis.step)


def _place_name(place: float, coordinate: Coordinate) -> str:
    if coordinate is Coordinate.RAY_PARAMETER:
        return ray_parameter_label(place)
    return f"Offset {place:.0f} m" if coordinate is Coordinate.OFFSET else f"θ = {np.degrees(place):.0f}°"


class _FlattenedLine(SeismicLine):
    def __init__(self, source: SeismicLine, moveout: ResidualMoveout) -> None:
        self.name, self.mode, self.kind = source.name, source.mode, source.kind
        self.axis, self.geometry = source.axis, source.geometry
        self._source, self._moveout = source, moveout

    @property
    def coordinate(self) -> Coordinate:
        return self._source.coordinate

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        moveout, (first, stop, _) = self._moveout, samples.indices(self.axis.count)
        margin = int(_WIDEST * moveout.period / self.axis.step)
        start = max(first - margin, 0)
        block, inside = (
            self._source.read(positions, slice(start, stop + margin)),
            slice(first - start, stop - start),
        )
        axis, known = block.axis.part(inside), moveout.delays[0].axis
        # Above and below the measured times the delay is held.
        nearest = np.clip(np.rint((axis.values - known.start) / known.step).astype(int), 0, known.count - 1)
        delays = np.array([each.values[positions][:, nearest] for each in moveout.delays]) / axis.step
        places = np.einsum("kxn,kxt->xnt", moveout.shares(block.coordinates).astype(np.float32), delays)
        places += np.arange(inside.start, inside.stop, dtype=np.float32)
        rows = block.values.reshape(-1, block.axis.count)
        values = spline_rows(rows, places.reshape(len(rows), axis.count)).reshape(places.shape)
        live = block.live[..., inside]
        return replace(block, values=values * live, live=live, axis=axis)


def flattened(line: SeismicLine, moveout: ResidualMoveout | None) -> SeismicLine:
    """The line without its residual moveout; itself if it has none. Mutes stay where they are."""
    if moveout is None or not moveout.found or moveout.coordinate is not line.coordinate:
        return line
    return _FlattenedLine(line, moveout)
