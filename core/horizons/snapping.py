"""The events on a trace that a pick can follow, located between samples."""

import math
from enum import Enum
from itertools import pairwise

from ..data import Floats, Section
from ..signals.interpolation import peak_offset


class Event(Enum):
    """Zero crossings are named as time increases. `NONE` leaves a pick where it is put."""

    PEAK = "peak"
    TROUGH = "trough"
    RISING_ZERO = "zero crossing − to +"
    FALLING_ZERO = "zero crossing + to −"
    NONE = "none"


def nearest_event(section: Section, position: int, place: float, event: Event, reach: float) -> float:
    """The fractional sample of the nearest live event within `reach` samples of `place`, or NaN.

    An extremum is the vertex of the parabola through three samples; a crossing is interpolated linearly.
    """
    count = section.axis.count
    if not -reach <= place <= count - 1 + reach:
        return math.nan
    if event is Event.NONE:
        return place if 0 <= place <= count - 1 else math.nan
    window = slice(max(math.floor(place - reach) - 1, 0), math.ceil(place + reach) + 2)
    values = section.values[position, window]
    if section.weight is not None and not section.weight[position, window].all():
        values = values.astype(float)
        values[section.weight[position, window] <= 0] = math.nan
    found = [window.start + at for at in _events(values, event)]
    nearest = min(found, key=lambda at: abs(at - place), default=math.nan)
    return nearest if abs(nearest - place) <= reach else math.nan


def _events(values: Floats, event: Event) -> list[float]:
    # Plain floats: the windows are a few samples long, and the tracker comes here for every trace.
    trace = (-values if event in (Event.TROUGH, Event.FALLING_ZERO) else values).tolist()
    if event in (Event.RISING_ZERO, Event.FALLING_ZERO):
        pairs = enumerate(pairwise(trace))
        return [index + before / (before - after) for index, (before, after) in pairs if before < 0 <= after]
    return [
        index + peak_offset(before, here, after)
        for index, (before, here, after) in enumerate(zip(trace, trace[1:], trace[2:], strict=False), 1)
        if before < here >= after
    ]
