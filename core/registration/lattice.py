"""A smooth correction to a warp, bilinear between knots that follow the beds, and its normal equations.

Knots lie at every few positions and at even steps of geological age, so that "along the line" means along a
bed, also across a fault. Each knot meets only its neighbours, which makes the equations banded.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import solveh_banded
from scipy.sparse import csr_array

from ..background.structure import Structure
from ..data import Floats, Integers

_POSITIONS_IN_A_CELL = 3
"""Fewer follow statics that change from trace to trace, and make the solve larger and noisier. Tuned."""

# The prior of the correction at η = 1; the letters are those of `Lattice._roughness`.
_STRETCH_DEVIATION = 0.1
"""s, of dψ/dT; Vp/Vs departs from the first warp's by twice this. Larger matches more events, some wrongly.
Tuned.
"""
_BED_TIME = 0.03
"""τ: seconds over which a departure of Vp/Vs lasts down the trace. Longer trades thin beds for less noise.
Tuned.
"""
_BED_POSITIONS = 30.0
"""L: positions over which it lasts along a bed. Longer trades small bodies for less noise. Tuned."""
_STATIC_STEP = 0.001
"""d: seconds by which a whole trace may move against the next. Larger follows statics, and noise too. Tuned.
"""
_LEAST_CONTINUITY = 0.05
"""Of the stiffness along a bed, what is left across a fault, so that a block without signal is still held."""
_SHIFT_DEVIATION = 10.0
"""Seconds. So wide that it only keeps the matrix positive definite where there are no data."""


@dataclass(frozen=True, eq=False)
class Equations:
    """Normal equations of each trace for its column of knots; arrays are (position, age knot).

    `coupling` joins each knot to the one below.
    """

    diagonal: Floats
    coupling: Floats
    right_side: Floats

    def __add__(self, other: "Equations") -> "Equations":
        return Equations(
            self.diagonal + other.diagonal, self.coupling + other.coupling, self.right_side + other.right_side
        )

    def scaled(self, weight: Floats) -> "Equations":
        """With each knot's equation multiplied by its `weight`, as nearly as symmetry allows.

        What the coupling loses goes to the diagonal, so a correction that is even down the trace is unbiased.
        """
        coupling = self.coupling * np.minimum(weight, np.roll(weight, -1, axis=1))
        lost = (
            weight * (self.coupling + np.roll(self.coupling, 1, axis=1))
            - coupling
            - np.roll(coupling, 1, axis=1)
        )
        return Equations(self.diagonal * weight + lost, coupling, self.right_side * weight)


class Lattice:
    """`spacing` is the age between knots, in seconds. `continuity` is (position, sample), 0 at a fault."""

    def __init__(self, structure: Structure, continuity: Floats, spacing: float) -> None:
        self.axis, self.spacing, count = structure.axis, spacing, len(structure.age)
        self._places = (structure.age - structure.age.min()) / spacing
        self.shape = (-(-(count - 1) // _POSITIONS_IN_A_CELL) + 1, max(int(self._places.max()) + 2, 3))
        self._cells, self._parts = self._located(np.arange(count)[:, None], self._places)
        column, part = np.divmod(np.arange(count), _POSITIONS_IN_A_CELL)
        part, following = part / _POSITIONS_IN_A_CELL, np.minimum(column + 1, self.shape[0] - 1)

        def across(left: Floats, right: Floats) -> csr_array:
            places = np.append(column, following), np.tile(np.arange(count), 2)
            return csr_array((np.append(left, right), places), (self.shape[0], count))

        self._hats, self._squares = across(1 - part, part), across((1 - part) ** 2, part**2)
        self._products = across(part * (1 - part), 0 * part)
        # Compliances add along a bed, so one broken step frees its whole cell.
        compliance = 1 / np.maximum(continuity, _LEAST_CONTINUITY)
        in_cells = across(np.ones(count), 0 * part)
        total, samples = (in_cells @ self.by_age(values) for values in (compliance, np.ones_like(compliance)))
        self._stiffness = ((samples + 1e-6) / (total + 1e-6))[:-1] / _POSITIONS_IN_A_CELL

    def _located(self, positions: Integers, places: Floats) -> tuple[Integers, Floats]:
        above = np.clip(places.astype(np.intp), 0, self.shape[1] - 2)
        return positions * self.shape[1] + above, (places - above).astype(np.float32)

    def _summed(self, cells: Integers, values: Floats) -> Floats:
        size = len(self._places) * self.shape[1]
        return np.bincount(cells.ravel(), values.ravel(), size).reshape(-1, self.shape[1])

    def by_age(self, values: Floats) -> Floats:
        """Sums of a (position, sample) array over the cell below each age knot."""
        return self._summed(self._cells, values)

    def by_column(self, values: Floats) -> Floats:
        """Sums over the positions about each column of knots, along the first axis."""
        return self._hats @ values

    def places_of(self, positions: Integers, times: Floats) -> Floats:
        """PP times on these positions, as fractional indices of the age knots."""
        return self.read(self._places, positions, times)

    def read(self, values: Floats, positions: Integers, times: Floats) -> Floats:
        """A (position, sample) array at one PP time for each of these positions."""
        places = np.clip((times - self.axis.start) / self.axis.step, 0, self.axis.count - 1)
        above = np.minimum(places.astype(np.intp), self.axis.count - 2)
        first = values[positions, above]
        return first + (places - above) * (values[positions, above + 1] - first)

    def on_traces(self, knots: Floats) -> Floats:
        """The correction at each (position, sample)."""
        columns = (self._hats.T @ knots).ravel()
        upper = columns[self._cells]
        return upper + self._parts * (columns[self._cells + 1] - upper)

    def sample_equations(self, weight: Floats, weighted_target: Floats) -> Equations:
        """For Σ weight·(correction − target)² over all (position, sample)."""
        return self._equations(self._cells, self._parts, weight, weighted_target)

    def point_equations(
        self, positions: Integers, times: Floats, weight: Floats, target: Floats
    ) -> Equations:
        """The same over scattered PP times."""
        cells, parts = self._located(positions, self.places_of(positions, times))
        return self._equations(cells, parts, weight, weight * target)

    def _equations(
        self, cells: Integers, parts: Floats, weight: Floats, weighted_target: Floats
    ) -> Equations:
        total, first, second, upper, lower = (
            self._summed(cells, values)
            for values in (
                weight,
                weight * parts,
                weight * parts**2,
                weighted_target,
                weighted_target * parts,
            )
        )
        diagonal = total - 2 * first + second + np.roll(second, 1, axis=1)
        return Equations(diagonal, first - second, upper - lower + np.roll(lower, 1, axis=1))

    def solve(self, equations: Equations, smoothness: float) -> Floats:
        """The knots that minimise the misfit plus η times the roughness."""
        stencil = {offset: smoothness * values for offset, values in self._roughness.items()}
        stencil[0, 0] += self._squares @ equations.diagonal + _SHIFT_DEVIATION**-2
        stencil[0, 1] += self._squares @ equations.coupling
        stencil[1, 0] += self._products @ equations.diagonal
        stencil[1, 1] += self._products @ equations.coupling
        stencil[1, -1] += np.roll(self._products @ equations.coupling, 1, axis=1)
        return _solve_stencil(stencil, self._hats @ equations.right_side)

    @cached_property
    def _roughness(self) -> dict[tuple[int, int], Floats]:
        """Σ ∫ (u_t² + τ² u_tt² + L² u_tx²) dt / (2 L τ s²) + Σ mean(u_x²) / d², for the correction u.

        The sums run over positions x, and t is age. It takes the place of the ψ″ term of Lu's eq. 6.8.
        """
        offsets = ((0, 0), (0, 1), (0, 2), (1, -1), (1, 0), (1, 1))
        stencil = {offset: np.zeros(self.shape) for offset in offsets}
        count, identity = self.shape[1], np.eye(self.shape[1])
        unit = 1 / (2 * _BED_POSITIONS * _BED_TIME * _STRETCH_DEVIATION**2 * self.spacing)
        slope, curvature = np.diff(identity, axis=0), np.diff(identity, 2, axis=0) * _BED_TIME / self.spacing
        for lag in range(3):
            pairs = (np.sum(rows[:, lag:] * rows[:, : count - lag], axis=0) for rows in (slope, curvature))
            stencil[0, lag][:, : count - lag] = unit * _POSITIONS_IN_A_CELL * sum(pairs)
        mixed = unit * _BED_POSITIONS**2 * self._stiffness
        mixed[:, -1] = 0
        own = mixed + np.roll(mixed, 1, axis=1) + self._stiffness / (count * _STATIC_STEP**2)
        for columns in (slice(None, -1), slice(1, None)):
            stencil[0, 0][columns] += own
            stencil[0, 1][columns] -= mixed
        stencil[1, 0][:-1], stencil[1, 1][:-1], stencil[1, -1][:-1] = -own, mixed, np.roll(mixed, 1, axis=1)
        return stencil


def _solve_stencil(stencil: dict[tuple[int, int], Floats], right_side: Floats) -> Floats:
    """`stencil[i, j]` holds the symmetric matrix's entry between each knot and the one i and j further on.

    Knots are numbered along the shorter side first, which keeps the band narrow.
    """
    columns, rows = right_side.shape
    order, strides = ("C", (rows, 1)) if rows <= columns else ("F", (1, columns))
    lags = {offset: offset[0] * strides[0] + offset[1] * strides[1] for offset in stencil}
    band = np.zeros((max(map(abs, lags.values())) + 1, right_side.size), order="F")
    for offset, lag in lags.items():
        band[abs(lag)] += np.roll(stencil[offset].ravel(order), min(lag, 0))
    solution = solveh_banded(band, right_side.ravel(order), overwrite_ab=True, lower=True, check_finite=False)
    return solution.reshape(right_side.shape, order=order)
