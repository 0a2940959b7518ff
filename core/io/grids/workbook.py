"""A sheet of an Excel workbook, read as the table that it shows."""

import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from ...data.survey import TableOptions
from ...errors import InputError
from ..files import opened
from ..notes import Notes
from ..other_formats import ZIP
from .delimited import parse_grid
from .grid import MAXIMUM_COLUMNS, Grid
from .spreadsheets import is_quantity

_MEBIBYTE = 2**20
_LARGEST_UNPACKED = 64 * _MEBIBYTE
"""About two million cells, which openpyxl takes most of a minute over."""
_MOST_ROWS, _MOST_CELLS, _MOST_LETTERS = 2**20, 20_000_000, 64 * _MEBIBYTE
"""Empty cells and repeated texts take no room in the file, so they are counted as they are read."""


def is_workbook(path: Path) -> bool:
    """Any zip archive is taken for one, until it is opened."""
    with opened(path) as file:
        return file.read(len(ZIP)) == ZIP


def read_sheet(path: Path, options: TableOptions, notes: Notes) -> Grid:
    """`options.sheet`, or else the first on show that holds a number. Formulas give their saved values."""
    with opened(path) as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            text, name, sheets = _sheet_text(file, options.sheet, path)
        except InputError:
            raise
        except Exception as error:  # openpyxl lets the errors of every layer beneath it through.
            raise InputError(f"this workbook is damaged ({str(error)[:100]}); save it again", path) from None
    if options.sheet is None and len(sheets) > 1:
        notes.warn(path, f"of the sheets {', '.join(sheets[:20])}, {name} is read (or set sheet)")
    grid = parse_grid(unicodedata.normalize("NFC", text), path, replace(options, separator="\t"), notes)
    return replace(grid, layout=f"Excel sheet {name}", sheets=sheets)


def _sheet_text(file: BinaryIO, wanted: str | None, path: Path) -> tuple[str, str, tuple[str, ...]]:
    with zipfile.ZipFile(file) as archive:
        names, size = archive.namelist(), sum(member.file_size for member in archive.infolist())
    if "xl/workbook.xml" not in names:
        raise InputError(
            "this is a zip archive, or a workbook other than .xlsx; unpack it, or save it as .xlsx", path
        )
    if size > _LARGEST_UNPACKED:
        limit = f"{_LARGEST_UNPACKED // _MEBIBYTE} MiB are read; save the sheet as CSV"
        raise InputError(f"the workbook unpacks to {size / _MEBIBYTE:.0f} MiB, and {limit}", path)
    import openpyxl

    with closing(openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)) as book:
        sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
        if wanted is not None and wanted not in sheets:
            raise InputError(
                f"there is no sheet {wanted!r}; the workbook has {', '.join(sheets)[:400]}", path
            )
        shown = tuple(name for name, sheet in sheets.items() if sheet.sheet_state == "visible")
        for name in shown if wanted is None else [wanted]:
            # Programs other than Excel state the extent wrongly.
            sheets[name].reset_dimensions()
            text, has_numbers = _as_text(sheets[name].iter_rows(values_only=True), path)
            if has_numbers:
                return text, name, shown
    raise InputError("no rows of numbers were found; formulas count only once Excel has saved them", path)


def _as_text(rows: Iterable[tuple[Any, ...]], path: Path) -> tuple[str, bool]:
    """A line for each row, with tabs between its cells. Columns that are empty throughout are left out."""
    table, cells, letters = list[dict[int, str]](), 0, 0
    for row in rows:
        table.append({column: _cell(value) for column, value in enumerate(row) if value is not None})
        cells, letters = cells + len(row), letters + sum(map(len, table[-1].values()))
        if (
            len(table) > _MOST_ROWS
            or cells > _MOST_CELLS
            or letters > _MOST_LETTERS
            or len(row) > MAXIMUM_COLUMNS
        ):
            limit = f"{MAXIMUM_COLUMNS} columns and {_MOST_CELLS:,} cells"
            raise InputError(f"the sheet is too large: {limit} are read", path, f"row {len(table)}")
    used = sorted({column for row in table for column in row})
    if len(used) * sum(map(bool, table)) > _MOST_CELLS:
        raise InputError(f"the sheet is too large: {_MOST_CELLS:,} cells are read", path)
    lines = ("\t".join(row.get(column, "") for column in used) if row else "" for row in table)
    return "\n".join(lines), any(is_quantity(cell) for row in table for cell in row.values())


def _cell(value: Any) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
