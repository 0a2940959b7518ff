"""Cells of text in columns: what all files of logs and tables have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...data.arrays import Floats, Integers
from ..headings import Heading, read_heading
from ..numbers import decimal_mark, is_blank, is_number, parse_numbers

MAXIMUM_COLUMNS = 2000
HEAD = 20_000
"""The characters within which a file shows its signature."""


@dataclass(frozen=True, eq=False)
class Lattice:
    """Node (i, j) of a map grid lies at `origin + steps @ (i, j)`. `nodes` is (i and j, row)."""

    origin: Floats
    steps: Floats
    shape: tuple[int, int]
    nodes: Integers


class Figures(Sequence[str]):
    """A column of numbers, which become text only where they are shown."""

    def __init__(self, values: Floats) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        chosen = self.values[index]
        return [f"{value:.12g}" for value in chosen] if isinstance(index, slice) else f"{chosen:.12g}"


@dataclass(frozen=True, eq=False)
class Grid:
    """`headings` and `units` are "" where the file gives none. `preamble` is its comments and titles.

    `lines` numbers the rows as an editor would. `items` holds a LAS header's values and units by mnemonic.
    `holds` is the value of a `FileKind`, where the format has only one. `further` are the later log sections
    of LAS 3.0, and `sheets` those of a workbook.
    """

    path: Path
    columns: Sequence[Sequence[str]]
    lines: list[int]
    headings: list[str]
    units: list[str]
    preamble: str = ""
    layout: str = "delimited text"
    decimal: str | None = None
    items: dict[str, tuple[str, str]] = field(default_factory=dict)
    descriptions: Sequence[str] = ()
    holds: str | None = None
    lattice: Lattice | None = None
    further: tuple["Grid", ...] = ()
    sheets: tuple[str, ...] = ()

    def heading(self, column: int) -> Heading:
        description = self.descriptions[column] if self.descriptions else ""
        return read_heading(self.headings[column], self.units[column], description)

    def is_numeric(self, column: int) -> bool:
        cells = self.columns[column]
        filled = [cell for cell in cells[:: max(len(cells) // 200, 1)] if not is_blank(cell)]
        return 2 * sum(map(is_number, filled)) >= len(filled)

    def numbers(self, column: int) -> Floats:
        cells, name = self.columns[column], self.headings[column] or f"column {column + 1}"
        if isinstance(cells, Figures):
            return np.array(cells.values, float)
        return parse_numbers(cells, self._decimal_mark, self.lines, self.path, name)

    @cached_property
    def _decimal_mark(self) -> str:
        return self.decimal or decimal_mark(self.columns, self.lines, self.path)
