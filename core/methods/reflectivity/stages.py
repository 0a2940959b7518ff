"""Reflectivity of each PP profile: least squares first, then the Cauchy iterations."""

from ...data import ProfileSet
from ...graph.stage import Layer, Publication, Stage
from ...inversion.profile_reflectivity import (
    Reflectivity,
    cauchy_iterated,
    estimate_statistics,
    least_squares,
)
from ..corrections.lateral import PP_BALANCED
from ..survey.volume import Fitted
from ..ties.stages import PP_TIES
from .settings import ReflectivitySettings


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


PP_STATISTICS = Fitted(
    "pp_statistics",
    "Estimating noise and λ",
    lambda inputs: estimate_statistics(profiles=inputs.get(PP_BALANCED), calibration=inputs.get(PP_TIES)),
)
_LEAST_SQUARES = Stage(
    "least_squares",
    "Least-squares reflectivity",
    lambda inputs: least_squares(
        profiles=inputs.in_scope(inputs.get(PP_BALANCED)),
        statistics=inputs.get(PP_STATISTICS),
        prewhitening=inputs.fields(ReflectivitySettings).prewhitening,
    ),
)
REFLECTIVITY = Stage(
    "reflectivity",
    "Cauchy reflectivity",
    lambda inputs: sharpen(
        profiles=inputs.in_scope(inputs.get(PP_BALANCED)),
        start=inputs.get(_LEAST_SQUARES),
        settings=inputs.settings(ReflectivitySettings),
    ),
    _publish,
)

LAYERS = (
    Layer(
        "least_squares", "Least-squares reflectivity", "Reflectivity", _LEAST_SQUARES, Reflectivity.in_window
    ),
    Layer("reflectivity", "Cauchy reflectivity", "Reflectivity", REFLECTIVITY, Reflectivity.in_window),
)
