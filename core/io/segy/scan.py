"""Which header words hold positions, coordinates and offsets, and what kind of seismic a file is."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...data import SeismicKind
from ...data.arrays import Floats, Integers
from . import words
from .file import SegyFile
from .polarity import sides_are_opposed
from .samples import IBM, IEEE, float_words, unnormalised_share

_LARGEST_ANGLE = 65
_POSITION_WORDS = (words.CDP, words.CROSSLINE, words.INLINE)
_SPARE_WORDS = (words.SOURCE_POINT, words.FIELD_RECORD, words.SEQUENCE_IN_FILE, words.SEQUENCE_IN_LINE)
# Petrel's and older systems' places for inline and crossline.
_OTHER_GRIDS = (
    (words.SEQUENCE_IN_FILE, words.CDP),
    (words.FIELD_RECORD, words.CDP),
    (words.FIELD_RECORD, words.CHANNEL),
)
_OPTIONAL_PAIRS = tuple(
    pairwise((words.CDP_X, words.CDP_Y, words.INLINE, words.CROSSLINE, *words.OPTIONAL_WORDS))
)
_MAP_SIZED = 50_000
"""Larger than line numbers are, and smaller than most map coordinates."""
_FLOAT_BITS = (0x3C000000, 0x4D000000)
"""As integers, the floats from a hundredth to a hundred million, IBM or IEEE."""
_FARTHEST = 1e8
_USUAL_STEP = 25.0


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
    lines. `ranges` lists the words that are not 0 throughout. `map_format` and `offset_format` are sample
    formats, where those words hold floats. With `opposed_sides`, negative offsets have the other polarity.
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
    map_format: int | None = None
    offset_format: int | None = None
    opposed_sides: bool = False


def scan_headers(
    file: SegyFile, kind: SeismicKind | None = None, trace_byte: int | None = None
) -> HeaderScan:
    """Suggest what the file's options, `kind` and `trace_byte` leave open."""
    options = file.options
    offset_byte = options.offset_byte or words.OFFSET
    offsets = file.word(offset_byte)
    stacked = not _varies(offsets) if kind is None else kind in (SeismicKind.STACK, SeismicKind.ANGLE_STACK)
    inline_byte, crossline_byte = _grid_bytes(file, offsets, stacked and not _varies(offsets))
    is_volume = bool(inline_byte and crossline_byte and _covers_area(file, inline_byte, crossline_byte))
    if is_volume:
        assert inline_byte and crossline_byte
        trace_byte = inline_byte if options.crossline is not None else crossline_byte
        positions = distinct(file.word(inline_byte), file.word(crossline_byte))
    else:
        trace_byte = trace_byte or (_stack_byte(file) if stacked else _gather_byte(file, offsets))
        positions = distinct(file.word(trace_byte)) if trace_byte else 1
    offset_format = _float_format(offsets)
    signed = word_values(offsets, offset_format)
    if kind is None:
        kind = SeismicKind.STACK if stacked or positions > 0.9 * len(file) else _gather_kind(file, signed)
    x_byte = options.x_byte or _x_byte(file, (inline_byte, crossline_byte))
    y_byte = options.y_byte or (x_byte + 4 if x_byte else None)
    # Under a scalar of -1000, integers as large as floats' bits are ordinary coordinates.
    finely_scaled = (options.coordinate_scalar or file.short_word(words.COORDINATE_SCALAR).min()) < -100
    map_format = None
    if x_byte and y_byte and not finely_scaled:
        map_format = _float_format(file.word(x_byte), file.word(y_byte))
    opposed = not stacked and sides_are_opposed(
        file, _position_keys(file, (inline_byte, crossline_byte) if is_volume else (trace_byte,)), signed
    )
    names = {byte: name for byte, name in words.LONG_WORDS.items() if _is_set(file, byte)}
    names |= {
        byte: "optional" for byte in words.OPTIONAL_WORDS if _is_set(file, byte) and _varies(file.word(byte))
    }
    ranges = tuple(
        WordRange(byte, name, int(file.word(byte).min()), int(file.word(byte).max()))
        for byte, name in names.items()
    )
    places = trace_byte, inline_byte, crossline_byte, x_byte, y_byte, offset_byte
    return HeaderScan(kind, *places, is_volume, ranges, map_format, offset_format, opposed)


def word_values(stored: Integers, form: int | None) -> Floats:
    return stored.astype(float) if form is None else float_words(stored, form)


def _position_keys(file: SegyFile, places: tuple[int | None, ...]) -> Integers:
    columns = [file.word(byte) for byte in places if byte] or [np.zeros(len(file), int)]
    return columns[0] if len(columns) == 1 else pair_keys(columns[0], columns[1])


def _float_format(*columns: Integers) -> int | None:
    """None for integers. The wrong kind of float makes even steps uneven, or far from any trace spacing."""
    for column in columns:
        bits = column[column != 0] & 0x7FFFFFFF
        if not bits.size or bits.min() < _FLOAT_BITS[0] or bits.max() > _FLOAT_BITS[1]:
            return None
    stored = max((column[column != 0] for column in columns), key=distinct)

    def strain(code: int) -> tuple[bool, float, float]:
        values = float_words(stored, code)
        ordered, steps = np.unique(values), np.abs(np.diff(values))
        impossible = not all(0 < np.abs(float_words(each, code)).max() < _FARTHEST for each in columns)
        impossible |= code == IBM and unnormalised_share(stored.astype(">i4").view(np.uint8), ">") > 0
        if len(ordered) < 2:
            return impossible, 0, 0
        bend = np.abs(ordered - np.linspace(ordered[0], ordered[-1], len(ordered))).max() / np.ptp(ordered)
        return impossible, round(bend, 1), abs(np.log(np.median(steps[steps > 0]) / _USUAL_STEP))

    return min((IBM, IEEE), key=strain)


