"""From the traces of a file to the positions of one line: which traces, in what order, and where."""

import math
from dataclasses import dataclass

import numpy as np

from ...data import Geometry, SeismicKind
from ...data.arrays import Floats, Integers
from ...data.units import FOOT
from ...errors import InputError
from ...notices import minor
from ...wording import count_of
from ..notes import Notes
from . import words
from .file import SegyFile
from .samples import FORMATS
from .scan import HeaderScan, distinct, pair_keys, word_values

_MAXIMUM_FOLD = 20_000
OFFSET_UNITS = {"m": 1.0, "ft": FOOT}
ANGLE_UNITS = {"deg": math.radians(1), "0.1deg": math.radians(0.1), "0.01deg": math.radians(0.01)}
_LONGEST_SPREAD = 12_000
_GEOGRAPHIC_UNITS = (2, 3, 4)


@dataclass(frozen=True, eq=False)
class LineIndex:
    """Position k owns `traces[bounds[k] : bounds[k + 1]]`, in ascending order of `coordinates` (SI)."""

    geometry: Geometry
    traces: Integers
    bounds: Integers
    coordinates: Floats


def index_line(file: SegyFile, scan: HeaderScan, notes: Notes, owners: Integers | None = None) -> LineIndex:
    """`owners` gives the position of every trace, where that is already known."""
    traces = _line_traces(file, scan, notes) if owners is None else np.arange(len(file))
    _tell_choices(file, scan, notes)
    stacked = scan.kind in (SeismicKind.STACK, SeismicKind.ANGLE_STACK)
    numbers = _numbers(file, scan, traces, stacked, notes) if owners is None else owners
    x, y = map_coordinates(file, scan, traces, notes)
    firsts, positions = (
        _positions(numbers, x, y) if owners is None else (np.unique(owners, return_index=True)[1], owners)
    )
    if owners is None and not np.all(np.diff(firsts) > 0) and stacked:
        notes.warn(file.path, minor("the traces are out of order, and were sorted by their position numbers"))
    coordinates = np.zeros(len(traces)) if stacked else _gather_coordinates(file, scan, traces, notes)
    folds = np.bincount(positions)
    if folds.max() > _MAXIMUM_FOLD:
        cause = f"{folds.max()} traces share one position (the limit is {_MAXIMUM_FOLD}); set trace_byte"
        raise InputError(cause, file.path)
    _check_folds(file, scan, traces, numbers, folds, stacked, notes)
    inlines, crosslines = (
        None if byte is None else file.word(byte)[traces[firsts]].astype(np.int64)
        for byte in (scan.inline_byte, scan.crossline_byte)
    )
    labels = {scan.inline_byte: "Inline", scan.crossline_byte: "Crossline", None: "Trace"}
    headers = file.headers(traces[firsts])
    if file.layout.is_su:
        headers[:, words.CDP_X - 1 :] = 0
    x, y = (_position_means(values, positions) for values in (x, y))
    label = labels.get(scan.trace_byte, "CDP")
    geometry = Geometry(numbers[firsts], x, y, inlines, crosslines, headers, label, feet=file.layout.feet)
    order = np.lexsort((coordinates, positions))
    return LineIndex(geometry, traces[order], np.concatenate([[0], np.cumsum(folds)]), coordinates[order])


def _tell_choices(file: SegyFile, scan: HeaderScan, notes: Notes) -> None:
    options = file.options
    if scan.is_volume and scan.inline_byte != words.INLINE and options.inline_byte is None:
        found = f"inline and crossline are taken from bytes {scan.inline_byte} and {scan.crossline_byte}"
        notes.warn(file.path, minor(f"{found} (or set inline_byte and crossline_byte)"))
    if scan.x_byte not in (None, words.CDP_X, words.SOURCE_X, options.x_byte):
        notes.warn(file.path, f"X and Y are taken from bytes {scan.x_byte} and {scan.y_byte} (or set x_byte)")
    for name, form in (("coordinates", scan.map_format), ("offsets", scan.offset_format)):
        if form is not None:
            notes.warn(file.path, f"the {name} are not integers, and are read as {FORMATS[form].name}s")
    if scan.opposed_sides:
        notes.warn(file.path, "the traces at negative offsets have the opposite polarity, and are reversed")


