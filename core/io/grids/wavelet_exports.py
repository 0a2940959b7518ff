"""Wavelets of Petrel and Hampson-Russell, as rows of time and amplitude."""

import re
from pathlib import Path

import numpy as np

from ...data.arrays import Floats
from ...errors import InputError
from ..notes import Notes
from ..numbers import parse_numbers
from .grid import HEAD, Figures, Grid
from .records import columns_of, header_numbers, listed_values, numbered_lines, require_count
from .vendors import Line


def petrel_wavelet(text: str, path: Path, _: Notes) -> Grid | None:
    """Times count from the first sample, whose own time is WAVELET-TFS."""
    if not re.search(r"^ *WAVELET-(NAME|TFS)\b", text[:HEAD], re.MULTILINE):
        return None
    lines = numbered_lines(text)
    marks = [line for _number, line in lines]
    if "EOH" not in marks or "EOD" not in marks:
        raise InputError("this Petrel wavelet is cut short: it lacks EOH or EOD", path)
    header, body = lines[: marks.index("EOH")], lines[marks.index("EOH") + 1 : marks.index("EOD")]
    if marks.count("EOH") > 1:
        raise InputError("the file holds several Petrel wavelets; export each to its own file", path)
    numbers = [number for number, _line in body]
    columns = columns_of([(number, line.split()) for number, line in body], 2, path)
    times, values = (parse_numbers(column, ".", numbers, path, "a value") for column in columns)
    return _grid("Petrel", _stated(header, "WAVELET-TFS", path) + times - times[0], values, numbers, path)


def hampson_russell_wavelet(text: str, path: Path, notes: Notes) -> Grid | None:
    """~SR is the interval, ~NS the number of samples, and ~TZ the one at time zero, counted from 1."""
    if not all(re.search(rf"^ *~{key}\s", text[:HEAD], re.MULTILINE) for key in ("SR", "TZ")):
        return None
    lines = numbered_lines(text)
    end = max(index for index, (_, line) in enumerate(lines) if line[0] == "~") + 1
    step, zero, count = (_stated(lines[:end], key, path) for key in ("~SR", "~TZ", "~NS"))
    values, numbers = listed_values(((number, line.split()) for number, line in lines[end:]), path)
    require_count(len(values), count, "samples", path)
    if not numbers:
        raise InputError("the file has a header but no data", path)
    if any(line.startswith("~PR") for _, line in lines[:end]) and (turn := _stated(lines[:end], "~PR", path)):
        notes.warn(path, f"the header gives a phase rotation of {turn:g}; the samples are used as they stand")
    return _grid("Hampson-Russell", step * (np.arange(len(values)) + 1 - zero), values, numbers, path)


def _stated(header: list[Line], key: str, path: Path) -> float:
    for number, line in header:
        if line.split()[0] == key:
            return header_numbers(line.split()[1:], 1, key, path, number)[0]
    raise InputError(f"the wavelet's header lacks {key}", path)


def _grid(program: str, times: Floats, values: Floats, lines: list[int], path: Path) -> Grid:
    columns, layout = [Figures(times), Figures(values)], f"{program} wavelet"
    return Grid(path, columns, lines, ["Time", "Amplitude"], ["ms", ""], layout=layout, holds="wavelet")
