"""What a data file holds and how Raylith reads it, as facts for JSON and as text."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..data import SeismicKind
from ..data.units import MILLISECOND
from ..errors import InputError
from .detect import FileKind, detect_kind
from .logs import read_log_file
from .notes import Notes
from .segy import SegyFile, scan_headers
from .segy.positions import index_line
from .segy.quality import take_census
from .segy.samples import FORMATS
from .tables import (
    TableKind,
    preview_table,
    read_checkshots,
    read_deviation,
    read_facies,
    read_horizon_points,
    read_tops,
    read_velocities,
    read_wavelets,
)

_CENSUS_BYTES = 2**30
_READERS: dict[FileKind, Callable[..., object]] = {
    FileKind.LOGS: read_log_file,
    FileKind.HORIZON: read_horizon_points,
    FileKind.TIME_DEPTH: read_checkshots,
    FileKind.DEVIATION: read_deviation,
    FileKind.TOPS: read_tops,
    FileKind.FACIES: read_facies,
    FileKind.WAVELET: read_wavelets,
    FileKind.VELOCITIES: read_velocities,
}
_OF_WELLS = (FileKind.LOGS, FileKind.TIME_DEPTH, FileKind.DEVIATION, FileKind.TOPS, FileKind.FACIES)
_MEAN_UNITS = {"vp": "m/s", "vs": "m/s", "density": "kg/m³"}


def inspect(path: Path | str) -> dict[str, Any]:
    """The facts of one data file. They always include `path`, `kind` and `warnings`."""
    path, notes = Path(path), Notes()
    kind = detect_kind(path, notes)
    if kind is FileKind.SEISMIC:
        _describe_seismic(path, notes)
    elif kind in _OF_WELLS and len(wells := _wells_in(path, kind)) > 1:
        notes.warn(path, f"the file holds {len(wells)} wells; the first, {wells[0]}, is described")
        _READERS[kind](path, notes=notes, well=wells[0])
        notes.inputs[-1]["wells"] = wells
    elif kind in _READERS:
        _READERS[kind](path, notes=notes)
    else:
        raise InputError(
            f"this is a {kind.value} file, not data; open or run it, or inspect a file that it lists", path
        )
    return {**notes.inputs[-1], "warnings": notes.warnings}


def _wells_in(path: Path, kind: FileKind) -> list[str]:
    return list(
        filter(
            None,
            preview_table(path, TableKind.TOPS if kind is FileKind.LOGS else TableKind(kind.value)).choices,
        )
    )


def _describe_seismic(path: Path, notes: Notes) -> None:
    """The whole file, not one line of it. A file that needs an override is still described."""
    file = SegyFile(path, notes=notes)
    scan, layout = scan_headers(file), file.layout
    line: dict[str, Any] = {}
    if file.interval is None:
        notes.warn(path, "no header gives the sample interval; set interval_ms to use this file")
    if np.ptp(file.starts):
        notes.warn(path, "the traces start at different times; the earliest is given")
    try:
        index = index_line(file, scan, notes)
    except InputError as error:
        notes.warn(path, error.cause)
    else:
        numbers = index.geometry.numbers
        line = {
            "positions": len(numbers),
            "position_numbers": [int(numbers[0]), int(numbers[-1])],
            "fold": int(np.diff(index.bounds).max()),
        }
        span = np.array([index.coordinates.min(), index.coordinates.max()])
        if scan.kind is SeismicKind.ANGLE_GATHERS:
            line["angles_deg"] = np.degrees(span).round(6).tolist()
        elif scan.kind is SeismicKind.OFFSET_GATHERS:
            line["offsets_m"] = span.tolist()
    census = asdict(take_census(file, np.arange(len(file)), _CENSUS_BYTES, notes))
    unit = "m" if file.in_depth else "ms"
    suggested = {key: value for key, value in asdict(scan).items() if key.endswith("_byte")}
    vertical = {
        f"interval_{unit}": None if file.interval is None else round(file.interval / MILLISECOND, 9),
        f"start_{unit}": round(float(file.starts.min()) / MILLISECOND, 9),
    }
    notes.describe(
        path,
        FileKind.SEISMIC.value,
        format="SU" if layout.is_su else "SEG-Y",
        byte_order="big" if layout.order == ">" else "little",
        sample_format=FORMATS[layout.sample_format].name,
        seismic_kind=scan.kind.value,
        is_3d=scan.is_volume,
        synthetic=file.synthetic,
        traces=len(file),
        samples=layout.samples,
        **vertical,
        **line,
        traces_examined=census.pop("traces"),
        **census,
        **suggested,
        header_words=[asdict(word) for word in scan.ranges],
        text_header=layout.text,
    )


def as_text(facts: dict[str, Any]) -> str:
    """The facts of `inspect`, for a person at a terminal."""
    lines = [f"{facts['path']}: {facts['kind']}"]
    for key, value in facts.items():
        if key not in ("path", "kind", "warnings", "curves", "header_words", "text_header") and value not in (
            None,
            "",
            [],
        ):
            lines.append(f"  {key.replace('_', ' '):<26}{_shown(value)}")
    if "curves" in facts:
        lines.append(f"\n  {'curve':<14}{'role':<9}{'read in':<13}{'samples':>8}  mean")
        for curve in facts["curves"]:
            mean = (
                "" if curve["mean"] is None else f"{curve['mean']:.5g} {_MEAN_UNITS.get(curve['role'], '')}"
            )
            lines.append(
                f"  {curve['name']:<14}{curve['role'] or '':<9}{curve['unit']:<13}{curve['count']:>8}  {mean}"
            )
    if facts.get("header_words"):
        lines.append(f"\n  byte  {'trace header word':<20}range")
        lines += [
            f"  {word['byte']:>4}  {word['name']:<20}{word['least']} to {word['greatest']}"
            for word in facts["header_words"]
        ]
    if facts.get("text_header"):
        lines += [
            "",
            *(f"  | {card}" for card in facts["text_header"].split("\n") if len(card) > len("C40 ")),
        ]
    if facts["warnings"]:
        lines += ["", *(f"Warning: {warning}" for warning in facts["warnings"])]
    # A name from a file must not send control codes to the terminal.
    return "".join(
        letter if letter.isprintable() or letter == "\n" else "?"
        for letter in "\n".join(map(str.rstrip, lines))
    )


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{key} ({unit})" if unit else key for key, unit in value.items())
    if isinstance(value, list):
        return (", " if isinstance(value[0], str) else " to ").join(map(_shown, value))
    return f"{value:.7g}" if isinstance(value, float) else str(value)
