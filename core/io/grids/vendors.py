"""Layouts that mark themselves: Petrel's header block, Charisma, IESX, OpendTect and EarthVision."""

import re
from pathlib import Path

from ...errors import InputError

Line = tuple[int, str]
"""A line's number in the file, and its text."""

_CHARISMA = re.compile(r"\s*INLINE\s*:?\s*(-?\d+)\s+XLINE\s*:?\s*(-?\d+)\s+(.*)", re.IGNORECASE)
_CHARISMA_STICK = re.compile(r"^\s*INLINE-\s+", re.IGNORECASE)


def rewrite_vendor_rows(lines: list[Line], path: Path) -> tuple[str, list[str], list[Line], list[str]]:
    """The layout's name, its headings, the lines as plain rows, and the header text that was removed."""
    head = [line.strip(" \t,;").upper() for _, line in lines[:500]]
    if "BEGIN HEADER" in head and "END HEADER" in head:
        begin, end = head.index("BEGIN HEADER"), head.index("END HEADER")
        # An attribute's line starts with its type: "FLOAT,TWT".
        headings = [line.strip(" \t,;").rpartition(",")[2] for _, line in lines[begin + 1 : end]]
        return "Petrel", headings, lines[end + 1 :], [line for _, line in lines[:begin]]
    if any(_CHARISMA.match(line) for line in head[:50]):
        rows = [
            (n, " ".join(match.groups()) if (match := _CHARISMA.match(line)) else line) for n, line in lines
        ]
        return "Charisma", ["Inline", "Crossline", "X", "Y", "Z"], rows, []
    if any(_CHARISMA_STICK.match(line) for line in head[:50]):
        rows = [(number, _CHARISMA_STICK.sub("", line)) for number, line in lines]
        return "Charisma", ["Inline", "Crossline", "X", "Y", "Z", "Name", "Stick"], rows, []
    if any(line.startswith("PROFILE") for line in head[:20]) and any(
        line.startswith("SNAPPING") for line in head
    ):
        return _iesx(lines, path)
    return "delimited text", [], lines, []


def declared_headings(preamble: str) -> list[str]:
    """OpendTect's headings: "1: X" on a line each; and EarthVision's: "Field: 3 z meters"."""
    numbered = re.findall(r"^(\d{1,4}): *(.+?)[\s,;]*$", preamble, re.MULTILINE)
    numbered = numbered or re.findall(r"^Field: *(\d{1,4}) +(.+?)[\s,;]*$", preamble, re.MULTILINE)
    if len(numbered) > 1 and [int(number) for number, _ in numbered] == list(range(1, len(numbered) + 1)):
        return [name.strip('"') for _, name in numbered]
    return []


def _iesx(lines: list[Line], path: Path) -> tuple[str, list[str], list[Line], list[str]]:
    """Rows are X, Y, segment, symbol, Z, shot point, CDP, trace and, in 3D, a value, "I" and the inline."""
    rows: list[Line] = []
    name, unit, is_3d = "", "", False
    for number, line in lines:
        line = line.removeprefix("EOD")
        if line.startswith("PROFILE"):
            name = line[7:].partition("TYPE")[0].strip().replace('"', "'")
            unit, is_3d = line.split()[-1], "2d_" not in line
        fields = line.split()
        if line.startswith(("PROFILE", "SNAPPING")) or len(fields) < 7 or not name:
            # OpendTect puts a short line of attributes after each row.
            if name and line[:1] == " " and fields:
                raise InputError("this IESX row is cut short", path, f"line {number}")
            continue
        place = fields[6]
        if is_3d:
            inline = re.search(r"\s([IX])\s+(\d+)\s", line + " ")
            if inline is None:
                raise InputError("this IESX row has no inline number", path, f"line {number}")
            place = f"{inline[2]} {place}" if inline[1] == "I" else f"{place} {inline[2]}"
        rows.append((number, f'"{name}" {fields[0]} {fields[1]} {fields[4]} {place}'))
    headings = ["Name", "X", "Y", f"Z ({unit})", *(["Inline", "Crossline"] if is_3d else ["CDP"])]
    return "IESX", headings, rows, []
