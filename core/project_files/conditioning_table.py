"""The survey file's [conditioning] table."""

import math
from dataclasses import replace
from functools import partial

from ..conditioning.picks import Picks
from ..conditioning.radon import Curve
from ..conditioning.routes import Route
from ..conditioning.separation import Solver
from ..data import Mode
from ..data.units import MILLISECOND
from ..io.toml_entries import Entries, Keys
from ..methods.conditioning.settings import ConditioningSettings

_DEGREE = math.radians(1)


def _picks(unit: float, entries: Entries, key: str) -> Picks:
    rows = entries.values[key]
    if not (isinstance(rows, list) and all(isinstance(row, list) for row in rows)):
        raise entries.error(
            key, "expected pairs of a time in ms and a value, such as [[1000, 20], [2000, 40]]"
        )
    pairs = (Entries({key: row}, entries.path, entries.place).numbers(key, count=2) for row in rows)
    return tuple((pair[0] * MILLISECOND, pair[1] * unit) for pair in pairs if pair)


# The field that each key sets, and how to read it. Keys are applied in this order.
_SHARED: Keys = {
    "demultiple": ("demultiple", Entries.flag),
    "diffractions": ("diffractions", Entries.flag),
    "solver": ("solver", partial(Entries.member, kind=Solver)),
    "curve": ("curve", partial(Entries.member, kind=Curve)),
    "cut_ms": ("cut", Entries.milliseconds),
    "greatest_moveout_ms": ("greatest_moveout", Entries.milliseconds),
    "prewhitening": ("prewhitening", Entries.number),
    "moveout": ("moveout", Entries.flag),
    "stretch_limit": ("stretch_limit", Entries.number),
    "route": ("route", partial(Entries.member, kind=Route)),
    "neighbours": ("neighbours", Entries.integer),
    "trim_ms": ("trim", Entries.milliseconds),
}
_OF_A_MODE: Keys = {
    "velocities": ("velocities", partial(_picks, 1.0)),
    "band_hz": ("band", partial(Entries.numbers, count=4)),
    "inner_mute_m": ("inner_mute", partial(_picks, 1.0)),
    "outer_mute_m": ("outer_mute", partial(_picks, 1.0)),
    "inner_mute_deg": ("inner_mute", partial(_picks, _DEGREE)),
    "outer_mute_deg": ("outer_mute", partial(_picks, _DEGREE)),
    "radon_mute_ms": ("radon_mute", partial(_picks, MILLISECOND)),
}


def read_conditioning(entries: Entries) -> ConditioningSettings:
    entries.allow((*_SHARED, "pp", "ps"))
    settings: ConditioningSettings = entries.filled(ConditioningSettings(), _SHARED)
    for mode in Mode:
        table = entries.table(mode.value.lower())
        table.allow(_OF_A_MODE)
        angles, offsets = ([key for key in table.values if key.endswith(unit)] for unit in ("_deg", "_m"))
        if angles and offsets:
            raise table.error(angles[0], "give both mutes in metres or both in degrees")
        if "velocities" in table.values and not settings.moveout:
            raise table.error("velocities", "these correct moveout, so they need moveout = true")
        own = replace(table.filled(settings.of(mode), _OF_A_MODE), mutes_are_angles=bool(angles))
        settings = replace(settings, **{mode.value.lower(): own})
    return settings
