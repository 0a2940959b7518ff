"""The samples that the classifier learns from: the wells' own, and those of the scenarios."""

from dataclasses import dataclass

import numpy as np

from ...data import Floats, Integers
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...lithology.samples import LogSamples
from ...physics.reflection import Medium
from ..profiles.stages import PP_PROFILES
from ..rock_physics.stages import SCENARIOS
from ..survey.volume import Fitted
from .facies_logs import LOGGED_SAMPLES, UPSCALED_SAMPLES, require_facies
from .settings import FaciesSettings

_STRENGTHS = (0.7, 1.0, 1.3)
"""A scenario's change to the rock is trained on at these sizes, since its fluids and minerals are guesses,
and an inversion whose wells lack it finds less than all of it. A wider spread calls less of it doubtful."""


@dataclass(frozen=True, eq=False)
class TrainingSet:
    """Each entry comes from one of the `rows` of `samples`. Those that are `made_from` a facies come last.

    `porosity_change` is that of each entry. `modelled` names the facies that only scenarios give.
    """

    samples: LogSamples
    names: tuple[str, ...]
    rows: Integers
    facies: Integers
    made_from: Integers
    rock: Medium
    weights: Floats
    porosity_change: Floats
    modelled: tuple[str, ...]

    @property
    def counts(self) -> Integers:
        """Of the wells' own samples."""
        return np.bincount(self.facies[self.made_from < 0], minlength=len(self.names))


def _training_set(inputs: Inputs) -> TrainingSet:
    """At the seismic's sampling, or as logged where there is no seismic."""
    samples = inputs.get(LOGGED_SAMPLES if inputs.maybe(PP_PROFILES) is None else UPSCALED_SAMPLES)
    scenarios = inputs.get(SCENARIOS).modelled
    names = tuple(dict.fromkeys([*samples.names, *(each.scenario.name for each in scenarios)]))
    require_facies(names)
    logs, weights = np.array(samples.rock), samples.weights + 1e-6
    weights /= weights.max(initial=1e-6)

    def entries(rows: Integers, *columns: Floats | Integers | float) -> Floats:
        return np.vstack(
            [np.broadcast_to(each, (*np.shape(each)[:-1], len(rows))) for each in (rows, *columns)]
        )

    rows = np.flatnonzero(samples.facies >= 0)
    parts = [entries(rows, samples.facies[rows], -1, weights[rows], 0, logs[:, rows])]
    for each in scenarios:
        rows, facies = np.flatnonzero(samples.facies == each.source), names.index(each.scenario.name)
        change, weight = (np.array(each.rock_at(samples)) / logs)[:, rows], weights[rows] / len(_STRENGTHS)
        for strength in _STRENGTHS:
            rock, porosity = logs[:, rows] * change**strength, strength * each.scenario.porosity_change
            parts.append(entries(rows, facies, each.source, weight, porosity, rock))
    table = np.hstack(parts)
    rows, facies, made_from = table[:3].astype(int)
    modelled = tuple(names[each] for each in np.setdiff1d(facies, facies[made_from < 0]))
    return TrainingSet(
        samples, names, rows, facies, made_from, Medium(*table[5:]), table[3], table[4], modelled
    )


@dataclass(frozen=True)
class Prior:
    """`samples` counts the wells' own."""

    share: float
    samples: int
    modelled: bool


def _priors(inputs: Inputs) -> dict[str, Prior]:
    found = inputs.get(TRAINING_SET)
    shares = inputs.settings(FaciesSettings).priors_of(found.names, found.facies, found.made_from)
    return {
        name: Prior(float(share), int(count), name in found.modelled)
        for name, share, count in zip(found.names, shares, found.counts, strict=True)
    }


TRAINING_SET = Stage("training_set", "Labelling the logs", _training_set)
PRIORS = Fitted("facies_priors", "Classifying facies", _priors)
