"""The phase of complex numbers. numpy finds it one number at a time on most processors."""

import math

import numpy as np

from ..compiled import kernel, lanes
from ..compiled.lanes import LANES, greatest, least, rows, where_less
from ..data import Floats


def phase_of(values: Floats) -> Floats:
    """`np.angle` in single precision, to within 1e-5."""
    parts = np.zeros((2, -(-values.size // LANES) * LANES), np.float32)
    parts[0, : values.size], parts[1, : values.size] = np.real(values).ravel(), np.imag(values).ravel()
    _arctangent(parts)
    return parts[0, : values.size].reshape(values.shape)


@kernel()
def _arctangent(parts: Floats) -> None:
    """Into the real parts. The polynomial is a minimax fit on the first octant."""
    zero = lanes.filled(0)
    for row in range(parts.shape[1] // LANES):
        x, y = rows(parts, 0)[row], rows(parts, 1)[row]
        across, up = greatest(x, 0 - x), greatest(y, 0 - y)
        ratio = least(across, up) / greatest(greatest(across, up), 1e-37)
        s = ratio * ratio
        angle = 0.19354346 + s * (-0.11643287 + s * (0.05265332 - s * 0.01172120))
        angle = ratio * (0.99997726 + s * (-0.33262347 + s * angle))
        angle = where_less(across, up, math.pi / 2 - angle, angle)
        angle = where_less(x, zero, math.pi - angle, angle)
        rows(parts, 0)[row] = where_less(y, zero, 0 - angle, angle)
