"""Moveout correction and its inverse, from picked velocities or from rays through flat layers."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..data import Axis, Floats, Gather
from ..gathers.rays import RayTable
from .picks import Picks, along_time
from .traces import masked, read_at

STRETCH_LIMIT = 1.3
_OFFSET_COUNT = 257
_STRETCH_LENGTH = 0.04


@dataclass(frozen=True, eq=False)
class Moveout:
    """`times` (offset, sample) is when the reflection with each zero-offset time of `axis` arrives.

    Its rows lie `offset_step` metres apart, from zero offset.
    """

    axis: Axis
    offset_step: float
    times: Floats

    @classmethod
    def hyperbolic(cls, velocities: Picks, axis: Axis, largest_offset: float) -> "Moveout":
        """t² = t₀² + x²/V², for (t₀, V) picks of stacking velocity."""
        offsets = np.linspace(0, max(largest_offset, 1.0), _OFFSET_COUNT)
        across = offsets[:, None] / along_time(velocities, axis.values)
        return cls(axis, float(offsets[1]), np.hypot(axis.values, across) + 2 * np.minimum(axis.values, 0))

    @classmethod
    def along_rays(cls, rays: RayTable) -> "Moveout":
        """t = t₀ + ∫ p dx, which holds at any offset and for converted waves."""
        steps = (rays.by_offset[1:] + rays.by_offset[:-1]) * (rays.offset_step / 2)
        return cls(
            rays.axis, rays.offset_step, rays.axis.values + np.pad(np.cumsum(steps, axis=0), ((1, 0), (0, 0)))
        )

    def arrivals(self, offsets: Floats) -> Floats:
        """(trace, sample). NaN beyond the table."""
        return self._at(self.times, offsets)

    def slopes(self, offsets: Floats) -> Floats:
        """∂t/∂x in s/m, which in flat layers is the ray parameter."""
        return self._at(
            np.maximum(np.gradient(self.times, self.offset_step, axis=0, edge_order=2), 0), offsets
        )

    def compression(self, offsets: Floats) -> Floats:
        """∂t/∂t₀, averaged over a wavelet. Its inverse is the stretch."""
        rate = np.gradient(np.nan_to_num(self.arrivals(offsets)), self.axis.step, axis=1)
        return uniform_filter1d(rate, round(_STRETCH_LENGTH / self.axis.step) | 1)

    def _at(self, table: Floats, offsets: Floats) -> Floats:
        place = np.abs(offsets) / self.offset_step
        below = np.minimum(place.astype(int), len(table) - 2)
        fraction = np.where(place <= len(table) - 1 + 1e-6, place - below, np.nan)[:, None]
        return table[below] * (1 - fraction) + table[below + 1] * fraction


def correct_moveout(gather: Gather, moveout: Moveout, stretch_limit: float = STRETCH_LIMIT) -> Gather:
    """Flatten the reflections, and mute where a wavelet would grow longer than `stretch_limit` times."""
    flat = read_at(gather, moveout.arrivals(gather.coordinates))
    return masked(flat, moveout.compression(gather.coordinates) * stretch_limit >= 1)


def restore_moveout(gather: Gather, moveout: Moveout, axis: Axis | None = None) -> Gather:
    """The inverse of `correct_moveout`, onto the gather's own axis unless given another.

    Where reflections cross, the deeper one is kept.
    """
    axis = axis or gather.axis
    arrivals = np.minimum.accumulate(moveout.arrivals(gather.coordinates)[:, ::-1], axis=1)[:, ::-1]
    sources = [np.interp(axis.values, row, gather.axis.values, left=np.nan, right=np.nan) for row in arrivals]
    return replace(read_at(gather, np.reshape(sources, (-1, axis.count))), axis=axis)
