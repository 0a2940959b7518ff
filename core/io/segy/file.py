"""A SEG-Y or SU file as a numbered list of traces, with an index of their header words."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...data import Axis, Domain, Mode
from ...data.arrays import Flags, Floats, Integers
from ...data.survey import SegyOptions
from ...data.units import MICROSECOND, MILLISECOND
from ...errors import InputError
from ...progress import checkpoint
from ..files import opened, stamp_of
from ..notes import Notes
from . import words
from .habits import examined_traces, habits_of
from .layout import MAXIMUM_SAMPLES, read_layout, varying_length
from .samples import FORMATS, decode, mask_nulls

_CHUNK_BYTES = 8 * 2**20
_SHORT_WORDS = (
    words.TRACE_CODE,
    words.COORDINATE_SCALAR,
    words.COORDINATE_UNITS,
    words.LAG,
    words.DELAY,
    words.SAMPLE_COUNT,
    words.INTERVAL,
    words.TRACE_WEIGHT,
    words.TIME_SCALAR,
)
_EXTENSION_NAMES = (b"SEG00001", "SEG00001".encode("cp037"))
_SYNTHETIC = re.compile(
    r"(?<!not )(?<!non-)(?<!\ba )(?<!the )(?<!well )(?<!to )\bsynthetic\b(?! (seismogram|tie))"
    r"|\b(is a synthetic|modell?ed (line|data|gathers|seismic|section)|not field data)\b",
    re.IGNORECASE,
)
DEPTH_NOTICE = "Vertical axis: depth"
_LENGTH = r"(m|met(er|re)s?|ft|feet)\b(?!\s*/)"
_IN_DEPTH = re.compile(
    rf"\b(domain\W{{1,20}}depth|depth domain|(z|vertical)[ -]units?\W{{1,20}}{_LENGTH}"
    rf"|sampl(e|ing) (interval|rate)\W{{1,20}}[\d.]+ ?{_LENGTH})|^C ?\d+ +depth +min\b",
    re.IGNORECASE | re.MULTILINE,
)
_IN_TIME = re.compile(
    r"\b(domain\W{1,20}time|(converted|stretched|scaled|back) to time|depth[ -]to[ -]time)\b", re.IGNORECASE
)


class SegyFile:
    """Reads the headers once; samples are read on demand, on any thread.

    Each read opens the file afresh and nothing is mapped into memory, so a file that changes or goes
    away gives an `InputError`. `interval` (s) is None where no header gives one; `starts` (s) and
    `dead` have one entry a trace. `extended_lengths` holds the offsets and coordinates that revision 2 gives
    in double precision, by the byte of the word that they override where they are not 0. With
    `traces`, it stands for those traces alone, numbered from 0, and reads no other header. Without, of
    several components it stands for the one that suits `mode`.
    """

    def __init__(
        self,
        path: Path | str,
        options: SegyOptions | None = None,
        notes: Notes | None = None,
        traces: Integers | None = None,
        mode: Mode = Mode.PP,
    ) -> None:
        self._part, self.mode = traces, mode
        self.path, self.options, notes = Path(path), options or SegyOptions(), notes or Notes()
        self._stamp = stamp_of(self.path)
        with opened(self.path) as file:
            self.layout = read_layout(file, self.path, self.options, notes)
        self.habits = habits_of(self._stored(examined_traces(self.layout)), self.layout, self.options, mode)
        self._tell_habits(notes)
        self.layout = replace(self.layout, sample_format=self.habits.sample_format)
        self._read_words()
        if traces is None and (others := self.other_components).any():
            self._part = np.flatnonzero(~others)
            self._read_words()
        self._check_lengths(notes)
        self.extended_lengths = self._read_extension()
        self.dead = self._dead()
        if not self.habits.weighted and np.ptp(self.short_word(words.TRACE_WEIGHT)):
            notes.warn(self.path, "byte 169 varies, but not as weighting factors do, and is not applied")
        self.interval = self._interval(notes)
        self.starts = self._starts(notes)

    def __len__(self) -> int:
        return self.layout.traces if self._part is None else len(self._part)

    @property
    def synthetic(self) -> bool:
        """Whether the text header calls the data synthetic."""
        return _SYNTHETIC.search(self.layout.text) is not None

    @property
    def in_depth(self) -> bool:
        """Whether the headers say so. SEG-Y has no dependable word for it; a given interval says time."""
        text = self.layout.text
        if text.startswith("C 1 Written by Raylith"):
            return DEPTH_NOTICE in text
        stated = _IN_DEPTH.search(text) and not _IN_TIME.search(text)
        coded = (self.short_word(words.TRACE_CODE) == words.DEPTH_CODE).all()
        return self.options.interval is None and bool(stated or coded)

    @property
    def other_components(self) -> Flags:
        return np.isin(self.short_word(words.TRACE_CODE), self.habits.components[1:])

    @property
    def offset_unit(self) -> str | None:
        """The user's, or the one that our own exports state."""
        stated = re.search(r"Byte 37: (?:angle|offset), unit (\S+)", self.layout.text)
        return self.options.offset_unit or (stated[1] if stated else None)

    def word(self, byte: int) -> Integers:
        """The four-byte word of every trace."""
        if not 1 <= byte <= words.TRACE_HEADER_BYTES - 3:
            raise InputError(f"a header word starts at a byte from 1 to 237, not {byte}", self.path)
        if byte not in self._long_words:
            self._long_words.update(self._index([byte], [])[0])
        return self._long_words[byte]

    def short_word(self, byte: int) -> Integers:
        return self._short_words[byte]

    def axis(self, traces: Integers, domain: Domain, others: Floats | None = None) -> tuple[Axis, Integers]:
        """The axis that holds these traces and any `others`' starts, and the sample at which each starts."""
        if self.interval is None:
            raise InputError("no header gives the sample interval; set interval_ms", self.path)
        starts = self.starts[traces]
        alive = ~self.dead[traces]
        if others is not None:
            starts = np.append(np.where(alive, starts, others.min()), others)
        elif alive.any():
            starts = np.where(alive, starts, starts[alive].min())
        shifts = (starts - starts.min()) / self.interval
        if np.abs(shifts - np.rint(shifts)).max() > 0.01 or shifts.max() > min(
            4 * self.layout.samples, MAXIMUM_SAMPLES
        ):
            span = f"{starts.min() / MILLISECOND:g} to {starts.max() / MILLISECOND:g} ms"
            cause = f"the traces start at times from {span}, which fit no common axis; set start_ms"
            raise InputError(cause, self.path, "bytes 109-110")
        shifts = np.rint(shifts).astype(np.int32)
        return Axis(
            float(starts.min()), self.interval, self.layout.samples + int(shifts.max()), domain
        ), shifts[: len(traces)]

    def samples(self, traces: Integers) -> Floats:
        """(trace, sample) as stored, in single precision."""
        return decode(self.sample_bytes(traces), self.layout.sample_format, self.layout.order)

    def amplitudes(self, traces: Integers) -> Floats:
        """The samples with NaN for nulls, weighted, and in the polarity that the options ask for."""
        values = self.samples(traces)
        mask_nulls(values, self.habits.loudest)
        if self.habits.weighted:
            values *= 0.5 ** np.clip(self.short_word(words.TRACE_WEIGHT)[traces, None], -60, 60)
        return -values if self.options.reverse_polarity else values

    def sample_bytes(self, traces: Integers) -> Integers:
        return self._records(traces)[:, -self.layout.samples * FORMATS[self.layout.sample_format].size :]

    def headers(self, traces: Integers) -> Integers:
        """(trace, 240) bytes, big-endian whatever the file's order."""
        parts = [self._records(chunk)[:, : words.TRACE_HEADER_BYTES].copy() for chunk in self.chunks(traces)]
        headers = np.concatenate(parts)
        return headers if self.layout.order == ">" else words.to_big_endian(headers)

    def chunks(self, traces: Integers) -> Iterator[Integers]:
        """`traces` in pieces of a few megabytes, with a checkpoint before each."""
        size = max(_CHUNK_BYTES // self.layout.trace_size, 1)
        for start in range(0, len(traces), size):
            checkpoint(start / len(traces))
            yield traces[start : start + size]

    def _records(self, traces: Integers) -> Integers:
        return self._stored(traces if self._part is None else self._part[traces])

    def _stored(self, traces: Integers) -> Integers:
        wanted, places = np.unique(traces, return_inverse=True)
        records = np.empty((len(wanted), self.layout.trace_size), np.uint8)
        runs = np.flatnonzero(np.diff(wanted, prepend=-2) != 1).tolist()
        with opened(self.path) as file:
            complete = True
            for begin, end in zip(runs, [*runs[1:], len(wanted)], strict=False):
                file.seek(self.layout.first_trace + int(wanted[begin]) * self.layout.trace_size)
                complete &= file.readinto(records[begin:end]) == records[begin:end].size  # pyright: ignore[reportAttributeAccessIssue]
        if not complete or stamp_of(self.path) != self._stamp:
            raise InputError("the file has changed since it was opened; load it again", self.path)
        return records if np.array_equal(wanted, traces) else records[places]

    def _read_words(self) -> None:
        long_words = (*words.LONG_WORDS, *words.OPTIONAL_WORDS)
        self._long_words, self._short_words = self._index(long_words, _SHORT_WORDS)

    def _tell_habits(self, notes: Notes) -> None:
        if self.habits.sample_format != self.layout.sample_format:
            found = "the header says IEEE, but the samples are IBM floats, and are read as such"
            notes.warn(self.path, f"{found} (or set sample_format = 5)")
        if self.habits.weighted:
            notes.warn(self.path, "the traces have different weighting factors (byte 169), which are applied")
        if len(self.habits.components) > 1:
            used, *others = (words.COMPONENTS[code] for code in self.habits.components)
            notes.warn(self.path, f"the {used} component is used, and not the {' or '.join(others)}")

    def _index(
        self, long_words: Iterable[int], short_words: Iterable[int]
    ) -> tuple[dict[int, Integers], dict[int, Integers]]:
        keys = [(byte, "i4") for byte in long_words] + [(byte, "i2") for byte in short_words]
        columns: dict[tuple[int, str], Integers] = {}
        for chunk in self.chunks(np.arange(len(self))):
            headers = self._records(chunk)[:, : words.TRACE_HEADER_BYTES].copy()
            for key in keys:
                values = words.get_word(headers, key[0], self.layout.order + key[1])
                # Most words never change, and take no memory until they do.
                column = columns.setdefault(key, np.broadcast_to(values[0], len(self)))
                if not column.flags.writeable and (values != column[0]).any():
                    column = columns[key] = column.copy()
                if column.flags.writeable:
                    column[chunk] = values
        return (
            {byte: column for (byte, form), column in columns.items() if form == "i4"},
            {byte: column for (byte, form), column in columns.items() if form == "i2"},
        )

    def _check_lengths(self, notes: Notes) -> None:
        counts = self.short_word(words.SAMPLE_COUNT).astype(np.uint16)
        stated = np.flatnonzero(counts)
        other = stated[counts[stated] != counts[stated[:1]]]
        if not other.size:
            return
        # The same interval in every header shows that each was found in its place.
        intervals = self.short_word(words.INTERVAL)
        if not (intervals[0] and (intervals == intervals[0]).all()):
            raise varying_length(int(other[0]), int(counts[other[0]]), int(counts[stated[0]]), self.path)
        notes.warn(self.path, "the traces give different sample counts; the file's fixed length is used")

    def _read_extension(self) -> dict[int, Floats]:
        size, order = words.TRACE_HEADER_BYTES, self.layout.order
        if self.layout.header_size == size:
            return {}
        if (
            bytes(self._records(np.arange(1))[0, size + words.HEADER_NAME - 1 : 2 * size])
            not in _EXTENSION_NAMES
        ):
            return {}
        lengths = {byte: np.zeros(len(self)) for byte in words.EXTENDED_LENGTHS}
        for chunk in self.chunks(np.arange(len(self))):
            headers = self._records(chunk)[:, size : 2 * size]
            for byte, form, expected, what in (
                (words.EXTENDED_SAMPLE_COUNT, "u4", self.layout.samples, "samples"),
                (words.EXTENDED_HEADER_COUNT, "u2", self.layout.header_size // size - 1, "extra headers"),
            ):
                counts = words.get_word(headers, byte, order + form)
                for row in np.flatnonzero((counts > 0) & (counts != expected)):
                    cause = f"it has {counts[row]} {what}, not {expected}; varying lengths cannot be read"
                    raise InputError(cause, self.path, f"trace {chunk[row] + 1}")
            for byte, place in words.EXTENDED_LENGTHS.items():
                values = words.get_word(headers, place, order + "f8")
                lengths[byte][chunk] = np.where(np.abs(values) < 2**31, values, 0)
        return {byte: values for byte, values in lengths.items() if values.any()}

    def _dead(self) -> Flags:
        codes = self.short_word(words.TRACE_CODE)
        # Where no trace is marked as seismic, the word is being used for something else.
        auxiliary = words.AUXILIARY_CODES if self.habits.components else ()
        return np.isin(codes, (*words.DEAD_CODES, *auxiliary)) | self.other_components

    def _interval(self, notes: Notes) -> float | None:
        if self.options.interval is not None:
            return self.options.interval
        stated = self.short_word(words.INTERVAL).astype(np.uint16)
        in_file, in_trace = self.layout.interval, int(stated[np.argmax(stated > 0)])
        if not (in_file or in_trace):
            return None
        # Revision 2's interval may be a fraction, or too long for the traces' word.
        if abs(in_file - in_trace) >= 1 and in_file < 2**16 and not self.layout.is_su:
            both = f"{in_file:g} µs in the binary header and {in_trace} µs in the trace headers"
            used = "binary header's" if in_file else "trace headers'"
            notes.warn(self.path, f"the sample interval is {both}; the {used} is used (or set interval_ms)")
        if ((stated > 0) & (stated != in_trace)).any():
            notes.warn(self.path, "the traces give different sample intervals; one is used for all")
        return (in_file or in_trace) * MICROSECOND

    def _starts(self, notes: Notes) -> Floats:
        if self.options.start is not None:
            return np.broadcast_to(self.options.start, len(self))
        scalars, delays = self.short_word(words.TIME_SCALAR), self.short_word(words.DELAY)
        valid = np.isin(np.abs(scalars), words.SCALARS) & self.habits.scales_times
        if self.habits.starts_at_lag:
            delays = np.where(delays, delays, -self.short_word(words.LAG).astype(int))
        starts = words.scaled(delays, np.where(valid, scalars, 1))
        if self.habits.starts_at_lag:
            found = f"byte 109 is empty, so the start, {starts[0]:g} ms, is taken from the lag at byte 105"
            notes.warn(self.path, f"{found} (or set start_ms)")
        return starts * MILLISECOND
