"""The points of the crossplot, from the logs and from the inversion."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...data import Domain, Geometry, Horizon, Section
from ...data.units import MILLISECOND, RELATIVE_IMPEDANCE, TIME
from ...errors import Unavailable
from ...graph.evaluation import Evaluation
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...io.exports import write_csv
from ...lithology.attributes import ATTRIBUTES, WITH_SHEAR
from ...lithology.labels import curve_attributes
from ...lithology.points import Points, horizon_points, log_points, section_points, zone
from ...lithology.samples import LogSamples
from ...lithology.separation import reservoir_top
from ..horizons.stages import HORIZONS
from ..profiles.stages import PP_PROFILES
from ..zones.stages import ZONE
from ..zones.stages import Zone as ZoneOfInterest
from .attributes import DEPTH, PP_TIME, Variable, common_sections, variable_named
from .crossplot_settings import PREDICTED_FACIES, WELL_FACIES, CrossplotSettings, LogScale, Zone
from .facies import FACIES
from .facies_logs import LOGGED_SAMPLES, UPSCALED_SAMPLES

__all__ = ["CROSSPLOT", "SOURCES", "Crossplot", "Points", "Sources", "crossplot_of", "write_points"]


@dataclass(frozen=True, eq=False)
class Sources:
    """Where points come from. `line` is None without seismic; `horizons` are those in PP time."""

    samples: LogSamples
    scale: LogScale
    line: Geometry | None
    stack: bool
    horizons: tuple[Horizon, ...]
    attributes: tuple[str, ...]
    zone: ZoneOfInterest | None = None

    def horizon(self, name: str | None, part: Geometry, default: int | None = None) -> Horizon:
        """On a part of the line: the named one, or that at index `default`, or that atop the reservoir."""
        if not self.horizons or self.line is None:
            raise Unavailable("There are no horizons yet: import or pick one.")
        found = next((each for each in self.horizons if each.name == name), None) or (
            reservoir_top(self.samples, self.horizons) if default is None else self.horizons[default]
        )
        return Horizon(found.name, found.domain, found.times[self.line.indices_of(part)])


@dataclass(frozen=True, eq=False)
class Crossplot:
    """`logs` index `sources.samples`, and `inverted` the flattened `sections`, which are x and y.

    `notes` say what is left out and why. `averaged` says that `inverted` are means around a horizon.
    """

    x: Variable
    y: Variable
    third: Variable | None
    sources: Sources
    logs: Points
    inverted: Points | None = None
    sections: tuple[Section, Section] | None = None
    notes: tuple[str, ...] = ()
    averaged: bool = False

    @cached_property
    def estimated(self) -> str:
        """Says so, if an axis rests on an estimated Vs."""
        return self.sources.samples.estimate_note() if {self.x.name, self.y.name} & WITH_SHEAR else ""


def _sources(inputs: Inputs) -> Sources:
    logged, upscaled = inputs.get(LOGGED_SAMPLES), inputs.get(UPSCALED_SAMPLES)
    profiles, horizons = inputs.maybe(PP_PROFILES), inputs.maybe(HORIZONS)
    scale = inputs.fields(CrossplotSettings).log_scale
    if profiles is None and not logged.wells:
        raise Unavailable("Nothing to crossplot yet. Add a well or seismic with File ▸ Import.")
    if scale is None or (profiles is None and scale is LogScale.INVERTED):
        scale = LogScale.LOGGED if profiles is None else LogScale.SEISMIC
    picked = [
        each for each in horizons or () if each.domain is Domain.PP_TIME and np.isfinite(each.times).any()
    ]
    return Sources(
        logged if scale is LogScale.LOGGED else upscaled,
        scale,
        profiles.geometry if profiles else None,
        profiles is not None and len(profiles.profiles) == 1,
        tuple(sorted(picked, key=lambda horizon: np.nanmean(horizon.times))),
        (*ATTRIBUTES, *((PP_TIME,) if profiles else ()), DEPTH, *curve_attributes(logged.wells)),
        inputs.maybe(ZONE),
    )


def _from_logs(variables: Sequence[Variable], sources: Sources) -> Points:
    samples, columns = sources.samples, []
    for variable in variables:
        if sources.scale is LogScale.INVERTED and variable.name in ATTRIBUTES and sources.line is not None:
            inverted = variable.section and samples.read(variable.section, sources.line)
            columns.append(np.full(len(samples.time), np.nan) if inverted is None else inverted)
        elif variable.quantity.display_label == RELATIVE_IMPEDANCE.display_label and variable.section:
            columns.append(np.full(len(samples.time), np.nan))
        else:
            columns.append(variable.of_logs(samples))
    x, y, *third = columns
    if sources.zone is not None and samples.wells:
        top, base = np.array([sources.zone.at_well(well) for well in samples.wells])[samples.well].T
        x = np.where((samples.time < top) | (samples.time > base), np.nan, x)
    return log_points(x, y, third[0] if third else None, samples.facies, samples.names)


def _from_sections(
    x: Section, y: Section, third: Section | None, sources: Sources, settings: CrossplotSettings
) -> Points:
    if settings.zone is Zone.AROUND:
        averaged = [x, y] if third is None or third.categories else [x, y, third]
        return horizon_points(averaged, sources.horizon(settings.top, x.geometry), settings.length)
    inside = None
    if settings.zone is Zone.BETWEEN:
        top, base = (
            sources.horizon(settings.top, x.geometry, 0),
            sources.horizon(settings.base, x.geometry, -1),
        )
        if top.name == base.name:
            raise Unavailable("A zone needs two different horizons.")
        inside = zone(x.axis, np.minimum(top.times, base.times), np.maximum(top.times, base.times))
    elif settings.window is not None:
        inside = zone(x.axis, *(np.full(len(x.geometry), time) for time in settings.window))
    elif sources.zone is not None and sources.line is not None:
        inside = zone(x.axis, *sources.zone.limits[:, sources.line.indices_of(x.geometry)])
    return section_points(x, y, third, inside)


def crossplot_of(
    x: Variable, y: Variable, third: Variable | None, sources: Sources, settings: CrossplotSettings
) -> Crossplot:
    variables = [x, y] if third is None else [x, y, third]
    first, second, *others = common_sections(variables)
    result = Crossplot(
        x,
        y,
        third,
        sources,
        _from_logs([each for each in variables if each.name != PREDICTED_FACIES], sources),
    )
    notes = [result.estimated] if result.estimated else []
    if sources.stack:
        notes.append("A stack gives P impedance only.")
    if first is not None and second is not None:
        result = replace(result, sections=(first, second))
    if settings.zone is not Zone.NONE and sources.line is not None:
        try:
            if first is None or second is None:
                lacking = y if x.section or x.name == PP_TIME else x
                raise Unavailable(f"The inversion gives no {lacking.quantity.name}: logs only.")
            colours = others[0] if others else None
            result = replace(result, inverted=_from_sections(first, second, colours, sources, settings))
        except Unavailable as reason:
            notes.append(str(reason))
    return replace(result, notes=tuple(notes), averaged=settings.zone is Zone.AROUND)


def _colour(inputs: Inputs, name: str) -> Variable | None:
    if name != PREDICTED_FACIES:
        return None if name == WELL_FACIES else variable_named(inputs, name)
    facies = inputs.maybe(FACIES)
    return replace(variable_named(inputs, name), section=None if facies is None else facies.prediction.shown)


def _crossplot(inputs: Inputs) -> Crossplot:
    settings, sources = inputs.settings(CrossplotSettings), inputs.get(SOURCES)
    x, y = variable_named(inputs, settings.x), variable_named(inputs, settings.y or "RI")
    if settings.y is None and sources.stack:
        y = Variable(PP_TIME, replace(TIME, name=PP_TIME), y.incidence)
    return crossplot_of(x, y, _colour(inputs, settings.colour), sources, settings)


def _point_table(crossplot: Crossplot) -> dict[str, list[Any]]:
    """Every point as a row, under headings with display units."""
    samples, logs, inverted = crossplot.sources.samples, crossplot.logs, crossplot.inverted
    parts, rows = [logs], logs.index
    table: dict[str, list[Any]] = {
        "Source": [samples.wells[well].name for well in samples.well[rows]],
        "Trace": [None] * len(rows),
        "MD (m)": samples.measured_depth[rows].tolist(),
        "TWT (ms)": (samples.time[rows] / MILLISECOND).tolist(),
    }
    if inverted is not None and crossplot.sections is not None:
        section = crossplot.sections[0]
        traces, places = np.divmod(inverted.index, section.axis.count)
        parts.append(inverted)
        table["Source"] += ["Inversion"] * len(inverted)
        table["Trace"] += section.geometry.numbers[traces].tolist()
        table["MD (m)"] += [None] * len(inverted)
        table["TWT (ms)"] += (section.axis.values[places] / MILLISECOND).tolist()
    if crossplot.sources.line is None:
        del table["Trace"], table["TWT (ms)"]
    for field, variable in (("x", crossplot.x), ("y", crossplot.y), ("third", crossplot.third)):
        if variable is not None and variable.name in crossplot.sources.attributes:
            columns = [
                np.full(len(p), np.nan) if getattr(p, field) is None else getattr(p, field) for p in parts
            ]
            values = np.concatenate(columns) / variable.quantity.display_unit
            table[variable.quantity.caption] = list(values.astype(np.float32))
    groups = [(p.names, np.full(len(p), -1) if p.groups is None else p.groups) for p in parts]
    table["Facies"] = [names[code] if code >= 0 else "" for names, codes in groups for code in codes]
    return table


def write_points(evaluation: Evaluation, path: Path | str) -> None:
    """The crossplot's points as CSV."""
    write_csv(_point_table(evaluation.get(CROSSPLOT)), path, evaluation.request.project.survey.paths)


SOURCES = Stage(
    "crossplot_sources",
    "Crossplot",
    _sources,
)
CROSSPLOT = Stage("crossplot", "Crossplot", _crossplot)
