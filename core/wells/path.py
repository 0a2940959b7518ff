"""The path of a deviated well."""

import numpy as np

from ..data import Deviation, Floats, Role, Well

_STRAIGHT = 1e-7
_STATION_SPACING = 1.0
"""Metres: well under a seismic sample and a bin."""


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


def logged_stations(well: Well, stations: Floats) -> slice:
    """Of ascending measured depths, those that span the sonic, or else all the logs."""
    sonic, depth = well.logs.with_role(Role.VP), well.logs.measured_depth
    if sonic is not None and np.isfinite(sonic.values).any():
        depth = depth[np.isfinite(sonic.values)]
    first, last = np.minimum(np.searchsorted(stations, depth[[0, -1]]), len(stations) - 1)
    return slice(int(first), int(last) + 1)


def map_path(well: Well) -> tuple[Floats, Floats, int] | None:
    """Stations from the wellhead to the base of the logs; None for a well that is not known to move aside.

    Returns their measured depths, their (east, north) from the head, and which is the middle of the logs.
    """
    deviation, base = well.deviation, max(float(well.logs.measured_depth[-1]), _STATION_SPACING)
    if deviation is None or not deviation.has_azimuth or not deviation.inclination.any():
        return None
    stations = np.linspace(0, base, round(base / _STATION_SPACING) + 1)
    logged = logged_stations(well, stations)
    return stations, well_path(deviation, stations)[:, :2], (logged.start + logged.stop - 1) // 2


def tied_in(deviation: Deviation, first_depth: float) -> Deviation:
    """A survey that starts below the surface, with stations above it that reach its stated vertical depth.

    The hole is vertical down to a kick-off, then straight at the first station's angle i, over the length
    (MD − TVD)/(1 − cos i). If that is longer than the hole, it is straight from the surface.
    """
    top, angle = float(deviation.measured_depth[0]), float(deviation.inclination[0])
    if not (top > _STATION_SPACING and 0 < first_depth <= top * (1 + 1e-3)):
        return deviation
    lost, step = max(top - first_depth, 0.0), 1e-6 * top
    angle = max(angle, float(np.arccos(1 - lost / (top - 4 * step))))
    kick_off = top - max(lost / max(1 - np.cos(angle), _STRAIGHT), 3 * step)
    return Deviation(
        np.append([kick_off - step, kick_off, top - step], deviation.measured_depth),
        np.append([0.0, angle, angle], deviation.inclination),
        np.append(np.full(3, deviation.azimuth[0]), deviation.azimuth),
        deviation.has_azimuth,
    )
