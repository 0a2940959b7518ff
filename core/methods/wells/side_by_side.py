"""The wells as read, ready to be set side by side in depth. They need neither seismic nor a sonic."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...data import Curve, DepthKind, Floats, Role, Well
from ...data.units import DENSITY, IMPEDANCE, VELOCITY
from ...graph.stage import Stage
from ...wells.datums import below_datum
from ..survey.sources import WELL_FILES

_STATION_SPACING = 5.0
_BELOW_THE_DEEPEST = 1000.0
"""Metres of hole that are described below the logs and tops, so that a top can be put there."""


@dataclass(frozen=True, eq=False)
class WellColumn:
    """`curves` are in display units, on the depths of the logs: those with a role first, by its name.

    `subsea_depth` is at `stations`, measured depths from the head, and never falls.
    """

    well: Well
    curves: Mapping[str, Curve]
    stations: Floats
    subsea_depth: Floats


def _curves(well: Well) -> dict[str, Curve]:
    gamma, p, s, density = map(well.logs.with_role, (Role.GAMMA, Role.VP, Role.VS, Role.DENSITY))
    found = [Curve("GR", gamma.values, gamma.unit)] if gamma else []
    for name, velocity in (("Ip", p), ("Is", s)):
        if velocity and density:
            impedance = velocity.values * density.values / IMPEDANCE.display_unit
            found.append(Curve(name, impedance, IMPEDANCE.display_label))
    for name, curve, quantity in (("Vp", p, VELOCITY), ("Vs", s, VELOCITY), ("Density", density, DENSITY)):
        if curve:
            found.append(Curve(name, curve.values / quantity.display_unit, quantity.display_label))
    if p and s:
        found.append(Curve("Vp/Vs", p.values / np.where(s.values > 0, s.values, np.nan)))
    curves = {curve.name: curve for curve in found}
    return curves | {c.name: c for c in well.logs.curves if c.role is None and c.name not in curves}


def _column(well: Well) -> WellColumn:
    depths = [0.0, *well.logs.measured_depth[[0, -1]], *(top.measured_depth for top in well.tops)]
    stations = np.arange(min(depths), max(depths) + _BELOW_THE_DEEPEST, _STATION_SPACING)
    subsea = below_datum(well, stations, DepthKind.MD) - well.seismic_datum
    return WellColumn(well, _curves(well), stations, np.maximum.accumulate(subsea))


WELL_COLUMNS = Stage(
    "well_columns", "Reading wells", lambda inputs: tuple(map(_column, inputs.get(WELL_FILES)))
)
