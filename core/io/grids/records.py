"""The numbers of formats whose layout is fixed. What does not fit is refused with its line."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ...data.arrays import Floats
from ...errors import InputError
from ..numbers import parse_number, parse_numbers
from .vendors import Line


def numbered_lines(text: str) -> list[Line]:
    """Without empty lines and margins."""
    return [(number, kept) for number, line in enumerate(text.split("\n"), 1) if (kept := line.strip())]


def header_numbers(cells: Sequence[str], count: int, what: str, path: Path, line: int) -> list[float]:
    """The first `count`, which must be finite."""
    values = [parse_number(cell.strip()) for cell in cells[:count]]
    known = [value for value in values if value is not None and abs(value) < 1e100]
    if len(known) < count:
        raise InputError(f"{what} cannot be read here", path, f"line {line}")
    return known


def listed_values(rows: Iterable[tuple[int, list[str]]], path: Path) -> tuple[Floats, list[int]]:
    """Values that run on from line to line, and the line of each."""
    cells: list[str] = []
    lines: list[int] = []
    for number, fields in rows:
        cells += fields
        lines += [number] * len(fields)
    return (parse_numbers(cells, ".", lines, path, "a value") if cells else np.zeros(0)), lines


def require_count(found: int, stated: float, what: str, path: Path) -> None:
    if found != stated:
        raise InputError(f"the header gives {stated:.0f} {what}, but the file holds {found}", path)


def columns_of(rows: Sequence[tuple[int, list[str]]], width: int, path: Path) -> list[list[str]]:
    if not rows:
        raise InputError("the file has a header but no data", path)
    for number, fields in rows:
        if len(fields) != width:
            raise InputError(f"{len(fields)} values where there should be {width}", path, f"line {number}")
    return [list(column) for column in zip(*(fields for _, fields in rows), strict=True)]
