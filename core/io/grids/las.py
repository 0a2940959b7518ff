"""The Log ASCII Standard of the Canadian Well Logging Society: 1.2, 2.0 and the log sections of 3.0."""

import re
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ..notes import Notes
from ..numbers import is_number
from ..unit_names import is_unit
from .fields import SPACES, split_fields
from .grid import MAXIMUM_COLUMNS, Grid
from .vendors import Line

_Sections = dict[str, list[Line]]
"""The lines of the version, well, parameter, curve and data sections, under their first letters."""

_ITEM = re.compile(r"([^.:]*)\.([^\s:]*)(.*)")
_NEVER_SWAPPED = ("STRT", "STOP", "STEP", "NULL")
_WELL_LABELS = ("", "WELL", "WELL NAME", "NAME")
_SECTIONS_OF_VERSION_3 = {
    "V": ("VERSION",),
    "W": ("WELL",),
    "P": ("PARAMETER", "PARAMETERS", "LOG_PARAMETER"),
    "C": ("CURVE", "CURVES", "LOG_DEFINITION"),
    "A": ("ASCII", "LOG", "LOG_DATA"),
}
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
_RUN_ON = re.compile(r"(?<=[0-9.])-(?=[0-9.])")
_COMMA_DECIMAL = re.compile(r"(?<=[0-9]),(?=[0-9])")


def is_las(text: str) -> bool:
    return re.search(r'^[ \t"]*~[VWC]', text[:100_000], re.MULTILINE | re.IGNORECASE) is not None


def parse_las(text: str, path: Path, decimal: str | None, notes: Notes) -> Grid:
    sections, further = _sections(text, path, notes)
    items = _items(sections)
    grids = [
        _grid(each, items, path, decimal) for each in (sections, *further) if each is sections or each["A"]
    ]
    return replace(grids[0], further=tuple(grids[1:]))


def _grid(sections: _Sections, items: dict[str, tuple[str, str]], path: Path, decimal: str | None) -> Grid:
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
    descriptions = [curve[2] for curve in curves]
    return Grid(
        path, columns, lines, names, units, preamble, "LAS", decimal or ".", items, descriptions, "logs"
    )


def _sections(text: str, path: Path, notes: Notes) -> tuple[_Sections, list[_Sections]]:
    """The first of each kind, and the curves and data of version 3.0's further logs."""
    sections: _Sections = {letter: [] for letter in "VWPCA"}
    runs = {"": sections}
    current: list[Line] = []
    # Version 1.2 lets lines stand in quotes.
    margin = ' "' if re.search(r'^ *"~', text[:100_000], re.MULTILINE) else " "
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip(margin)
        if line.lstrip().startswith("~"):
            third = any(re.match(r"\s*VERS\s*\.\s*3", item, re.IGNORECASE) for _, item in sections["V"][:5])
            letter = _section_letter(line.strip()[1:].upper(), third)
            run = sections
            if third and letter in ("C", "A") and (numbers := re.findall(r"\[(\d+)\]", line)):
                # Data names its definition last: "~Log_Data[2] | Log_Definition[2]".
                taken = bool(sections["C"]) and letter == "C"
                run = runs.setdefault(numbers[-1], {"C": [], "A": []} if taken else sections)
            if letter in ("C", "A") and run[letter]:
                notes.warn(path, f"only the first set of logs is read; another starts at line {number}")
                letter = ""
            current = run.get(letter, [])
        elif line.strip() and not line.lstrip().startswith("#"):
            current.append((number, line))
    return sections, [run for run in runs.values() if run is not sections]


def _section_letter(title: str, third_version: bool) -> str:
    """Version 3.0 names a section by its whole first word, so its ~Core is not ~C."""
    word = re.split(r"[\s|\[]", title)[0]
    if len(word) > 1 and (third_version or re.search("_(DEFINITION|DATA|PARAMETER)$", word)):
        known = (
            letter
            for letter, names in _SECTIONS_OF_VERSION_3.items()
            if word.removesuffix("_INFORMATION") in names
        )
        return next(known, "")
    return title[:1]


