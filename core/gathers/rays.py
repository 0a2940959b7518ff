"""Ray parameters of reflections in flat layers (Lu 1.5.4).

In a 1D medium offset rises monotonically with p, so inverting a table of offset(p) gives the ray that
bending would find. A converted wave goes down as P and up as S.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Axis, Coordinate, Domain, Floats, Mode, VelocityModel
from ..physics.impedance import LARGEST_SINE

_RAY_COUNT = 384
_OFFSET_COUNT = 129
_LAYER_THICKNESS = 10.0
_SMOOTHING_LENGTH = 40.0


def smooth_model(model: VelocityModel, length: float = _SMOOTHING_LENGTH) -> VelocityModel:
    """The model on even layers, with slowness smoothed over `length` metres so that times are kept.

    Rays in an unsmoothed log run along its thinnest fast streak, which a seismic wave does not do.
    """
    count = max(int(model.depth[-1] / _LAYER_THICKNESS), 1)
    depth = np.linspace(0.0, model.depth[-1], count + 1)

    def smooth(velocity: Floats) -> Floats:
        one_way = np.concatenate([[0.0], np.cumsum(np.diff(model.depth) / velocity)])
        slowness = np.diff(np.interp(depth, model.depth, one_way)) / np.diff(depth)
        return 1 / gaussian_filter1d(slowness, length / depth[1], mode="reflect")

    return VelocityModel(depth, smooth(model.p_velocity), smooth(model.s_velocity))


def _extended(model: VelocityModel, time: float, domain: Domain) -> VelocityModel:
    """The model with its last layer continued to beyond `time`."""
    missing = time - model.vertical_time(domain)[-1]
    if missing < 0:
        return model
    depth = np.append(model.depth, model.depth[-1] + (missing + 1.0) * model.p_velocity[-1])
    return VelocityModel(depth, *(np.append(v, v[-1]) for v in (model.p_velocity, model.s_velocity)))


def _layers_at(boundaries: Floats, axis: Axis) -> Floats:
    """The layer just above each sample."""
    return np.clip(np.searchsorted(boundaries, axis.values) - 1, 0, len(boundaries) - 2)


def p_velocity_on(model: VelocityModel, axis: Axis) -> Floats:
    """The P velocity at each sample of a time axis."""
    boundaries = model.vertical_time(axis.domain)
    return np.interp(axis.values, (boundaries[1:] + boundaries[:-1]) / 2, model.p_velocity)


def _along_rays(model: VelocityModel, axis: Axis, mode: Mode, rate: Callable[[Floats], Floats]) -> Floats:
    """Σ h · rate(v) down and up to each sample. `rate` turns (layer, 1) into (layer, ray)."""
    axis.require(mode.domain)
    model = _extended(model, axis.end, axis.domain)
    upward = model.p_velocity if mode is Mode.PP else model.s_velocity
    across = np.diff(model.depth)[:, None] * (rate(model.p_velocity[:, None]) + rate(upward[:, None]))
    above = np.vstack([np.zeros(across.shape[1]), np.cumsum(across, axis=0)])
    boundaries = model.vertical_time(axis.domain)
    layer = _layers_at(boundaries, axis)
    entered = np.maximum((axis.values - boundaries[layer]) / np.diff(boundaries)[layer], 1e-9)
    return above[layer] + entered[:, None] * across[layer]


def _offsets_reached(model: VelocityModel, axis: Axis, ray_parameters: Floats, mode: Mode) -> Floats:
    """x(p) = Σ h (tan θ_down + tan θ_up) for a reflector at each sample, as (sample, ray).

    Infinite where the ray turns above the reflector.
    """

    def tangent(velocity: Floats) -> Floats:
        sine = velocity * ray_parameters
        with np.errstate(divide="ignore"):
            return sine / np.sqrt(np.maximum(1 - sine**2, 0))

    return _along_rays(model, axis, mode, tangent)


def excess_times(model: VelocityModel, axis: Axis, ray_parameters: Floats, mode: Mode) -> Floats:
    """Σ h/v (1/cos θ − 1), as (ray, sample): how much longer each ray takes than the vertical one."""

    def excess(velocity: Floats) -> Floats:
        sine = np.minimum(velocity * ray_parameters, LARGEST_SINE)
        return (1 / np.sqrt(1 - sine**2) - 1) / velocity

    return _along_rays(model, axis, mode, excess).T


@dataclass(frozen=True, eq=False)
class RayTable:
    """Maps a trace's offset or angle to its ray parameter at each sample of `axis`."""

    axis: Axis
    p_velocity: Floats
    offset_step: float
    by_offset: Floats

    def ray_parameters(self, coordinates: Floats, coordinate: Coordinate) -> Floats:
        """Adds a last axis of samples to `coordinates`. NaN stays NaN."""
        if coordinate is Coordinate.RAY_PARAMETER:
            return np.repeat(coordinates[..., None], self.axis.count, axis=-1)
        if coordinate is Coordinate.ANGLE:
            return np.sin(coordinates)[..., None] / self.p_velocity
        place = np.abs(coordinates) / self.offset_step
        below = np.minimum(np.nan_to_num(place).astype(int), len(self.by_offset) - 2)
        fraction = np.minimum(place - below, 1)[..., None]
        return self.by_offset[below] * (1 - fraction) + self.by_offset[below + 1] * fraction

    def offsets(self, ray_parameters: Floats) -> Floats:
        """(ray, sample): the offset at which each ray emerges, or the table's largest."""
        offsets = self.offset_step * np.arange(len(self.by_offset))
        return np.array([np.interp(ray_parameters, column, offsets) for column in self.by_offset.T]).T


def trace_rays(model: VelocityModel, axis: Axis, largest_offset: float, mode: Mode) -> RayTable:
    """The table for offsets from 0 to `largest_offset` metres."""
    first_layer = _layers_at(model.vertical_time(axis.domain), axis)[0]
    rays = np.linspace(0, 1 / model.p_velocity[: first_layer + 1].max(), _RAY_COUNT)
    offsets = np.linspace(0, max(largest_offset, 1.0), _OFFSET_COUNT)
    columns = []
    for reached in _offsets_reached(model, axis, rays, mode):
        arrives = np.isfinite(reached)
        columns.append(np.interp(offsets, reached[arrives], rays[arrives]))
    return RayTable(axis, p_velocity_on(model, axis), float(offsets[1]), np.stack(columns, axis=1))
