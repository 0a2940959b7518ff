"""Probability densities of one or two attributes. Values are (attribute, ...)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates

from ..data import Floats, Numbers

_CELLS_IN_A_BANDWIDTH = 4
_MOST_CELLS = 240
_KERNEL_REACH = 4.0
_GAUSSIAN_SHARE = 0.02
_CONTOUR_CELLS = 64
_DEGREES_OF_FREEDOM = 5.0
"""Of heavy tails. Fewer forgive outliers more, and lean on the priors. Not tuned."""


def covariance_of(values: Floats) -> Floats:
    """Never singular, so that a constant or a repeated attribute does no harm."""
    centred = values - values.mean(axis=1, keepdims=True)
    return regular(centred @ centred.T / max(values.shape[1] - 1, 1), values.mean(axis=1))


def regular(covariance: Floats, typical: Floats) -> Floats:
    """The covariance with a trace of variance added, on the scale of `typical` values."""
    return covariance + np.diag(1e-10 * np.diag(covariance) + np.square(1e-6 * typical) + 1e-30)


def _whitened(values: Floats, mean: Floats, covariance: Floats) -> list[Floats]:
    rows = np.linalg.inv(np.linalg.cholesky(covariance)).tolist()
    centred = [each - centre for each, centre in zip(values, mean.tolist(), strict=True)]
    return [np.asarray(sum(w * each for w, each in zip(row, centred, strict=True) if w)) for row in rows]


@dataclass(frozen=True, eq=False)
class Gaussian:
    mean: Floats
    covariance: Floats

    def squared_distance(self, values: Floats) -> Floats:
        """Mahalanobis's, from the mean."""
        return np.asarray(sum(np.square(each) for each in _whitened(values, self.mean, self.covariance)))

    def log_density(self, values: Floats) -> Floats:
        return -0.5 * (
            self.squared_distance(values) + float(np.linalg.slogdet(2 * np.pi * self.covariance)[1])
        )

    def widened(self, values: Floats, error: Floats, excess: Numbers) -> tuple[Floats, Floats]:
        """The squared distance and ln det, with `excess` times `error` more covariance at each sample."""
        whiten = np.linalg.inv(np.linalg.cholesky(self.covariance))
        gains, turn = np.linalg.eigh(whiten @ error @ whiten.T)
        white = np.tensordot(turn.T.astype(values.dtype), _whitened(values, self.mean, self.covariance), 1)
        variances = [1 + excess * gain for gain in gains.tolist()]
        return (
            np.asarray(sum(each**2 / variance for each, variance in zip(white, variances, strict=True))),
            np.log(math.prod(variances)) + float(np.linalg.slogdet(self.covariance)[1]),
        )


def bell(squared_distance: Floats, log_determinant: Floats, dimensions: int, heavy_tails: bool) -> Floats:
    """The logarithm of a Gaussian density or of Student's t with the same covariance, but for a constant."""
    if heavy_tails:
        freedom = _DEGREES_OF_FREEDOM
        squared_distance = (freedom + dimensions) * np.log1p(squared_distance / (freedom - 2))
    return -0.5 * (squared_distance + log_determinant)


@dataclass(frozen=True, eq=False)
class Kernel:
    """A Gaussian kernel estimate, tabulated in units of its bandwidth.

    A small share of the Gaussian `outline` gives it tails, so that it is nowhere zero.
    """

    outline: Gaussian
    bandwidth: Floats
    corner: Floats
    cell: float
    table: Floats

    @classmethod
    def of(
        cls, samples: Floats, outline: Gaussian, bandwidth: Floats, weights: Floats | float = 1.0
    ) -> "Kernel":
        """`bandwidth` is the kernel's covariance."""
        white = np.array(_whitened(samples, outline.mean, bandwidth))
        corner, far = white.min(axis=1) - _KERNEL_REACH, white.max(axis=1) + _KERNEL_REACH
        cell = max(1 / _CELLS_IN_A_BANDWIDTH, float((far - corner).max()) / _MOST_CELLS)
        table = np.zeros(np.ceil((far - corner) / cell).astype(int) + 1)
        np.add.at(table, tuple(np.rint((white - corner[:, None]) / cell).astype(int)), weights)
        volume = cell ** len(white) * np.sqrt(np.linalg.det(bandwidth)) * table.sum()
        return cls(
            outline, bandwidth, corner, cell, gaussian_filter(table, 1 / cell, mode="constant") / volume
        )

    def log_density(self, values: Floats) -> Floats:
        white = _whitened(values, self.outline.mean, self.bandwidth)
        cells = [(each - start) / self.cell for each, start in zip(white, self.corner, strict=True)]
        with np.errstate(divide="ignore"):
            near = np.log((1 - _GAUSSIAN_SHARE) * map_coordinates(self.table, cells, order=1))
        return np.logaddexp(near, np.log(_GAUSSIAN_SHARE) + self.outline.log_density(values))


def scott_factor(count: float, dimensions: int) -> float:
    """The kernel's covariance over that of the samples (Scott 1992)."""
    return count ** (-2 / (dimensions + 4))


def density_contours(samples: Floats, shares: tuple[float, ...], kernel: bool) -> Floats:
    """(2, point): ends of line segments, in pairs, around the densest `shares` of a fitted density."""
    gaussian = Gaussian(samples.mean(axis=1), covariance_of(samples))
    root = np.linalg.cholesky(gaussian.covariance)
    if not kernel:
        angles = np.repeat(np.linspace(0, 2 * np.pi, _CONTOUR_CELLS), 2)[1:-1]
        circle = np.array([np.cos(angles), np.sin(angles)])
        white = np.hstack([np.sqrt(-2 * np.log(1 - share)) * circle for share in shares])
        return gaussian.mean[:, None] + root @ white
    estimate = Kernel.of(samples, gaussian, scott_factor(samples.shape[1], 2) * gaussian.covariance)
    ranked = np.sort(estimate.table.ravel())[::-1]
    levels = ranked[np.searchsorted(np.cumsum(ranked) / ranked.sum(), shares)]
    cells = np.hstack([_level_segments(estimate.table, level) for level in levels])
    white = estimate.corner[:, None] + estimate.cell * cells
    return gaussian.mean[:, None] + np.linalg.cholesky(estimate.bandwidth) @ white


def _level_segments(table: Floats, level: float) -> Floats:
    """Marching squares, in cells. A cell's sides are crossed an even number of times, so the ends pair up."""
    offsets = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    rows, columns = table.shape
    corners = np.stack([table[i : rows - 1 + i, j : columns - 1 + j] for i, j in offsets], axis=-1) - level
    following = np.roll(corners, -1, axis=-1)
    row, column, side = np.nonzero((corners > 0) != (following > 0))
    start, end = corners[row, column, side], following[row, column, side]
    along = (start / (start - end))[:, None] * (offsets[(side + 1) % 4] - offsets[side])
    return np.array([row, column]) + (offsets[side] + along).T
