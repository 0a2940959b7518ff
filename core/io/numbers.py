"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..data.arrays import Floats
from ..errors import InputError

_GROUP_MARKS = " '’\u00a0\u202f"
_NUMBER = re.compile(
    rf"[-+−]?(?:[0-9]{{1,3}}(?:[{_GROUP_MARKS}.,][0-9]{{3}})+(?:[.,][0-9]*)?|[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"
    r"(?:[eEdD][-+]?[0-9]+)?"
)
_THOUSANDS = {mark: re.compile(rf"[-+−]?[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+") for mark in ".,"}
_PLAIN = str.maketrans({"−": "-", "d": "e", "D": "e"} | dict.fromkeys(_GROUP_MARKS))
_BLANKS = frozenset(
    {
        "",
        "-",
        "--",
        "nan",
        "-nan",
        "null",
        "(null)",
        "none",
        "na",
        "n/a",
        "#n/a",
        "undef",
        "undefined",
        "inf",
        "-inf",
    }
    | {"1.#inf", "-1.#inf", "1.#ind", "-1.#ind", "1.#qnan", "#value!", "#div/0!", "#ref!", "#num!", "#name?"}
)
_NO_VALUE = 1e29
"""Programs write 1e30 or more where they have no value."""


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_blank(cell: str) -> bool:
    """Stars and hashes stand where a value overflowed its field."""
    return cell.lower() in _BLANKS or (len(cell) > 1 and cell[0] in "*#" and not cell.strip(cell[0]))


def is_marked_number(cell: str) -> bool:
    """Such as "~120.5", ">3000" or "1500?": meant as data, though it cannot be used."""
    return not is_number(cell) and is_number(
        cell.removeprefix("ca").removeprefix("c").strip("~≈<>≥≤±*?+(). ")
    )


def decimal_mark(columns: Sequence[Sequence[str]], lines: Sequence[int], path: Path) -> str:
    """The mark that the cells show to be the decimal one. "1,234" alone does not show it."""
    doubtful: tuple[str, int] | None = None
    for column in columns:
        if "," not in "".join(column):
            continue
        for cell, line in zip(column, lines, strict=True):
            if "," not in cell or not is_number(cell):
                continue
            if "." in cell or cell.count(",") > 1:
                return "," if cell.rfind(",") > cell.rfind(".") >= 0 else "."
            if not _THOUSANDS[","].fullmatch(cell):
                return ","
            doubtful = doubtful or (cell, line)
    doubtful = doubtful or _thousands_point(columns, lines)
    if doubtful is None or any(
        "." in cell and is_number(cell) and not _THOUSANDS["."].fullmatch(cell)
        for column in columns
        for cell in column
    ):
        return "."
    mark = "comma" if "," in doubtful[0] else "point"
    cause = f'the {mark} in {doubtful[0]} may mark decimals or thousands; set decimal = "," or "."'
    raise InputError(cause, path, f"line {doubtful[1]}")


def _thousands_point(columns: Sequence[Sequence[str]], lines: Sequence[int]) -> tuple[str, int] | None:
    """A cell such as "1.450" in a column whose others are like it, or whole hundreds such as "331"."""
    for column in columns:
        if all(len(cell) <= 3 or _THOUSANDS["."].fullmatch(cell) for cell in column):
            hundreds = any(len(cell) == 3 and cell.isdecimal() and cell != "999" for cell in column)
            pointed = [(cell, line) for cell, line in zip(column, lines, strict=True) if len(cell) > 3]
            if hundreds and pointed:
                return pointed[0]
    return None


def parse_numbers(cells: Sequence[str], decimal: str, lines: Sequence[int], path: Path, name: str) -> Floats:
    """NaN for blanks. Anything else that is not a number is an error naming its line."""
    joined = "".join(cells)
    try:
        # Python's float takes "1_000" and other scripts' digits, which no file means as numbers.
        if "_" in joined or not joined.isascii() or (decimal == "," and "." in joined):
            raise ValueError
        values = np.array(list(map(float, cells)))
    except ValueError:
        parsed = [parse_number(cell, decimal) for cell in cells]
        if None in parsed:
            row = parsed.index(None)
            raise InputError(
                f"{name} is {cells[row][:40]!r}, which is not a number", path, f"line {lines[row]}"
            ) from None
        values = np.array(parsed, float)
    values[np.abs(values) >= _NO_VALUE] = np.nan
    return values


def parse_number(cell: str, decimal: str = ".") -> float | None:
    """NaN for a blank, None for what is not a number."""
    if not is_number(cell):
        return np.nan if is_blank(cell) else None
    other = "," if decimal == "." else "."
    if other in cell:
        if not _THOUSANDS[other].fullmatch(cell.partition(decimal)[0]):
            return None
        cell = cell.replace(other, "")
    try:
        return float(cell.replace(",", ".").translate(_PLAIN))
    except ValueError:
        return None
