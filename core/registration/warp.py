"""The warp ψ(T): the PS time of each PP time, and what follows from it (Lu 6.3)."""

import numpy as np

from ..data import Floats, Numbers, Section, TimedWell
from ..signals.interpolation import RowReader, integrated, nearest_ascending

RATIO_RANGE = (1.2, 8.0)
"""The Vp/Vs that a warp may imply: from just above a bulk modulus of zero to soft mud."""


def stretch_of(ratio: Numbers) -> Floats:
    """dψ/dT = (1 + Vp/Vs)/2."""
    return (1 + np.asarray(ratio)) / 2


def ratio_of(stretch: Numbers) -> Floats:
    """Vp/Vs = 2 dψ/dT − 1 (Lu eq. 6.7)."""
    return 2 * np.asarray(stretch) - 1


def interval_ratio(ps_time: Floats, step: float) -> Floats:
    """Vp/Vs at each sample of a warp, along its last axis."""
    return ratio_of(np.gradient(ps_time, step, axis=-1))


def logged_delay(well: TimedWell) -> Floats:
    """The PS time of each log sample below the first, from its PP time and its Vp/Vs."""
    return integrated(stretch_of(well.p_velocity / well.s_velocity), well.pp_time)


def continued(times: Floats, known_pp: Floats, known_ps: Floats, reach: float = 0.1) -> Floats:
    """A warp at other PP times. Beyond its ends it keeps the mean slope of its last `reach` seconds."""
    reach = min(reach, float(known_pp[-1] - known_pp[0]))
    inner = np.interp([known_pp[0] + reach, known_pp[-1] - reach], known_pp, known_ps)
    above, below = np.minimum(times - known_pp[0], 0), np.maximum(times - known_pp[-1], 0)
    beyond = above * (inner[0] - known_ps[0]) + below * (known_ps[-1] - inner[1])
    return np.interp(times, known_pp, known_ps) + beyond / reach


def bounded(ps_time: Floats, step: float, ratios: tuple[float, float]) -> Floats:
    """The (position, sample) warp with its Vp/Vs held between two ratios, and so monotone.

    Each limit is met by the mean of the nearest warps above and below that meet it, which moves the times
    only around the place where it was passed.
    """
    samples = np.arange(ps_time.shape[1])
    for sign, slope in zip((1, -1), step * stretch_of(np.array(ratios)), strict=True):
        rest = sign * (ps_time - slope * samples)
        rows = np.flatnonzero((rest[:, 1:] < rest[:, :-1]).any(axis=1))
        if rows.size:
            ps_time = ps_time.copy()
            ps_time[rows] = sign * nearest_ascending(rest[rows]) + slope * samples
    return ps_time


def to_pp_time(section: Section, ps_time: Section) -> Section:
    """A section in PS time, read at the warp's times. What the record does not reach has weight 0."""
    places, count = (ps_time.values - section.axis.start) / section.axis.step, section.axis.count
    reader = RowReader(places, count)
    weight = ((places >= 0) & (places <= count - 1)).astype(np.float32)
    if section.weight is not None:
        weight *= reader.least(section.weight)
    values = reader.spline(section.values)
    return Section(values, ps_time.axis, ps_time.geometry, section.name, section.quantity, weight)
