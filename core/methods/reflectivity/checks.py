"""Checks of the reflectivity: its distribution in the wells and the result, and the Cauchy iterations."""

from dataclasses import dataclass

import numpy as np

from ...data import Integers
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...inversion.reflectivity import least_squares_reflectivity
from ...quality.distribution import Distribution, describe_reflectivity
from ...quality.iterations import History, follow_iterations
from ..corrections.lateral import PP_BALANCED
from .settings import ReflectivitySettings
from .stages import PP_STATISTICS

__all__ = [
    "DECIBELS_SHOWN",
    "ITERATIONS_NOTE",
    "JOINT_NOTE",
    "REFLECTIVITY_CHECKS",
    "Distribution",
    "ReflectivityCheck",
]

DECIBELS_SHOWN = (-50.0, 12.0)
ITERATIONS_NOTE = "The Cauchy iterations widen the band of each profile's reflectivity, at some cost in fit."
JOINT_NOTE = (
    "The joint method does not use that reflectivity: it has rounds of its own, and has converged where its "
    "objective levels off."
)

_SAMPLED_TRACES = 16
_LEAST_ITERATIONS = 7


@dataclass(frozen=True, eq=False)
class ReflectivityCheck:
    """One profile, on traces spread along the line. `scale` and `iterations` are those in use.

    `logged` is None with no well, and `inverted` if the result is all zeros.
    """

    name: str
    scale: float
    iterations: int
    history: History
    logged: Distribution | None
    inverted: Distribution | None


def _sampled(live: Integers) -> Integers:
    return live[np.unique(np.linspace(0, len(live) - 1, _SAMPLED_TRACES).round().astype(int))]


def _check(inputs: Inputs) -> tuple[ReflectivityCheck, ...]:
    profiles, statistics = inputs.get(PP_BALANCED), inputs.get(PP_STATISTICS)
    settings = inputs.settings(ReflectivitySettings)
    inside, factor = profiles.axis.between(*profiles.window), statistics.noise_factor(settings.prewhitening)
    checks = []
    for profile, known, wavelet in zip(
        profiles.profiles, statistics.profiles, statistics.wavelets, strict=True
    ):
        section = profile.section.take(_sampled(np.flatnonzero(profile.section.live[:, inside].any(axis=1))))
        precision = known.precision(section, factor)
        scale = statistics.scale_of(known, settings.cauchy_scale)
        start = least_squares_reflectivity(section.values, precision, wavelet, known.deviation)
        count = max(settings.iterations, _LEAST_ITERATIONS)
        history = follow_iterations(section, precision, wavelet, start, scale, count, inside)
        inverted = history.series[settings.iterations][:, inside][section.live[:, inside]]
        logged, result = (
            describe_reflectivity(r) if np.any(r) else None for r in (known.reflectivity, inverted)
        )
        checks.append(ReflectivityCheck(section.name, scale, settings.iterations, history, logged, result))
    return tuple(checks)


def _publish(checks: tuple[ReflectivityCheck, ...]) -> Publication:
    figures = [
        {
            "profile": check.name,
            "residual_share_by_iteration": check.history.residual,
            "wells_fit_better": check.logged and check.logged.better_fit,
        }
        for check in checks
    ]
    return Publication({"reflectivity": figures})


REFLECTIVITY_CHECKS = Stage(
    "reflectivity_checks",
    "Following the Cauchy iterations",
    _check,
    _publish,
)
