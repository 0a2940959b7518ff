"""The distribution of reflectivity, the choice of λ, and convergence."""

from collections.abc import Iterator

import numpy as np

from ...data.display import BLUE, GREEN, GREY, ORANGE, RED, iteration_colour
from ...data.units import PERCENT, REFLECTIVITY
from ...quality.distribution import Distribution
from ...reporting.charts import Mark, Series, chart, counted
from ...reporting.frame import Span, limits_of
from ...reporting.markup import Html, figure
from ..chapter import Chapter, Material
from ..inversion.elastic import ELASTIC
from .checks import DECIBELS_SHOWN, ITERATIONS_NOTE, JOINT_NOTE, REFLECTIVITY_CHECKS, ReflectivityCheck


def _distribution(check: ReflectivityCheck, found: Distribution) -> Html:
    source = "the wells" if found is check.logged else "the result"
    densities = (
        Series(f"{found.count} coefficients", *found.outline, GREY, Mark.AREA),
        Series(f"Cauchy, λ = {found.scale:.2g}", found.points, found.cauchy, ORANGE),
        Series(f"Gaussian, σ = {found.deviation:.2g}", found.points, found.gaussian, BLUE),
    )
    heights = limits_of([found.misfits, np.array(found.gaussian_misfit)])
    misfits = (
        Series("Cauchy", found.scales, found.misfits, ORANGE),
        Series("Best Gaussian", found.scales[[0, -1]], np.full(2, found.gaussian_misfit), BLUE),
        Series(
            f"λ in use, {check.scale:.2g}", np.full(2, check.scale), np.array(heights), GREEN, Mark.DASHED
        ),
    )
    scales = Span(
        "λ", min(found.scales[0], check.scale), max(found.scales[-1], check.scale), logarithmic=True
    )
    plots = (
        chart(f"Reflectivity of {source}", REFLECTIVITY.caption, "Probability density", densities),
        chart("Q(λ)", scales, Span("Q/N, lower is better", *heights), misfits),
    )
    return figure(plots, f"{check.name}. The {found.better_fit} distribution fits {source} better.")


def _iterations(check: ReflectivityCheck) -> Html:
    history, numbers = check.history, np.arange(len(check.history.residual))
    residual = history.residual / PERCENT
    used = slice(check.iterations, check.iterations + 1)
    fit = (
        Series("", numbers, residual, BLUE),
        Series("In use", numbers[used], residual[used], RED, Mark.POINTS, 9),
    )
    spectra = [Series("Seismic", history.frequencies, history.seismic, GREY)]
    spectra += [
        Series(
            str(n or "Least squares"),
            history.frequencies,
            spectrum,
            iteration_colour(n, len(numbers)),
            size=1.1,
        )
        for n, spectrum in enumerate(history.spectra)
    ]
    plots = (
        chart(
            "Residual", counted("Cauchy iterations", len(numbers)), "Share of the seismic's energy (%)", fit
        ),
        chart(
            "Spectrum after each iteration",
            "Frequency (Hz)",
            Span("Amplitude (dB)", *DECIBELS_SHOWN),
            spectra,
        ),
    )
    return figure(plots, f"{check.name}. {ITERATIONS_NOTE}")


def _reflectivity(material: Material) -> Iterator[Html]:
    checks = material.evaluation.get(REFLECTIVITY_CHECKS)
    check = checks[len(checks) // 2]
    if found := check.logged or check.inverted:
        yield _distribution(check, found)
    yield _iterations(check)
    elastic = material.evaluation.maybe(ELASTIC)
    if elastic is not None and elastic.convergence:
        rounds, objective = np.arange(len(elastic.convergence)), np.array(elastic.convergence)
        heights = Span("Misfit plus prior", objective.min() / 1.3, objective.max() * 1.3, logarithmic=True)
        series = (Series("", rounds, objective, BLUE), Series("", rounds, objective, BLUE, Mark.POINTS, 6))
        plot = chart("Joint inversion", counted("Round", len(rounds)), heights, series)
        yield figure([plot], JOINT_NOTE)


CHAPTERS = (Chapter("Reflectivity and convergence", 60, _reflectivity, ("reflectivity",)),)
