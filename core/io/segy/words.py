"""The words of SEG-Y headers. Bytes count from 1, as in the standard."""

from typing import Any

import numpy as np

from ...data.arrays import Floats, Integers

TEXT_BYTES = 3200
FILE_HEADER_BYTES = 3600
TRACE_HEADER_BYTES = 240
TAPE_LABEL_BYTES = 128

SEQUENCE_IN_LINE, SEQUENCE_IN_FILE, FIELD_RECORD, CHANNEL, SOURCE_POINT = 1, 5, 9, 13, 17
CDP, TRACE_IN_GATHER, TRACE_CODE, OFFSET = 21, 25, 29, 37
COORDINATE_SCALAR, SOURCE_X, SOURCE_Y, RECEIVER_X, RECEIVER_Y, COORDINATE_UNITS = 71, 73, 77, 81, 85, 89
LAG, DELAY, SAMPLE_COUNT, INTERVAL = 105, 109, 115, 117
TRACE_WEIGHT = 169
CDP_X, CDP_Y, INLINE, CROSSLINE, TIME_SCALAR = 181, 185, 189, 193, 215

FILE_INTERVAL, FILE_SAMPLE_COUNT, FILE_FORMAT = 3217, 3221, 3225
FILE_MEASUREMENT_SYSTEM, FILE_LONG_SAMPLE_COUNT, FILE_LONG_INTERVAL = 3255, 3269, 3273
FILE_BYTE_ORDER, FILE_REVISION, FILE_EXTENDED_TEXTS, FILE_EXTRA_HEADERS = 3297, 3501, 3505, 3507
FILE_TRACES, FILE_FIRST_TRACE, FILE_TRAILERS = 3513, 3521, 3529

# Revision 2's first extra trace header.
EXTENDED_SAMPLE_COUNT, EXTENDED_HEADER_COUNT, HEADER_NAME = 137, 157, 233
EXTENDED_LENGTHS = {
    SOURCE_X: 97,
    SOURCE_Y: 105,
    RECEIVER_X: 113,
    RECEIVER_Y: 121,
    OFFSET: 129,
    CDP_X: 161,
    CDP_Y: 169,
}
"""Where it holds a standard word in double precision."""

COMPONENTS = {
    1: "seismic",
    11: "pressure",
    12: "vertical",
    13: "cross-line",
    14: "in-line",
    15: "rotated vertical",
    16: "transverse",
    17: "radial",
}
IN_LINE_CODE, DEPTH_CODE = 14, 25
DEAD_CODES = (2, 3)
AUXILIARY_CODES = (*range(4, 11), *range(18, 22))
"""Time break, uphole, sweep, timing, water break, gun signatures, and a vibrator's signals."""
SCALARS = (1, 10, 100, 1000, 10000)
FEET = 2

LONG_WORDS = {
    SEQUENCE_IN_LINE: "sequence in line",
    SEQUENCE_IN_FILE: "sequence in file",
    FIELD_RECORD: "field record",
    CHANNEL: "channel",
    SOURCE_POINT: "source point",
    CDP: "CDP",
    TRACE_IN_GATHER: "trace in gather",
    OFFSET: "offset",
    SOURCE_X: "source X",
    SOURCE_Y: "source Y",
    RECEIVER_X: "receiver X",
    RECEIVER_Y: "receiver Y",
    CDP_X: "CDP X",
    CDP_Y: "CDP Y",
    INLINE: "inline",
    CROSSLINE: "crossline",
}
OPTIONAL_WORDS = tuple(range(197, 241, 4))
"""Free in revision 0, so programs keep line numbers and coordinates in them."""
_FOUR_BYTE_WORDS = (
    *range(1, 29, 4),
    *range(37, 69, 4),
    *range(73, 89, 4),
    *range(181, 201, 4),
    205,
    219,
    225,
)


def get_word(headers: Integers, byte: int, form: str) -> Integers:
    """One word of every header in a (trace, byte) array. `form` is a numpy type such as ">i4"."""
    dtype = np.dtype(form)
    raw = np.ascontiguousarray(headers[:, byte - 1 : byte - 1 + dtype.itemsize])
    return raw.view(dtype)[:, 0].astype(dtype.newbyteorder("="))


def set_word(headers: Integers, byte: int, form: str, values: Any) -> None:
    """Write a big-endian word, such as "i4", into every header."""
    column = np.broadcast_to(values, len(headers)).astype(f">{form}")
    headers[:, byte - 1 : byte - 1 + column.itemsize] = column.view(np.uint8).reshape(len(headers), -1)


def to_big_endian(headers: Integers) -> Integers:
    """Little-endian trace headers with each standard word reversed. The last eight bytes are text."""
    order = np.arange(TRACE_HEADER_BYTES)
    order[:-8] ^= 1
    for byte in _FOUR_BYTE_WORDS:
        order[byte - 1 : byte + 3] = np.arange(byte + 2, byte - 2, -1)
    return headers[:, order]


def scaled(values: Integers | Floats, scalars: Integers | int) -> Floats:
    """Apply SEG-Y scalars: a positive one multiplies, a negative one divides, and 0 means 1."""
    size = np.maximum(np.abs(np.asarray(scalars, float)), 1)
    return np.where(np.asarray(scalars) < 0, values / size, values * size)
