"""Which header words hold positions, coordinates and offsets, and what kind of seismic a file is."""

import re
from dataclasses import dataclass

import numpy as np

from ...data import SeismicKind
from ...data.arrays import Integers
from . import words
from .file import SegyFile

_LARGEST_ANGLE = 65
_POSITION_WORDS = (words.CDP, words.CROSSLINE, words.INLINE)
_SPARE_WORDS = (words.SOURCE_POINT, words.FIELD_RECORD, words.SEQUENCE_IN_FILE, words.SEQUENCE_IN_LINE)
# Petrel's and older systems' places for inline and crossline.
_OTHER_GRIDS = (
    (words.SEQUENCE_IN_FILE, words.CDP),
    (words.FIELD_RECORD, words.CDP),
    (words.FIELD_RECORD, words.CHANNEL),
)


@dataclass(frozen=True)
class WordRange:
    byte: int
    name: str
    least: int
    greatest: int


@dataclass(frozen=True)
class HeaderScan:
    """The bytes that will be used: the user's where given, else suggested ones.

    With no `trace_byte`, positions are counted from 1. `is_volume` marks a 3D file, which is a set of
    lines. `ranges` lists the words that are not 0 throughout.
    """

    kind: SeismicKind
    trace_byte: int | None
    inline_byte: int | None
    crossline_byte: int | None
    x_byte: int | None
    y_byte: int | None
    offset_byte: int
    is_volume: bool
    ranges: tuple[WordRange, ...]


def scan_headers(
    file: SegyFile, kind: SeismicKind | None = None, trace_byte: int | None = None
) -> HeaderScan:
    """Suggest what the file's options, `kind` and `trace_byte` leave open."""
    options = file.options
    offset_byte = options.offset_byte or words.OFFSET
    offsets = file.word(offset_byte)
    stacked = not _varies(offsets) if kind is None else kind in (SeismicKind.STACK, SeismicKind.ANGLE_STACK)
    inline_byte, crossline_byte = _grid_bytes(file, stacked and not _varies(offsets))
    is_volume = bool(inline_byte and crossline_byte and _covers_area(file, inline_byte, crossline_byte))
    if is_volume:
        assert inline_byte and crossline_byte
        trace_byte = inline_byte if options.crossline is not None else crossline_byte
        positions = distinct(file.word(inline_byte), file.word(crossline_byte))
    else:
        trace_byte = trace_byte or (_stack_byte(file) if stacked else _gather_byte(file, offsets))
        positions = distinct(file.word(trace_byte)) if trace_byte else 1
    if kind is None:
        kind = SeismicKind.STACK if stacked or positions > 0.9 * len(file) else _gather_kind(file, offsets)
    located = (
        byte
        for byte in (words.CDP_X, words.SOURCE_X)
        if _is_set(file, byte, byte + 4) or byte in file.extended_lengths
    )
    x_byte = options.x_byte or next(located, None)
    y_byte = options.y_byte or (x_byte + 4 if x_byte else None)
    ranges = tuple(
        WordRange(byte, name, int(file.word(byte).min()), int(file.word(byte).max()))
        for byte, name in words.LONG_WORDS.items()
        if _is_set(file, byte)
    )
    return HeaderScan(
        kind, trace_byte, inline_byte, crossline_byte, x_byte, y_byte, offset_byte, is_volume, ranges
    )


def pair_keys(first: Integers, second: Integers) -> Integers:
    """One number for each pair of four-byte words."""
    return (first.astype(np.int64) << 32) + second


def distinct(first: Integers, second: Integers | None = None) -> int:
    """How many different values, or pairs of values, there are."""
    ordered = np.sort(first if second is None else pair_keys(first, second))
    return 1 + int(np.count_nonzero(np.diff(ordered)))


def _varies(values: Integers) -> bool:
    return bool((values != values[0]).any())


def _is_set(file: SegyFile, *candidates: int) -> bool:
    # From byte 181 on, SU keeps plotting parameters.
    return any(file.word(byte).any() for byte in candidates if byte < words.CDP_X or not file.layout.is_su)


def _covers_area(file: SegyFile, inline_byte: int, crossline_byte: int) -> bool:
    """A line through a grid, however crooked, meets fewer cells than there are rows and columns."""
    inlines, crosslines = file.word(inline_byte), file.word(crossline_byte)
    rows, columns, cells = distinct(inlines), distinct(crosslines), distinct(inlines, crosslines)
    return min(rows, columns) > 1 and cells >= min(1.5 * (rows + columns), 0.8 * rows * columns)


def _grid_bytes(file: SegyFile, stacked: bool) -> tuple[int | None, int | None]:
    options = file.options
    if options.inline_byte or options.crossline_byte or _is_set(file, words.INLINE, words.CROSSLINE):
        return options.inline_byte or words.INLINE, options.crossline_byte or words.CROSSLINE
    for inline, crossline in _OTHER_GRIDS if stacked else ():
        unique = distinct(file.word(inline), file.word(crossline)) == len(file)
        # Shot records also fill a grid of field record and channel, but their traces share a source.
        x_byte = words.CDP_X if _is_set(file, words.CDP_X) else words.SOURCE_X
        located = crossline != words.CHANNEL or distinct(file.word(x_byte), file.word(x_byte + 4)) == len(
            file
        )
        if unique and located and _covers_area(file, inline, crossline):
            return inline, crossline
    inline, crossline = _OTHER_GRIDS[0]
    both_set = min(file.word(inline).max(), file.word(crossline).max()) > 1
    if stacked and both_set and _varies(file.word(inline)) != _varies(file.word(crossline)):
        return inline, crossline
    return None, None


def _stack_byte(file: SegyFile) -> int | None:
    """The first word that tells the traces apart, allowing a few repeated positions in a standard one."""
    for byte in (*_POSITION_WORDS, *_SPARE_WORDS):
        needed = 0.9 * len(file) - 1 if byte in _POSITION_WORDS else len(file)
        if _is_set(file, byte) and distinct(file.word(byte)) >= max(needed, min(len(file), 2)):
            return byte
    return None


def _gather_byte(file: SegyFile, offsets: Integers) -> int | None:
    present = [byte for byte in _POSITION_WORDS if _is_set(file, byte)]
    varying = [byte for byte in present if _varies(file.word(byte))]
    if varying or distinct(offsets) > len(file) / 2:
        return next(iter(varying or present), None)
    for byte in (*_SPARE_WORDS, words.CHANNEL):
        values = file.word(byte)
        if distinct(values) <= len(file) / 2 and distinct(values, offsets) == len(file):
            return byte
    return None


def _gather_kind(file: SegyFile, offsets: Integers) -> SeismicKind:
    largest = np.abs(offsets.astype(np.int64)).max()
    if file.offset_unit is not None:
        by_angle = file.offset_unit.endswith("deg")
    else:
        said = re.search(r"\bangles?\b", file.layout.text, re.IGNORECASE)
        by_angle = largest < 90 if said else 5 <= largest <= _LARGEST_ANGLE
    return SeismicKind.ANGLE_GATHERS if by_angle else SeismicKind.OFFSET_GATHERS
