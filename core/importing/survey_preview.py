"""What the import dialogs show of a file. A preview never fails: it holds as much as could be read."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..data import Axis, Domain, Floats, SeismicKind
from ..data.survey import LogOptions, SeismicSource, TableOptions
from ..errors import InputError
from ..io.logs import CurveFacts, LogFile, read_log_file
from ..io.notes import Notes
from ..io.segy import HeaderScan, SegyFile, sample_of, scan_headers
from ..io.segy.samples import FORMATS
from ..io.tables import PRESETS, TableKind, TablePreview, preview_table
from ..io.tables.columns import roles_for

__all__ = [
    "PRESETS",
    "SAMPLE_FORMATS",
    "CurveFacts",
    "HeaderScan",
    "LogPreview",
    "SeismicPreview",
    "TableKind",
    "TablePreview",
    "preview_logs",
    "preview_rows",
    "preview_seismic",
    "roles_for",
]

SAMPLE_FORMATS = {form.name: code for code, form in FORMATS.items()}
_PICTURED_TRACES = 240
_PICTURED_SAMPLES = 2**21


@dataclass(frozen=True, eq=False)
class SeismicPreview:
    """`traces` is (trace, sample), in the file's order. With no known interval, `axis` is None.

    `suggested` is the kind that the headers point to. `found` holds the file's own word on the
    `SegyOptions` that the scan does not cover.
    """

    text: str
    scan: HeaderScan
    suggested: SeismicKind
    traces: Floats
    axis: Axis | None
    found: dict[str, object]


def preview_seismic(source: SeismicSource) -> SeismicPreview | None:
    try:
        # A file that is cut short is refused, but its header and first traces help to see why.
        options = replace(source.options, whole_traces_only=True)
        file = sample_of(source.path, options, source.mode)
        if len(file) < file.layout.traces and not scan_headers(file, source.kind).is_volume:
            file = SegyFile(source.path, options, mode=source.mode)
        scan = scan_headers(file, source.kind, source.trace_byte)
        count = min(len(file), _PICTURED_TRACES, max(_PICTURED_SAMPLES // file.layout.samples, 1))
        traces = np.nan_to_num(file.amplitudes(np.arange(count)), posinf=0, neginf=0)
        suggested = scan_headers(file).kind
    except InputError:
        return None
    start, domain = float(file.starts[0]), Domain.DEPTH if file.in_depth else source.mode.domain
    axis = (
        None
        if file.interval is None or file.in_depth
        else Axis(start, file.interval, traces.shape[1], domain)
    )
    found: dict[str, object] = {
        "interval": file.interval,
        "start": start,
        "sample_format": FORMATS[file.layout.sample_format].name,
        "byte_order": "Big-endian" if file.layout.order == ">" else "Little-endian",
    }
    return SeismicPreview(file.layout.text, scan, suggested, traces, axis, found)


def preview_rows(path: Path, kind: TableKind, options: TableOptions) -> TablePreview | None:
    try:
        return preview_table(path, kind, options)
    except InputError:
        return None


@dataclass(frozen=True, eq=False)
class LogPreview:
    """`rows` is the file as written; `file` is None while it cannot be read as logs."""

    rows: TablePreview | None
    file: LogFile | None


def preview_logs(path: Path, options: LogOptions, well: str | None) -> LogPreview:
    rows = preview_rows(
        path,
        TableKind.TOPS,
        TableOptions(decimal=options.decimal, encoding=options.encoding, sheet=options.sheet),
    )
    try:
        return LogPreview(rows, read_log_file(path, options, Notes(), well))
    except InputError:
        return LogPreview(rows, None)
