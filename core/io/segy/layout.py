"""Where the traces of a SEG-Y or SU file lie, worked out from its headers and its size alone."""

import re
import struct
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ...data.survey import ByteOrder, SegyOptions
from ...errors import InputError
from ..notes import Notes
from ..other_formats import refuse_other_formats
from . import words
from .samples import FORMATS, IEEE, decode

MAXIMUM_SAMPLES = 1_000_000
_MAXIMUM_TRACES = 200_000_000
_MAXIMUM_TEXTS = 1000
_CARD = 80
_TRACES_WALKED = 20_000
_PAIRS_SWAPPED = bytes([2, 1, 4, 3])


@dataclass(frozen=True)
class Layout:
    """`order` is ">" or "<". `interval` is the binary header's, in microseconds. Sizes are bytes.

    `revised` marks revision 1 or later.
    """

    order: str
    sample_format: int
    samples: int
    traces: int
    first_trace: int = 0
    header_size: int = words.TRACE_HEADER_BYTES
    interval: float = 0.0
    feet: bool = False
    text: str = ""
    revised: bool = False

    @property
    def is_su(self) -> bool:
        return self.first_trace == 0

    @property
    def trace_size(self) -> int:
        return self.header_size + self.samples * FORMATS[self.sample_format].size


def read_layout(file: BinaryIO, path: Path, options: SegyOptions, notes: Notes) -> Layout:
    size = file.seek(0, 2)
    head = _bytes_at(file, 0, words.FILE_HEADER_BYTES)
    orders = {None: "><", ByteOrder.BIG: ">", ByteOrder.LITTLE: "<"}[options.byte_order]
    named_su = path.suffix.lower() == ".su"
    order = next((order for order in orders if _format_code(head, order) in FORMATS), None)
    layout = _su_layout(file, size, orders, named_su) if named_su or order is None else None
    if layout is not None:
        _check_size(file, layout, size, path, options, notes)
        return layout
    refuse_other_formats(head, path)
    start = words.TAPE_LABEL_BYTES if order is None and _has_tape_label(file, orders) else 0
    if start:
        head = _bytes_at(file, start, words.FILE_HEADER_BYTES)
        order = next((order for order in orders if _format_code(head, order) in FORMATS), None)
    # Its two-byte words read as little-endian, so it would pass for that.
    if head.startswith(_PAIRS_SWAPPED, words.FILE_BYTE_ORDER - 1):
        cause = "the bytes are swapped in pairs, which is not read; export it big- or little-endian"
        raise InputError(cause, path, "bytes 3297-3300")
    if size < words.FILE_HEADER_BYTES + words.TRACE_HEADER_BYTES:
        raise InputError(f"{size} bytes are too few for SEG-Y headers and a trace, and it is not SU", path)
    order = order or min(orders, key=lambda order: _word(head, words.FILE_SAMPLE_COUNT, order + "H"))
    layout, end = _segy_layout(file, start, size, order, path, options, notes)
    _check_size(file, layout, end, path, options, notes)
    return layout


def _has_tape_label(file: BinaryIO, orders: str) -> bool:
    """Whether a binary header and a first trace that agree lie one label further on."""
    head = _bytes_at(file, words.TAPE_LABEL_BYTES, words.FILE_HEADER_BYTES)
    first = words.TAPE_LABEL_BYTES + words.FILE_HEADER_BYTES
    return any(
        _format_code(head, order) in FORMATS
        and 0 < _word(head, words.FILE_SAMPLE_COUNT, order + "H") == _samples_in_trace(file, first, order)
        for order in orders
    )


def _bytes_at(file: BinaryIO, position: int, count: int) -> bytes:
    """Zeros stand for what lies beyond the end."""
    file.seek(position)
    return file.read(count).ljust(count, b"\0")


def _word(header: bytes, byte: int, form: str) -> Any:
    return struct.unpack_from(form, header, byte - 1)[0]


def _format_code(head: bytes, order: str) -> int:
    return _word(head, words.FILE_FORMAT, order + "H")


def _samples_in_trace(file: BinaryIO, position: int, order: str) -> int:
    return _word(_bytes_at(file, position, words.TRACE_HEADER_BYTES), words.SAMPLE_COUNT, order + "H")


