"""The seismic, the impedances and their uncertainty as sections, and the fit to the seismic."""

from collections.abc import Iterator

from ...data.display import colour_limits
from ...quality.residuals import Fit
from ...reporting.markup import Html, figure, table
from ...reporting.sections import columns_for
from ..chapter import Chapter, Material
from ..impedance.ray import RAY_IMPEDANCE
from ..profiles.stages import PP_PROFILES
from ..quality.data_fit import DATA_FIT
from .elastic import ELASTIC
from .elastic import LAYERS as ELASTIC_LAYERS
from .uncertainty import UNCERTAINTY

_SHOWN_LAYERS = ("ip", "is", "vp_vs")


def _results(material: Material) -> Iterator[Html]:
    evaluation = material.evaluation
    profiles, plots = evaluation.get(PP_PROFILES), []
    plots.append(material.section(profiles.stack.crop(*profiles.window), "PP stack"))
    for layer in ELASTIC_LAYERS:
        if layer.key in _SHOWN_LAYERS and (result := evaluation.maybe(layer.stage)):
            plots.append(material.section(layer.sections(result)[0], layer.title))
    elastic = evaluation.maybe(ELASTIC)
    modes = " and ".join(mode.value for mode in elastic.modes) if elastic else ""
    method = f", and the result of the {elastic.method.value} method on {modes} data" if elastic else ""
    yield figure(plots, f"The seismic in the window{method}.")
    impedance = evaluation.maybe(RAY_IMPEDANCE)
    if impedance is not None and not (elastic and len(impedance.sections) == 1):
        name, columns = "RI" if impedance.absolute else "Relative RI", columns_for(len(impedance.sections))
        plots = [material.section(each, f"{name}, {each.name}", columns) for each in impedance.sections]
        yield figure(plots, "Ray impedance. Muted and post-critical samples are left blank.")


def _uncertainty(material: Material) -> Iterator[Html]:
    result, plots = material.evaluation.get(UNCERTAINTY), []
    for each in result.properties:
        plots.append(material.section(each.deviation, f"Standard deviation of {each.name}", 2))
        plots.append(material.section(each.resolution, f"Resolution of {each.name}", 2, (0.0, 1.0)))
    if result.condition is not None:
        plots.append(material.section(result.condition, "Condition number", 2))
    yield figure(plots, result.explanation)


def _fit_figure(material: Material, name: str, fit: Fit, source: str) -> Html:
    limits = colour_limits(fit.seismic.values, fit.seismic.live, fit.seismic.quantity.scale)
    parts = ((fit.seismic, "Seismic"), (fit.synthetic, "Synthetic"), (fit.residual, "Residual"))
    return figure(
        (material.section(section, title, 3, limits) for section, title in parts),
        f"{name}, on one scale. "
        f"The synthetic comes from {source}, and explains {fit.explained:.0%} of the energy.",
    )


def _data_fit(material: Material) -> Iterator[Html]:
    result = material.evaluation.get(DATA_FIT)
    rows = ((name, f"{fit.explained:.1%}", round(fit.coherence, 2)) for name, fit in result.named.items())
    yield table(("Profile", "Energy explained", "Residual's coherence (0 noise, 1 events)"), rows)
    for fits in filter(None, (result.pp, result.ps)):
        name, fit = next(pair for pair in result.named.items() if pair[1] is min(fits, key=_explained))
        yield _fit_figure(
            material, name + " (the worst fit of its mode)" * (len(fits) > 1), fit, result.source
        )


def _explained(fit: Fit) -> float:
    return fit.explained


CHAPTERS = (
    Chapter("Results", 10, _results),
    Chapter("Uncertainty", 30, _uncertainty, ("inversion", "two_step")),
    Chapter("Fit to the seismic", 35, _data_fit, ("data_fit", "profiles")),
)
