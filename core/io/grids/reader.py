"""The way in for any file of columns. Its signature decides how it is read, before any guessing."""

from pathlib import Path

from ...data.survey import TableOptions
from ..notes import Notes
from ..text import read_text
from .delimited import parse_grid
from .grid import Grid
from .las import is_las, parse_las
from .surfaces import cps3_grid, irap_grid, zmap_grid
from .wavelet_exports import hampson_russell_wavelet, petrel_wavelet
from .well_exports import openworks_time_depth, rms_well, well_paths
from .workbook import is_workbook, read_sheet

_SIGNED = (
    zmap_grid,
    irap_grid,
    cps3_grid,
    petrel_wavelet,
    hampson_russell_wavelet,
    openworks_time_depth,
    rms_well,
)
"""Each gives None for a text that is not its own."""


def read_grid(path: Path, options: TableOptions, notes: Notes) -> Grid:
    if is_workbook(path):
        return read_sheet(path, options, notes)
    text = read_text(path, notes, options.encoding)
    for read in _SIGNED:
        if grid := read(text, path, notes):
            return grid
    if is_las(text):
        return parse_las(text, path, options.decimal, notes)
    # A path is known by its values alone, so the user's word on the layout comes first.
    told = options.columns or options.preset or options.skip_lines or options.separator
    return (None if told else well_paths(text, path)) or parse_grid(text, path, options, notes)
