"""A line of ray-parameter gathers, by a route other than ray tracing."""

from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial

import numpy as np

from ..data import Coordinate, Gather, SeismicLine, TimedWell
from ..errors import Unavailable
from .moveout import Moveout
from .radon import highest_frequency
from .slopes import slope_mapped
from .stored_line import StoredLine
from .tau_p import TauP, amplitude_trend

_RAY_COUNT = 48
_ENERGY_KEPT = 0.997
_EXAMINED_GATHERS = 5


class Route(Enum):
    RAY_TRACING = "ray-tracing"
    TAU_P = "tau-p"
    SLOPES = "slopes"


def examined_positions(line: SeismicLine) -> list[int]:
    """A few positions spread along the line, from which to judge what holds for all."""
    shares = (np.arange(_EXAMINED_GATHERS) + 0.5) / _EXAMINED_GATHERS
    return np.unique((shares * len(line.geometry)).astype(int)).tolist()


def examined_gathers(line: SeismicLine) -> list[Gather]:
    """Those of the examined positions that hold data."""
    return [gather for gather in map(line.gather, examined_positions(line)) if gather.values.any()]


def _mapped(line: SeismicLine, mapping: Callable[[Gather], Gather], position: int) -> Gather:
    return mapping(line.gather(position))


def ray_parameter_line(
    flat: SeismicLine, moveout: Moveout, route: Route, wells: Sequence[TimedWell] = ()
) -> SeismicLine:
    """`flat` was corrected with `moveout`. Tau-p amplitudes are calibrated at those `wells` that are on it.

    Ray tracing needs no line of its own, so for that route `flat` is returned.
    """
    if route is Route.RAY_TRACING:
        return flat
    gathers = examined_gathers(flat)
    if not gathers:
        raise Unavailable(f"No samples of {flat.name} are left after the mutes.")
    largest = max(moveout.slopes(gather.coordinates)[gather.live].max() for gather in gathers)
    grid = np.linspace(0, max(largest, 1e-6), _RAY_COUNT)
    if route is Route.SLOPES:
        mapping = partial(slope_mapped, moveout=moveout, ray_parameters=grid)
    else:
        mapping = TauP.design(moveout, grid, max(highest_frequency(each, _ENERGY_KEPT) for each in gathers))
        at_wells = (
            (mapping(flat.gather(well.position)), well) for well in wells if well.position is not None
        )
        trends = [trend for pair in at_wells if (trend := amplitude_trend(*pair, flat.mode)) is not None]
        if trends:
            mapping = mapping.calibrated(float(np.mean(trends)))
    return StoredLine(flat, partial(_mapped, flat, mapping), Coordinate.RAY_PARAMETER)
