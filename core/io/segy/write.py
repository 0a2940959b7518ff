"""Sections and gathers as big-endian SEG-Y revision 1 with IEEE samples."""

import struct
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ...data import Axis, Coordinate, Domain, Geometry, Section, SeismicKind, SeismicLine
from ...data.arrays import Floats, Integers
from ...data.units import FOOT, MILLISECOND
from ...errors import InputError
from ...progress import checkpoint
from ..files import replacing
from . import words
from .file import DEPTH_NOTICE
from .positions import ANGLE_UNITS
from .samples import IEEE

_BLOCK = 32
_CARDS, _CARD_WIDTH = 38, 76
_SHORT, _LONG = 2**15 - 1, 2**31 - 1
_STACKED, _CDP_SORTED = 4, 2
_SPELLED = str.maketrans(
    {
        "ν": "nu",
        "λ": "lambda",
        "η": "eta",
        "μ": "u",
        "°": " deg",
        "·": "*",
        "−": "-",
        "–": "-",
        "ø": "o",
        "Ø": "O",
    }
)


def write_section(
    section: Section, path: Path | str, description: Sequence[str] = (), inputs: Iterable[Path] = ()
) -> None:
    """One trace a position, with the values as they are held (SI) and 0 where they are masked.

    `description` goes into the text header. A path among `inputs` is refused.
    """
    header = section_header(section, path, description)
    with replacing(path, inputs) as file:
        file.write(header)
        checkpoint()
        file.write(section_traces(section, path))


def section_header(section: Section, path: Path | str, description: Sequence[str] = ()) -> bytes:
    """The bytes before the first trace. `path` is only named in errors."""
    facts = [f"{section.name or 'Section'}: {section.quantity.name}", *description]
    facts += [f"Value {index}: {name}" for index, name in enumerate(section.categories)]
    return _file_header(facts, section.axis, 1, _position_headers(section.geometry, section.axis, path)[1])


def section_traces(section: Section, path: Path | str) -> bytes:
    """The traces with their headers, all of one size. `path` is only named in errors."""
    headers, live = _position_headers(section.geometry, section.axis, path)[0], section.live
    words.set_word(headers, words.OFFSET, "i4", 0)
    words.set_word(headers, words.TRACE_IN_GATHER, "i4", 1)
    words.set_word(headers, words.TRACE_CODE, "i2", np.where(live.any(axis=1), 1, words.DEAD_CODES[0]))
    return _records(headers, np.where(live, section.values, 0))


def write_line(
    line: SeismicLine, path: Path | str, description: Sequence[str] = (), inputs: Iterable[Path] = ()
) -> None:
    """Gathers in order of position, a block at a time. Byte 37 holds whole metres (or feet), or degrees.

    Angles that are not whole degrees are written in hundredths, and the text header says so.
    """
    headers, feet = _position_headers(line.geometry, line.axis, path)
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
    fold, written = 1, 0
    with replacing(path, inputs) as file:
        file.seek(words.FILE_HEADER_BYTES)
        for positions in blocks:
            checkpoint(positions[0] / len(headers))
            block = line.read(positions)
            real = np.isfinite(block.coordinates)
            rows, places = np.nonzero(real)
            traces, alive = headers[positions[rows]], block.live[real].any(axis=1)
            words.set_word(traces, words.OFFSET, "i4", np.rint(block.coordinates[real] / unit))
            words.set_word(traces, words.TRACE_IN_GATHER, "i4", places + 1)
            words.set_word(traces, words.TRACE_CODE, "i2", np.where(alive, 1, words.DEAD_CODES[0]))
            if line.geometry.headers is None:
                words.set_word(traces, words.SEQUENCE_IN_LINE, "i4", written + 1 + np.arange(len(traces)))
            written += len(traces)
            file.write(_records(traces, block.values[real]))
            fold = max(fold, real.shape[1])
        file.seek(0)
        file.write(_file_header(facts, line.axis, fold, feet))


def _records(headers: Integers, values: Floats) -> bytes:
    return np.hstack([headers, np.ascontiguousarray(values, ">f4").view(np.uint8)]).tobytes()


def _vertical_words(axis: Axis) -> tuple[float, float]:
    """Start and interval in SEG-Y's units: ms and µs, or by custom m and mm."""
    unit = 1.0 if axis.domain is Domain.DEPTH else MILLISECOND
    return axis.start / unit, 1000 * axis.step / unit


