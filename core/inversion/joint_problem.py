"""All that the joint inversion is given, and the basis in which its normal equations are nearly diagonal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ..data import Background, ElasticModel, Floats, Integers, TimedWell
from ..physics.impedance import LARGEST_SINE
from ..physics.reflection import linear_weights
from ..progress import map_blocks
from .modelling import (
    LARGEST_VELOCITY_RATIO,
    MARGIN,
    Modelling,
    Response,
    model_length,
    typical_stretch,
    with_margins,
)
from .observations import Observations
from .prior import Prior, Weights, estimate_prior, remoteness

_SURVEYED_TRACES = 32


@dataclass(frozen=True, eq=False)
class JointProblem:
    """A part taken from it gives the same result at its positions as the whole does.

    `curvature` is (frequency, 3, 3): the data's mean normal matrix at each frequency of the model's cosine
    transform.
    """

    observed: tuple[Observations, ...]
    responses: tuple[Response, ...]
    background: ElasticModel
    prior: Prior
    remoteness: Floats
    curvature: Floats

    def take(self, positions: Integers | slice) -> "JointProblem":
        return replace(
            self,
            observed=tuple(mode.take(positions) for mode in self.observed),
            background=self.background.take(positions),
            remoteness=self.remoteness[positions],
        )

    def start(self) -> Floats:
        """The background as a model: logarithms, with margins."""
        rock = self.background
        logs = np.log(np.array([rock.p_velocity, rock.s_velocity, rock.density], np.float32))
        return with_margins(logs, rock.axis)

    def model(self, departure: Floats, samples: slice) -> ElasticModel:
        """The rock at some samples of the background, given its departure at those."""
        rock, factor = self.background, np.exp(departure)
        factor *= np.array(
            [log[:, samples] for log in (rock.p_velocity, rock.s_velocity, rock.density)], "f4"
        )
        s_velocity = np.minimum(factor[1], LARGEST_VELOCITY_RATIO * factor[0])
        return ElasticModel(factor[0], s_velocity, factor[2], rock.axis.part(samples), rock.geometry)

    def departure_of(self, model: ElasticModel) -> Floats:
        """The departure of a model that covers part of the axis; beyond it, that at its ends."""
        start, first = self.start(), MARGIN + self.background.axis.nearest(model.axis.start)
        stop = first + model.axis.count
        inside = np.log([model.p_velocity, model.s_velocity, model.density]) - start[..., first:stop]
        return np.pad(inside, ((0, 0), (0, 0), (first, start.shape[-1] - stop)), "edge").astype(np.float32)

    def profiles(self, departure: Floats) -> list[tuple[Floats, Floats]]:
        """For each mode, the modelled profiles and the data's weights: (profile, position, sample)."""

        def of_block(block: slice) -> list[Floats]:
            part = self.take(block)
            start = part.start()
            return [mode.profiles(start + departure[:, block]) for mode in part.modelling(start)]

        by_mode = zip(*map_blocks(of_block, len(self.remoteness)), strict=True)
        return [(both[0], both[1]) for both in (np.concatenate(parts, axis=2) for parts in by_mode)]

    def modelling(self, start: Floats) -> list[Modelling]:
        return [Modelling(*pair, start) for pair in zip(self.observed, self.responses, strict=True)]

    def information(self, frequencies: Floats) -> Floats:
        """(profile, frequency) for all modes: the precision of reflectivity at frequencies of PP time."""
        step, parts = self.background.axis.step, []
        for mode, response in zip(self.observed, self.responses, strict=True):
            samples = response.stretch * step / mode.axis.step
            parts.append(mode.information_at(frequencies / response.stretch) / samples)
        return np.vstack(parts) * (2 * np.pi * frequencies * step) ** 2

    @property
    def frequencies(self) -> Floats:
        count = model_length(self.background.axis)
        return np.arange(count) / (2 * count * self.background.axis.step)


def pose(
    observed: Sequence[Observations], background: Background, wells: Sequence[TimedWell]
) -> JointProblem:
    """The observations and the background hold the same positions, which the wells' positions index."""
    rock = background.model
    responses = tuple(Response(mode, rock.axis, typical_stretch(mode, rock.axis)) for mode in observed)
    prior, remote = estimate_prior(background, wells), remoteness(background, wells)
    problem = JointProblem(tuple(observed), responses, rock, prior, remote, np.empty(0))
    some = problem.take(slice(None, None, -(-len(rock.geometry) // _SURVEYED_TRACES)))
    p_velocity, s_velocity = some.background.p_velocity, some.background.s_velocity
    products = []
    for mode in some.observed:
        for ray_parameter, weight in zip(mode.ray_parameters, mode.weight, strict=True):
            live = p_velocity * ray_parameter < LARGEST_SINE
            rows = linear_weights(p_velocity[live], s_velocity[live], ray_parameter, mode.mode)
            products.append(rows @ rows.T * weight.mean() / live.size)
    curvature = np.einsum("kf,kij->fij", problem.information(problem.frequencies), products)
    return replace(problem, curvature=curvature)


class Basis:
    """Cosines in time and, at each frequency, the combinations of properties that the data resolve apart.

    Coefficients are (3, position, frequency). They are orthonormal in z, where m = m₀ + `root` z.
    `curvature` (3, 1, frequency) is the data's mean precision for each, and `roughness` is |Δ|².
    """

    def __init__(self, problem: JointProblem, weights: Weights) -> None:
        self.root = problem.prior.root(weights)
        self.inverse_root = np.linalg.inv(self.root)
        self.frequencies = problem.frequencies
        values, vectors = np.linalg.eigh(self.root.T @ problem.curvature @ self.root / weights.noise)
        self.curvature = np.maximum(values.T[:, None], 0).astype(np.float32, order="C")
        self.roughness = roughness(self.frequencies, problem.background.axis.step).astype(np.float32)
        self._vectors = np.ascontiguousarray(vectors.transpose(1, 2, 0), np.float32)

    def traces(self, coefficients: Floats) -> Floats:
        spectra = np.einsum("ijf,jxf->ixf", self._vectors, coefficients)
        return np.asarray(fft.idct(spectra, norm="ortho", overwrite_x=True))

    def coefficients(self, traces: Floats) -> Floats:
        return np.einsum("ijf,ixf->jxf", self._vectors, np.asarray(fft.dct(traces, norm="ortho")))


def roughness(frequencies: Floats, step: float) -> Floats:
    """The power response of a difference between samples."""
    return (2 * np.sin(np.pi * frequencies * step)) ** 2


def mixed(matrix: Floats, values: Floats) -> Floats:
    """A 3×3 matrix applied to the first axis."""
    return (matrix @ values.reshape(3, -1)).reshape(values.shape)
