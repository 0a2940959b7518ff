"""Reflectivity of each PP profile: least squares first, then the Cauchy iterations."""

import math
from dataclasses import dataclass

from ...data import ProfileSet
from ...errors import InputError
from ...inversion.profile_reflectivity import (
    Reflectivity,
    cauchy_iterated,
    estimate_statistics,
    least_squares,
)
from ..graph import Layer, Publication, Stage, setting
from ..project import Settings
from .profiles import PP_FOCUS, PP_PROFILES
from .ties import PP_TIES

MOST_ITERATIONS = 20


@dataclass(frozen=True)
class ReflectivitySettings(Settings, key="reflectivity"):
    """`cauchy_scale` is λ and `prewhitening` is η, noise power over signal power.

    Both are means over the profiles, which keep their estimated proportions. No iterations is least squares.
    """

    cauchy_scale: float | None = None
    prewhitening: float | None = None
    iterations: int = 1
    merge_spectra: bool = False

    def __post_init__(self) -> None:
        if self.cauchy_scale is not None and not 1e-6 <= self.cauchy_scale <= 1:
            raise InputError(
                f"λ is the size of a reflection coefficient, 0.000001 to 1, not {self.cauchy_scale}"
            )
        if self.prewhitening is not None and not 1e-8 <= self.prewhitening < math.inf:
            raise InputError(f"pre-whitening must be positive, not {self.prewhitening}")
        if not 0 <= self.iterations <= MOST_ITERATIONS:
            raise InputError(f"Cauchy iterations must be 0 to {MOST_ITERATIONS}, not {self.iterations}")


def sharpen(profiles: ProfileSet, start: Reflectivity, settings: ReflectivitySettings) -> Reflectivity:
    return cauchy_iterated(
        profiles, start, settings.cauchy_scale, settings.iterations, settings.merge_spectra
    )


def _publish(result: Reflectivity) -> Publication:
    statistics = result.statistics
    parameters = {
        "lambda": result.cauchy_scale,
        "prewhitening": statistics.prewhitening * result.noise_factor,
        "cauchy_iterations": result.iterations,
        "merge_spectra": result.merged,
    }
    estimates = {
        "estimated_lambda": [profile.cauchy_scale for profile in statistics.profiles],
        "estimated_prewhitening": [profile.prewhitening for profile in statistics.profiles],
    }
    return Publication({"parameters": parameters, "profiles": estimates})


PP_STATISTICS = Stage("pp_statistics", "Estimating noise and λ", estimate_statistics, (PP_PROFILES, PP_TIES))
_LEAST_SQUARES = Stage(
    "least_squares",
    "Least-squares reflectivity",
    least_squares,
    (PP_FOCUS, PP_STATISTICS, setting(ReflectivitySettings, "prewhitening")),
)
REFLECTIVITY = Stage(
    "reflectivity", "Cauchy reflectivity", sharpen, (PP_FOCUS, _LEAST_SQUARES, ReflectivitySettings), _publish
)

LAYERS = (
    Layer(
        "least_squares", "Least-squares reflectivity", "Reflectivity", _LEAST_SQUARES, Reflectivity.in_window
    ),
    Layer("reflectivity", "Cauchy reflectivity", "Reflectivity", REFLECTIVITY, Reflectivity.in_window),
)
