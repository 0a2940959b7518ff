"""What any layer holds along the horizons."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

from ...data import Domain, Floats, Horizon, Section
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Stage
from ...horizons.attributes import Statistic, interval_statistic, on_whole_line, value_along, window_statistic
from ...horizons.edits import confidence_of
from ...horizons.snapping import Event
from ..survey.sources import PP_SEISMIC
from ..zones.stages import ZONE, Zone
from .settings import PickSettings
from .stages import HORIZONS

__all__ = ["Event", "HorizonAttributes", "Statistic", "attribute_stage", "confidence_of"]


@dataclass(frozen=True, eq=False)
class HorizonAttributes:
    """One SI value a position of the line, NaN where there is none. Categories have no `statistics`."""

    horizon: Horizon
    section: Section
    value: Floats
    statistics: Mapping[Statistic, Floats]
    zone: Zone | None = None
    in_zone: Mapping[Statistic, Floats] = field(default_factory=dict)


def _attributes_along(section: Section, horizon: Horizon, above: float, below: float) -> HorizonAttributes:
    """The section at the horizon, and over the window from `above` seconds before it to `below` after."""
    kinds = () if section.categories else Statistic
    statistics = {kind: window_statistic(section, horizon, above, below, kind) for kind in kinds}
    return HorizonAttributes(horizon, section, value_along(section, horizon), statistics)


def _attributes(layer: Layer[Any], variant: int, name: str, inputs: Inputs) -> HorizonAttributes | None:
    sections, horizons = layer.sections(inputs.get(layer.stage)), inputs.get(HORIZONS)
    line, picking = inputs.get(PP_SEISMIC), inputs.fields(PickSettings)
    if not sections:
        return None
    section = on_whole_line(sections[min(variant, len(sections) - 1)], line.geometry)
    horizon = next(
        (each for each in horizons if (each.name, each.domain) == (name, section.axis.domain)), None
    )
    if horizon is None:
        return None
    found, zone = _attributes_along(section, horizon, picking.above, picking.below), inputs.maybe(ZONE)
    if zone is None or horizon.domain is not Domain.PP_TIME:
        return found
    top, base = (replace(horizon, times=times) for times in zone.limits)
    return replace(
        found,
        zone=zone,
        in_zone={kind: interval_statistic(section, top, base, kind) for kind in found.statistics},
    )


@cache
def attribute_stage(layer: Layer[Any], variant: int, horizon: str) -> Stage[HorizonAttributes | None]:
    """Along the horizon of this name, in one of the layer's sections; None if its domain lacks it."""
    along = partial(_attributes, layer, variant, horizon)
    return Stage(f"{layer.key}_along_horizon", "Reading along the horizon", along)
