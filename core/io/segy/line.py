"""One line of a SEG-Y or SU file, read a block of positions at a time."""

import math
import re
from dataclasses import asdict, dataclass

import numpy as np

from ...data import GatherBlock, SeismicKind, SeismicLine
from ...data.arrays import Flags, Floats, Integers
from ...data.survey import SeismicSource
from ...data.units import MILLISECOND
from ...errors import InputError
from ...notices import minor, serious
from ..notes import Notes
from . import words
from .file import SegyFile
from .positions import index_line, signed_offsets
from .quality import live_samples, take_census
from .samples import FORMATS
from .scan import HeaderScan, distinct, scan_headers

_DECODED_SAMPLES = 2**18
_CENSUS_BYTES, _CENSUS_BYTES_IN_3D = 32 * 2**20, 2**20
_DEPTH_IMAGING = re.compile(
    r"\b(\w?P(re)?SDM|RTM|depth[ -](migrat|conver|imag|stack|volume|cube))", re.IGNORECASE
)
_TIME_STEPS = (0.25, 0.5, 1, 2, 4, 8)
"""Milliseconds. Depth is more often sampled at 3, 5, 10 or 20."""


@dataclass(frozen=True, eq=False)
class Bins:
    """What a volume knows of one of its lines: its header words, each trace's position and its own starts."""

    scan: HeaderScan
    owners: Integers
    starts: Floats


class SegyLine(SeismicLine):
    """Holds only the index. Repeated traces of a stack are averaged."""

    def __init__(self, file: SegyFile, source: SeismicSource, notes: Notes, bins: Bins | None = None) -> None:
        if file.in_depth:
            cause = "its headers show that this section is in depth, and seismic must be in two-way time"
            raise InputError(f"{cause}; export it in time or, if it is in time, set interval_ms", file.path)
        if source.kind is SeismicKind.ANGLE_STACK and source.angle is None:
            raise InputError("an angle stack needs its angle (angle_deg)", file.path)
        self.file, self.name, self.mode, self.kind = file, file.path.stem, source.mode, source.kind
        self._is_stack = source.kind in (SeismicKind.STACK, SeismicKind.ANGLE_STACK)
        self.scan = bins.scan if bins else scan_headers(file, source.kind, source.trace_byte)
        if self._is_stack and source.trace_byte is None and bins is None:
            _require_stack(file, self.scan, notes)
        self._angle = source.angle if source.kind is SeismicKind.ANGLE_STACK else None
        self._index = index_line(file, self.scan, notes, bins.owners if bins else None)
        self.geometry = self._index.geometry
        self.axis, self._shifts = file.axis(
            self._index.traces, source.mode.domain, bins.starts if bins else None
        )
        if self._shifts.any():
            notes.warn(file.path, minor("the traces start at different times, and were put on one axis"))
        interval = round(self.axis.step / MILLISECOND, 3)
        if (
            interval not in _TIME_STEPS
            and not file.options.interval
            and _DEPTH_IMAGING.search(file.layout.text)
        ):
            found = f"the text header speaks of depth imaging, and the interval is {interval:g}"
            notes.warn(
                file.path, serious(f"{found}, so this looks like depth; if it is time, set interval_ms")
            )
        self._describe(notes, _CENSUS_BYTES_IN_3D if bins else _CENSUS_BYTES)

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        starts, ends = self._index.bounds[:-1][positions], self._index.bounds[1:][positions]
        entries = starts[:, None] + np.arange((ends - starts).max(initial=1))
        real = entries < ends[:, None]
        axis = self.axis.part(samples)
        values = np.zeros((*entries.shape, axis.count), np.float32)
        live = np.zeros(values.shape, bool)
        # Whole traces are decoded a few at a time, so memory follows the samples asked for.
        rows, places = np.nonzero(real)
        size = max(_DECODED_SAMPLES // self.axis.count, 1)
        for start in range(0, len(rows), size):
            piece = rows[start : start + size], places[start : start + size]
            found, alive = self._traces(entries[piece])
            values[piece], live[piece] = found[:, samples], alive[:, samples]
        if self._is_stack:
            folds = live.sum(axis=1, keepdims=True, dtype=np.float32)
            values, live = values.sum(axis=1, keepdims=True) / np.maximum(folds, 1), folds > 0
            coordinates = np.full((len(starts), 1), self._angle or 0.0)
        else:
            coordinates = np.full(entries.shape, np.nan)
            coordinates[real] = self._index.coordinates[entries[real]]
        return GatherBlock(values, live, coordinates, self.coordinate, axis)

    def _traces(self, entries: Integers) -> tuple[Floats, Flags]:
        traces = self._index.traces[entries]
        values = self.file.amplitudes(traces)
        if self.scan.opposed_sides:
            values[signed_offsets(self.file, self.scan, traces) < 0] *= -1
        live = live_samples(self.file, traces, values)
        values[~live] = 0
        if self.axis.count == values.shape[1]:
            return values, live
        columns = self._shifts[entries, None] + np.arange(values.shape[1])
        shape = (len(traces), self.axis.count)
        shifted, alive = np.zeros(shape, np.float32), np.zeros(shape, bool)
        np.put_along_axis(shifted, columns, values, axis=1)
        np.put_along_axis(alive, columns, live, axis=1)
        return shifted, alive

    def _describe(self, notes: Notes, budget: int) -> None:
        census = asdict(take_census(self.file, self._index.traces, budget, notes))
        notes.describe(
            self.file.path,
            "seismic",
            mode=self.mode.value,
            seismic_kind=self.kind.value,
            **({} if self._angle is None else {"angle_deg": math.degrees(self._angle)}),
            synthetic=self.file.synthetic,
            positions=len(self.geometry),
            traces=len(self._index.traces),
            samples=self.axis.count,
            interval_ms=round(self.axis.step / MILLISECOND, 9),
            start_ms=round(self.axis.start / MILLISECOND, 9),
            sample_format=FORMATS[self.file.layout.sample_format].name,
            trace_byte=self.scan.trace_byte,
            traces_examined=census.pop("traces"),
            **census,
        )


def _require_stack(file: SegyFile, scan: HeaderScan, notes: Notes) -> None:
    """A sequence number would make any file pass for a stack, with each trace of a gather as a position."""
    seen = scan_headers(file).kind
    if seen is not SeismicKind.STACK:
        advice = f'set kind = "{seen.value}", or trace_byte if it is a stack'
        raise InputError(f"the headers show gathers, not a stack; {advice}", file.path)
    numbers = distinct(file.word(words.CDP))
    if not scan.is_volume and scan.trace_byte != words.CDP and 1 < numbers <= len(file) / 2:
        advice = "if these are gathers, set kind and offset_byte"
        notes.warn(file.path, f"{len(file)} traces share {numbers} CDP numbers; {advice}")


def open_line(source: SeismicSource, notes: Notes | None = None) -> SegyLine:
    notes = notes or Notes()
    return SegyLine(SegyFile(source.path, source.options, notes, mode=source.mode), source, notes)
