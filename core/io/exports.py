"""Tables for other programs: CSV, and horizons in the layouts that are read.

Every writer replaces its file in one step and refuses a path among `inputs`.
"""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..data import Geometry, Horizon, Wavelet
from ..data.arrays import Floats
from ..data.units import MILLISECOND
from ..errors import InputError
from .files import write_text
from .numbers import is_number

_FORMULA_STARTS = ("=", "+", "-", "@")
_ROWS = {
    "csv": "{number},{x},{y},{time:.3f}",
    "trace": "{number} {time:.3f}",
    "xyz": "{x} {y} {time:.3f}",
    "inline-crossline": "{inline} {crossline} {time:.3f}",
    "seisworks": "{inline} {crossline} {x} {y} {time:.3f}",
    "kingdom": "{x} {y} {inline} {crossline} {time:.3f}",
    "charisma": "INLINE : {inline:>6} XLINE : {crossline:>6} {x:>14} {y:>14} {time:12.3f}",
    "opendtect": '"{name}"\t{x}\t{y}\t{time:.3f}',
    "iesx": (
        "{east:16.8E}{north:16.8E}{segment:3d} 14 {time:8.2f} {number:9.2f} {number:9.2f} {count:4d}"
        "{blank:15}2 LINE"
    ),
}
_HEADERS = {
    "csv": ("CDP,X,Y,TWT (ms)",),
    "trace": ("CDP TWT(ms)",),
    "opendtect": ("# 1: Horizon", "# 2: X", "# 3: Y", "# 4: Z (ms)", "# - - - - - - - - - -"),
    "iesx": ("PROFILE {name:<16} TYPE 1  5 {blank:45}2d_ci7m.ifdf     m ms", "SNAPPING PARAMETERS 5     2 2"),
}
HORIZON_LAYOUTS = tuple(_ROWS)


def write_csv(
    columns: Mapping[str, Sequence[Any] | Floats], path: Path | str, inputs: Iterable[Path] = ()
) -> None:
    """Equally long columns under their headings, which should name the unit: "TWT (ms)".

    NaN is left empty. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    # Excel takes a file for UTF-8 only if it starts with the mark.
    write_text(path, ("" if text.getvalue().isascii() else "\ufeff") + text.getvalue(), inputs)


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        digits = 7 if np.asarray(value).dtype == np.float32 else 12
        return f"{float(value):.{digits}g}" if value is not None and np.isfinite(value) else ""
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    parts = " ".join(value.split()).split(";")
    risky = [part.lstrip(' "').startswith(_FORMULA_STARTS) and not is_number(part) for part in parts]
    return ";".join("'" + part if guard else part for part, guard in zip(parts, risky, strict=True))


def write_time_depth(
    measured_depth: Floats,
    two_way_time: Floats,
    path: Path | str,
    subsea_depth: Floats | None = None,
    ps_time: Floats | None = None,
    inputs: Iterable[Path] = (),
) -> None:
    """Metres and seconds in; a CSV that reads back as a checkshot table."""
    columns = {
        "MD (m)": measured_depth,
        "TVDSS (m)": subsea_depth,
        "TWT (ms)": two_way_time / MILLISECOND,
        "PS time (ms)": None if ps_time is None else ps_time / MILLISECOND,
    }
    write_csv({heading: values for heading, values in columns.items() if values is not None}, path, inputs)


def write_wavelet(wavelet: Wavelet, path: Path | str, inputs: Iterable[Path] = ()) -> None:
    write_csv({"Time (ms)": wavelet.times / MILLISECOND, "Amplitude": wavelet.values}, path, inputs)


def write_horizon(
    horizon: Horizon,
    geometry: Geometry,
    path: Path | str,
    layout: str = "csv",
    inputs: Iterable[Path] = (),
    map_unit: float = 1.0,
) -> None:
    """The picked positions, with times in ms and X and Y in units of `map_unit` metres.

    `layout` is one of `HORIZON_LAYOUTS`; IESX is written in its 2D form.
    """
    if layout not in _ROWS:
        raise InputError(f"the horizon layouts are {', '.join(_ROWS)}, not {layout!r}", path)
    row, picked = _ROWS[layout], np.flatnonzero(np.isfinite(horizon.times))
    x, y = geometry.x / map_unit, geometry.y / map_unit
    if not picked.size:
        raise InputError(f"{horizon.name} has no picks on this line", path)
    if "{inline" in row and (geometry.inlines is None or geometry.crosslines is None):
        raise InputError(f"{layout} needs inline and crossline numbers, which this line lacks; use csv", path)
    if layout not in ("csv", "trace", "inline-crossline") and not np.isfinite(x[picked] + y[picked]).all():
        raise InputError(f"{layout} needs X and Y, which this line lacks; use csv", path)
    name = " ".join(
        "".join(c if c.isprintable() else " " for c in _cell(horizon.name)).replace('"', "'").split()
    )
    segments = np.cumsum(np.diff(picked, prepend=-2) > 1)
    lines = [line.format(name=name, blank="") for line in _HEADERS.get(layout, ())]
    for position, segment in zip(picked, segments, strict=True):
        place = {
            key: "" if np.isnan(value) else f"{value:.2f}"
            for key, value in (("x", x[position]), ("y", y[position]))
        }
        if geometry.inlines is not None and geometry.crosslines is not None:
            place |= {
                "inline": str(geometry.inlines[position]),
                "crossline": str(geometry.crosslines[position]),
            }
        fixed = {"east": x[position], "north": y[position], "segment": segment % 100, "count": position + 1}
        time, number = horizon.times[position] / MILLISECOND, geometry.numbers[position]
        lines.append(row.format(name=name, number=number, time=time, blank="", **place, **fixed))
    write_text(path, "\n".join([*lines, *(["EOD"] if layout == "iesx" else []), ""]), inputs)
