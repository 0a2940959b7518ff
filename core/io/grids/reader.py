"""The way in for any text file of columns."""

from pathlib import Path

from ...data.survey import TableOptions
from ..notes import Notes
from ..text import read_text
from .delimited import parse_grid
from .grid import Grid
from .las import is_las, parse_las


def read_grid(path: Path, options: TableOptions, notes: Notes) -> Grid:
    """LAS is told from delimited text by its contents, not by its name."""
    text = read_text(path, notes, options.encoding)
    return (
        parse_las(text, path, options.decimal, notes)
        if is_las(text)
        else parse_grid(text, path, options, notes)
    )
