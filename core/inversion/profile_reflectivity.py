"""The reflectivity of every profile of one mode, with λ and η kept in their estimated proportions."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import ProfileSet, Section, Wavelet, units
from ..ties.calibration import Calibration
from .noise import ProfileStatistics, profile_statistics
from .reflectivity import cauchy_reflectivity, least_squares_reflectivity, merge_spectra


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

    def scale_of(self, profile: ProfileStatistics, mean_scale: float | None) -> float:
        """One profile's λ, where the mean over the profiles is chosen or, with None, as estimated."""
        return profile.cauchy_scale * (mean_scale or self.cauchy_scale) / self.cauchy_scale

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


def cauchy_iterated(
    profiles: ProfileSet, start: Reflectivity, cauchy_scale: float | None, iterations: int, merge: bool
) -> Reflectivity:
    """The Cauchy iterations, from the least-squares result."""
    statistics, factor = start.statistics, start.noise_factor
    mean_scale = cauchy_scale or statistics.cauchy_scale
    sections = []
    for index, first in enumerate(start.sections):
        section, known = profiles.profiles[index].section, statistics.profiles[index]
        wavelet, scale = statistics.wavelets[index], statistics.scale_of(known, mean_scale)
        precision = known.precision(section, factor)
        values = cauchy_reflectivity(section.values, precision, wavelet, first.values, scale, iterations)
        if merge:
            values = merge_spectra(first.values, values, wavelet, known.prewhitening * factor)
        sections.append(replace(first, values=values))
    return replace(
        start, sections=tuple(sections), cauchy_scale=mean_scale, iterations=iterations, merged=merge
    )
