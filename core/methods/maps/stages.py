"""Maps of a 3D survey: times and isochrons; seismic or results on a horizon, at a time or over the zone."""

import json
import re
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from ...data import Axis, Domain, Floats, Geometry, Mode, Quantity, Section, units
from ...data.survey import SeismicSource
from ...errors import InputError, Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...io.files import stamp_of
from ...io.segy import open_volume
from ...io.volumes import join_volumes
from ...volume.cube import Cube, read_cube
from ...volume.grid import Direction, Grid
from ..conditioning.moveout import MOVEOUTS, stack_reader
from ..exports.settings import ImpedanceUnit
from ..horizons.stages import SURFACES
from ..survey.volume import GRID, VOLUME
from ..zones.stages import ZONE, Zone
from .settings import MapSettings

__all__ = [
    "AMPLITUDE",
    "FACIES",
    "HORIZON_TIME",
    "ISOCHRON",
    "NET_PAY",
    "RUN_RESULTS",
    "Direction",
    "Grid",
    "Map",
    "OverZone",
    "map_stage",
]

HORIZON_TIME, AMPLITUDE, FACIES, NET_PAY = "Horizon time", "PP amplitude", "Facies", "Net pay"
ISOCHRON = "Isochron"
_REPORT = "report.json"
_PAY = re.compile(r"\b(gas|oil|pay|hydrocarbons?|condensate)\b", re.IGNORECASE)
_NO_RUN = (
    "This map shows the results of a volume run. Choose File ▸ Run on the volume, or Results… for a folder."
)
_QUANTITIES = (
    (r".*_std", units.RELATIVE_ERROR),
    (r"relative_.*", units.RELATIVE_IMPEDANCE),
    (r"i[ps]|c?ri_.*", units.IMPEDANCE),
    (r"ps_time", Quantity("PS time", "ms")),
    (r"probability_.*|facies_confidence", Quantity("Probability", "%", units.PERCENT, limits=(0, 1))),
)


class OverZone(Enum):
    """A sum is the integral over two-way time: of a probability, the expected thickness."""

    MEAN = "Zone mean"
    RMS = "Zone RMS"
    SUM = "Zone sum"


@dataclass(frozen=True, eq=False)
class Map:
    """`values` has the grid's shape: SI, and NaN where there are none. `note` says what limits them.

    `axis` and `sample` are the times and some of the values of the volume that the map is cut from.
    `times` are where it lies: the level at which faults are traced.
    """

    values: Floats
    quantity: Quantity
    categories: tuple[str, ...] = ()
    note: str = ""
    axis: Axis | None = None
    sample: Floats | None = None
    times: Floats | float | None = None


@dataclass(frozen=True)
class RunResults:
    """The volumes of a finished run, by their names without the ending."""

    folder: Path
    names: tuple[str, ...]
    facies: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Source:
    cube: Cube
    quantity: Quantity
    categories: tuple[str, ...] = ()

    @property
    def note(self) -> str:
        stride = self.cube.stride
        return f"From one in {stride} inlines and crosslines." if stride > 1 else ""


def _watch(inputs: Inputs, path: Path) -> None:
    inputs.read(lambda _: stamp_of(path))


def _run_results(inputs: Inputs) -> RunResults:
    if (folder := inputs.fields(MapSettings).results) is None:
        raise Unavailable(_NO_RUN)
    _watch(inputs, folder / _REPORT)
    try:
        facies = json.loads((folder / _REPORT).read_bytes()).get("facies", {}).get("names", ())
        return RunResults(
            folder, tuple(sorted(p.stem for p in folder.glob("*.sgy"))), tuple(map(str, facies))
        )
    except (OSError, ValueError, AttributeError, TypeError):
        raise Unavailable(f"{folder} holds no finished run. {_NO_RUN}") from None


def _seismic(inputs: Inputs) -> _Source:
    volume, moveout = inputs.get(VOLUME), inputs.get(MOVEOUTS[Mode.PP])
    if Mode.PP not in volume.modes:
        raise Unavailable("No PP seismic is loaded. Import a PP SEG-Y file.")
    cube = read_cube(volume.grid, stack_reader(volume, Mode.PP, moveout), volume.bytes_a_bin(Mode.PP))
    return _Source(cube, units.AMPLITUDE)


def _result(name: str, inputs: Inputs) -> _Source:
    run, grid = inputs.get(RUN_RESULTS), inputs.get(GRID)
    _watch(inputs, path := run.folder / f"{name}.sgy")
    if name not in run.names:
        raise Unavailable(f"The run in {run.folder} wrote no {path.name}; its report says why.")
    file = open_volume(SeismicSource(path))
    if file is None:
        raise Unavailable(f"{path.name} holds one line. {_NO_RUN}")
    covered = grid.present & np.isin(grid.geometry().keys, file.index.keys).reshape(grid.shape)
    if not covered.any():
        raise InputError("this result is of another survey", path)
    volume = join_volumes([file])
    read, counts_zeros = stack_reader(volume, Mode.PP, None), name.startswith(("facies", "probability"))

    def stack_of(geometry: Geometry) -> Section:
        return replace(read(geometry), weight=None) if counts_zeros else read(geometry)

    cube = read_cube(replace(grid, present=covered), stack_of, volume.bytes_a_bin(Mode.PP))
    if (unit := ImpedanceUnit.stated_in(file.text)) is not ImpedanceUnit.SI:
        cube = replace(cube, values=cube.values * unit.size)
    if name == "facies":
        return _Source(cube, Quantity(FACIES, scale=units.Scale.CATEGORICAL), run.facies)
    return _Source(cube, next((q for form, q in _QUANTITIES if re.fullmatch(form, name)), Quantity(name)))