def _position_headers(geometry: Geometry, axis: Axis, path: Path | str) -> tuple[Integers, bool]:
    """A header for each position, and whether the input's coordinates that it keeps are feet."""
    start, interval = _vertical_words(axis)
    if (
        axis.count > 2 * _SHORT
        or not 1 <= round(interval) <= 2 * _SHORT
        or abs(interval - round(interval)) > 1e-3
    ):
        cause = "SEG-Y holds up to 65534 samples at a whole number of µs (or mm) up to 65534"
        raise InputError(f"{cause}, not {axis.count} at {interval:g}", path)
    # Many programs ignore the time scalar, so it is 1 whenever that is exact.
    scalars = [
        scalar
        for scalar in (1, -10, -100, -1000, 10)
        if abs(start / words.scaled(np.ones(1), scalar)[0]) <= _SHORT
    ]
    if not scalars:
        raise InputError(f"a start of {start:g} does not fit a SEG-Y header", path)
    steps = {scalar: float(words.scaled(np.ones(1), scalar)[0]) for scalar in scalars}
    scalar = min(
        scalars, key=lambda scalar: round(abs(round(start / steps[scalar]) * steps[scalar] - start), 6)
    )
    if geometry.headers is None:
        headers, feet = _new_headers(geometry), False
    else:
        headers = np.array(geometry.headers, np.uint8)
        feet = _holds_feet(headers, geometry)
        if not words.get_word(headers, words.CDP, ">i4").any():
            words.set_word(headers, words.CDP, "i4", geometry.numbers)
    # Lags and mute times are those of an input trace, and would be read with the new time scalar.
    headers[:, 94:114] = 0
    words.set_word(headers, words.TRACE_WEIGHT, "i2", 0)
    words.set_word(headers, words.DELAY, "i2", round(start / steps[scalar]))
    words.set_word(headers, words.TIME_SCALAR, "i2", scalar)
    words.set_word(headers, words.SAMPLE_COUNT, "u2", axis.count)
    words.set_word(headers, words.INTERVAL, "u2", round(interval))
    return headers, feet


def _new_headers(geometry: Geometry) -> Integers:
    headers = np.zeros((len(geometry), words.TRACE_HEADER_BYTES), np.uint8)
    x, y = np.nan_to_num(geometry.x), np.nan_to_num(geometry.y)
    divisor = next((divisor for divisor in (100, 10) if np.abs([x, y]).max() * divisor < _LONG), 1)
    words.set_word(headers, words.COORDINATE_SCALAR, "i2", -divisor)
    words.set_word(headers, words.COORDINATE_UNITS, "i2", 1)
    columns = {
        words.SEQUENCE_IN_LINE: np.arange(1, len(geometry) + 1),
        words.CDP: geometry.numbers,
        words.CDP_X: np.rint(x * divisor),
        words.CDP_Y: np.rint(y * divisor),
        words.INLINE: geometry.inlines,
        words.CROSSLINE: geometry.crosslines,
    }
    for byte, values in columns.items():
        if values is not None:
            words.set_word(headers, byte, "i4", values)
    return headers


def _holds_feet(headers: Integers, geometry: Geometry) -> bool:
    scalars = words.get_word(headers, words.COORDINATE_SCALAR, ">i2")
    stored = (
        words.scaled(words.get_word(headers, byte, ">i4"), scalars) for byte in (words.CDP_X, words.SOURCE_X)
    )
    known = np.isfinite(geometry.x)
    return any(x[known].any() and np.allclose(x[known] * FOOT, geometry.x[known], rtol=0.05) for x in stored)


def _file_header(facts: Sequence[str], axis: Axis, fold: int, feet: bool) -> bytes:
    start, interval = _vertical_words(axis)
    in_depth = axis.domain is Domain.DEPTH
    vertical = DEPTH_NOTICE if in_depth else f"Vertical axis: {axis.domain.value}"
    unit = "m" if in_depth else "ms"
    layout = [
        f"{vertical}, {axis.count} samples from {start:g} {unit}, every {interval / 1000:g} {unit}",
        "Start in bytes 109-110 with the scalar in 215-216. Masked samples are 0.",
        "Position words as in the input, or else CDP 21, X 181, Y 185, inline 189, crossline 193.",
    ]
    header = bytearray(
        _text_header(["Written by Raylith", *facts], layout).ljust(words.FILE_HEADER_BYTES, b"\0")
    )
    binary = {
        words.FILE_FOLD: fold,
        words.FILE_ENSEMBLE_FOLD: fold,
        words.FILE_INTERVAL: round(interval),
        words.FILE_SAMPLE_COUNT: axis.count,
        words.FILE_FORMAT: IEEE,
        words.FILE_SORTING: _STACKED if fold == 1 else _CDP_SORTED,
        words.FILE_MEASUREMENT_SYSTEM: words.FEET if feet else 1,
        words.FILE_REVISION: 0x0100,
        words.FILE_FIXED_LENGTH: 1,
    }
    for byte, value in binary.items():
        struct.pack_into(">H", header, byte - 1, value)
    return bytes(header)


def _text_header(facts: Sequence[str], layout: Sequence[str]) -> bytes:
    """Forty cards of EBCDIC. The user's text is wrapped, so it cannot forge a card."""

    def cards(texts: Sequence[str]) -> list[str]:
        spelled = (unicodedata.normalize("NFKD", text).translate(_SPELLED) for text in texts)
        plain = (
            "".join(
                c if " " <= c <= "~" else " " if c.isspace() else "?"
                for c in text
                if not unicodedata.combining(c)
            )
            for text in spelled
        )
        return [card for text in plain for card in textwrap.wrap(text, _CARD_WIDTH)]

    body, tail = cards(facts), cards(layout)
    room = _CARDS - len(tail)
    if len(body) > room:
        body = [*body[: room - 1], "(The description is cut short here.)"]
    lines = [*body, *tail, *[""] * (room - len(body)), "SEG Y REV1", "END TEXTUAL HEADER"]
    return "".join(f"C{number:2d} {line:<{_CARD_WIDTH}}" for number, line in enumerate(lines, 1)).encode(
        "cp037"
    )
