"""A synthetic line as the files that an interpreter would be given, each labelled as synthetic."""

import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..data import Domain, Geometry, Horizon, Mode, Well
from ..data.units import FOOT, GRAM_PER_CUBIC_CENTIMETRE, MICROSECOND, MILLISECOND
from ..io.segy import write_line
from ..wells.path import map_path
from .line import SyntheticLine
from .volume import SyntheticVolume

SURVEY_FILE = "survey.toml"

_LABEL = "SYNTHETIC data modelled by Raylith, not a real survey"
_EDGE = 0.05
"""The share of the record, at either end, that is left out of the inversion window."""


def write_files(line: SyntheticLine | SyntheticVolume, folder: Path, title: str) -> None:
    """Fill an empty folder. The truth is not written."""
    survey = [f"# {_LABEL}", f"title = {_quoted(title)}", "synthetic = true"]
    for seismic in (line.pp, line.ps):
        name = f"{seismic.mode.value.lower()}_gathers.sgy"
        write_line(seismic, folder / name, (_LABEL, "Offset gathers, corrected for moveout"))
        survey += _table("seismic", path=name, mode=seismic.mode.value, kind=seismic.kind.value)
    for well in line.wells:
        survey += _write_well(well, line.pp.geometry, folder)
    for name in dict.fromkeys(horizon.name for horizon in line.horizons):
        picked = (horizon for horizon in line.horizons if horizon.name == name)
        paths = {_mode(item.domain): _write_horizon(item, line.pp.geometry, folder) for item in picked}
        survey += _table("horizons", name=name, **paths)
    axis = line.pp.axis
    edge = round(_EDGE * axis.count)
    first, last = axis.values[[edge, -1 - edge]] / MILLISECOND
    _write(folder / SURVEY_FILE, [*survey, "", "[inversion]", f"window_ms = [{first:g}, {last:g}]"])


def _quoted(value: object) -> str:
    """JSON's strings, numbers and lists are TOML's too."""
    return json.dumps(value, ensure_ascii=False)


def _table(kind: str, /, **keys: object) -> list[str]:
    return ["", f"[[{kind}]]", *(f"{key} = {_quoted(value)}" for key, value in keys.items())]


def _mode(domain: Domain) -> str:
    return next(mode.value.lower() for mode in Mode if mode.domain is domain)


def _write(path: Path, lines: Iterable[str]) -> str:
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    return path.name


def _write_horizon(horizon: Horizon, geometry: Geometry, folder: Path) -> str:
    heading, places = "CDP", [geometry.numbers]
    if geometry.in_volume:
        heading, places = "Inline Crossline", [geometry.inlines, geometry.crosslines]
    picks = zip(horizon.times / MILLISECOND, *map(np.asarray, places), strict=True)
    rows = (f"{' '.join(map(str, place))} {time:.2f}" for time, *place in picks if np.isfinite(time))
    name = f"{horizon.name.lower().replace(' ', '_')}_{_mode(horizon.domain)}.txt"
    return _write(folder / name, [f"# {_LABEL}", f"{heading} TWT(ms)", *rows])


def _write_well(well: Well, geometry: Geometry, folder: Path) -> list[str]:
    assert well.checkshots is not None and well.position is not None
    stem, label = well.name.lower(), f"# {_LABEL}"
    shots = zip(well.checkshots.depth, well.checkshots.two_way_time / MILLISECOND, strict=True)
    shot_rows = (f"{depth:.1f} {time:.2f}" for depth, time in shots)
    top_rows = (f"{top.name},{top.measured_depth:.1f}" for top in well.tops)
    facies_rows = (f"{bed.top:.2f},{bed.base:.2f},{bed.name}" for bed in well.facies)
    place: dict[str, float | str] = {"trace": int(geometry.numbers[well.position])}
    path, head = map_path(well), np.array([geometry.x[well.position], geometry.y[well.position]])
    if geometry.in_volume or path:
        x, y = (head - (path[1][path[2]] if path else 0)).round(1)
        place = {"x": x, "y": y}
    if (survey := well.deviation) is not None:
        stations = zip(survey.measured_depth, *np.degrees([survey.inclination, survey.azimuth]), strict=True)
        rows = ("{:.2f} {:.3f} {:.3f}".format(*station) for station in stations)
        place["deviation"] = _write(folder / f"{stem}_path.txt", [label, "MD(m) INC(deg) AZI(deg)", *rows])
    return _table(
        "wells",
        name=well.name,
        logs=[_write(folder / f"{stem}.las", _las(well))],
        time_depth=_write(folder / f"{stem}_checkshots.txt", [label, "MD(m) TWT(ms)", *shot_rows]),
        tops=_write(folder / f"{stem}_tops.csv", [label, "name,MD(m)", *top_rows]),
        facies=_write(folder / f"{stem}_facies.csv", [label, "top(m),base(m),name", *facies_rows]),
        datum_m=0.0,
        **place,
    )


def _las(well: Well) -> list[str]:
    depth = well.logs.measured_depth
    p_velocity, s_velocity, density, gamma = (curve.values for curve in well.logs.curves)
    sonics = (FOOT / MICROSECOND / velocity for velocity in (p_velocity, s_velocity))
    rows = np.column_stack([depth, *sonics, density / GRAM_PER_CUBIC_CENTIMETRE, gamma]).tolist()
    return [
        "~Version",
        "VERS. 2.0 : CWLS log ASCII standard",
        "WRAP. NO : One line a depth",
        "~Well",
        f"STRT.M {depth[0]:.2f} : First depth",
        f"STOP.M {depth[-1]:.2f} : Last depth",
        f"STEP.M {depth[1] - depth[0]:.2f} : Step",
        "NULL. -999.25 : No value",
        f"WELL. {well.name} : Well",
        "FLD . SYNTHETIC : Field",
        "~Curve",
        "DEPT.M : Measured depth",
        "DT  .US/F : P slowness",
        "DTS .US/F : S slowness",
        "RHOB.G/C3 : Bulk density",
        "GR  .GAPI : Gamma ray",
        "~Other",
        _LABEL,
        "~ASCII",
        *("{:8.2f} {:8.3f} {:8.3f} {:7.4f} {:7.2f}".format(*row) for row in rows),
    ]
