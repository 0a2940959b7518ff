"""Net pay and layers as columns for a CSV file, in the units that their headings name."""

import numpy as np

from ..data import Floats, Geometry
from ..data.units import GRAM_PER_CUBIC_CENTIMETRE, MILLISECOND
from .layers import Layers
from .line import LineFit
from .pay import NetPay
from .trends import Trends


def pay_table(geometry: Geometry, fit: LineFit, pay: NetPay) -> dict[str, Floats]:
    """One row a position; NaN where none was inverted."""
    times = fit.layers.times / MILLISECOND
    return {
        geometry.label: geometry.numbers.astype(float),
        "X (m)": geometry.x,
        "Y (m)": geometry.y,
        "Top (ms)": times[:, 0].round(2),
        "Base (ms)": times[:, -1].round(2),
        "Net pay (m)": pay.thickness.round(2),
        "Near tuning": np.where(np.isnan(pay.thickness), np.nan, pay.near_tuning),
        "Residual share": fit.residual.round(4),
    }


def layer_table(geometry: Geometry, layers: Layers, trends: Trends, pay: Floats) -> dict[str, Floats]:
    """One row for each layer of each inverted position. `pay` is (position, layer)."""
    p_velocity, s_velocity, density, thickness = np.moveaxis(layers.values[:, 1:-1], -1, 0)
    impedances = (layers.p_impedance, layers.s_impedance)
    columns = {
        geometry.label: geometry.numbers[:, None],
        "Layer": np.arange(1, layers.count + 1),
        "Top (ms)": (layers.times[:, :-1] / MILLISECOND).round(2),
        "Thickness (m)": thickness.round(2),
        "Vp (m/s)": p_velocity.round(1),
        "Vs (m/s)": s_velocity.round(1),
        "Density (g/cm3)": (density / GRAM_PER_CUBIC_CENTIMETRE).round(4),
        "Sand fraction": trends.sand_fraction(*impedances).round(3),
        "Gas fraction": trends.gas_fraction(*impedances).round(3),
        "Net pay (m)": pay.round(2),
    }
    inverted = np.isfinite(thickness)
    return {name: np.broadcast_to(column, inverted.shape)[inverted] for name, column in columns.items()}
