"""Where each bin of a 3D file has its traces: found in one pass over the headers, and kept on disk.

The index takes 48 bytes a bin for a file sorted by bin, but as much a trace for one sorted by offset. It is
made again if it is damaged, or if the file's size, time or reading options change.
"""

import hashlib
import os
import zipfile
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from ...data import Geometry, Mode
from ...data.arrays import Floats, Integers
from ...data.survey import SegyOptions
from ...errors import InputError
from ...progress import checkpoint
from ..files import replacing, stamp_of
from ..notes import Notes
from .file import SegyFile
from .positions import map_coordinates
from .scan import HeaderScan

_FORM = 2
_TRACES_AT_ONCE = 2**16
_NEIGHBOURING, _SCATTERED = 2**13, 2**15
_MOST_KEPT = 64


@dataclass(frozen=True, eq=False)
class VolumeIndex:
    """One entry for each run of consecutive traces in one bin, in order of the bins' keys.

    A file sorted by bin has one run a bin, whatever its fold. `x` and `y` are metres. `starts` holds the
    earliest and the latest start of a live trace, in seconds.
    """

    keys: Integers
    inlines: Integers
    crosslines: Integers
    x: Floats
    y: Floats
    firsts: Integers
    counts: Integers
    starts: Floats

    def traces_of(self, keys: Integers) -> tuple[Integers, Integers]:
        """The traces of these bins, ascending, and for each its place in `keys`."""
        begin, end = (np.searchsorted(self.keys, keys, side) for side in ("left", "right"))
        runs = _ranges(begin, end - begin)
        traces = _ranges(self.firsts[runs], self.counts[runs])
        owners = np.repeat(np.repeat(np.arange(len(keys)), end - begin), self.counts[runs])
        order = np.argsort(traces)
        return traces[order], owners[order]


def _ranges(firsts: Integers, counts: Integers) -> Integers:
    return np.repeat(firsts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())


def sample_of(path: Path, options: SegyOptions | None = None, mode: Mode = Mode.PP) -> SegyFile:
    """Enough of a file's traces to tell what it is: all of a small one."""
    count = SegyFile(path, options, traces=np.arange(1)).layout.traces
    if count <= _NEIGHBOURING + _SCATTERED:
        return SegyFile(path, options, mode=mode)
    scattered = np.random.default_rng(0).integers(count, size=_SCATTERED)
    traces = np.union1d(np.arange(_NEIGHBOURING), scattered)
    file = SegyFile(path, options, None, traces, mode)
    others = file.other_components
    return SegyFile(path, options, None, traces[~others], mode) if others.any() else file


def volume_index(file: SegyFile, scan: HeaderScan) -> VolumeIndex:
    """From the cache if it has a sound copy. Where none can be written, the index is just not kept."""
    identity = (_FORM, os.path.realpath(file.path), stamp_of(file.path), file.options)
    kept = _cache_folder() / f"{hashlib.sha256(ascii(identity).encode()).hexdigest()[:32]}.npz"
    # The archive's own checksums catch damage.
    with (
        suppress(OSError, ValueError, KeyError, EOFError, TypeError, RuntimeError, zipfile.BadZipFile),
        zipfile.ZipFile(kept) as archive,
    ):
        if archive.testzip() is None:
            names = (f"{item.name}.npy" for item in fields(VolumeIndex))
            return VolumeIndex(*(np.lib.format.read_array(archive.open(name)) for name in names))
    index = _read_headers(file, scan)
    with suppress(OSError, InputError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        with replacing(kept) as output:
            np.savez(output, **vars(index))
        for old in sorted(kept.parent.glob("*.npz"), key=os.path.getmtime)[:-_MOST_KEPT]:
            old.unlink()
    return index


def _cache_folder() -> Path:
    home = os.environ.get("RAYLITH_HOME")
    return (Path(home).absolute() if home else user_cache_path("Raylith", appauthor=False)) / "index"


def _read_headers(file: SegyFile, scan: HeaderScan) -> VolumeIndex:
    assert scan.inline_byte and scan.crossline_byte
    total, parts, starts = file.layout.traces, [], []
    for first in range(0, total, _TRACES_AT_ONCE):
        checkpoint(first / total)
        part = SegyFile(file.path, file.options, traces=np.arange(first, min(first + _TRACES_AT_ONCE, total)))
        inlines, crosslines = part.word(scan.inline_byte), part.word(scan.crossline_byte)
        keys = Geometry.bin_keys(inlines, crosslines)
        begins = np.flatnonzero(np.diff(keys, prepend=keys[0] - 1))
        counts = np.diff(begins, append=len(keys))
        x, y = map_coordinates(part, scan, begins, Notes())
        # Auxiliary and padding traces often have blank headers.
        real = (keys[begins] != 0) | np.logical_or.reduceat(~part.dead, begins)
        columns = (keys[begins], inlines[begins], crosslines[begins], x, y, first + begins, counts)
        parts.append([column[real] for column in columns])
        starts.append(np.unique(part.starts[~part.dead]))
    keys, *rest = (np.concatenate(column) for column in zip(*parts, strict=True))
    order, known = np.argsort(keys, kind="stable"), np.concatenate(starts)
    known = known if known.size else file.starts
    columns = [*(column[order] for column in (keys, *rest)), np.array([known.min(), known.max()])]
    return VolumeIndex(*columns)
