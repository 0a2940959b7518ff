"""The waveform inversion along a line, outward from the well."""

from dataclasses import dataclass
from itertools import count

import numpy as np

from ..data import Floats
from ..progress import checkpoint, map_blocks
from .layers import Layers
from .target import Target
from .waveform import Fit, invert_gather


@dataclass(frozen=True, eq=False)
class LineFit:
    """One entry a position, NaN where none was inverted. `residual` and `stop` are as in `Fit`."""

    layers: Layers
    residual: Floats
    stop: Floats

    def table(self) -> Floats:
        """Everything as (position, column), for keeping."""
        values = self.layers.values.reshape(len(self.residual), -1)
        return np.column_stack([self.layers.top, self.residual, self.stop, values])

    @classmethod
    def of_table(cls, table: Floats) -> "LineFit":
        return cls(Layers(table[:, 3:].reshape(len(table), -1, 4), table[:, 0]), table[:, 1], table[:, 2])


def _fit_at(target: Target, position: int, neighbour: Layers | None) -> Fit:
    data, weights = target.data[position], target.weights[position]
    return invert_gather(
        target.modeller, data, weights, target.prior_at(position), target.stopping, neighbour
    )


def invert_line(target: Target) -> LineFit:
    """Each position also starts from the result nearer the well. The two directions run side by side."""
    positions, total = np.flatnonzero(target.usable), len(target.usable)
    values = np.full((total, *target.prior.layers.values.shape), np.nan)
    tops, residual, stop = np.full((3, total), np.nan)
    layers, finished = Layers(values, tops), count(1)

    def invert(position: int, before: int | None) -> None:
        neighbour = None if before is None else target.hung_at(position, layers.at(before), before)
        fit = _fit_at(target, position, neighbour)
        values[position], tops[position] = (
            fit.layers.values,
            fit.layers.top + target.window_at(position).start,
        )
        residual[position], stop[position] = fit.residual, fit.stop
        checkpoint(next(finished) / len(positions))

    first = int(np.argmin(np.abs(positions - target.placement.position)))
    invert(int(positions[first]), None)
    chains = (positions[first::-1].tolist(), positions[first:].tolist())

    def follow(block: slice) -> None:
        chain = chains[block.start]
        for index in range(1, len(chain)):
            invert(chain[index], chain[index - 1])

    map_blocks(follow, len(chains), 1)
    return LineFit(layers, residual, stop)
