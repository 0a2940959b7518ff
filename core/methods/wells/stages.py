"""Wells with their logs edited and placed in time, before any tie."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...data import TimedWell
from ...data.units import MILLISECOND
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...io.well_checks import outside_record
from ...notices import Topic
from ...wells.editing import Averaging, Estimator, LogEdits, Rejection
from ...wells.preparation import PreparedWell, PreparedWells, prepare_wells
from ...wells.time_depth import times_from
from ..survey.sources import PP_SEISMIC, WELL_FILES
from .settings import LogSettings

__all__ = [
    "PREPARED_WELLS",
    "WELLS",
    "Averaging",
    "Estimator",
    "LogEdits",
    "PreparedWell",
    "PreparedWells",
    "Rejection",
]


def _prepare(inputs: Inputs) -> PreparedWells:
    wells, settings = inputs.get(WELL_FILES), inputs.settings(LogSettings)
    prepared, line = prepare_wells(wells, settings.edits), inputs.maybe(PP_SEISMIC)
    apart = (
        []
        if line is None
        else [outside_record(item.well, line) for item in prepared.wells if item.well.source.has_times]
    )
    return replace(prepared, warnings=(*prepared.warnings, *filter(None, apart)))


def _figures(prepared: PreparedWell) -> dict[str, Any]:
    well = prepared.well
    figures: dict[str, Any] = {
        "logged_md_m": [float(well.measured_depth[0]), float(well.measured_depth[-1])],
        "estimated": sorted(role.value for role in well.estimated),
        "elevation_m": well.source.elevation,
        "seismic_datum_m": well.source.seismic_datum,
        "replacement_velocity_m_s": well.source.replacement_velocity,
        "times_from": times_from(well.source),
    }
    if prepared.drift is not None:
        figures["largest_drift_ms"] = float(np.abs(prepared.drift.applied).max() / MILLISECOND)
        figures["checkshot_misfit_ms"] = float(np.sqrt(np.mean(prepared.drift.residual**2)) / MILLISECOND)
    return figures


def _publish(prepared: PreparedWells) -> Publication:
    return Publication(
        {"wells": {item.well.name: _figures(item) for item in prepared.wells}},
        prepared.warnings,
        topic=Topic.LOGS,
    )


def _timed(inputs: Inputs) -> tuple[TimedWell, ...]:
    prepared = inputs.get(PREPARED_WELLS)
    return tuple(item.well for item in prepared.wells)


PREPARED_WELLS = Stage("prepared_wells", "Preparing the logs", _prepare, _publish)
WELLS = Stage("wells", "Preparing the logs", _timed)
