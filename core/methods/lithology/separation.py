"""How well crossplots separate the facies: the one on show, RI against EI, and RI at every p."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...data import Floats, Quantity
from ...data.units import SECOND_PER_KILOMETRE
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...lithology.classifier import Method, Training
from ...lithology.densities import density_contours
from ...lithology.points import Points
from ...lithology.samples import GAP_IN_SAMPLES
from ...lithology.separation import Projection, ProjectionAxis, project
from ...lithology.validation import Validation, cross_validate
from ..impedance.elastic import ELASTIC_IMPEDANCE
from ..impedance.ray import PROFILE_RAY_IMPEDANCE
from ..survey.volume import Fitted
from .attributes import variable_named
from .crossplot import CROSSPLOT, SOURCES, Crossplot, Sources, crossplot_of
from .crossplot_settings import CrossplotSettings, LogScale, Zone
from .facies_logs import LOGGED_SAMPLES, require_facies
from .findings import validation_figures
from .settings import FaciesSettings, SeparationSettings

__all__ = [
    "APPRAISAL",
    "COMPARISON",
    "CONTOUR_SHARES",
    "LOG_COMPARISON",
    "Appraisal",
    "Projection",
    "ProjectionAxis",
]

CONTOUR_SHARES = (0.5, 0.9)


@dataclass(frozen=True, eq=False)
class Appraisal:
    """Of the crossplot's `points` that have groups: the averages around a horizon, or else the logs.

    `contours` has each group's density as (2, point) ends of segments. `distance` is what the projection
    measures.
    """

    crossplot: Crossplot
    points: Points
    contours: tuple[Floats, ...]
    projection: Projection
    distance: Quantity
    validation: Validation

    @property
    def estimated(self) -> str:
        """Says so, if the samples with a facies rest on an estimated Vs."""
        samples = self.crossplot.sources.samples
        return self.crossplot.estimated and samples.estimate_note(among=samples.facies >= 0)


def _appraise(crossplot: Crossplot, facies: FaciesSettings, settings: SeparationSettings) -> Appraisal:
    points = crossplot.inverted if crossplot.inverted and crossplot.averaged else crossplot.logs
    require_facies(points.names)
    assert points.groups is not None
    names, labelled = points.names, points.groups >= 0
    values, groups = np.array([points.x, points.y], float)[:, labelled], points.groups[labelled]
    pair, x, y = settings.pair_in(groups, names), crossplot.x.quantity, crossplot.y.quantity
    if x.display_label and x.display_label == y.display_label:
        scales, unit = np.array([x.display_unit, y.display_unit]), x.display_label
    else:
        scales, unit = np.where(np.ptp(values, axis=1) > 0, values.std(axis=1), 1), "standard deviations"
    members = [values[:, groups == group] for group in range(len(names))]
    kernel = facies.method is Method.KERNEL
    samples, of_logs = crossplot.sources.samples, points is crossplot.logs
    training = Training(
        values, groups, len(names), wells=samples.well[points.index[labelled]] if of_logs else None
    )
    return Appraisal(
        crossplot,
        points,
        tuple(
            density_contours(own, CONTOUR_SHARES, kernel) if own.shape[1] > 2 else own[:, :0]
            for own in members
        ),
        project(values, groups, len(names), pair, settings.axis, scales),
        Quantity(f"Distance from the {settings.axis.value}", unit),
        cross_validate(
            training,
            names,
            partial(facies.classifier_of, names, False),
            samples.gap if of_logs else GAP_IN_SAMPLES,
        ),
    )


def _compare(
    inputs: Inputs, sources: Sources, crossplot: CrossplotSettings, origins: Mapping[str, Stage[Any]]
) -> tuple[Appraisal, ...]:
    acoustic, ray, elastic = (variable_named(inputs, name, origins) for name in ("AI", "RI", "EI"))
    facies, settings = inputs.settings(FaciesSettings), inputs.settings(SeparationSettings)
    crossplot = crossplot if crossplot.zone is Zone.AROUND else CrossplotSettings(zone=Zone.NONE)
    return tuple(
        _appraise(crossplot_of(acoustic, y, None, sources, crossplot), facies, settings)
        for y in (ray, elastic)
    )


def _figures(appraisal: Appraisal) -> dict[str, Any]:
    projection, names = appraisal.projection, appraisal.points.names
    return {
        "confusion": validation_figures(
            appraisal.validation, [well.name for well in appraisal.crossplot.sources.samples.wells]
        ),
        "estimated_vs": bool(appraisal.estimated),
        "separation": {"between": [names[each] for each in projection.pair], "value": projection.separation},
        "projection": {
            "measures": appraisal.distance.caption,
            "mean": dict(zip(names, projection.means, strict=True)),
            "deviation": dict(zip(names, projection.deviations, strict=True)),
        },
    }


def _publish(comparison: tuple[Appraisal, ...]) -> Publication:
    ray, elastic = comparison
    incidence = ray.crossplot.y.incidence
    logs = {
        "ri_ai": {
            "ray_parameter_s_km": incidence.ray_parameter / SECOND_PER_KILOMETRE,
            "nu": incidence.nu,
            **_figures(ray),
        },
        "ei_ai": {"angle_deg": math.degrees(elastic.crossplot.y.incidence.angle), **_figures(elastic)},
    }
    return Publication({"facies": {"logs": {"names": ray.points.names, **logs}}})


def _compare_as_plotted(inputs: Inputs) -> tuple[Appraisal, ...]:
    """EI is inverted one stack at a time, so a fair comparison takes RI likewise."""
    settings = inputs.settings(CrossplotSettings)
    origins = {"AI": PROFILE_RAY_IMPEDANCE, "RI": PROFILE_RAY_IMPEDANCE, "EI": ELASTIC_IMPEDANCE}
    inverted = settings.zone is Zone.AROUND or settings.log_scale is LogScale.INVERTED
    return _compare(inputs, inputs.get(SOURCES), settings, origins if inverted else {})


def _compare_as_logged(inputs: Inputs) -> tuple[Appraisal, ...]:
    logs = Sources(inputs.get(LOGGED_SAMPLES), LogScale.LOGGED, None, False, (), ())
    return _compare(inputs, logs, CrossplotSettings(), {})


APPRAISAL = Stage(
    "crossplot_appraisal",
    "Fitting the facies",
    lambda inputs: _appraise(
        crossplot=inputs.get(CROSSPLOT),
        facies=inputs.settings(FaciesSettings),
        settings=inputs.settings(SeparationSettings),
    ),
)
COMPARISON = Stage("ri_against_ei", "Comparing RI with EI", _compare_as_plotted)
"""RI–AI and EI–AI, of the points that the crossplot's settings choose."""
LOG_COMPARISON = Fitted("logged_ri_against_ei", "Comparing RI with EI", _compare_as_logged, _publish)
"""RI–AI and EI–AI at the logs' own sampling, which needs no seismic."""
