"""Preconditioned conjugate gradients for traces side by side, each alone: (any, group, frequency, lane).

The number of steps is fixed, so that a trace's result does not depend on which others share its block.
"""

from collections.abc import Callable

import numpy as np

from ..compiled import kernel, lanes
from ..compiled.lanes import rows
from ..data import Floats
from ..progress import checkpoint

TINY = np.float32(1e-30)
"""Added to a divisor that is 0 for a trace without data."""


def dot(left: Floats, right: Floats) -> Floats:
    """For each trace: (group, 1, lane)."""
    result = lanes.empty(left.shape[1], 1)
    _dot(left, right, result)
    return result


@kernel()
def _dot(left: Floats, right: Floats, result: Floats) -> None:
    for group in range(len(result)):
        total = lanes.filled(0)
        for index in range(len(left)):
            for k in range(left.shape[2]):
                total += rows(left, index, group)[k] * rows(right, index, group)[k]
        rows(result, group)[0] = total


def conjugate_gradients(
    normal: Callable[[Floats], Floats],
    damping: Floats,
    right_side: Floats,
    preconditioner: Floats,
    steps: int,
) -> Floats:
    """Approach the solution of normal(x) + damping · x = right_side from zero.

    The left side is symmetric and positive definite, and the factor `preconditioner` approximates its
    inverse. Where that is 0, x stays 0. `damping` has as many components as x, or one for all.
    """
    state = lanes.empty(3, *right_side.shape[:-1])
    solution, residual, direction = state
    solution[:], residual[:] = 0, right_side
    size = dot(residual, np.multiply(residual, preconditioner, out=direction))
    for _ in range(steps):
        checkpoint()
        _step(state, normal(direction), damping, preconditioner, size)
    return solution


@kernel()
def _step(state: Floats, images: Floats, damping: Floats, preconditioner: Floats, sizes: Floats) -> None:
    """`state` is the solution, the residual and the direction; `sizes` the residual's, preconditioned."""
    count = images.shape[2]
    for group in range(len(sizes)):
        previous, curvature, size = rows(sizes, group)[0], lanes.filled(TINY), lanes.filled(0)
        for index in range(len(images)):
            image, direction = rows(images, index, group), rows(state, 2, index, group)
            added = rows(damping, min(index, len(damping) - 1), group)
            for k in range(count):
                image[k] += added[k] * direction[k]
                curvature += image[k] * direction[k]
        length = previous / curvature
        for index in range(len(images)):
            image, residual = rows(images, index, group), rows(state, 1, index, group)
            factor = rows(preconditioner, index, group)
            for k in range(count):
                left = residual[k] - length * image[k]
                residual[k], image[k] = left, left * factor[k]
                size += left * image[k]
        rows(sizes, group)[0], kept = size, size / (previous + TINY)
        for index in range(len(images)):
            solution, direction = rows(state, 0, index, group), rows(state, 2, index, group)
            for k in range(count):
                solution[k] += length * direction[k]
                direction[k] = rows(images, index, group)[k] + kept * direction[k]
