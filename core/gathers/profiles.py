"""Full stacks, ray-parameter gathers and constant-p profiles of a line, read a block at a time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import (
    Axis,
    Coordinate,
    Floats,
    Gather,
    GatherBlock,
    Integers,
    Profile,
    ProfileSet,
    Section,
    SeismicKind,
    SeismicLine,
    VelocityModel,
)
from ..data.units import SECOND_PER_KILOMETRE
from ..errors import InputError, Unavailable
from ..physics.impedance import LARGEST_SINE
from ..progress import map_blocks
from ..signals.interpolation import spread_indices
from .partial_stacks import band_membership, partial_stacks
from .rays import RayTable, trace_rays

_BLOCK, _STACK_BLOCK = 16, 256
"""Positions read at once, of gathers and of a stack."""
_SURVEYED_POSITIONS = 24
_LARGEST_USEFUL_SINE = np.sin(np.radians(45))
_RAY_PARAMETER_STEP = 0.005 * SECOND_PER_KILOMETRE
_GATHER_TRACES = 101


def full_stack(line: SeismicLine) -> Section:
    """The mean of the live traces at each position; its weight is the fold."""

    def stack(positions: slice) -> tuple[Floats, Floats]:
        block = line.read(np.arange(positions.start, positions.stop))
        fold = block.live.sum(axis=1, dtype=np.float32)
        return block.values.sum(axis=1) / np.maximum(fold, 1), fold

    blocks = map_blocks(stack, len(line.geometry), _STACK_BLOCK if line.kind is SeismicKind.STACK else _BLOCK)
    values, fold = (np.vstack(part) for part in zip(*blocks, strict=True))
    return Section(values, line.axis, line.geometry, f"{line.mode.value} stack", weight=fold)


def _sampled_gathers(line: SeismicLine, samples: slice) -> GatherBlock:
    count = len(line.geometry)
    return line.read(spread_indices(count, _SURVEYED_POSITIONS), samples)


def largest_traced_offset(line: SeismicLine) -> float:
    """With room for offsets longer than those of the gathers that are sampled."""
    return 1.5 * float(np.nan_to_num(_sampled_gathers(line, slice(0, 1)).coordinates).max())


def line_rays(line: SeismicLine, model: VelocityModel, axis: Axis) -> RayTable:
    """The ray table for a part of the line's axis."""
    return trace_rays(model, axis, largest_traced_offset(line), line.mode)


def choose_ray_parameters(
    line: SeismicLine, rays: RayTable, window: tuple[float, float], count: int = 3
) -> tuple[float, ...]:
    """Ray parameters that share the window's live samples equally, up to 45° of incidence.

    Angle stacks get one each.
    """
    inside = rays.axis.between(*window)
    block = _sampled_gathers(line, line.axis.between(rays.axis.start, rays.axis.end))
    ray_parameters = rays.ray_parameters(block.coordinates, block.coordinate)[..., inside]
    if line.kind is SeismicKind.ANGLE_STACK:
        return tuple(float(p) for p in np.round(np.nanmean(ray_parameters, axis=(0, 2)), 6))
    useful = block.live[..., inside] & (ray_parameters * rays.p_velocity[inside] <= _LARGEST_USEFUL_SINE)
    if not useful.any():
        raise Unavailable(f"{line.name} has no live samples below 45° of incidence in the window.")
    groups = np.array_split(np.sort(ray_parameters[useful]), min(count, useful.sum(axis=1).max()))
    steps = {round(float(np.sqrt(np.mean(group**2))) / _RAY_PARAMETER_STEP) for group in groups}
    return tuple(round(step * _RAY_PARAMETER_STEP, 9) for step in sorted(steps))


def stack_positions(
    line: SeismicLine, rays: RayTable, centres: Sequence[float], positions: Integers, by_angle: bool = False
) -> tuple[Floats, Floats]:
    """Partial stacks and their folds, (centre, position, sample), on the ray table's axis."""
    block = line.read(positions, line.axis.between(rays.axis.start, rays.axis.end))
    shared = np.array_equal(block.coordinates, np.broadcast_to(block.coordinates[:1], block.values.shape[:2]))
    abscissa = rays.ray_parameters(block.coordinates[:1] if shared else block.coordinates, block.coordinate)
    abscissa[abscissa * rays.p_velocity > LARGEST_SINE] = np.nan
    if by_angle:
        abscissa = abscissa * rays.p_velocity
    if line.kind is SeismicKind.ANGLE_STACK and block.values.shape[1] == len(centres):
        membership = np.eye(len(centres), dtype=np.float32)[:, None, :, None]
    else:
        membership = band_membership(abscissa, centres)
    return partial_stacks(block, abscissa, centres, membership, line.mode)


