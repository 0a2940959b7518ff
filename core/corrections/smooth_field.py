"""A smooth field from noisy measurements on a grid, which comes out as 0 where noise explains them.

The field is a Gaussian process u = s·G z, with G a Gaussian filter of unit power and z white. It minimises

    Σ precision · (u − measured)²  +  Σ z².

Its size s is not known beforehand, so it is set to the field's own RMS nearby and the fit repeated. It then
shrinks towards 0 unless the measurements vary by well over their error. The first axis runs along the line.
"""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import gaussian_filter, gaussian_filter1d
from scipy.sparse.linalg import LinearOperator, cg

from ..data import Floats

_SIZE_REACH = 4.0
"""The size is averaged along the line over this many of the field's own widths."""


def fit_field(precision: Floats, weighted: Floats, size: Floats, widths: Sequence[float]) -> Floats:
    """`weighted` is precision · measured, `size` is s, and `widths` are G's standard deviations in cells."""
    # The margins hold no data, so that the field may slope at the grid's edges.
    margins = [(int(2 * width) + 1,) * 2 for width in widths]
    inside = tuple(slice(margin, -margin) for margin, _ in margins)
    norm = np.prod(np.sqrt(2 * np.sqrt(np.pi) * np.array(widths)))
    held = np.pad(precision * size**2, margins)

    def smooth(values: Floats) -> Floats:
        return norm * gaussian_filter(values.reshape(held.shape), widths, mode="constant", truncate=3)

    normal = LinearOperator(
        shape=(held.size,) * 2,
        matvec=lambda z: z + smooth(held * smooth(z)).ravel(),
        dtype=float,  # pyright: ignore[reportCallIssue]
    )
    white = cg(normal, smooth(np.pad(size * weighted, margins)).ravel(), rtol=1e-3, maxiter=100)[0]
    return size * smooth(white)[inside]


def local_size(field: Floats, width: float) -> Floats:
    """The RMS about each place along the line, shaped to multiply the field."""
    power = np.mean(field**2, axis=tuple(range(1, field.ndim)), keepdims=True)
    return np.sqrt(gaussian_filter1d(power, _SIZE_REACH * width, axis=0))


def share_kept(size: Floats, limits: tuple[float, float]) -> Floats:
    """0 for a field that rock could have caused, 1 for one that it could not, and linear between."""
    return np.interp(size, limits, (0.0, 1.0))
