"""The wells' facies, wherever the interpreter takes them from, and the log samples that carry them."""

from dataclasses import replace

from ...data import Axis, FaciesInterval, Flags, TimedWell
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
    merged,
    merged_name,
)
from ...lithology.points import inside_polygon
from ...lithology.samples import LogSamples, log_samples
from ..profiles.stages import PP_PROFILES
from ..ties.well_traces import TIED_WELLS
from .attributes import variable_named
from .crossplot_settings import Polygon, SelectionSettings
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


def facies_polygons(inputs: Inputs) -> tuple[Polygon, ...]:
    """Those that are facies. Hiding or recolouring one reruns nothing."""
    return inputs.read(
        lambda project: tuple(
            replace(each, colour=None, hidden=False)
            for each in project.get(SelectionSettings).polygons
            if each.facies
        )
    )


def _from_source(well: TimedWell, settings: FaciesLogSettings) -> Labels:
    if settings.source is FaciesSource.CURVE:
        return from_curve(well, settings.curve, settings.code_names)
    if settings.source is FaciesSource.CUTOFFS:
        return from_cutoffs(well, settings.cutoffs)
    return from_intervals(well, well.source.facies)


def _from_polygon(inputs: Inputs, well: TimedWell, polygon: Polygon) -> tuple[str, Flags]:
    samples = log_samples(facies_logs([well], [[]]))
    x, y = (variable_named(inputs, name, {}).of_logs(samples) for name in (polygon.x, polygon.y))
    return polygon.name, inside_polygon(x, y, polygon.vertices)


def _facies_logs(inputs: Inputs) -> FaciesLogs:
    wells, settings, polygons = (
        inputs.get(TIED_WELLS),
        inputs.settings(FaciesLogSettings),
        facies_polygons(inputs),
    )
    labels, only_drawn = [], {merged_name(each.name, settings.merged) for each in polygons}
    for well in wells:
        intervals = (FaciesInterval(p.top, p.base, p.facies) for p in settings.painted if p.well == well.name)
        source, painted = _from_source(well, settings), from_intervals(well, intervals)
        drawn = [_from_polygon(inputs, well, each) for each in polygons]
        labels.append(merged(source + drawn + painted, settings.merged))
        only_drawn -= {name for name, _ in merged(source + painted, settings.merged)}
    return replace(facies_logs(wells, labels), only_drawn=frozenset(only_drawn))


def require_facies(names: tuple[str, ...]) -> None:
    if len(names) < 2:
        raise Unavailable(
            "This needs two or more facies in a well. Import them with the well, or make them under "
            "“Facies in the wells”: from a curve, from cut-offs, with Paint on the logs, or from "
            "polygons on the crossplot."
        )


def _labels_or_none(inputs: Inputs) -> FaciesLogs:
    wells = inputs.get(TIED_WELLS)
    return inputs.maybe(FACIES_LOGS) or facies_logs(wells, [[] for _ in wells])


def _sampling(inputs: Inputs) -> tuple[tuple[float, float] | None, Axis]:
    profiles = inputs.maybe(PP_PROFILES)
    return (None, _SAMPLING_WITHOUT_SEISMIC) if profiles is None else (profiles.window, profiles.axis)


FACIES_LOGS = Stage("facies_logs", "Labelling the logs", _facies_logs)
LABELLED_WELLS = Stage("labelled_wells", "Labelling the logs", _labels_or_none)
"""The same, but with no facies where their source cannot be used."""
SAMPLING = Stage("log_sampling", "Labelling the logs", _sampling)
"""The window that the logs are cut to, and the axis that they are upscaled onto."""
LOGGED_SAMPLES = Stage(
    "logged_samples",
    "Labelling the logs",
    lambda inputs: log_samples(inputs.get(LABELLED_WELLS), inputs.get(SAMPLING)[0]),
)
UPSCALED_SAMPLES = Stage(
    "upscaled_samples",
    "Upscaling the logs",
    lambda inputs: log_samples(inputs.get(LABELLED_WELLS), *inputs.get(SAMPLING)),
)
