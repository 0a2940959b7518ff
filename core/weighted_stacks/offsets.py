"""Limited-offset stacks, each sample with the ray parameter of the traces in it (Zhang 3.3.3, 3.7)."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import (
    Axis,
    Coordinate,
    Flags,
    Floats,
    GatherBlock,
    Geometry,
    Integers,
    Mode,
    ProfileSet,
    Section,
    SeismicLine,
)
from ..errors import Unavailable
from ..gathers.rays import RayTable
from ..progress import map_blocks
from ..registration.warp import to_pp_time
from ..signals.interpolation import sample_rows, spread_indices

_BLOCK = 16
_SURVEYED_POSITIONS = 24
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class OffsetStacks:
    """`values`, `fold` and `ray_parameters` are (stack, position, sample). Fold 0 marks no data.

    `ranges` is (stack, 2): the least and greatest offset or angle of each. Where ranges overlap, a trace's
    fold is shared between them, so that it counts once.
    """

    mode: Mode
    coordinate: Coordinate
    ranges: Floats
    values: Floats
    fold: Floats
    ray_parameters: Floats
    axis: Axis
    geometry: Geometry

    @property
    def centres(self) -> Floats:
        return self.ranges.mean(axis=1)

    def sections(self) -> tuple[Section, ...]:
        return tuple(
            Section(values, self.axis, self.geometry, self._name(limits), weight=fold)
            for limits, values, fold in zip(self.ranges, self.values, self.fold, strict=True)
        )

    def take(self, positions: Integers | slice) -> "OffsetStacks":
        return replace(
            self,
            values=self.values[:, positions],
            fold=self.fold[:, positions],
            ray_parameters=self.ray_parameters[:, positions],
            geometry=self.geometry.take(positions),
        )

    def _name(self, limits: Floats) -> str:
        if self.coordinate is Coordinate.RAY_PARAMETER:
            return f"{self.mode.value} stack"
        by_angle = self.coordinate is Coordinate.ANGLE
        span = "–".join(dict.fromkeys(f"{end:.0f}" for end in (np.degrees(limits) if by_angle else limits)))
        return f"{self.mode.value} {span}{'°' if by_angle else ' m'}"


def overlapping_ranges(coordinates: Floats, count: int) -> Floats:
    """`count` ranges of one width, each half over the next. So few offsets or angles get one each."""
    distinct = np.unique(coordinates)
    if len(distinct) <= count:
        return np.column_stack([distinct, distinct])
    edges = np.linspace(distinct[0], distinct[-1], count + 2)
    return np.column_stack([edges[:-2], edges[2:]])


def _usable(block: GatherBlock, rays: RayTable, largest_angle: float) -> tuple[Flags, Floats]:
    ray_parameters = rays.ray_parameters(block.coordinates, block.coordinate)
    usable = block.live & (ray_parameters * rays.p_velocity <= np.sin(largest_angle) + _ROUNDING)
    return usable, np.where(usable, ray_parameters, 0).astype(np.float32)


def _shares(coordinates: Floats, ranges: Floats) -> Floats:
    """(position, stack, trace). A trace that no range holds goes to the nearest."""
    places = np.nan_to_num(coordinates)[:, None, :]
    distance = np.maximum(np.maximum(ranges[:, :1] - places, places - ranges[:, 1:]), 0)
    member = distance <= distance.min(axis=1, keepdims=True) + _ROUNDING
    return (member / member.sum(axis=1, keepdims=True)).astype(np.float32)


def limited_offset_stacks(
    line: SeismicLine, rays: RayTable, window: tuple[float, float], count: int, largest_angle: float
) -> OffsetStacks:
    """Stacks on the ray table's axis, of the samples whose P wave arrives at up to `largest_angle` (radians).

    Rpp varies with p² and Rps with p, so a PP stack has the RMS ray parameter and a PS stack the mean.
    """
    samples, positions = line.axis.between(rays.axis.start, rays.axis.end), len(line.geometry)
    some = line.read(spread_indices(positions, _SURVEYED_POSITIONS), samples)
    reached = _usable(some, rays, largest_angle)[0][..., rays.axis.between(*window)].any(axis=-1)
    if not reached.any():
        raise Unavailable(
            f"{line.name} has no live samples below {np.degrees(largest_angle):.0f}° in the window: "
            "raise the maximum angle."
        )
    ranges = overlapping_ranges(some.coordinates[reached], count)
    power = 2 if line.mode is Mode.PP else 1

    def stack(part: slice) -> Floats:
        block = line.read(np.arange(part.start, part.stop), samples)
        usable, ray_parameters = _usable(block, rays, largest_angle)
        shares = _shares(block.coordinates, ranges)
        fold = shares @ usable.astype(np.float32)
        values, moments = (
            shares @ term / np.maximum(fold, _ROUNDING)
            for term in (block.values * usable, ray_parameters**power)
        )
        return np.stack([values, fold, moments ** (1 / power)]).swapaxes(1, 2)

    found = np.concatenate(map_blocks(stack, positions, _BLOCK), axis=2)
    filled = found[1].any(axis=(1, 2))
    values, fold, ray_parameters = found[:, filled]
    return OffsetStacks(
        line.mode, line.coordinate, ranges[filled], values, fold, ray_parameters, rays.axis, line.geometry
    )


def single_stack(profiles: ProfileSet) -> OffsetStacks:
    """A line that came stacked, at the ray parameter that it was tied at."""
    section, ray_parameter = profiles.stack, profiles.profiles[0].ray_parameter
    values, fold = section.values[None], section.live[None].astype(np.float32)
    return OffsetStacks(
        profiles.mode,
        Coordinate.RAY_PARAMETER,
        np.full((1, 2), ray_parameter),
        values,
        fold,
        np.full(values.shape, ray_parameter, np.float32),
        section.axis,
        section.geometry,
    )


def in_pp_time(stacks: OffsetStacks, ps_time: Section) -> OffsetStacks:
    """PS stacks read at the PS time of each PP sample."""
    warped = [to_pp_time(section, ps_time) for section in stacks.sections()]
    places = (ps_time.values - stacks.axis.start) / stacks.axis.step
    return replace(
        stacks,
        values=np.stack([section.values * section.live for section in warped]),
        fold=np.stack([np.asarray(section.weight) for section in warped]),
        ray_parameters=np.stack([sample_rows(each, places) for each in stacks.ray_parameters], dtype="f4"),
        axis=ps_time.axis,
    )
