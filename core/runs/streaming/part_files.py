"""Result files that are filled a block at a time, under names that no one takes for results."""

import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ...data import Integers, Section
from ...errors import InputError
from ...io.segy import section_header, section_traces
from ...progress import checkpoint, step

_GIGABYTE = 1e9
_GROWTH = 64 * 2**20
"""Bytes. Windows writes zeros to lengthen a file, so it is done in steps that show progress and can stop."""


class PartFiles:
    """A file of `count` traces for each of the sections, which show what the traces are like."""

    def __init__(
        self, folder: Path, sections: Mapping[str, Section], description: Sequence[str], count: int
    ) -> None:
        self.paths = {name: folder / f"{name}.part" for name in sections}
        self._folder, self._count = folder, count
        self._headers = {name: section_header(each, description) for name, each in sections.items()}
        self._sizes = {
            name: len(section_traces(each.take(slice(1)), name)) for name, each in sections.items()
        }

    @property
    def intact(self) -> bool:
        return all(path.is_file() and path.stat().st_size == self._size(n) for n, path in self.paths.items())

    def begin(self) -> None:
        """The file headers come last, so that no program can open a part as SEG-Y."""
        for path in self._folder.glob("*.sgy.part"):
            path.unlink()
        needed, free = sum(map(self._size, self.paths)), shutil.disk_usage(self._folder).free
        if needed > free:
            cause = f"the results need {needed / _GIGABYTE:.1f} GB, and {free / _GIGABYTE:.1f} GB are free"
            raise InputError(cause, self._folder.parent)
        with step("Making room for the results"):
            for index, (name, path) in enumerate(self.paths.items()):
                size = self._size(name)
                with path.open("xb") as file:
                    for length in range(0, size, _GROWTH):
                        checkpoint((index + length / size) / len(self.paths))
                        file.truncate(min(length + _GROWTH, size))

    def write(self, places: Integers, traces: Mapping[str, bytes]) -> None:
        """`places` says which trace of the files each record is."""
        starts = np.flatnonzero(np.diff(places, prepend=-2) != 1).tolist()
        for name, path in self.paths.items():
            records = np.frombuffer(traces[name], np.uint8).reshape(len(places), self._sizes[name])
            with path.open("r+b") as file:
                for first, stop in zip(starts, [*starts[1:], len(places)], strict=True):
                    file.seek(len(self._headers[name]) + int(places[first]) * self._sizes[name])
                    file.write(records[first:stop].tobytes())

    def flush(self) -> None:
        for path in self.paths.values():
            with path.open("r+b") as file:
                os.fsync(file.fileno())

    def complete(self) -> None:
        for name, path in self.paths.items():
            with path.open("r+b") as file:
                file.write(self._headers[name])
        self.flush()

    def _size(self, name: str) -> int:
        return len(self._headers[name]) + self._count * self._sizes[name]
