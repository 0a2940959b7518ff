"""The survey's horizons with the interpreter's edits applied."""

import numpy as np

from ...data import Domain, Horizon
from ...data.units import MILLISECOND
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...horizons.edits import apply_edits
from ..survey.sources import PP_SEISMIC, PS_SEISMIC
from ..survey.volume import GRID, Fitted
from .files import HORIZON_FILES, SURFACE_FILES
from .settings import HorizonSettings


def _horizons(inputs: Inputs) -> tuple[Horizon, ...]:
    files, line = inputs.get(HORIZON_FILES), inputs.maybe(PP_SEISMIC) or inputs.maybe(PS_SEISMIC)
    edits = inputs.fields(HorizonSettings).edits
    return files if line is None else apply_edits(files, edits, line.geometry)


def _publish(horizons: tuple[Horizon, ...]) -> Publication:
    figures: dict[str, dict[str, object]] = {}
    for horizon in horizons:
        times = horizon.times[np.isfinite(horizon.times)] / MILLISECOND
        span = [float(times.min()), float(times.max())] if times.size else None
        mode = "pp" if horizon.domain is Domain.PP_TIME else "ps"
        figures.setdefault(horizon.name, {})[mode] = {"picks": times.size, "time_ms": span}
    return Publication({"horizons": figures})


def _surfaces(inputs: Inputs) -> tuple[Horizon, ...]:
    files, edits = inputs.get(SURFACE_FILES).value, inputs.fields(HorizonSettings).edits
    return apply_edits(files, edits, inputs.get(GRID).geometry()) if edits else files


HORIZONS = Stage(
    "horizons",
    "Applying horizon edits",
    _horizons,
    _publish,
)
SURFACES = Fitted("surfaces", "Applying horizon edits", _surfaces)
"""The horizons of a 3D survey as edited, with a time for each bin of the grid, row after row."""
