"""The velocities that rays are traced through."""

import numpy as np

from ...data import TimedWell, VelocityModel
from ...errors import Unavailable
from ...gathers.rays import smooth_model
from ..graph import Stage
from .wells import WELLS


def _velocity(wells: tuple[TimedWell, ...]) -> VelocityModel:
    """The mean slowness, at each depth, of the wells on the line that reach it."""
    models = [smooth_model(well.overburden) for well in wells if well.position is not None]
    if not models:
        raise Unavailable("Ray tracing needs velocities: import a well on the line.")
    depth = max(models, key=lambda model: model.depth[-1]).depth
    middles = (depth[1:] + depth[:-1]) / 2
    slowness = [
        [
            np.interp(middles, model.depth, 1 / np.append(velocity, velocity[-1]), right=np.nan)
            for velocity in (model.p_velocity, model.s_velocity)
        ]
        for model in models
    ]
    return VelocityModel(depth, *(1 / np.nanmean(slowness, axis=0)))


VELOCITY = Stage("velocity", "Building velocities", _velocity, (WELLS,))
