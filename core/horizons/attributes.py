"""Values of a section along horizons: one a position, NaN where there is no pick or no live sample."""

from dataclasses import replace
from enum import Enum

import numpy as np

from ..data import Floats, Geometry, Horizon, Section
from ..errors import InputError, Unavailable
from ..signals.interpolation import sample_rows
from .flattening import read_between


class Statistic(Enum):
    MEAN = "mean"
    RMS = "RMS"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"


def value_along(section: Section, horizon: Horizon, shift: float = 0.0) -> Floats:
    """The section at the horizon's time plus `shift` (s)."""
    places = _places(section, horizon)[:, None] + shift / section.axis.step
    inside = (places >= 0) & (places <= section.axis.count - 1)
    places = np.where(inside, places, 0)
    live = inside & (sample_rows(section.live.astype(np.float32), np.rint(places)) > 0)
    return np.where(live, read_between(section, places), np.nan)[:, 0]


def window_statistic(
    section: Section, horizon: Horizon, above: float, below: float, statistic: Statistic = Statistic.MEAN
) -> Floats:
    """Over the window from `above` seconds before the horizon to `below` seconds after it."""
    if not above + below > 0:
        raise InputError("the window around a horizon must have a length")
    places, step = _places(section, horizon), section.axis.step
    return _over(section, places - above / step, places + below / step, statistic)


def interval_statistic(
    section: Section, top: Horizon, base: Horizon, statistic: Statistic = Statistic.MEAN
) -> Floats:
    """Between two horizons; NaN where `base` is not below `top`."""
    return _over(section, _places(section, top), _places(section, base), statistic)


def _places(section: Section, horizon: Horizon) -> Floats:
    section.axis.require(horizon.domain)
    return (horizon.times - section.axis.start) / section.axis.step


def _over(section: Section, first: Floats, last: Floats, statistic: Statistic) -> Floats:
    """Samples count by how much of them the window covers, so the result moves smoothly with the picks."""
    if section.categories:
        raise Unavailable(
            f"{section.name or 'The section'} holds categories, which have no {statistic.value}."
        )
    known, count = np.isfinite(first + last), section.axis.count
    first, last = (np.clip(np.where(known, end, 0), -0.5, count - 0.5) for end in (first, last))
    # Only the samples that some window covers are read: this follows a drag.
    samples = np.rint(first).astype(np.intp)[:, None] + np.arange(int(np.max(last - first, initial=0)) + 3)
    covered = np.minimum(last[:, None], samples + 0.5) - np.maximum(first[:, None], samples - 0.5)
    values, live = (
        np.take_along_axis(array, np.minimum(samples, count - 1), axis=1)
        for array in (section.values, section.live)
    )
    covered = np.where((covered > 1e-9) & live, covered, 0)
    total, values = covered.sum(axis=1), values.astype(np.float64)
    if statistic is Statistic.MINIMUM:
        result = values.min(axis=1, where=covered > 0, initial=np.inf)
    elif statistic is Statistic.MAXIMUM:
        result = values.max(axis=1, where=covered > 0, initial=-np.inf)
    else:
        shares = covered / np.where(total > 0, total, 1)[:, None]
        mean = (shares * (values**2 if statistic is Statistic.RMS else values)).sum(axis=1)
        result = np.sqrt(mean) if statistic is Statistic.RMS else mean
    return np.where(total > 0, result, np.nan)


def on_whole_line(section: Section, line: Geometry) -> Section:
    """A section that holds only some of the line's positions, with the others muted."""
    if len(section.geometry) == len(line):
        return section
    rows = line.indices_of(section.geometry)
    values, weight = np.zeros((2, len(line), section.axis.count), np.float32)
    values[rows], weight[rows] = section.values, section.live
    return replace(section, values=values, weight=weight, geometry=line)
