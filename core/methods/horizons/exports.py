"""Horizons and their attributes as files. None replaces one of the project's inputs."""

from pathlib import Path
from typing import Any

import numpy as np

from ...data import Domain, Floats, Horizon
from ...data.units import MILLISECOND
from ...errors import Unavailable
from ...graph.evaluation import Evaluation
from ...graph.stage import Layer
from ...horizons.edits import confidence_of
from ...io.exports import HORIZON_LAYOUTS, write_csv, write_horizon
from ..survey.sources import PP_SEISMIC, SEISMIC_READING
from ..survey.volume import GRID
from .attributes import attribute_stage
from .settings import PickSettings
from .stages import HORIZONS, SURFACES

__all__ = ["HORIZON_LAYOUTS", "export_attributes", "export_horizon"]


def export_horizon(
    evaluation: Evaluation, name: str, domain: Domain, path: Path, layout: str = "csv"
) -> None:
    """The picks as edited, in one of `HORIZON_LAYOUTS`, with X and Y in the unit of the seismic's own.

    Of a 3D survey, the picks of all lines are written.
    """
    grid = evaluation.maybe(GRID)
    found = (
        each
        for each in evaluation.get(SURFACES if grid else HORIZONS)
        if (each.name, each.domain) == (name, domain)
    )
    horizon = next(found, None)
    if horizon is None:
        raise Unavailable(f"There is no horizon {name} in {domain.value}.")
    geometry = grid.geometry() if grid else evaluation.get(PP_SEISMIC).geometry
    inputs = evaluation.request.project.survey.paths
    write_horizon(horizon, geometry, path, layout, inputs, evaluation.get(SEISMIC_READING).map_unit)


def export_attributes(
    evaluation: Evaluation, name: str, layer: Layer[Any], path: Path, variant: int = 0
) -> None:
    """A CSV row for each pick, with the layer's value there and its window statistics, in display units."""
    found, project = evaluation.get(attribute_stage(layer, variant, name)), evaluation.request.project
    if found is None or not np.isfinite(found.horizon.times).any():
        raise Unavailable(f"Horizon {name} has no picks on {layer.title}.")
    section, settings = found.section, project.get(PickSettings)
    quantity, geometry, map_unit = (
        section.quantity,
        section.geometry,
        evaluation.get(SEISMIC_READING).map_unit,
    )
    subject = f"{section.name or layer.title}: {quantity.caption}"
    window = f"from {-settings.above / MILLISECOND:+g} to {settings.below / MILLISECOND:+g} ms"
    values: Floats = found.value / quantity.display_unit
    if section.categories:
        values = np.array(["" if np.isnan(at) else section.categories[round(at)] for at in found.value])
    columns = {
        geometry.label: geometry.numbers,
        "X": geometry.x / map_unit,
        "Y": geometry.y / map_unit,
        **_pick_columns(found.horizon),
        f"{subject} at the horizon": values,
        **{
            f"{subject} {kind.value} {window}": statistic / quantity.display_unit
            for kind, statistic in found.statistics.items()
        },
        **{
            f"{subject} {kind.value} from {found.zone and found.zone.text}": statistic / quantity.display_unit
            for kind, statistic in found.in_zone.items()
        },
    }
    picked = np.isfinite(found.horizon.times)
    write_csv({heading: column[picked] for heading, column in columns.items()}, path, project.survey.paths)


def _pick_columns(horizon: Horizon) -> dict[str, Floats]:
    return {
        f"{horizon.domain.value} (ms)": horizon.times / MILLISECOND,
        "Confidence": confidence_of(horizon),
    }