def _is_mapped(file: SegyFile, *places: int) -> bool:
    return all(np.median(np.abs(file.word(byte).astype(float))) > _MAP_SIZED for byte in places)


def _holds_coordinates(file: SegyFile, byte: int) -> bool:
    """Of the standard words for inline and crossline."""
    lines = (words.INLINE, words.CROSSLINE)
    return byte in lines and (file.options.x_byte == words.INLINE or _is_mapped(file, *lines))


def _x_byte(file: SegyFile, lines: tuple[int | None, int | None]) -> int | None:
    for byte in (words.CDP_X, words.SOURCE_X):
        if byte not in lines and (_is_set(file, byte, byte + 4) or byte in file.extended_lengths):
            return byte
    pairs = (pair for pair in _OPTIONAL_PAIRS if not {*pair} & {*lines} and _is_set(file, *pair))
    return next(
        (x for x, y in pairs if _is_mapped(file, x, y) and distinct(file.word(x), file.word(y)) > 1), None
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


def _grid_bytes(file: SegyFile, offsets: Integers, stacked: bool) -> tuple[int | None, int | None]:
    options, standard = file.options, (words.INLINE, words.CROSSLINE)
    if options.inline_byte or options.crossline_byte:
        return options.inline_byte or words.INLINE, options.crossline_byte or words.CROSSLINE
    if _is_set(file, *standard):
        if not _holds_coordinates(file, words.INLINE):
            return standard
        if _is_set(file, words.CDP_X) and not (
            options.x_byte == words.CDP_X or _is_mapped(file, words.CDP_X)
        ):
            return words.CDP_X, words.CDP_Y
    for inline, crossline in _OTHER_GRIDS if stacked else ():
        unique = distinct(file.word(inline), file.word(crossline)) == len(file)
        # Shot records also fill a grid of field record and channel, but their traces share a source.
        x_byte = words.CDP_X if _is_set(file, words.CDP_X) else words.SOURCE_X
        located = crossline != words.CHANNEL or distinct(file.word(x_byte), file.word(x_byte + 4)) == len(
            file
        )
        if unique and located and _covers_area(file, inline, crossline):
            return inline, crossline
    for inline, crossline in _OPTIONAL_PAIRS[4:]:
        if options.x_byte not in (inline, crossline) and _numbers_bins(file, inline, crossline, offsets):
            return inline, crossline
    inline, crossline = _OTHER_GRIDS[0]
    both_set = min(file.word(inline).max(), file.word(crossline).max()) > 1
    if stacked and both_set and _varies(file.word(inline)) != _varies(file.word(crossline)):
        return inline, crossline
    return None, None


def _numbers_bins(file: SegyFile, inline: int, crossline: int, offsets: Integers) -> bool:
    """Whether two words count the lines of a grid, whose bins each hold one trace or one gather."""
    pair = file.word(inline), file.word(crossline)
    if not (_is_set(file, inline) and all(map(_varies, pair))) or _is_mapped(file, inline):
        return False
    bins = np.unique(pair_keys(*pair), return_inverse=True)[1]
    # Source and receiver stations fill a grid too, but with one trace to a cell at all offsets.
    folded = bins.max() < len(file) / 2 if _varies(offsets) else True
    return folded and distinct(bins, offsets) > 0.9 * len(file) and _covers_area(file, inline, crossline)


def _stack_byte(file: SegyFile) -> int | None:
    """The first word that tells the traces apart, allowing a few repeated positions in a standard one."""
    for byte in (*_POSITION_WORDS, *_SPARE_WORDS):
        needed = 0.9 * len(file) - 1 if byte in _POSITION_WORDS else len(file)
        enough = _is_set(file, byte) and distinct(file.word(byte)) >= max(needed, min(len(file), 2))
        if enough and not _holds_coordinates(file, byte):
            return byte
    return None


def _gather_byte(file: SegyFile, offsets: Integers) -> int | None:
    present = [byte for byte in _POSITION_WORDS if _is_set(file, byte) and not _holds_coordinates(file, byte)]
    varying = [byte for byte in present if _varies(file.word(byte))]
    if varying or distinct(offsets) > len(file) / 2:
        return next(iter(varying or present), None)
    for byte in (*_SPARE_WORDS, words.CHANNEL):
        values = file.word(byte)
        if distinct(values) <= len(file) / 2 and distinct(values, offsets) == len(file):
            return byte
    return None


def _gather_kind(file: SegyFile, offsets: Floats) -> SeismicKind:
    largest = np.abs(offsets).max()
    if file.offset_unit is not None:
        by_angle = file.offset_unit.endswith("deg")
    else:
        said = re.search(r"\bangles?\b", file.layout.text, re.IGNORECASE)
        by_angle = largest < 90 if said else 5 <= largest <= _LARGEST_ANGLE
    return SeismicKind.ANGLE_GATHERS if by_angle else SeismicKind.OFFSET_GATHERS
