"""All that the joint inversion is given, and the basis in which its normal equations are nearly diagonal.

In a uniform medium with full fold, convolution and differencing are diagonal in the cosine transform, and the
data's normal matrix at the frequency f is the 3×3

    H(f) = Σ_profiles |W(f)|² (2π f Δt)² / N(f) · a aᵀ,

with W the wavelet, N the noise power and a the coefficient's derivatives by the three contrasts (Aki and
Richards 1980). The eigenvectors of its mean over the line precondition the solver.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..compiled import lanes
from ..data import Axis, Background, ElasticModel, Floats, Geometry, Integers, Mode
from ..physics.impedance import LARGEST_SINE
from ..physics.reflection import linear_weights
from ..progress import map_blocks
from ..signals.transforms import Cosines
from .modelling import (
    MARGIN,
    Modelling,
    Response,
    model_length,
    rock_of,
    typical_stretch,
    with_margins,
)
from .observations import Observations
from .prior import INITIAL_LOW_BAND_VARIANCE, Prior, Weights

COMPACTION_SPREAD = 0.5
"""The standard deviation of a compaction share that nothing has measured: half of its range."""
_SURVEYED_TRACES = 32
"""H is averaged over about so many positions."""


@dataclass(frozen=True, eq=False)
class JointProblem:
    """A part taken from it gives the same result at its positions as the whole does.

    `start` is the background as a model: logarithms, (3, position, sample), with margins about `axis`.
    It holds the share `compaction` of `burial`, give or take `compaction_spread`. `low_band_variance` is
    as in `Prior.damping`. `curvature` is H, (frequency, 3, 3), and `converted_curvature` the part of it from
    PS. `error_scales` multiply the standard deviations of Ip and Is. `data_error` is, for each
    position, the share of the signal by which moveout and gain may still be wrong.
    """

    observed: tuple[Observations, ...]
    responses: tuple[Response, ...]
    axis: Axis
    geometry: Geometry
    start: Floats
    burial: Floats
    compaction: float
    prior: Prior
    low_band_variance: Floats
    curvature: Floats
    converted_curvature: Floats
    error_scales: tuple[float, float] = (1.0, 1.0)
    compaction_spread: float = COMPACTION_SPREAD
    data_error: Floats | float = 0.0

    def take(self, positions: Integers | slice) -> "JointProblem":
        observed, geometry = (
            tuple(mode.take(positions) for mode in self.observed),
            self.geometry.take(positions),
        )
        start, burial, low_band_variance = (
            self.start[:, positions],
            self.burial[:, positions],
            self.low_band_variance[positions],
        )
        return replace(
            self,
            observed=observed,
            geometry=geometry,
            start=start,
            burial=burial,
            data_error=np.broadcast_to(self.data_error, len(self.geometry))[positions],
            low_band_variance=low_band_variance,
        )

    def model(self, departure: Floats | None, window: tuple[float, float]) -> ElasticModel:
        """The rock in a window, given its departure from `start`, if any."""
        inside = self.axis.between(*window)
        samples = slice(MARGIN + inside.start, MARGIN + inside.stop)
        start = self.start[..., samples]
        p_velocity, s_velocity, density = rock_of(
            start if departure is None else start + departure[..., samples]
        )
        return ElasticModel(p_velocity, s_velocity, density, self.axis.part(inside), self.geometry)

    def departure_of(self, model: ElasticModel) -> Floats:
        """The departure of a model that covers part of the axis; beyond it, that at its ends."""
        first = MARGIN + self.axis.nearest(model.axis.start)
        stop = first + model.axis.count
        inside = _logarithms(model) - self.start[..., first:stop]
        return np.pad(inside, ((0, 0), (0, 0), (first, self.start.shape[-1] - stop)), "edge")

    def profiles(self, departure: Floats) -> list[tuple[Floats, Floats]]:
        """For each mode, the modelled profiles and the data's weights: (profile, position, sample)."""

        def of_block(block: slice) -> list[Floats]:
            part = self.take(block)
            rock = rock_of(lanes.side_by_side(part.start + departure[:, block]))
            modes = part.modelling(lanes.side_by_side(part.start))
            return [lanes.one_by_one(mode.profiles(rock), len(part.geometry)) for mode in modes]

        by_mode = zip(*map_blocks(of_block, len(self.geometry)), strict=True)
        return [(both[0], both[1]) for both in (np.concatenate(parts, axis=2) for parts in by_mode)]

    def modelling(self, start: Floats, noise: float = 1) -> list[Modelling]:
        """`start` is the problem's, side by side."""
        return [Modelling(*pair, start, noise) for pair in zip(self.observed, self.responses, strict=True)]

    @property
    def components(self) -> int:
        """Of the model, that the data see. At normal incidence there is one, P impedance."""
        return 3 if any(mode.mode is Mode.PS or any(mode.ray_parameters) for mode in self.observed) else 1

    def information(self, frequencies: Floats) -> Floats:
        """(profile, frequency) for all modes: the precision of reflectivity at frequencies of PP time."""
        step, parts = self.axis.step, []
        for mode, response in zip(self.observed, self.responses, strict=True):
            samples = response.stretch * step / mode.axis.step
            parts.append(mode.information_at(frequencies / response.stretch) / samples)
        return np.vstack(parts) * (2 * np.pi * frequencies * step) ** 2

    @property
    def frequencies(self) -> Floats:
        count = model_length(self.axis)
        return np.arange(count) / (2 * count * self.axis.step)


