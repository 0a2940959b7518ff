"""The headers of a result, from which any program can place it and tell what it holds."""

import textwrap
import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...data import Axis, Domain, Geometry
from ...data.arrays import Flags, Floats, Integers
from ...data.units import FOOT, MILLISECOND
from ...errors import InputError
from . import words
from .file import DEPTH_NOTICE

_CARDS, _CARD_WIDTH = 38, 76
_SHORT, _LONG = 2**15 - 1, 2**31 - 1
_LENGTH_UNITS = (0, 1)
_SPELLED = str.maketrans(
    {"ν": "nu", "λ": "lambda", "η": "eta", "μ": "u", "°": " deg"}
    | {"·": "*", "−": "-", "–": "-", "ø": "o", "Ø": "O"}
    # The EBCDIC code pages disagree on these.
    | {"[": "(", "]": ")", "!": ".", "^": "'", "|": "/"}
)


def vertical_words(axis: Axis) -> tuple[float, float]:
    """Start and interval in SEG-Y's units: ms and µs, or by custom m and mm."""
    unit = 1.0 if axis.domain is Domain.DEPTH else MILLISECOND
    return axis.start / unit, 1000 * axis.step / unit


def position_headers(geometry: Geometry, axis: Axis, path: Path | str) -> Integers:
    """(position, 240) bytes: the input's header, with the standard words set from the geometry and axis."""
    if geometry.headers is None:
        headers = np.zeros((len(geometry), words.TRACE_HEADER_BYTES), np.uint8)
        words.set_word(headers, words.SEQUENCE_IN_LINE, "i4", np.arange(1, len(geometry) + 1))
    else:
        headers = np.array(geometry.headers, np.uint8)
    if not words.get_word(headers, words.CDP, ">i4").any():
        words.set_word(headers, words.CDP, "i4", geometry.numbers)
    _set_coordinates(headers, geometry)
    for byte, numbers in ((words.INLINE, geometry.inlines), (words.CROSSLINE, geometry.crosslines)):
        words.set_word(headers, byte, "i4", 0 if numbers is None else numbers)
    _set_times(headers, axis, path)
    return headers


def mark_traces(headers: Integers, offsets: Floats | int, places: Integers | int, live: Flags) -> None:
    """`live` is (trace, sample)."""
    words.set_word(headers, words.OFFSET, "i4", offsets)
    words.set_word(headers, words.TRACE_IN_GATHER, "i4", places)
    words.set_word(headers, words.TRACE_CODE, "i2", np.where(live.any(axis=1), 1, words.DEAD_CODES[0]))


def _set_coordinates(headers: Integers, geometry: Geometry) -> None:
    """Source and receiver stand at the bin too. Latitude and longitude are left as they came."""
    located = np.isfinite(geometry.x).any()
    if not (located or np.isin(words.get_word(headers, words.COORDINATE_UNITS, ">i2"), _LENGTH_UNITS).all()):
        return
    places = np.nan_to_num([geometry.x, geometry.y]) / (FOOT if geometry.feet else 1)
    scalars = words.get_word(headers, words.COORDINATE_SCALAR, ">i2")
    candidates = (words.CDP_X, words.CDP_X + 4, *words.LONG_WORDS, *words.OPTIONAL_WORDS)

    def is_stored(along: Floats) -> bool:
        stored = (words.scaled(words.get_word(headers, byte, ">i4"), scalars) for byte in candidates)
        return any(np.abs(word - along).max() < 1e-6 for word in stored)

    # The input's scalar stays where it was true, because its other words still need it.
    if not all(map(is_stored, places)):
        scalars = -next((divisor for divisor in (100, 10) if np.abs(places).max() * divisor < _LONG), 1)
    scalars = np.where(scalars, scalars, 1)
    x, y = np.rint(places / words.scaled(np.ones(1), scalars))
    for byte in (words.CDP_X, words.SOURCE_X, words.RECEIVER_X):
        words.set_word(headers, byte, "i4", x)
        words.set_word(headers, byte + 4, "i4", y)
    words.set_word(headers, words.COORDINATE_SCALAR, "i2", scalars)
    words.set_word(headers, words.COORDINATE_UNITS, "i2", 1)


def _set_times(headers: Integers, axis: Axis, path: Path | str) -> None:
    start, interval = vertical_words(axis)
    whole = 1 <= round(interval) <= 2 * _SHORT and abs(interval - round(interval)) <= 1e-3
    if axis.count > 2 * _SHORT or not whole:
        cause = "SEG-Y holds up to 65534 samples at a whole number of µs (or mm) up to 65534"
        raise InputError(f"{cause}, not {axis.count} at {interval:g}", path)
    steps = {1: 1, -10: 0.1, -100: 0.01, -1000: 0.001, 10: 10}
    delays = {scalar: round(start / step) for scalar, step in steps.items() if abs(start / step) <= _SHORT}
    if not delays:
        raise InputError(f"a start of {start:g} does not fit a SEG-Y header", path)
    # Many programs ignore the time scalar, so it is 1 whenever that is exact.
    scalar = min(delays, key=lambda scalar: round(abs(delays[scalar] * steps[scalar] - start), 6))
    # Statics and mute times are those of an input trace, and would be read with the new scalar.
    headers[:, 94:114] = 0
    for byte, form, value in (
        (words.LAG, "i2", -delays[scalar]),
        (words.DELAY, "i2", delays[scalar]),
        (words.TIME_SCALAR, "i2", scalar),
        (words.TRACE_WEIGHT, "i2", 0),
        (words.SAMPLE_COUNT, "u2", axis.count),
        (words.INTERVAL, "u2", round(interval)),
    ):
        words.set_word(headers, byte, form, value)


def text_header(facts: Sequence[str], axis: Axis, feet: bool) -> str:
    """Forty cards. The user's text is wrapped, so it cannot forge a card."""
    start, interval = vertical_words(axis)
    in_depth = axis.domain is Domain.DEPTH
    vertical, unit = (DEPTH_NOTICE, "m") if in_depth else (f"Vertical axis: {axis.domain.value}", "ms")
    layout = [
        f"{vertical}, {axis.count} samples from {start:g} {unit}, every {interval / 1000:g} {unit}",
        "Start in byte 109, and negated in 105; scalar in 215. Masked samples are 0.",
        "Inline in byte 189, crossline in 193, CDP in 21.",
        f"X in bytes 181 and 73, Y in 185 and 77, in {'feet' if feet else 'metres'}; scalar in 71.",
    ]
    body, tail = _cards(["Written by Raylith", *facts]), _cards(layout)
    room = _CARDS - len(tail)
    if len(body) > room:
        body = [*body[: room - 1], "(The description is cut short here.)"]
    lines = [*body, *tail, *[""] * (room - len(body)), "SEG Y REV1", "END TEXTUAL HEADER"]
    return "".join(f"C{number:2d} {line:<{_CARD_WIDTH}}" for number, line in enumerate(lines, 1))


def _cards(texts: Sequence[str]) -> list[str]:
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
