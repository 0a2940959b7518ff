"""The Log ASCII Standard of the Canadian Well Logging Society: 1.2, 2.0 and the log section of 3.0."""

import re
from pathlib import Path

from ...errors import InputError
from ..notes import Notes
from ..numbers import is_number
from .fields import SPACES, split_fields
from .grid import MAXIMUM_COLUMNS, Grid
from .vendors import Line

_ITEM = re.compile(r"\s*([^.]*)\.(\S*)(.*)")
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
_RUN_ON = re.compile(r"(?<=[0-9.])-(?=[0-9.])")
_COMMA_DECIMAL = re.compile(r"(?<=[0-9]),(?=[0-9])")


def is_las(text: str) -> bool:
    return re.search(r"^[ \t]*~[VWC]", text[:100_000], re.MULTILINE | re.IGNORECASE) is not None


def parse_las(text: str, path: Path, decimal: str | None, notes: Notes) -> Grid:
    sections = _sections(text, path, notes)
    items: dict[str, tuple[str, str]] = {}
    for _, line in (*sections["V"], *sections["W"], *sections["P"]):
        name, unit, value, description = _item(line)
        # Version 1.2 puts most of the well section's values after the colon.
        swapped = name.upper() == "WELL" and items.get("VERS", ("",))[0].startswith("1")
        items.setdefault(name.upper(), (description if swapped else value.replace(",", "."), unit))
    curves = [_item(line) for _, line in sections["C"]]
    if not 0 < len(curves) <= MAXIMUM_COLUMNS:
        raise InputError(
            f"the curve section (~C) lists {len(curves)} curves; 1 to {MAXIMUM_COLUMNS} are read", path
        )
    if not sections["A"]:
        raise InputError("the file has headers but no data (no rows under ~A)", path)
    separator = _DELIMITERS.get(items.get("DLM", ("",))[0].upper(), SPACES)
    wrapped = items.get("WRAP", ("",))[0].upper().startswith("Y")
    cells, lines = _cells(sections["A"], len(curves), separator, wrapped, path)
    columns = [cells[column :: len(curves)] for column in range(len(curves))]
    # The standard has no thousands marks, so a comma inside a number is a decimal one.
    if decimal is None and separator != ",":
        columns = [
            [_COMMA_DECIMAL.sub(".", cell) for cell in column] if "," in "".join(column) else column
            for column in columns
        ]
    names, units = [curve[0] for curve in curves], [curve[1].strip("[]()") for curve in curves]
    preamble = "\n".join(line for _, line in sections["C"])
    return Grid(path, columns, lines, names, units, preamble, "LAS", decimal or ".", items)


def _sections(text: str, path: Path, notes: Notes) -> dict[str, list[Line]]:
    """The lines of the version, well, parameter, curve and data sections, under their first letters."""
    sections: dict[str, list[Line]] = {letter: [] for letter in "VWPCA"}
    current: list[Line] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip(" ")
        if line.lstrip().startswith("~"):
            letter = _section_letter(line.strip()[1:].upper())
            if letter in ("C", "A") and sections[letter]:
                notes.warn(path, f"only the first set of logs is read; another starts at line {number}")
                letter = ""
            current = sections.get(letter, [])
        elif line.strip() and not line.lstrip().startswith("#"):
            current.append((number, line))
    return sections


def _section_letter(title: str) -> str:
    word = re.split(r"[\s|\[]", title)[0]
    if re.search("_(DEFINITION|DATA|PARAMETER)$", word):
        return {"LOG_DEFINITION": "C", "LOG_DATA": "A", "LOG_PARAMETER": "P"}.get(word, "")
    return title[:1]


def _item(line: str) -> tuple[str, str, str, str]:
    """Mnemonic, unit, value and description of "MNEM.UNIT VALUE : DESCRIPTION"."""
    # Values hold colons (times), and so do descriptions; the one after a blank is the delimiter.
    left, colon, description = line.partition(" :") if " :" in line else line.rpartition(":")
    match = _ITEM.match(left if colon else line)
    if match is None:
        return (left if colon else line).strip(), "", "", description.strip()
    name, unit, value = match[1].strip(), match[2], match[3].strip()
    if not value and is_number(unit):
        # "NULL.-999.25" leaves out the blank after an empty unit.
        unit, value = "", unit
    return name, unit.partition(":")[0], value, description.strip()


def _cells(
    rows: list[Line], width: int, separator: str, wrapped: bool, path: Path
) -> tuple[list[str], list[int]]:
    """All values in order, and the line at which each depth's record starts."""
    cells: list[str] = []
    lines: list[int] = []
    for number, line in rows:
        fields = split_fields(line, separator)
        if len(fields) != width and not wrapped:
            fields = _mended(line, width) or fields
        filled = len(cells) % width
        if filled + len(fields) > width or not (wrapped or len(fields) == width):
            raise InputError(
                f"{filled + len(fields)} values for the {width} curves of ~C", path, f"line {number}"
            )
        if not filled:
            lines.append(number)
        cells += fields
    if len(cells) % width:
        raise InputError(
            f"the last record has {len(cells) % width} of {width} values", path, f"line {lines[-1]}"
        )
    return cells, lines


def _mended(line: str, width: int) -> list[str] | None:
    """Fixed-width writers run a negative number into the one before; others use an undeclared separator."""
    ways = (
        _RUN_ON.sub(" -", line).split(),
        split_fields(line, ";"),
        split_fields(line, "\t"),
        split_fields(line, ","),
    )
    return next(
        (fields for fields in ways if len(fields) == width and not any(" " in field for field in fields)),
        None,
    )
