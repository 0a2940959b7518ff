"""Cells of text in columns: what delimited files and LAS files have in common."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...data.arrays import Floats
from ..numbers import decimal_mark, is_blank, is_number, parse_numbers

MAXIMUM_COLUMNS = 2000


@dataclass(frozen=True, eq=False)
class Grid:
    """`headings` and `units` are "" where the file gives none. `preamble` is its comments and titles.

    `lines` numbers the rows as an editor would. `items` holds a LAS header's values and units by mnemonic.
    """

    path: Path
    columns: list[list[str]]
    lines: list[int]
    headings: list[str]
    units: list[str]
    preamble: str = ""
    layout: str = "delimited text"
    decimal: str | None = None
    items: dict[str, tuple[str, str]] = field(default_factory=dict)

    def is_numeric(self, column: int) -> bool:
        cells = self.columns[column]
        filled = [cell for cell in cells[:: max(len(cells) // 200, 1)] if not is_blank(cell)]
        return 2 * sum(map(is_number, filled)) >= len(filled)

    def numbers(self, column: int) -> Floats:
        name = self.headings[column] or f"column {column + 1}"
        return parse_numbers(self.columns[column], self._decimal_mark, self.lines, self.path, name)

    @cached_property
    def _decimal_mark(self) -> str:
        return self.decimal or decimal_mark(self.columns, self.lines, self.path)