def _stack_line(
    line: SeismicLine, rays: RayTable, centres: Sequence[float], by_angle: bool
) -> tuple[Floats, Floats]:
    def stack(positions: slice) -> tuple[Floats, Floats]:
        return stack_positions(line, rays, centres, np.arange(positions.start, positions.stop), by_angle)

    stacks, folds = zip(*map_blocks(stack, len(line.geometry), _BLOCK), strict=True)
    return np.concatenate(stacks, axis=1), np.concatenate(folds, axis=1)


def window_velocity(rays: RayTable, window: tuple[float, float]) -> float:
    """The P velocity at which a ray parameter is given as an angle."""
    return 1 / float(np.mean(1 / rays.p_velocity[rays.axis.between(*window)]))


def angle_text(ray_parameter: float, velocity: float) -> str:
    sine = ray_parameter * velocity
    return f"{np.degrees(np.arcsin(sine)):.0f}°" if sine < 1 else "past critical"


def ray_parameter_label(ray_parameter: float, velocity: float | None = None) -> str:
    """With a P velocity, the angle of incidence follows in brackets."""
    angle = "" if velocity is None else f" ({angle_text(ray_parameter, velocity)})"
    return f"p = {ray_parameter / SECOND_PER_KILOMETRE:.3f} s/km{angle}"


def constant_p_profiles(
    line: SeismicLine, rays: RayTable, ray_parameters: Sequence[float], window: tuple[float, float]
) -> ProfileSet:
    """One profile for each ray parameter (s/m), on the ray table's axis."""
    centres = sorted(ray_parameters)
    stacks, folds = _stack_line(line, rays, centres, by_angle=False)
    profiles = []
    for ray_parameter, values, fold in zip(centres, stacks, folds, strict=True):
        label = ray_parameter_label(ray_parameter, window_velocity(rays, window))
        fold[:, ray_parameter * rays.p_velocity > LARGEST_SINE] = 0
        # A line at the edge of a 3D survey may lack offsets that the others have.
        if not (fold[:, rays.axis.between(*window)].any() or line.geometry.in_volume):
            raise InputError(
                f"no trace of {line.name} reaches {label} in the window, below the critical angle; "
                "choose other ray parameters or let Raylith choose them"
            )
        section = Section(values * (fold > 0), rays.axis, line.geometry, label, weight=fold)
        profiles.append(Profile(section, line.mode, ray_parameter))
    return ProfileSet.of(profiles, window)


def constant_angle_profiles(
    line: SeismicLine, rays: RayTable, ray_parameters: Sequence[float], window: tuple[float, float]
) -> ProfileSet:
    """Angle stacks at the angles that these ray parameters have at the window's mean velocity."""
    mean_velocity = window_velocity(rays, window)
    sines = [min(ray_parameter * mean_velocity, LARGEST_SINE) for ray_parameter in ray_parameters]
    stacks, folds = _stack_line(line, rays, sines, by_angle=True)
    profiles = []
    for ray_parameter, angle, values, fold in zip(
        ray_parameters, np.arcsin(sines), stacks, folds, strict=True
    ):
        section = Section(values, rays.axis, line.geometry, f"θ = {np.degrees(angle):.0f}°", weight=fold)
        profiles.append(Profile(section, line.mode, ray_parameter, float(angle)))
    return ProfileSet.of(profiles, window)


def stack_as_profiles(
    stack: Section, line: SeismicLine, axis: Axis, window: tuple[float, float]
) -> ProfileSet:
    """A stack taken as the profile at p = 0."""
    return ProfileSet.of([Profile(stack.crop(axis.start, axis.end), line.mode, 0.0)], window)


def ray_parameter_gather(gather: Gather, rays: RayTable) -> Gather:
    """The gather on even steps of p, by interpolation between its live traces at each time."""
    ray_parameters = rays.ray_parameters(gather.coordinates, gather.coordinate)
    live = gather.live & (ray_parameters * rays.p_velocity <= LARGEST_SINE)
    largest = float(ray_parameters[live].max(initial=_RAY_PARAMETER_STEP))
    return on_ray_parameters(
        replace(gather, live=live), ray_parameters, np.linspace(0, largest, _GATHER_TRACES)
    )


def on_ray_parameters(gather: Gather, ray_parameters: Floats, grid: Floats) -> Gather:
    """The gather interpolated to `grid`. `ray_parameters` has the p of each sample.

    Where p falls with offset it is held level.
    """
    live = gather.live
    values = np.full((len(grid), gather.axis.count), np.nan, np.float32)
    for sample in np.flatnonzero(live.sum(axis=0) > 1):
        traces = live[:, sample]
        known = np.maximum.accumulate(ray_parameters[traces, sample]), gather.values[traces, sample]
        values[:, sample] = np.interp(grid, *known, left=np.nan, right=np.nan)
    return Gather(np.nan_to_num(values), np.isfinite(values), grid, Coordinate.RAY_PARAMETER, gather.axis)