def _logarithms(rock: ElasticModel) -> Floats:
    return np.log(np.array([rock.p_velocity, rock.s_velocity, rock.density], np.float32))


def pose(observed: Sequence[Observations], background: Background, prior: Prior) -> JointProblem:
    """The observations and the background hold the same positions."""
    axis, geometry = background.model.axis, background.model.geometry
    responses = tuple(Response(mode, axis, typical_stretch(mode, axis)) for mode in observed)
    start, low_band_variance = (
        with_margins(_logarithms(background.model), axis),
        np.full(len(geometry), INITIAL_LOW_BAND_VARIANCE),
    )
    unknown = np.empty(0)
    problem = JointProblem(
        tuple(observed),
        responses,
        axis,
        geometry,
        start,
        with_margins(background.burial, axis),
        background.compaction,
        prior,
        low_band_variance,
        unknown,
        unknown,
    )
    some = problem.take(slice(None, None, -(-len(geometry) // _SURVEYED_TRACES)))
    p_velocity, s_velocity, _ = rock_of(some.start.astype(float))
    products = []
    for mode in some.observed:
        for ray_parameter, weight in zip(mode.ray_parameters, mode.weight, strict=True):
            live = p_velocity * ray_parameter < LARGEST_SINE
            rows = linear_weights(p_velocity[live], s_velocity[live], ray_parameter, mode.mode)
            products.append(rows @ rows.T * weight.mean() / live.size)
    parts = np.einsum("kf,kij->kfij", problem.information(problem.frequencies), products)
    converted = np.array([mode.mode is Mode.PS for mode in observed for _ in mode.ray_parameters])
    problem = replace(problem, curvature=parts.sum(axis=0), converted_curvature=parts[converted].sum(axis=0))
    basis = Basis(problem, Weights())
    best = float(np.max(basis.curvature / prior.typical_precision(basis.difference_power)))
    return replace(problem, prior=replace(prior, unresolved=1 / (1 + best)))


class Basis(Cosines):
    """Cosines in time and, at each frequency, the combinations of properties that the data resolve apart.

    Coefficients are (component, group, frequency, lane). They are orthonormal in z, where m = m₀ + `root` z.
    For a stack z has one component, and the other properties follow P impedance as they do in the wells.
    `directions` are those of z among the prior's three. With `in_full`, it has all three for any data.
    `curvature` is the data's mean precision for each, and `difference_power` is |Δ|², both as one group.
    """

    def __init__(self, problem: JointProblem, weights: Weights, in_full: bool = False) -> None:
        whole, turn = problem.prior.root(weights), np.eye(3, dtype=np.float32)
        if problem.components == 1 and not in_full:
            turn = (whole[0] + whole[2])[:, None] / np.linalg.norm(whole[0] + whole[2])
        self.directions, self.root, self.inverse_root = turn, whole @ turn, turn.T @ np.linalg.inv(whole)
        self.frequencies = problem.frequencies
        values, self._vectors = np.linalg.eigh(self.root.T @ problem.curvature @ self.root / weights.noise)
        super().__init__(self._vectors)
        self.curvature = lanes.side_by_side(np.maximum(values.T[:, None], 0))
        self.difference_power = lanes.side_by_side(
            difference_power(self.frequencies, problem.axis.step)[None]
        )

    def lowest(self, count: int) -> Cosines:
        """The first so many frequencies, whose traces have as many samples."""
        return Cosines(self._vectors[:count])

    def along(self, direction: Floats) -> Floats:
        """Each combination's component along a direction of z, as one group."""
        return lanes.side_by_side((direction @ self._vectors).T[:, None])


def difference_power(frequencies: Floats, step: float) -> Floats:
    """The power response of a difference between samples."""
    return (2 * np.sin(np.pi * frequencies * step)) ** 2


def mixed(matrix: Floats, values: Floats) -> Floats:
    """A matrix applied to the first axis."""
    if len(values) == 1:
        return np.multiply.outer(matrix[:, 0], values[0])
    return (matrix @ values.reshape(len(values), -1)).reshape(len(matrix), *values.shape[1:])
