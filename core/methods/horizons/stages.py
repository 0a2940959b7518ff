"""The survey's horizons with the interpreter's edits applied."""

import numpy as np

from ...data import Domain, Horizon, SeismicLine
from ...data.units import MILLISECOND
from ...graph.stage import Maybe, Publication, Stage
from ...horizons.edits import apply_edits
from ..survey.sources import HORIZON_FILES, PP_SEISMIC, PS_SEISMIC
from .settings import HorizonSettings


def _horizons(
    files: tuple[Horizon, ...], pp: SeismicLine | None, ps: SeismicLine | None, settings: HorizonSettings
) -> tuple[Horizon, ...]:
    line = pp or ps
    return files if line is None else apply_edits(files, settings.edits, line.geometry)


def _publish(horizons: tuple[Horizon, ...]) -> Publication:
    figures: dict[str, dict[str, object]] = {}
    for horizon in horizons:
        times = horizon.times[np.isfinite(horizon.times)] / MILLISECOND
        span = [float(times.min()), float(times.max())] if times.size else None
        mode = "pp" if horizon.domain is Domain.PP_TIME else "ps"
        figures.setdefault(horizon.name, {})[mode] = {"picks": times.size, "time_ms": span}
    return Publication({"horizons": figures})


HORIZONS = Stage(
    "horizons",
    "Applying horizon edits",
    _horizons,
    (HORIZON_FILES, Maybe(PP_SEISMIC), Maybe(PS_SEISMIC), HorizonSettings),
    _publish,
)