def _su_layout(file: BinaryIO, size: int, orders: str, named_su: bool) -> Layout | None:
    """SU has no file header: the byte order is the one whose sample count leads to the next trace."""
    found = []
    for order in orders:
        samples = _samples_in_trace(file, 0, order)
        trace_size = words.TRACE_HEADER_BYTES + samples * FORMATS[IEEE].size
        repeats = size == trace_size or _samples_in_trace(file, trace_size, order) == samples
        if samples and repeats and (named_su or size % trace_size == 0):
            found.append(Layout(order, IEEE, samples, size // trace_size))

    def wild_samples(layout: Layout) -> int:
        # A count such as 1028 reads the same either way; floats in the wrong order have wild exponents.
        position = layout.traces // 2 * layout.trace_size + layout.header_size
        raw = np.frombuffer(_bytes_at(file, position, layout.trace_size - layout.header_size), np.uint8)
        sizes = np.abs(decode(raw[None], IEEE, layout.order))
        return int(np.count_nonzero(~((sizes == 0) | ((sizes > 1e-15) & (sizes < 1e15)))))

    return min(found, key=wild_samples, default=None)


def _segy_layout(
    file: BinaryIO, start: int, size: int, order: str, path: Path, options: SegyOptions, notes: Notes
) -> tuple[Layout, int]:
    """The layout of a file whose text header is at `start`, and where its traces should end."""
    head = _bytes_at(file, start, words.FILE_HEADER_BYTES)
    code = _format_code(head, order) if options.sample_format is None else options.sample_format
    if code not in FORMATS:
        name = " (fixed point with gain, obsolete)" if code == 4 else ""
        cause = f"sample format {code}{name} cannot be read; if this is SEG-Y, set sample_format"
        raise InputError(f"{cause} (1 is IBM, 5 is IEEE)", path, "bytes 3225-3226")
    # Before revision 2 the words below were unassigned, and may hold anything.
    major, minor = head[words.FILE_REVISION - 1 : words.FILE_REVISION + 1]
    second = major == 2 or (major, minor) == (0, 2)

    def newer(byte: int, form: str) -> Any:
        return _word(head, byte, order + form) if second else 0

    first = start + words.FILE_HEADER_BYTES
    stated = newer(words.FILE_FIRST_TRACE, "Q")
    stated = stated if first <= stated < size else None
    texts = _extended_texts(file, first, stated or size, _word(head, words.FILE_EXTENDED_TEXTS, order + "h"))
    first = stated or first + len(texts) * words.TEXT_BYTES
    # Revision 2.0 gave the count of extra trace headers four bytes, 2.1 the first two of them.
    extra = newer(words.FILE_EXTRA_HEADERS, "H") or newer(words.FILE_EXTRA_HEADERS, "I") * (
        major * minor == 0
    )
    header_size = words.TRACE_HEADER_BYTES * (1 + extra)
    end = _start_of_trailers(file, first, size, newer(words.FILE_TRAILERS, "i"))
    long_count = newer(words.FILE_LONG_SAMPLE_COUNT, "I")
    declared = long_count or _word(head, words.FILE_SAMPLE_COUNT, order + "H")
    in_trace = _samples_in_trace(file, first, order) if long_count < 2**16 else 0
    counts = [count for count in (declared, in_trace) if count]
    if not counts:
        raise InputError("the binary header and the first trace both give 0 samples", path, "bytes 3221-3222")
    fitting = (count for count in counts if (end - first) % (header_size + count * FORMATS[code].size) == 0)
    samples = next(fitting, counts[0])
    if len(set(counts)) > 1:
        notes.warn(
            path, f"the binary header gives {counts[0]} samples, the first trace {counts[1]}; {samples} used"
        )
    interval = newer(words.FILE_LONG_INTERVAL, "d")
    layout = Layout(
        order,
        code,
        samples,
        traces=max(end - first, 0) // (header_size + samples * FORMATS[code].size),
        first_trace=first,
        header_size=header_size,
        interval=interval if 1e-3 < interval < 1e9 else _word(head, words.FILE_INTERVAL, order + "H"),
        feet=_word(head, words.FILE_MEASUREMENT_SYSTEM, order + "h") == words.FEET,
        text="\n".join([_decode_text(head[: words.TEXT_BYTES]), *texts]),
        revised=major + minor > 0,
    )
    return _with_stated_traces(layout, end, newer(words.FILE_TRACES, "Q"), path, options, notes)


def _with_stated_traces(
    layout: Layout, end: int, count: int, path: Path, options: SegyOptions, notes: Notes
) -> tuple[Layout, int]:
    """Revision 2 may count its traces. What follows them is then no part of the data."""
    if count > layout.traces > 0:
        cause = f"the binary header counts {count} traces, but the file's {end} bytes hold {layout.traces}"
        if not options.whole_traces_only:
            raise InputError(
                f"{cause}: it may be cut short. Set whole_traces_only = true to read those", path
            )
        notes.warn(path, cause)
    last = layout.first_trace + count * layout.trace_size
    if count == 0 or last >= end:
        return layout, end
    notes.warn(
        path, f"{end - last} bytes after the {count} traces that the binary header counts are left out"
    )
    return replace(layout, traces=count), last


def _start_of_trailers(file: BinaryIO, first: int, size: int, count: int) -> int:
    """A count of -1 leaves their number open, so they are told from traces by being all text."""
    if count != -1:
        return size - max(count, 0) * words.TEXT_BYTES
    for _ in range(_MAXIMUM_TEXTS):
        if size - words.TEXT_BYTES < first:
            break
        raw = _bytes_at(file, size - words.TEXT_BYTES, words.TEXT_BYTES)
        if not any(re.fullmatch(r"[\s!-~]+", raw.decode(code)) for code in ("cp037", "latin-1")):
            break
        size -= words.TEXT_BYTES
    return size


def _extended_texts(file: BinaryIO, start: int, size: int, count: int) -> list[str]:
    """A count of -1 means "up to the EndText stanza". Old files hold rubbish here, so each is checked."""
    texts: list[str] = []
    for index in range(_MAXIMUM_TEXTS if count == -1 else min(count, _MAXIMUM_TEXTS)):
        position = start + index * words.TEXT_BYTES
        raw = _bytes_at(file, position, words.TEXT_BYTES)
        header = raw[: words.TRACE_HEADER_BYTES]
        is_trace = header.count(0) > len(header) // 3 and any(0 < byte < 5 for byte in header)
        if position + words.TEXT_BYTES > size or is_trace:
            break
        texts.append(_decode_text(raw))
        if count == -1 and "endtext" in texts[-1].lower():
            break
    return texts


@lru_cache(maxsize=8)
def _decode_text(raw: bytes) -> str:
    readings = (raw.decode("cp037"), raw.decode("latin-1"))
    text = max(readings, key=lambda text: len(re.findall("[A-Za-z0-9 ]", text)))
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return "\n".join(text[start : start + _CARD].rstrip() for start in range(0, len(text), _CARD)).rstrip()


def varying_length(trace: int, samples: int, before: int, path: Path) -> InputError:
    cause = f"its header gives {samples} samples where earlier ones give {before}"
    advice = "traces of varying length, or a damaged file, cannot be read. Export them at one length"
    return InputError(f"{cause}; {advice}", path, f"trace {trace + 1}")


def _refuse_varying_length(file: BinaryIO, layout: Layout, path: Path) -> None:
    before = _samples_in_trace(file, layout.first_trace, layout.order)
    for trace in range(1, min(layout.traces + 1, _TRACES_WALKED) if before == layout.samples else 0):
        samples = _samples_in_trace(file, layout.first_trace + trace * layout.trace_size, layout.order)
        # After the last whole trace, only a shorter one that ends the file shows it.
        left = file.seek(0, 2) - layout.first_trace - trace * layout.trace_size
        fits = trace < layout.traces or left == replace(layout, samples=samples).trace_size
        if samples not in (0, before) and fits:
            raise varying_length(trace, samples, before, path)


def _check_size(
    file: BinaryIO, layout: Layout, size: int, path: Path, options: SegyOptions, notes: Notes
) -> None:
    if layout.samples > MAXIMUM_SAMPLES:
        raise InputError(
            f"the header claims {layout.samples} samples a trace; the limit is {MAXIMUM_SAMPLES}", path
        )
    if layout.traces > _MAXIMUM_TRACES:
        raise InputError(f"the file would hold {layout.traces} traces; the limit is {_MAXIMUM_TRACES}", path)
    shape = f"{layout.samples} samples ({FORMATS[layout.sample_format].name})"
    if layout.traces == 0:
        needed = layout.first_trace + layout.trace_size
        raise InputError(f"the file has {size} bytes, but one trace of {shape} needs {needed}", path)
    expected = layout.first_trace + layout.traces * layout.trace_size
    if expected == size:
        return
    cause = f"the file has {size} bytes, but {layout.traces} whole traces of {shape} make {expected}"
    if not options.whole_traces_only:
        _refuse_varying_length(file, layout, path)
        advice = "it is cut short, or its traces differ in length. Set whole_traces_only = true to read those"
        raise InputError(f"{cause}: {advice}", path)
    notes.warn(path, f"{cause}; the rest is left out")
