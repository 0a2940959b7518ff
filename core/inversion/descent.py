"""Preconditioned conjugate gradients for traces side by side: (3, position, frequency), each on its own.

The number of steps is fixed, so that a trace's result does not depend on which others share its block.
"""

from collections.abc import Callable

import numpy as np

from ..data import Floats
from ..progress import checkpoint

TINY = np.float32(1e-30)
"""Added to a divisor that is 0 for a trace without data."""


def dot(left: Floats, right: Floats) -> Floats:
    """For each trace, as a column."""
    return np.einsum("ixt,ixt->x", left, right)[:, None]


def conjugate_gradients(
    normal: Callable[[Floats], Floats], right_side: Floats, diagonal: Floats, steps: int
) -> Floats:
    """Approach the solution of normal(x) = right_side from zero.

    `normal` is symmetric and positive definite, and `diagonal`, which approximates it, is the preconditioner.
    """
    solution, residual, direction = np.zeros_like(right_side), right_side, right_side / diagonal
    size = dot(residual, direction)
    for left in range(steps - 1, -1, -1):
        checkpoint()
        image = normal(direction)
        length = size / (dot(direction, image) + TINY)
        solution += length * direction
        if left:
            residual = residual - length * image
            scaled = residual / diagonal
            size, previous = dot(residual, scaled), size
            direction = scaled + size / (previous + TINY) * direction
    return solution
