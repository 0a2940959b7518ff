"""Reflectivity of each PP profile: least squares first, then the Cauchy iterations."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...data import ProfileSet, Section, Wavelet, units
from ...errors import InputError
from ...inversion.noise import ProfileStatistics, profile_statistics
from ...inversion.reflectivity import cauchy_reflectivity, least_squares_reflectivity, merge_spectra
from ..graph import Layer, Publication, Stage, setting
from ..project import Settings
from .profiles import PP_FOCUS, PP_PROFILES
from .ties import PP_TIES, Calibration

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


@dataclass(frozen=True, eq=False)
class Statistics:
    """The wavelet, noise and expected reflectivity of each profile of one mode."""

    profiles: tuple[ProfileStatistics, ...]
    wavelets: tuple[Wavelet, ...]

    @property
    def cauchy_scale(self) -> float:
        return float(np.mean([profile.cauchy_scale for profile in self.profiles]))

    @property
    def prewhitening(self) -> float:
        return float(np.mean([profile.prewhitening for profile in self.profiles]))

    def noise_factor(self, prewhitening: float | None) -> float:
        """How many times the estimated noise power a chosen pre-whitening stands for."""
        return 1.0 if prewhitening is None else prewhitening / self.prewhitening


@dataclass(frozen=True, eq=False)
class Reflectivity:
    """A section for each profile, on the profiles' axis, with the parameters as they were used."""

    sections: tuple[Section, ...]
    window: tuple[float, float]
    statistics: Statistics
    noise_factor: float
    cauchy_scale: float
    iterations: int = 0
    merged: bool = False

    def in_window(self) -> tuple[Section, ...]:
        return tuple(section.crop(*self.window) for section in self.sections)


def estimate_statistics(profiles: ProfileSet, calibration: Calibration) -> Statistics:
    pairs = zip(profiles.profiles, calibration.wavelets, strict=True)
    statistics = (profile_statistics(*pair, calibration.wells, profiles.window) for pair in pairs)
    return Statistics(tuple(statistics), tuple(calibration.wavelets))


def least_squares(profiles: ProfileSet, statistics: Statistics, prewhitening: float | None) -> Reflectivity:
    factor = statistics.noise_factor(prewhitening)
    sections = []
    for profile, known, wavelet in zip(
        profiles.profiles, statistics.profiles, statistics.wavelets, strict=True
    ):
        section = profile.section
        values = least_squares_reflectivity(
            section.values, known.precision(section, factor), wavelet, known.deviation
        )
        sections.append(
            Section(values, section.axis, section.geometry, section.name, units.REFLECTIVITY, section.weight)
        )
    return Reflectivity(tuple(sections), profiles.window, statistics, factor, statistics.cauchy_scale)


def sharpen(profiles: ProfileSet, start: Reflectivity, settings: ReflectivitySettings) -> Reflectivity:
    """The Cauchy iterations, from the least-squares result."""
    statistics, factor = start.statistics, start.noise_factor
    mean_scale = settings.cauchy_scale or statistics.cauchy_scale
    sections = []
    for index, first in enumerate(start.sections):
        section, known = profiles.profiles[index].section, statistics.profiles[index]
        wavelet, scale = statistics.wavelets[index], known.cauchy_scale * mean_scale / statistics.cauchy_scale
        precision = known.precision(section, factor)
        values = cauchy_reflectivity(
            section.values, precision, wavelet, first.values, scale, settings.iterations
        )
        if settings.merge_spectra:
            values = merge_spectra(first.values, values, wavelet, known.prewhitening * factor)
        sections.append(replace(first, values=values))
    return Reflectivity(
        tuple(sections),
        start.window,
        statistics,
        factor,
        mean_scale,
        settings.iterations,
        settings.merge_spectra,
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
LEAST_SQUARES = Stage(
    "least_squares",
    "Least-squares reflectivity",
    least_squares,
    (PP_FOCUS, PP_STATISTICS, setting(ReflectivitySettings, "prewhitening")),
)
REFLECTIVITY = Stage(
    "reflectivity", "Cauchy reflectivity", sharpen, (PP_FOCUS, LEAST_SQUARES, ReflectivitySettings), _publish
)

LAYERS = (
    Layer(
        "least_squares", "Least-squares reflectivity", "Reflectivity", LEAST_SQUARES, Reflectivity.in_window
    ),
    Layer("reflectivity", "Cauchy reflectivity", "Reflectivity", REFLECTIVITY, Reflectivity.in_window),
)