def _items(sections: dict[str, list[Line]]) -> dict[str, tuple[str, str]]:
    """The value and unit of each header item. Of repeated ones, the first that has a value is kept."""
    items: dict[str, tuple[str, str]] = {}
    for letter in "VWP":
        swapped = letter == "W" and items.get("VERS", ("",))[0].startswith("1")
        for _, line in sections[letter]:
            name, unit, rest = _item(line)
            name = name.upper()
            value = _value_of_version_1(name, rest) if swapped else _value(rest, letter == "V")
            if not items.get(name, ("",))[0]:
                items[name] = (value.replace(",", ".") if re.fullmatch(r"-?\d+,\d+", value) else value, unit)
    return items


def _item(line: str) -> tuple[str, str, str]:
    """The mnemonic and unit of "MNEM.UNIT VALUE : DESCRIPTION", and the rest."""
    match = _ITEM.match(line)
    if match is None:
        name, _, rest = line.partition(":")
        return name.strip(), "", rest
    name, unit, rest = match[1].strip(), match[2], match[3]
    words = rest.partition(":")[0].split()
    if not words and is_number(unit):
        # "NULL.-999.25" leaves out the blank after an empty unit.
        return name, "", unit + rest
    if not unit and words and is_unit(words[0]) and all(map(is_number, words[1:])) and name.upper() != "WELL":
        # Version 1.2 allows a blank between the dot and the unit.
        return name, words[0], rest.replace(words[0], "", 1)
    return name, unit, rest


def _value(rest: str, one_word: bool) -> str:
    """The standard ends a value at the last colon, yet descriptions often hold colons too.

    So a number ends at the first, and text at the last that follows a blank.
    """
    first = rest.partition(":")[0].strip()
    if one_word or not first or is_number(first) or ":" not in rest:
        return first
    return rest.rpartition(" :" if " :" in rest else ":")[0].strip()


def _value_of_version_1(name: str, rest: str) -> str:
    """Its well section has a label before the colon and the value after, though many writers ignore that."""
    before, _, after = (part.strip() for part in rest.partition(":"))
    if name == "WELL":
        return before if after.upper() in _WELL_LABELS and before.upper() not in _WELL_LABELS else after
    return before if name in _NEVER_SWAPPED or is_number(before) else after


def _cells(
    rows: list[Line], width: int, separator: str, wrapped: bool, path: Path
) -> tuple[list[str], list[int]]:
    """All values in order, and the line at which each depth's record starts."""
    cells: list[str] = []
    lines: list[int] = []
    for number, line in rows:
        fields = split_fields(line, separator)
        if wrapped:
            fields = [part for field in fields for part in _run_on_numbers(field)]
        elif len(fields) != width:
            fields = _mended(line, width) or fields
        filled = len(cells) % width
        if wrapped and not filled and len(fields) > 1 and len(rows[0][1].split()) == 1 and lines:
            cause = "a value is missing above: a wrapped record starts with its depth on a line of its own"
            raise InputError(cause, path, f"line {number}")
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


def _run_on_numbers(field: str) -> list[str]:
    parts = _RUN_ON.sub(" -", field).split() if "-" in field[1:] else []
    return parts if parts and all("." in part and is_number(part) for part in parts) else [field]


def _mended(line: str, width: int) -> list[str] | None:
    """Fixed-width writers run a negative number into the one before; others use an undeclared separator."""
    ways = (
        _RUN_ON.sub(" -", re.sub(r"\*{2,}", " ** ", line)).split(),
        split_fields(line, ";"),
        split_fields(line, "\t"),
        split_fields(line, ","),
    )
    return next(
        (fields for fields in ways if len(fields) == width and not any(" " in field for field in fields)),
        None,
    )
