"""The zone that bodies are placed in, its wells, and the bodies that these suggest."""

from dataclasses import dataclass, replace

import numpy as np

from ...data import Domain, Floats, Horizon, ProfileSet
from ...data.units import MILLISECOND
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...reservoir.objects.bodies import Bodies
from ...reservoir.objects.grid import FaciesWell
from ...reservoir.objects.line import Zone, first_guess, zone_between
from ..horizons.stages import HORIZONS
from ..lithology.facies_logs import FACIES_LOGS, require_facies
from ..profiles.stages import PP_PROFILES
from .settings import BodySettings

_BELOW_THE_LAST_HORIZON = 100 * MILLISECOND


@dataclass(frozen=True, eq=False)
class BodyZone:
    """`guesses` has bodies for each of `names`. `left_out` are wells with facies, but none in the zone."""

    zone: Zone
    description: str
    names: tuple[str, ...]
    wells: tuple[FaciesWell, ...]
    left_out: tuple[str, ...]
    guesses: tuple[Bodies, ...]

    @property
    def commonest(self) -> str:
        return self.names[max(self.guesses, key=lambda each: each.proportion).facies]


def _picked(horizons: tuple[Horizon, ...]) -> dict[str, Floats]:
    """The PP horizons, from the top down."""
    kept = [each for each in horizons if each.domain is Domain.PP_TIME and np.isfinite(each.times).any()]
    return {each.name: each.times for each in sorted(kept, key=lambda each: np.nanmean(each.times))}


def _limits(
    horizons: dict[str, Floats], profiles: ProfileSet, top: str | None, base: str | None
) -> list[tuple[str, Floats]]:
    """By default from the first horizon to the last, or the window if there are none."""
    for name in (top, base):
        if name is not None and name not in horizons:
            raise Unavailable(f"There is no PP horizon “{name}” for the zone of the bodies: choose another.")
    flat = [
        (f"{time / MILLISECOND:.0f} ms", np.full(len(profiles.geometry), time)) for time in profiles.window
    ]
    if not horizons:
        return flat
    first, last = top or next(iter(horizons)), base or list(horizons)[-1]
    if first == last and top is None and base is not None:
        return [flat[0], (last, horizons[last])]
    if first == last and base is None:
        name = f"{_BELOW_THE_LAST_HORIZON / MILLISECOND:g} ms below it"
        return [(first, horizons[first]), (name, horizons[first] + _BELOW_THE_LAST_HORIZON)]
    return [(first, horizons[first]), (last, horizons[last])]


def _body_zone(inputs: Inputs) -> BodyZone:
    profiles, labels, horizons = inputs.get(PP_PROFILES), inputs.get(FACIES_LOGS), inputs.get(HORIZONS)
    require_facies(labels.names)
    settings = inputs.fields(BodySettings)
    ends = _limits(_picked(horizons), profiles, settings.top, settings.base)
    limits = list(zip(ends, (settings.top_shift, settings.base_shift), strict=True))
    upper, lower = (times + shift for (_, times), shift in limits)
    sampling = replace(profiles.axis, step=profiles.axis.step / settings.subdivisions)
    zone = zone_between(upper, lower, profiles.geometry, sampling)
    wells = zone.wells(labels)
    if not wells:
        raise Unavailable("No well on the line has facies in the zone of the bodies: move its top or base.")
    labelled = [
        well.name for well, codes in zip(labels.wells, labels.codes, strict=True) if (codes >= 0).any()
    ]
    logs = np.array([zone.grid.blocked(well) for well in wells])
    return BodyZone(
        zone,
        " to ".join(name + (f" {shift / MILLISECOND:+g} ms" if shift else "") for (name, _), shift in limits),
        labels.names,
        tuple(wells),
        tuple(name for name in labelled if name not in {well.name for well in wells}),
        tuple(first_guess(zone, logs, code) for code in range(len(labels.names))),
    )


BODY_ZONE = Stage("body_zone", "Laying out the zone of the bodies", _body_zone)
HORIZON_NAMES = Stage(
    "body_horizons", "Listing horizons", lambda inputs: tuple(_picked(inputs.get(HORIZONS)))
)
