"""A line's layers as sections in PP time."""

import math
from dataclasses import replace

import numpy as np

from ..data import Axis, Geometry, Quantity, Section
from ..data.units import DENSITY, IMPEDANCE, VELOCITY
from .layers import Layers
from .trends import Trends

FILE_NAMES = ("vp_vs", "ip", "is", "vp", "vs", "density", "sand_fraction", "gas_fraction")
_REFINEMENT = 4
_FRACTION = Quantity("Fraction", limits=(0.0, 1.0))


def layer_sections(layers: Layers, trends: Trends, seismic: Axis, geometry: Geometry) -> tuple[Section, ...]:
    """In the order of `FILE_NAMES`, sampled more finely than the seismic, and masked outside the target."""
    times = layers.times
    first = math.floor((np.nanmin(times) - seismic.start) / seismic.step) - 1
    last = math.ceil((np.nanmax(times) - seismic.start) / seismic.step) + 1
    start, count = seismic.start + first * seismic.step, _REFINEMENT * (last - first) + 1
    axis = replace(seismic, start=start, step=seismic.step / _REFINEMENT, count=count)
    index = np.sum(axis.values >= times[..., None], axis=1) - 1
    inside = (index >= 0) & (index < layers.count)
    p_velocity, s_velocity, density, _ = np.moveaxis(layers.values[:, 1:-1], -1, 0)
    impedances = (layers.p_impedance, layers.s_impedance)
    properties = (
        ("Vp/Vs", p_velocity / s_velocity, Quantity("Vp/Vs")),
        ("Ip", impedances[0], IMPEDANCE),
        ("Is", impedances[1], IMPEDANCE),
        ("Vp", p_velocity, VELOCITY),
        ("Vs", s_velocity, VELOCITY),
        ("Density", density, DENSITY),
        ("Sand fraction", trends.sand_fraction(*impedances), _FRACTION),
        ("Gas fraction", trends.gas_fraction(*impedances), _FRACTION),
    )
    weight, index = inside.astype(np.float32), np.where(inside, index, 0)
    return tuple(
        Section(
            np.where(inside, np.take_along_axis(values, index, 1), 0), axis, geometry, name, quantity, weight
        )
        for name, values, quantity in properties
    )