def _times_of(inputs: Inputs, name: str) -> Floats:
    for surface in inputs.get(SURFACES):
        if (surface.name, surface.domain) == (name, Domain.PP_TIME) and np.isfinite(surface.times).any():
            return surface.times.reshape(inputs.get(GRID).shape)
    raise Unavailable("This map needs a horizon in PP time: import one, or pick one and track it.")


def _cut(source: _Source, times: Floats | float) -> Map:
    values = source.cube.at(times, nearest=bool(source.categories))
    return Map(values, source.quantity, source.categories, source.note, times=times)


def _time_slice(time: float | None, source: _Source) -> Map:
    axis = source.cube.axis
    time = float(axis.values[axis.count // 2 if time is None else axis.nearest(time)])
    return replace(_cut(source, time), axis=axis, sample=source.cube.values)


def _zone_of(inputs: Inputs) -> tuple[Floats, str]:
    """Its limits as (2, row, column), and its name. With none set, from the highest horizon to the lowest."""
    if (zone := inputs.maybe(ZONE)) is not None and zone.surfaces is not None:
        return zone.surfaces, f"From {zone.text}."
    picked = (
        each
        for each in inputs.get(SURFACES)
        if each.domain is Domain.PP_TIME and np.isfinite(each.times).any()
    )
    if len(ordered := sorted(picked, key=lambda each: np.nanmean(each.times))) < 2:
        raise Unavailable("This map needs a zone: set its top and base under Parameters.")
    top, base = ordered[0], ordered[-1]
    return np.reshape(
        [top.times, base.times], (2, *inputs.get(GRID).shape)
    ), f"From {top.name} to {base.name}."


def _over_zone(source: _Source, limits: Floats, text: str, how: OverZone) -> Map:
    cube, quantity, note = source.cube, source.quantity, f"{text} {source.note}".strip()
    if source.categories:
        times = np.array(
            [cube.over(limits, cube.values == code)[0] for code in range(len(source.categories))]
        )
        commonest = np.where(np.isnan(times[0]), np.nan, times.argmax(axis=0))
        return Map(commonest, quantity, source.categories, f"The commonest facies. {note}", times=limits[0])
    total, duration = cube.over(limits, cube.values**2 if how is OverZone.RMS else None)
    quantity = replace(quantity, name=f"{quantity.name}, {how.value.removeprefix('Zone ')}")
    if how is OverZone.SUM:
        # The sum of a probability is a time.
        label, unit = (
            ("ms", 1.0) if quantity.limits else (f"{quantity.display_label}·ms", quantity.display_unit)
        )
        return Map(
            total,
            Quantity(quantity.name, label, unit * units.MILLISECOND, quantity.scale),
            note=note,
            times=limits[0],
        )
    if how is OverZone.RMS:
        return Map(
            np.sqrt(total / duration),
            replace(quantity, scale=units.Scale.SEQUENTIAL),
            note=note,
            times=limits[0],
        )
    return Map(total / duration, quantity, note=note, times=limits[0])


def _net_pay(source: _Source, zone: Zone | None) -> Map:
    pay = [index for index, name in enumerate(source.categories) if _PAY.search(name)]
    if not pay:
        raise Unavailable(
            "Net pay needs a facies with gas, oil or pay in its name: label one, and run again."
        )
    names = " and ".join(source.categories[index] for index in pay)
    where = "over the whole window" if zone is None else f"from {zone.text}"
    note = f"Where {names} is the most probable facies, {where}. {source.note}"
    thickness = source.cube.over(zone and zone.surfaces, np.isin(source.cube.values, pay))[0]
    return Map(thickness, replace(units.TIME, name="Net pay, two-way time"), note=note)


RUN_RESULTS = Stage("run_results", "Reading the run", _run_results)
_SEISMIC = Stage("seismic_cube", "Reading the survey for the map", _seismic)


def _map(subject: str, horizon: str | OverZone | None, time: float | None, inputs: Inputs) -> Map:
    if subject == HORIZON_TIME:
        times = _times_of(inputs, horizon if isinstance(horizon, str) else "")
        return Map(times, replace(units.TIME, name="PP time"), times=times)
    if subject == ISOCHRON:
        (top, base), text = _zone_of(inputs)
        thickness = np.where(inputs.get(GRID).present, np.maximum(base - top, 0), np.nan)
        return Map(thickness, replace(units.TIME, name="Two-way thickness"), note=text, times=top)
    name = "facies" if subject in (FACIES, NET_PAY) else subject
    source = inputs.get(_SEISMIC if subject == AMPLITUDE else _result_stage(name))
    if subject == NET_PAY:
        return _net_pay(source, inputs.maybe(ZONE))
    if isinstance(horizon, OverZone):
        return _over_zone(source, *_zone_of(inputs), horizon)
    if horizon is None:
        return _time_slice(time, source)
    return _cut(source, _times_of(inputs, horizon) + (time or 0.0))


@lru_cache(maxsize=32)
def _result_stage(name: str) -> Stage[_Source]:
    return Stage("result_cube", "Reading the run", partial(_result, name))


@lru_cache(maxsize=64)
def map_stage(subject: str, horizon: str | OverZone | None, time: float | None) -> Stage[Map]:
    """`subject` is one of this module's five, or the name of a run's result.

    The map is cut `time` seconds below the horizon. With no horizon it is a slice at that time, by default
    the middle one. An `OverZone` in place of the horizon takes the map over the zone.
    """
    return Stage("map", "Making the map", partial(_map, subject, horizon, time))
