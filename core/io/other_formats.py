"""Formats that Raylith knows by their first bytes and does not read, each with what to export instead."""

import re
from pathlib import Path

from ..errors import InputError

ZIP = b"PK\x03\x04"

_AS_LAS, _AS_SEGY = "export the logs as LAS", "export it as SEG-Y, in time"
_AS_GRID = "export it as a ZMAP+, Irap classic or CPS-3 text grid, or as X, Y and time"
_TAPE_MARK = rb"(?:\0{8}.{4})?"
_SIGNATURES = {
    re.escape(ZIP): "a workbook or a zip archive; a workbook serves for logs and tables, and an archive must "
    "be unpacked",
    rb"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), one with a password, or another Office document; "
    "save the sheet as .xlsx or CSV",
    rb"\x1f\x8b": "a gzip archive; unpack it",
    rb"LASF": "a LiDAR point cloud, which shares the ending .las with well logs",
    rb"%PDF": "a PDF document",
    _TAPE_MARK + rb"[ \d]{4}V1\.\d\dRECORD": f"DLIS, which Raylith does not read; {_AS_LAS}",
    # A record's length and attributes, then the type of a reel, tape or file header, and its name.
    _TAPE_MARK + rb"\0[\x3e-\x90].\0[\x80\x82\x84].[ -~]{10}": f"LIS, which Raylith does not read; {_AS_LAS}",
    rb"VBS\0": f"ZGY, which Raylith does not read; {_AS_SEGY}",
    rb"HueDataStoreFile": f"VDS, which Raylith does not read; {_AS_SEGY}",
    rb"dGB[\0\1]": f"OpendTect's CBVS, which Raylith does not read; {_AS_SEGY}",
    rb"\0\0\0 \xff\xff\xfc\x1c": f"a binary Irap grid, which Raylith does not read; {_AS_GRID}",
    rb"II\*\0|MM\0\*": "a TIFF image; export logs as LAS, and a horizon as a text grid",
    rb"GOCAD \w+ \d": f"a GOCAD object, which Raylith does not read; {_AS_GRID}",
    rb"(?:[^\n\0]*\n){0,40}?[ *]*HANDVEL[ \t]+\d": "a file of HANDVEL cards, which Raylith does not "
    "read; export the velocities as a table of CDP, time and velocity, or as SEG-Y",
}


def refuse_other_formats(head: bytes, path: Path) -> None:
    for signature, description in _SIGNATURES.items():
        if re.match(signature, head[:4096], re.DOTALL):
            raise InputError(f"this is {description}", path)
