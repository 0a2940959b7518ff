"""Horizons on a map grid: ZMAP+, Irap classic and CPS-3, as rows of X, Y and Z."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

import numpy as np

from ...data.arrays import Floats
from ...errors import InputError
from ..notes import Notes
from ..numbers import is_number
from .grid import HEAD, Figures, Grid, Lattice
from .records import header_numbers, listed_values, numbered_lines, require_count
from .vendors import Line

MAXIMUM_NODES = 16_000_000
_IRAP_NULL = 9999900.0
_REMARK = re.compile(r"[!@]|\+(?![0-9.])")
_ZMAP = re.compile(r"^ *@[^,\n]*, *(GRID|POINT|VERTEX|FALT|CNTR|DATA) *,", re.MULTILINE | re.IGNORECASE)


def zmap_grid(text: str, path: Path, _: Notes) -> Grid | None:
    """Columns of nodes from west to east, each from north to south."""
    if (mark := _ZMAP.search(text, 0, HEAD)) is None:
        return None
    if mark[1].upper() != "GRID":
        raise InputError("this ZMAP+ file holds points or lines; export a grid, or X, Y and time", path)
    head, _at, rest = text[mark.end() :].partition("\n@")
    first = text.count("\n", 0, mark.end()) + 1
    fields = [(first + n - 1, line.split(",")) for n, line in numbered_lines(head) if line[0] != "!"]
    fields = [(number, cells) for number, cells in fields if number > first]
    if len(fields) < 2 or len(fields[0][1]) < 4:
        raise InputError("the ZMAP+ header is cut short", path, f"line {first}")
    (line, (width, null, null_text, decimals, *_others)), (next_line, extent) = fields[:2]
    what = "the field width, null and decimals"
    size, null_value, places = header_numbers(
        [width, null.strip() or null_text, decimals], 3, what, path, line
    )
    rows, columns, *limits = header_numbers(extent, 6, "the grid's size and limits", path, next_line)
    shape = _shape(columns, rows, path, next_line)
    if not (1 <= size <= 100 and 0 <= places <= 30):
        raise InputError(f"{what} are not credible", path, f"line {line}")

    def cells_of(row: str) -> list[str]:
        cells = row.split()
        if any(len(cell) > size and not is_number(cell) for cell in cells):
            # Full fields run together.
            row = row.rstrip()
            cells = [row[max(end - int(size), 0) : end].strip() for end in range(len(row), 0, -int(size))][
                ::-1
            ]
        # The header places the point of a number that has none.
        return [
            f"{cell}e-{places:.0f}" if _is_bare(cell, null_value) else cell for cell in filter(None, cells)
        ]

    start = first + head.count("\n") + 1
    data = (
        (start + n, cells_of(row)) for n, row in enumerate(rest.split("\n")) if n and not _REMARK.match(row)
    )
    return _from_north_west("ZMAP+", data, shape, limits, null_value, text[: mark.end()], path)


def _is_bare(cell: str, null: float) -> bool:
    return "." not in cell and cell.lstrip("-").isdecimal() and float(cell) != null


def cps3_grid(text: str, path: Path, _: Notes) -> Grid | None:
    """In the same order as ZMAP+."""
    if not re.search(r"^ *FSASCI\b", text[:HEAD], re.MULTILINE):
        return None
    lines = numbered_lines(text)
    remarks = [(number, line) for number, line in lines if line.startswith(("FS", "->", "!"))]
    cards = {line.split()[0]: (number, line.split()[1:]) for number, line in remarks}

    def card(name: str, count: int, part: slice = slice(None)) -> list[float]:
        if name not in cards:
            raise InputError(f"the CPS-3 header lacks {name}", path)
        return header_numbers(cards[name][1][part], count, name, path, cards[name][0])

    (null,), limits, (rows, columns) = (
        card("FSASCI", 1, slice(-1, None)),
        card("FSLIMI", 4),
        card("FSNROW", 2),
    )
    shape, header = _shape(columns, rows, path, cards["FSNROW"][0]), dict(remarks)
    if "FSXINC" in cards:
        spans, steps = np.diff(limits)[::2], np.array(card("FSXINC", 2))
        if (np.abs(spans - steps * np.subtract(shape, 1)) > 0.5 * np.abs(steps)).any():
            raise InputError("FSXINC does not fit FSLIMI and FSNROW", path, f"line {cards['FSXINC'][0]}")
    data = _split(line for line in lines if line[0] not in header)
    return _from_north_west("CPS-3", data, shape, limits, null, "\n".join(header.values()), path)


def irap_grid(text: str, path: Path, _: Notes) -> Grid | None:
    """Rows of nodes from south to north, each from west to east, turned anticlockwise about a point."""
    if not re.match(r"\s*-996\s+\d+\s+[-\d.eE+]+\s+[-\d.eE+]+\s*\n", text[:HEAD]):
        return None
    head = header_numbers(text[:HEAD].split(), 19, "the 19 numbers of an Irap header", path, 1)
    _mark, rows, x_step, y_step, west, _east, south, _north, columns, degrees, *pivot = head[:12]
    shape = _shape(columns, rows, path, 1)
    values, lines = listed_values(_split(numbered_lines(text)), path)
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cosine, -sine], [sine, cosine]])
    origin = pivot + turn @ np.subtract([west, south], pivot)
    values = np.where(values >= _IRAP_NULL, np.nan, values)[19:]
    return _grid("Irap classic", values, lines[19:], shape, "F", origin, turn * [x_step, y_step], "", path)


def _split(lines: Iterable[Line]) -> Iterable[tuple[int, list[str]]]:
    return ((number, line.split()) for number, line in lines)


def _shape(columns: float, rows: float, path: Path, line: int) -> tuple[int, int]:
    if min(columns, rows) < 2 or columns % 1 or rows % 1 or columns * rows > MAXIMUM_NODES:
        limit = f"from 2 by 2 to {MAXIMUM_NODES:,} nodes are read"
        raise InputError(f"the grid is {columns:g} by {rows:g}; {limit}", path, f"line {line}")
    return int(columns), int(rows)


def _from_north_west(
    layout: str,
    data: Iterable[tuple[int, list[str]]],
    shape: tuple[int, int],
    limits: list[float],
    null: float,
    preamble: str,
    path: Path,
) -> Grid:
    west, east, south, north = limits
    values, lines = listed_values(data, path)
    values[np.isclose(values, null, rtol=1e-7, atol=0)] = np.nan
    steps = np.diag([(east - west) / (shape[0] - 1), (south - north) / (shape[1] - 1)])
    return _grid(layout, values, lines, shape, "C", np.array([west, north]), steps, preamble, path)


def _grid(
    layout: str,
    values: Floats,
    lines: list[int],
    shape: tuple[int, int],
    order: Literal["C", "F"],
    origin: Floats,
    steps: Floats,
    preamble: str,
    path: Path,
) -> Grid:
    require_count(len(values), shape[0] * shape[1], "nodes", path)
    if not np.hypot(*steps).min() > 1e-9:
        raise InputError("the header gives the grid no extent", path)
    known = np.flatnonzero(np.isfinite(values))
    if not known.size:
        raise InputError("every node of the grid is null", path)
    nodes = np.array(np.unravel_index(known, shape, order))
    x, y = origin[:, None] + steps @ nodes
    return Grid(
        path,
        [Figures(x), Figures(y), Figures(values[known])],
        [lines[node] for node in known.tolist()],
        ["X", "Y", "Z"],
        [""] * 3,
        preamble,
        f"{layout} grid",
        holds="horizon",
        lattice=Lattice(origin, steps, shape, nodes),
    )
