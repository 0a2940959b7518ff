"""Sections and gathers as big-endian SEG-Y revision 1 with IEEE samples, through segyio."""

import errno
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import segyio

from ...data import Axis, Coordinate, Section, SeismicKind, SeismicLine
from ...data.arrays import Floats, Integers
from ...data.units import FOOT
from ...progress import checkpoint
from ..files import replacing
from . import words
from .positions import ANGLE_UNITS
from .result_headers import mark_traces, position_headers, text_header, vertical_words
from .samples import FORMATS, IEEE

_Traces = tuple[Integers, Floats]
"""(trace, 240) header bytes, and (trace, sample) values."""

_BLOCK = 32
_STACKED, _CDP_SORTED = 4, 2
_ANY_COUNT = 2**31 - 1
"""segyio only checks trace numbers against its count, and that of gathers is not known beforehand."""
_FIELDS = sorted(int(field) for field in segyio.TraceField.enums())
_FORMS = {
    byte: f">i{after - byte}"
    for byte, after in zip(_FIELDS, [*_FIELDS[1:], words.TRACE_HEADER_BYTES + 1], strict=True)
}


def write_section(
    section: Section, path: Path | str, description: Sequence[str] = (), inputs: Iterable[Path] = ()
) -> None:
    """One trace a position, with the values as they are held (SI) and 0 where they are masked.

    `description` goes into the text header. A path among `inputs` is refused.
    """
    facts = [
        f"{section.name or 'Section'}: {section.quantity.name}",
        f"Unit: {section.quantity.held_in or 'none'}",
        *description,
        *(f"Value {index}: {name}" for index, name in enumerate(section.categories)),
    ]
    _write(path, inputs, [_traces_of(section, path)], section.axis, section.geometry.feet, facts)


def section_header(section: Section, description: Sequence[str] = ()) -> bytes:
    """The bytes before the first trace, for a file that is filled with `section_traces`."""
    with tempfile.TemporaryDirectory() as folder:
        write_section(section.take(slice(1)), path := Path(folder) / "header.sgy", description)
        return path.read_bytes()[: words.FILE_HEADER_BYTES]


def section_traces(section: Section, path: Path | str) -> bytes:
    """The traces as `write_section` stores them, made where no file is. `path` is only named in errors."""
    headers, values = _traces_of(section, path)
    return np.hstack([headers, np.ascontiguousarray(values, ">f4").view(np.uint8)]).tobytes()


def _traces_of(section: Section, path: Path | str) -> _Traces:
    headers, live = position_headers(section.geometry, section.axis, path), section.live
    mark_traces(headers, 0, 1, live)
    return headers, np.where(live, section.values, 0)


def write_line(
    line: SeismicLine, path: Path | str, description: Sequence[str] = (), inputs: Iterable[Path] = ()
) -> None:
    """Gathers in order of position, a block at a time. Byte 37 holds whole metres (or feet), or degrees.

    Angles that are not whole degrees are written in hundredths, and the text header says so.
    """
    headers, feet = position_headers(line.geometry, line.axis, path), line.geometry.feet
    blocks = np.array_split(np.arange(len(headers)), -(-len(headers) // _BLOCK))
    unit_name, unit = ("ft", FOOT) if feet else ("m", 1.0)
    if line.coordinate is Coordinate.ANGLE:
        degrees = np.degrees(
            np.concatenate([line.read(block, slice(1)).coordinates.ravel() for block in blocks])
        )
        unit_name = "0.01deg" if np.nanmax(np.abs(degrees - np.rint(degrees))) > 1e-6 else "deg"
        unit = ANGLE_UNITS[unit_name]
    facts = [f"{line.name or 'Seismic'}: {line.mode.value} {line.kind.value}", *description]
    if line.kind is not SeismicKind.STACK:
        facts.insert(1, f"Byte 37: {line.coordinate.value}, unit {unit_name}")

    def gathers() -> Iterator[_Traces]:
        written = 0
        for positions in blocks:
            checkpoint(positions[0] / len(headers))
            block = line.read(positions)
            real = np.isfinite(block.coordinates)
            rows, places = np.nonzero(real)
            traces = headers[positions[rows]]
            mark_traces(traces, np.rint(block.coordinates[real] / unit), places + 1, block.live[real])
            if line.geometry.headers is None:
                words.set_word(traces, words.SEQUENCE_IN_LINE, "i4", written + 1 + np.arange(len(traces)))
            written += len(traces)
            yield traces, block.values[real]

    _write(path, inputs, gathers(), line.axis, feet, facts)


def _write(
    path: Path | str,
    inputs: Iterable[Path],
    blocks: Iterable[_Traces],
    axis: Axis,
    feet: bool,
    facts: Sequence[str],
) -> None:
    spec: Any = segyio.spec()
    spec.format, spec.samples, spec.tracecount = IEEE, np.arange(axis.count), _ANY_COUNT
    count, fold, field = 0, 1, segyio.BinField
    with replacing(path, inputs) as part:
        with segyio.create(part.name, spec) as file:
            for headers, values in blocks:
                checkpoint()
                used = {
                    b: each for b, form in _FORMS.items() if (each := words.get_word(headers, b, form)).any()
                }
                rows = np.column_stack(list(used.values())).tolist()
                for row, trace in zip(rows, np.ascontiguousarray(values, np.float32), strict=True):
                    file.trace[count] = trace
                    file.header[count] = dict(zip(used, row, strict=True))
                    count += 1
                fold = max(fold, int(used[words.TRACE_IN_GATHER].max()))
            interval = round(vertical_words(axis)[1])
            file.text[0] = text_header(facts, axis, feet)
            file.bin = {
                field.Traces: fold,
                field.AuxTraces: 0,
                field.EnsembleFold: fold,
                field.Interval: interval,
                field.IntervalOriginal: interval,
                field.SortingCode: _STACKED if fold == 1 else _CDP_SORTED,
                field.MeasurementSystem: words.FEET if feet else 1,
                field.SEGYRevision: 1,
                field.TraceFlag: 1,
            }
        # segyio does not report a failure to write its last buffer.
        trace_size = words.TRACE_HEADER_BYTES + axis.count * FORMATS[IEEE].size
        if part.seek(0, 2) != words.FILE_HEADER_BYTES + count * trace_size:
            raise OSError(errno.ENOSPC, "it is cut short; the disk may be full")
