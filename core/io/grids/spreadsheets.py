"""What spreadsheets leave in a saved table: broken cells, units inside cells and a row of totals."""

import re
from pathlib import Path

from ...errors import InputError
from ..numbers import is_number
from ..unit_names import is_unit
from .vendors import Line

_OPEN_CELL = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*$')
_WITH_UNIT = re.compile(r"(.*[0-9])\s?([^\W\d_][^\s]{0,6}|°)")
_TOTALS = re.compile(r"(grand )?totals?:?|sum:?|mean:?|average:?", re.IGNORECASE)
_LONGEST_CELL = 5
WIDE_DIGITS = str.maketrans("０１２３４５６７８９．－", "0123456789.-")


def join_broken_cells(lines: list[Line]) -> list[Line]:
    """A quoted cell may hold line breaks. A quote that is never closed, such as an inch mark, is left."""
    joined: list[Line] = []
    resume = 0
    for index, (number, line) in enumerate(lines):
        if index < resume:
            continue
        if line.count('"') % 2 and _OPEN_CELL.search(line[-1000:]):
            following = [text for _, text in lines[index + 1 : index + _LONGEST_CELL]]
            end = next((count for count, text in enumerate(following, 1) if text.count('"') % 2), 0)
            if end and re.match(r'[^"]*"(?:$|[,;\t])', following[end - 1]):
                line, resume = " ".join([line, *following[:end]]), index + 1 + end
        joined.append((number, line))
    return joined


def strip_cell_units(rows: list[list[str]], path: Path) -> dict[int, str]:
    """Turn cells such as "1512.7 ms" into numbers, in place, and return each such column's unit."""
    sample = rows[:: max(len(rows) // 50, 1)]
    units: dict[int, str] = {}
    for column in range(min(max(map(len, sample), default=0), 100)):
        if 2 * sum(_measure(row, column) is not None for row in sample) < len(sample):
            continue
        for row in rows:
            if measure := _measure(row, column):
                row[column], unit = measure
                if units.setdefault(column, unit) != unit:
                    raise InputError(
                        f"its cells mix {units[column]} and {unit}", path, f"column {column + 1}"
                    )
    return units


def is_quantity(cell: str) -> bool:
    """A number, with or without a unit."""
    return is_number(cell) or _measure([cell], 0) is not None


def _measure(row: list[str], column: int) -> tuple[str, str] | None:
    match = _WITH_UNIT.fullmatch(row[column][:60]) if column < len(row) else None
    return (match[1], match[2]) if match and is_number(match[1]) and is_unit(match[2]) else None


def is_total(row: list[str]) -> bool:
    return _TOTALS.fullmatch(next(filter(None, row), "")) is not None
