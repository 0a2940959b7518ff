"""Constant-p profiles of converted waves, at the ray parameters of the PP profiles (Lu 6.4)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Axis, Floats, Mode, Profile, ProfileSet, Section, SeismicKind, SeismicLine, VelocityModel
from ..data.units import SECOND_PER_KILOMETRE
from ..gathers.profiles import choose_ray_parameters
from ..gathers.rays import RayTable, p_velocity_on
from ..signals.interpolation import spread_indices

_SURVEYED_POSITIONS = 12
"""Gathers read to learn the range of p, which changes little along a line."""
_LARGEST_USEFUL_SINE = np.sin(np.radians(55))
"""Of the P incidence. Wider angles add S contrast, but near the critical angle Rps is far from linear."""
_LEAST_SHARE = 0.04
"""Of the live samples, for a profile to be worth making."""
_STEP = 0.005 * SECOND_PER_KILOMETRE
"""Ray parameters are rounded to this, since they name files."""
_STACK_SINE = np.sin(np.radians(25))
"""The middle of a usual spread."""
_TYPICAL_VELOCITY = 3000.0
"""m/s, for a line with no velocities."""


def _recorded(line: SeismicLine, rays: RayTable, window: tuple[float, float]) -> Floats:
    """The ray parameter of each useful sample in the window, on a few gathers."""
    positions = spread_indices(len(line.geometry), _SURVEYED_POSITIONS)
    block = line.read(positions, line.axis.between(rays.axis.start, rays.axis.end))
    found, inside = rays.ray_parameters(block.coordinates, block.coordinate), rays.axis.between(*window)
    useful = block.live & (found * rays.p_velocity <= _LARGEST_USEFUL_SINE)
    return found[..., inside][useful[..., inside]]


def converted_ray_parameters(
    line: SeismicLine, rays: RayTable, window: tuple[float, float], shared: Sequence[float]
) -> tuple[float, ...]:
    """Those of the PP ray parameters `shared` that the PS traces reach, and one more if they reach further.

    At one offset a converted ray has the larger p. Nothing converts at p = 0.
    """
    centres, recorded = np.array([p for p in shared if p > 0]), _recorded(line, rays, window)
    if line.kind is SeismicKind.ANGLE_STACK or len(centres) < 2 or not recorded.size:
        return tuple(p for p in choose_ray_parameters(line, rays, window) if p > 0) or (_STEP,)
    gaps = np.diff(centres)
    edges = np.concatenate(
        [[centres[0] - gaps[0] / 2], centres[:-1] + gaps / 2, [centres[-1] + gaps[-1] / 2]]
    )
    shares = np.histogram(recorded, edges)[0] / recorded.size
    kept, beyond = centres[shares >= _LEAST_SHARE].tolist(), recorded[recorded > edges[-1]]
    if beyond.size >= _LEAST_SHARE * recorded.size:
        kept.append(round(float(np.ceil(np.sqrt(np.mean(beyond**2)) / _STEP)) * _STEP, 9))
    return tuple(kept) or choose_ray_parameters(line, rays, window)


def converted_stack_as_profiles(
    stack: Section, axis: Axis, window: tuple[float, float], model: VelocityModel | None
) -> ProfileSet:
    """A PS stack taken as the profile at 25° of incidence, the middle of a usual spread.

    Rps is nearly proportional to p, and the tie gives the wavelet its scale, so the choice sets only the
    blend of S velocity and density that the stack is taken to show.
    """
    velocity = _TYPICAL_VELOCITY
    if model is not None:
        velocity = float(np.mean(p_velocity_on(model, axis)[axis.between(*window)]))
    ray_parameter = round(round(_STACK_SINE / velocity / _STEP) * _STEP, 9)
    section = stack.crop(axis.start, axis.end)
    return ProfileSet((Profile(section, Mode.PS, ray_parameter),), replace(section, name="Stack"), window)
