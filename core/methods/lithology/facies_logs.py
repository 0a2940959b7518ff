"""The wells' facies, wherever the interpreter takes them from, and the log samples that carry them."""

from ...data import Axis, FaciesInterval, TimedWell
from ...data.units import MILLISECOND
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...lithology.labels import (
    Cutoff,
    FaciesLogs,
    FaciesSource,
    Labels,
    Painted,
    curve_attributes,
    facies_logs,
    from_curve,
    from_cutoffs,
    from_intervals,
)
from ...lithology.samples import LogSamples, log_samples
from ..profiles.stages import PP_PROFILES
from ..ties.well_traces import TIED_WELLS
from .settings import FaciesLogSettings

__all__ = [
    "FACIES_LOGS",
    "LOGGED_SAMPLES",
    "UPSCALED_SAMPLES",
    "Cutoff",
    "FaciesLogs",
    "FaciesSource",
    "LogSamples",
    "Painted",
    "curve_attributes",
    "require_facies",
]

_SAMPLING_WITHOUT_SEISMIC = Axis(0.0, 4 * MILLISECOND, 1)


def _labels(well: TimedWell, settings: FaciesLogSettings) -> Labels:
    if settings.source is FaciesSource.CURVE:
        labels = from_curve(well, settings.curve, settings.code_names)
    elif settings.source is FaciesSource.CUTOFFS:
        labels = from_cutoffs(well, settings.cutoffs)
    else:
        labels = from_intervals(well, well.source.facies)
    painted = (FaciesInterval(p.top, p.base, p.facies) for p in settings.painted if p.well == well.name)
    return labels + from_intervals(well, painted)


def _facies_logs(inputs: Inputs) -> FaciesLogs:
    wells, settings = inputs.get(TIED_WELLS), inputs.settings(FaciesLogSettings)
    return facies_logs(wells, [_labels(well, settings) for well in wells])


def require_facies(names: tuple[str, ...]) -> None:
    if len(names) < 2:
        raise Unavailable(
            "This needs two or more facies in a well. Import them with the well, or make them under "
            "“Facies in the wells”: from a curve, from cut-offs, or with Paint on the logs."
        )


def _labels_or_none(inputs: Inputs) -> FaciesLogs:
    wells = inputs.get(TIED_WELLS)
    return inputs.maybe(FACIES_LOGS) or facies_logs(wells, [[] for _ in wells])


def _logged(inputs: Inputs) -> LogSamples:
    labels, profiles = _labels_or_none(inputs), inputs.maybe(PP_PROFILES)
    return log_samples(labels, profiles.window if profiles else None)


def _upscaled(inputs: Inputs) -> LogSamples:
    labels, profiles = _labels_or_none(inputs), inputs.maybe(PP_PROFILES)
    if profiles is None:
        return log_samples(labels, None, _SAMPLING_WITHOUT_SEISMIC)
    return log_samples(labels, profiles.window, profiles.axis)


FACIES_LOGS = Stage("facies_logs", "Labelling the logs", _facies_logs)
LOGGED_SAMPLES = Stage("logged_samples", "Labelling the logs", _logged)
UPSCALED_SAMPLES = Stage("upscaled_samples", "Upscaling the logs", _upscaled)
