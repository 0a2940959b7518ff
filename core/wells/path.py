"""The path of a deviated well."""

import numpy as np

from ..data import Deviation, Floats

_STRAIGHT = 1e-7


def _arc(first: Floats, second: Floats, length: Floats, part: Floats) -> Floats:
    """The displacement along the first `part` of circular arcs between pairs of unit tangents."""
    chord = np.linalg.norm(second - first, axis=1)
    dogleg = np.clip(2 * np.arcsin(np.minimum(chord / 2, 1)), _STRAIGHT, np.pi - _STRAIGHT)
    factor = 2 * length * np.sin(dogleg * part / 2) / (dogleg * np.sin(dogleg))
    leaving, arriving = np.sin(dogleg * (1 - part / 2)), np.sin(dogleg * part / 2)
    return factor[:, None] * (leaving[:, None] * first + arriving[:, None] * second)


def well_path(deviation: Deviation | None, measured_depth: Floats) -> Floats:
    """East, north and down from the well's depth zero, (depth, 3) in metres, by minimum curvature.

    The hole follows a circular arc between stations. It starts vertical, and runs straight on below
    the last station. With no survey it is vertical.
    """
    if deviation is None:
        return np.outer(measured_depth, [0.0, 0.0, 1.0])
    stations, sine = deviation.measured_depth, np.sin(deviation.inclination)
    east, north = sine * np.sin(deviation.azimuth), sine * np.cos(deviation.azimuth)
    tangents = np.column_stack([east, north, np.cos(deviation.inclination)])
    if stations[0] > 0:
        stations, tangents = np.append(0.0, stations), np.vstack([[0.0, 0.0, 1.0], tangents])
    stations = np.append(stations, max(stations[-1], measured_depth.max()) + 1)
    tangents = np.vstack([tangents, tangents[-1]])
    lengths = np.diff(stations)
    legs = _arc(tangents[:-1], tangents[1:], lengths, np.ones_like(lengths))
    starts = np.cumsum(np.vstack([[0.0, 0.0, stations[0]], legs]), axis=0)
    leg = np.clip(np.searchsorted(stations, measured_depth, side="right") - 1, 0, len(lengths) - 1)
    part = (measured_depth - stations[leg]) / lengths[leg]
    return starts[leg] + _arc(tangents[leg], tangents[leg + 1], lengths[leg], part)


def vertical_depth(deviation: Deviation | None, measured_depth: Floats) -> Floats:
    """True vertical depth below the well's depth zero."""
    return well_path(deviation, measured_depth)[:, 2]
