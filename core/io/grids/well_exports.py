"""Well files without headings: OpenWorks time-depth tables, RMS wells, and paths of X, Y, TVDSS and MD."""

import re
from pathlib import Path

import numpy as np

from ...data.arrays import Floats
from ...data.survey import Column
from ...errors import InputError
from ..headings import read_heading
from ..notes import Notes
from ..numbers import is_number, parse_number
from .grid import HEAD, MAXIMUM_COLUMNS, Grid
from .records import columns_of, header_numbers, numbered_lines

_RMS_WELL = re.compile(r"\s*1\.0+ *\n[^\n]*\n[^\n]+[ \t][-\d.]+[ \t]+[-\d.]+\s*\n\s*\d+\s*\n")
_PATH_NAME = re.compile(r"(?:well ?name|name)(?:\s*:\s*|\s+(?=\S+$))", re.IGNORECASE)
_PATH_COLUMNS = ["X", "Y", "TVDSS", "MD"]
_END_OF_PATH = -999


def openworks_time_depth(text: str, path: Path, notes: Notes) -> Grid | None:
    """TDP1 and TDP2 name a well, TDP3 a table with its datum and kind of depth, and TDP5 time and depth."""
    if not all(re.search(rf"^ *TDP{card}\s", text[:HEAD], re.MULTILINE) for card in "35"):
        return None
    rows, tables, kinds, well = [], list[str](), set[str](), ""
    for number, line in numbered_lines(text):
        card, *fields = line.split()
        if card in ("TDP1", "TDP2"):
            well = " ".join(fields) or well
        elif card == "TDP3" and fields:
            tables.append(f"{well}, table {len(tables) + 1}" if well in tables else well)
            kinds.add(fields[-1].upper())
            if len(fields) > 1 and (datum := parse_number(fields[-2])):
                advice = "which is taken for the seismic datum; give its height in seismic_datum"
                notes.warn(path, f"line {number} counts from a datum of {datum:g}, {advice}")
        elif card == "TDP5" and tables:
            rows.append((number, [tables[-1], *fields]))
        elif card not in ("TDP4", "#"):
            raise InputError("this is not a card of an OpenWorks time-depth table", path, f"line {number}")
    columns, depths = columns_of(rows, 3, path), (Column.MD, Column.TVD, Column.TVDSS, Column.TVDSD)
    if len(kinds) > 1 or read_heading(kind := min(kinds)).role not in depths:
        raise InputError("the TDP3 cards must end in one kind of depth: TVDBTDD, TVDSS, TVD or MD", path)
    lines, layout = [number for number, _ in rows], "OpenWorks time-depth"
    return Grid(path, columns, lines, ["Well", "TWT", kind], [""] * 3, layout=layout, holds="time-depth")


def rms_well(text: str, path: Path, _: Notes) -> Grid | None:
    """A version, a type, the name with X, Y and the rig's height, a count of logs, and a line for each."""
    if (mark := _RMS_WELL.match(text[:HEAD])) is None:
        return None
    head, skipped = mark[0].split("\n"), mark[0].count("\n")
    named, counted = [line.split() for line in head if line.strip()][-2:]
    count = int(header_numbers(counted, 1, "the number of logs", path, skipped)[0])
    lines = [(skipped + number, line.split()) for number, line in numbered_lines(text[mark.end() :])]
    if count > min(MAXIMUM_COLUMNS, len(lines)) or any(is_number(fields[0]) for _n, fields in lines[:count]):
        raise InputError(
            f"this RMS well does not name the {count} logs that it counts", path, f"line {skipped}"
        )
    logs, rows = [fields for _n, fields in lines[:count]], lines[count:]
    units = [
        fields[1] if len(fields) > 1 and fields[1].upper() not in ("UNK", "DISC") else "" for fields in logs
    ]
    has_height = len(named) > 3 and is_number(named[-3])
    items = {"WELL": (" ".join(named[: -2 - has_height]), ""), "EKB": (named[-1] * has_height, "")}
    return Grid(
        path,
        columns_of(rows, 3 + count, path),
        [number for number, _fields in rows],
        ["X", "Y", "TVDSS", *(fields[0] for fields in logs)],
        ["", "", "", *units],
        layout="RMS well",
        items=items,
        holds="logs",
    )


def well_paths(text: str, path: Path) -> Grid | None:
    """OpendTect's tracks and ResInsight's paths. A line may name each well, and -999 may end it."""
    if not _paths_in(text[:HEAD].rpartition("\n")[0] if len(text) > HEAD else text, whole=False):
        return None
    if not (found := _paths_in(text, whole=True)):
        return None
    rows = [row for block in found for row in block]
    columns, lines = columns_of(rows, 5, path), [number for number, _ in rows]
    headings = _headings_in(text[:HEAD]) or _PATH_COLUMNS
    # Its MD counts from the rig floor whatever the heading says, as its difference from TVDSS shows.
    headings = [re.sub("(?i)^mdmsl$", "MD", heading) for heading in headings]
    preamble = "\n".join(line for _, line in numbered_lines(text[:HEAD]) if line[0] == "#")
    return Grid(path, columns, lines, ["Well", *headings], [""] * 5, preamble, "well path", holds="deviation")


def _headings_in(text: str) -> list[str]:
    split = (line.lstrip("#- ").split() for _, line in numbered_lines(text))
    return next((words for words in split if len(words) == 4 and _known(words) > 2), [])


def _known(words: list[str]) -> int:
    return sum(read_heading(word).role is not Column.SKIP for word in words[:20])


def _paths_in(text: str, whole: bool) -> list[list[tuple[int, list[str]]]]:
    """Each well's rows, with its name first; nothing unless they are all paths."""
    blocks: list[list[tuple[int, list[str]]]] = [[]]
    name = ""
    for number, line in numbered_lines(text):
        fields, labelled = line.split(), _PATH_NAME.match(line)
        if len(fields) == 4 and all(map(is_number, fields)):
            blocks[-1].append((number, [name, *fields]))
        elif line.startswith(("#", "--")):
            # The reader of tables understands headings with units, and names a row that is left out.
            if (len(fields) > 5 and _known(fields) > 2) or (
                len(fields) < 6 and sum(map(is_number, fields)) > 2
            ):
                return []
        elif len(fields) == 1 and parse_number(line) == _END_OF_PATH:
            blocks.append([])
        elif labelled or (_known(fields) < 2 and sum(map(is_number, fields)) < 2 and len(fields) < 4):
            name = line[labelled.end() if labelled else 0 :].strip("'\"")
            blocks.append([])
        else:
            return []
    blocks = [block for block in blocks if block]
    numbers = (
        np.array([[parse_number(cell) for cell in fields[1:]] for _, fields in block], float)
        for block in (blocks if whole else blocks[:1])
    )
    return blocks if all(map(is_path, numbers)) else []


def is_path(points: Floats) -> bool:
    """Of (point, 4): the last grows as the distance between points does, and the hole starts steeply."""
    if len(points) < 2 or not (np.abs(points) < 1e9).all():
        return False
    east, north, down, along = np.diff(points, axis=0).T
    # The map's unit need not be the depths'.
    least, most = (np.hypot(scale * np.hypot(east, north), down).sum() for scale in (0.3, 3.3))
    return bool(
        (along >= 0).all()
        and (np.abs(down) <= 1.01 * along + 0.1).all()
        and 0.99 * least <= along.sum() <= 1.05 * most
        and np.ptp(points[:, 2]) > 0.2 * along.sum() > 0
        and abs(down[np.argmax(along > 0)]) > 0.3 * along[np.argmax(along > 0)]
    )
