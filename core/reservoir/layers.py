"""A target as a few layers between two half-spaces, and how logs are blocked into them."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, Integers

PROPERTIES = ("Vp", "Vs", "Density", "Thickness")
"""The columns of `Layers.values`."""


@dataclass(frozen=True, eq=False)
class Layers:
    """`values` is (…, layer + 2, 4) in SI; the first and last rows are the encasing rock, with no thickness.

    `top` is the two-way time of the first interface. Leading axes, if any, are positions.
    """

    values: Floats
    top: Floats

    @property
    def count(self) -> int:
        return self.values.shape[-2] - 2

    @property
    def thickness(self) -> Floats:
        return self.values[..., 1:-1, 3]

    @property
    def p_impedance(self) -> Floats:
        return (self.values[..., 0] * self.values[..., 2])[..., 1:-1]

    @property
    def s_impedance(self) -> Floats:
        return (self.values[..., 1] * self.values[..., 2])[..., 1:-1]

    @property
    def times(self) -> Floats:
        """(…, layer + 1): the vertical two-way time of each interface."""
        delays = 2 * self.values[..., :-1, 3] / self.values[..., :-1, 0]
        return np.asarray(self.top)[..., None] + np.cumsum(delays, axis=-1)

    def at(self, position: int) -> "Layers":
        return Layers(self.values[position], self.top[position])


def _block_edges(logs: Floats, count: int, least: int) -> Integers:
    """The `count` + 1 edges of the blocks, each `least` samples or more, that fit (sample, log) best.

    The least-squares optimum is found exactly, by dynamic programming (Bellman 1961).
    """
    sums = np.vstack([np.zeros(logs.shape[1]), np.cumsum(logs - logs.mean(axis=0), axis=0)])
    places = np.arange(len(sums))
    lengths = places - places[:, None]
    explained = sum(np.square(column - column[:, None]) for column in sums.T) / np.maximum(lengths, 1)
    explained = np.where(lengths >= least, explained, -np.inf)
    best, origins = explained[0], []
    for _ in range(count - 1):
        totals = best[:, None] + explained
        origins.append(totals.argmax(axis=0))
        best = totals.max(axis=0)
    edges = [len(logs)]
    for origin in reversed(origins):
        edges.append(origin[edges[-1]])
    return np.array([0, *reversed(edges)])


def blocked(logs: Floats, top: float, step: float, encasing: int, count: int, least: int) -> Layers:
    """Layers from (sample, 3) logs of Vp, Vs and density, `step` apart in two-way time.

    The first and last `encasing` samples make the half-spaces; the target starts at the time `top`.
    """
    logarithms = np.log(logs)
    inner = encasing + _block_edges(logarithms[encasing:-encasing], count, least)
    rock = np.exp([part.mean(axis=0) for part in np.split(logarithms, inner)])
    thickness = np.pad(np.diff(inner), 1) * step * rock[:, 0] / 2
    return Layers(np.column_stack([rock, thickness]), np.asarray(top))