def _line_traces(file: SegyFile, scan: HeaderScan, notes: Notes) -> Integers:
    inline, crossline = file.options.inline, file.options.crossline
    if inline is None and crossline is None and not scan.is_volume:
        return np.arange(len(file))
    if scan.inline_byte is None or scan.crossline_byte is None:
        raise InputError("no inline and crossline words found; set inline_byte and crossline_byte", file.path)
    name, byte = ("inline", scan.inline_byte) if crossline is None else ("crossline", scan.crossline_byte)
    lines = np.unique(file.word(byte))
    chosen = inline if crossline is None else crossline
    if chosen is None:
        chosen = int(lines[len(lines) // 2])
        volume = f"this is a 3D file (inlines {lines[0]} to {lines[-1]})"
        notes.warn(file.path, f"{volume}; its middle inline, {chosen}, is used (set inline or crossline)")
    if chosen not in lines.tolist():
        raise InputError(f"there is no {name} {chosen}; they run from {lines[0]} to {lines[-1]}", file.path)
    return np.flatnonzero(file.word(byte) == chosen)


def _numbers(file: SegyFile, scan: HeaderScan, traces: Integers, stacked: bool, notes: Notes) -> Integers:
    if scan.trace_byte is not None:
        return file.word(scan.trace_byte)[traces].astype(np.int64)
    offsets = file.word(scan.offset_byte)[traces]
    if stacked:
        numbers = np.arange(1, len(traces) + 1)
    elif distinct(offsets) > len(traces) / 2:
        numbers = np.ones(len(traces), np.int64)
    elif scan.x_byte == words.CDP_X and distinct(file.word(words.CDP_X), file.word(words.CDP_Y)) > 1:
        places = pair_keys(file.word(words.CDP_X), file.word(words.CDP_Y))[traces]
        _, firsts, members = np.unique(places, return_index=True, return_inverse=True)
        numbers = 1 + np.argsort(np.argsort(firsts))[members]
    else:
        # The n-th trace with a given offset belongs to the n-th gather, if every gather is complete.
        counts = np.unique(offsets, return_counts=True)[1]
        if counts.min() != counts.max():
            raise InputError("no header word tells the gathers apart; set trace_byte", file.path)
        numbers = np.empty(len(traces), np.int64)
        numbers[np.argsort(offsets, kind="stable")] = np.tile(np.arange(1, counts[0] + 1), len(counts))
    if numbers.max() > 1:
        notes.warn(
            file.path, "no header word numbers the positions; they are counted from 1 (or set trace_byte)"
        )
    return numbers


def _positions(numbers: Integers, x: Floats, y: Floats) -> tuple[Integers, Integers]:
    """Each position's first trace and each trace's position.

    The file's order is kept unless it jumps about: offset-sorted traces of uneven fold meet the
    positions in no useful order.
    """
    _, firsts, members = np.unique(numbers, return_index=True, return_inverse=True)
    as_met = np.argsort(firsts)
    descending = np.sign(np.diff(as_met)).sum() < 0
    by_number = np.arange(len(firsts))[:: -1 if descending else 1]

    def length(order: Integers) -> float:
        return float(np.hypot(np.diff(x[firsts[order]]), np.diff(y[firsts[order]])).sum())

    order = as_met if length(as_met) < 0.9 * length(by_number) else by_number
    return firsts[order], np.argsort(order)[members]


def map_coordinates(
    file: SegyFile, scan: HeaderScan, traces: Integers, notes: Notes
) -> tuple[Floats, Floats]:
    unknown = np.full(len(traces), np.nan)
    if scan.x_byte is None or scan.y_byte is None:
        return unknown, unknown
    if np.isin(file.short_word(words.COORDINATE_UNITS)[traces], _GEOGRAPHIC_UNITS).mean() > 0.5:
        notes.warn(
            file.path, "the coordinates are latitude and longitude, which cannot place wells or horizons"
        )
        return unknown, unknown
    scalars = np.abs(file.short_word(words.COORDINATE_SCALAR)[traces])
    if file.options.coordinate_scalar is None and not np.isin(scalars, (0, *words.SCALARS)).all():
        notes.warn(
            file.path, "the coordinate scalar is no power of ten; it is applied (or set coordinate_scalar)"
        )
    x, y = _lengths(file, scan, traces, scan.x_byte), _lengths(file, scan, traces, scan.y_byte)
    if scan.x_byte == words.SOURCE_X and file.options.x_byte is None and _has_receivers(file):
        x, y = (
            (x + _lengths(file, scan, traces, words.RECEIVER_X)) / 2,
            (y + _lengths(file, scan, traces, words.RECEIVER_Y)) / 2,
        )
    # A blank header among map coordinates is not a place; the origin of a local grid is.
    blank = (x == 0) & (y == 0)
    if not blank.all() and np.hypot(x, y)[~blank].min() > 1e4:
        x[blank] = y[blank] = np.nan
    return x, y


def _lengths(file: SegyFile, scan: HeaderScan, traces: Integers, byte: int) -> Floats:
    scalars = file.options.coordinate_scalar
    if scalars is None:
        scalars = file.short_word(words.COORDINATE_SCALAR)[traces]
    stored = word_values(file.word(byte)[traces], scan.map_format)
    stored = _overridden(file, traces, byte, words.scaled(stored, scalars))
    return stored * (FOOT if file.layout.feet else 1.0)


def _overridden(file: SegyFile, traces: Integers, byte: int, standard: Floats) -> Floats:
    extended = file.extended_lengths.get(byte)
    return standard if extended is None else np.where(extended[traces] != 0, extended[traces], standard)


def _has_receivers(file: SegyFile) -> bool:
    return bool(file.word(words.RECEIVER_X).any()) or words.RECEIVER_X in file.extended_lengths


def _position_means(values: Floats, positions: Integers) -> Floats:
    known = np.isfinite(values)
    with np.errstate(invalid="ignore"):
        return np.bincount(positions, np.where(known, values, 0)) / np.bincount(positions, known)


def signed_offsets(file: SegyFile, scan: HeaderScan, traces: Integers) -> Floats:
    """Offsets or angles, in the file's unit."""
    stored = word_values(file.word(scan.offset_byte)[traces], scan.offset_format)
    return _overridden(file, traces, scan.offset_byte, stored)


def _gather_coordinates(file: SegyFile, scan: HeaderScan, traces: Integers, notes: Notes) -> Floats:
    stored = np.abs(signed_offsets(file, scan, traces))
    by_angle = scan.kind is SeismicKind.ANGLE_GATHERS
    units = ANGLE_UNITS if by_angle else OFFSET_UNITS
    unit = file.offset_unit or ("deg" if by_angle else "ft" if file.layout.feet else "m")
    place = f"byte {scan.offset_byte}"
    if unit not in units:
        raise InputError(
            f"offset_unit of {scan.kind.value} is one of {', '.join(units)}, not {unit!r}", file.path
        )
    if not stored.any() and len(traces) > 1:
        if by_angle or not _has_receivers(file):
            cause = f'every {"angle" if by_angle else "offset"} is 0; set offset_byte, or kind = "stack"'
            raise InputError(cause, file.path, place)
        notes.warn(file.path, "the offset word is empty; offsets come from source and receiver coordinates")
        pairs = ((words.SOURCE_X, words.RECEIVER_X), (words.SOURCE_Y, words.RECEIVER_Y))
        return np.hypot(
            *(_lengths(file, scan, traces, a) - _lengths(file, scan, traces, b) for a, b in pairs)
        )
    if by_angle and stored.max() * units[unit] >= math.pi / 2:
        advice = 'set kind = "offset-gathers", or offset_unit = "0.1deg" or "0.01deg"'
        raise InputError(
            f"values up to {stored.max():g} are not angles of incidence; {advice}", file.path, place
        )
    if not by_angle and 0 < stored.max() < 90:
        notes.warn(
            file.path, f'the largest offset is {stored.max():g}; for angles set kind = "angle-gathers"'
        )
    if unit == "m" and file.offset_unit is None and stored.max() > _LONGEST_SPREAD:
        notes.warn(file.path, f'offsets reach {stored.max():g} m; if they are feet, set offset_unit = "ft"')
    return stored * units[unit]


def _check_folds(
    file: SegyFile,
    scan: HeaderScan,
    traces: Integers,
    numbers: Integers,
    folds: Integers,
    stacked: bool,
    notes: Notes,
) -> None:
    offsets = file.word(scan.offset_byte)[traces]
    repeats = len(traces) - distinct(numbers, offsets)
    if stacked and np.median(folds) > 1 and repeats < len(traces) / 2 and distinct(offsets) > 1:
        advice = 'set kind = "offset-gathers" or "angle-gathers"'
        raise InputError(
            f"a position holds up to {folds.max()} offsets, so this is not a stack; {advice}", file.path
        )
    if stacked and np.median(folds) > 2:
        cause = f"this word does not number the traces of a stack (up to {folds.max()} share a value)"
        raise InputError(f"{cause}; set another trace_byte", file.path, f"byte {scan.trace_byte}")
    if stacked and folds.max() > 1:
        repeated = count_of(np.count_nonzero(folds > 1), "position is", "positions are")
        notes.warn(file.path, f"{repeated} repeated; the traces there are averaged")
    elif repeats and offsets.any():
        repeated = count_of(repeats, "trace repeats", "traces repeat")
        notes.warn(file.path, f"{repeated} a position and an offset; all are kept (check trace_byte)")
    steps = np.diff(np.unique(numbers))
    if steps.size and (gaps := np.count_nonzero(steps > 1.5 * np.median(steps))):
        notes.warn(file.path, minor(f"the position numbers have {count_of(gaps, 'gap')}"))
