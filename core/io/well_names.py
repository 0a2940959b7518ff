"""Finding one well's rows in a file of several wells."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..data.arrays import Integers
from ..errors import InputError
from .notes import Notes


def rows_of_well(
    names: Sequence[str], well: str | None, select: str | None, path: Path, notes: Notes
) -> Integers:
    """`names` has one entry a row. The user's `select` must match; `well` need not in a file of one."""
    wells, wanted = [name for name in dict.fromkeys(names) if name], select or well
    matches = [] if wanted is None else _matching(wells, wanted)
    if not wells or (len(wells) == 1 and select is None):
        if wells and wanted is not None and not matches:
            notes.warn(path, f"the file is for well {wells[0]!r}, and is used for {wanted!r}")
        return np.arange(len(names))
    if len(matches) != 1:
        fault = (
            "the file holds several wells"
            if wanted is None
            else f"well {wanted!r} is not exactly one of these"
        )
        raise InputError(f"{fault}: {', '.join(wells[:40])}; set select", path)
    # A spreadsheet may name each well only in its first row.
    current, rows = "", []
    for row, name in enumerate(names):
        current = name or current
        if current == matches[0]:
            rows.append(row)
    return np.array(rows)


def name_parts(name: str) -> list[str]:
    """Torosa 1 and TOROSA-1 are one well; 15/9-1 and 1/59-1 are not."""
    return re.findall(r"\d+|[^\W\d_]+", name.casefold())


def _matching(wells: list[str], wanted: str) -> list[str]:
    parts = name_parts(wanted)

    tests = (
        lambda name: name == wanted,
        lambda name: name_parts(name) == parts,
        # Files often put a country or a field before the name: "NO 15/9-19 A".
        lambda name: name_parts(name)[-len(parts) :] == parts,
    )
    return next((found for test in tests if (found := list(filter(test, wells)))), [])
