"""A line whose gathers are worked out when first read, and then kept in a scratch file."""

import tempfile
import threading
import weakref
from collections.abc import Callable
from typing import IO, Any

import numpy as np

from ..data import Coordinate, Floats, Gather, GatherBlock, Integers, SeismicLine
from ..errors import InputError
from ..progress import checkpoint


class StoredLine(SeismicLine):
    """`source` with each gather replaced by `make(position)`, which is called once a position.

    Memory holds only the index. The file has no name, so it goes with the line even after a crash. Work that
    was cancelled is taken up where it stopped. `coordinate` is that of the new gathers.
    """

    def __init__(self, source: SeismicLine, make: Callable[[int], Gather], coordinate: Coordinate) -> None:
        self.name, self.mode, self.kind = source.name, source.mode, source.kind
        self.axis, self.geometry = source.axis, source.geometry
        self._source, self._make, self._coordinate = source, make, coordinate
        self._file: IO[bytes] | None = None
        self._records: dict[int, tuple[int, int]] = {}
        self._file_lock = threading.Lock()
        self._position_locks = [threading.Lock() for _ in range(len(source.geometry))]

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy in another process starts its own file."""
        return StoredLine, (self._source, self._make, self._coordinate)

    @property
    def coordinate(self) -> Coordinate:
        return self._coordinate

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        axis = self.axis.part(samples)
        gathers = [self._stored(int(position), samples) for position in positions]
        fold = max((len(places) for places, _ in gathers), default=0)
        values = np.full((len(gathers), max(fold, 1), axis.count), np.nan, np.float32)
        coordinates = np.full(values.shape[:2], np.nan)
        for row, (places, traces) in enumerate(gathers):
            coordinates[row, : len(places)], values[row, : len(places)] = places, traces
        live = np.isfinite(values)
        values[~live] = 0
        return GatherBlock(values, live, coordinates, self._coordinate, axis)

    def _stored(self, position: int, samples: slice) -> tuple[Floats, Floats]:
        """The coordinates, and the traces with NaN where they are not live."""
        with self._position_locks[position]:
            if position not in self._records:
                checkpoint()
                self._write(position, self._make(position))
        start, fold = self._records[position]
        places, traces = np.empty(fold), np.empty((fold, self.axis.count), np.float32)
        with self._file_lock:
            assert self._file is not None
            self._file.seek(start)
            for array in (places, traces):
                array[:] = np.frombuffer(self._file.read(array.nbytes), array.dtype).reshape(array.shape)
        return places, traces[:, samples]

    def _write(self, position: int, gather: Gather) -> None:
        traces = np.where(gather.live, gather.values, np.nan).astype(np.float32)
        with self._file_lock:
            try:
                if self._file is None:
                    self._file = tempfile.TemporaryFile(prefix="raylith-gathers-")  # noqa: SIM115
                    weakref.finalize(self, self._file.close)
                start = self._file.seek(0, 2)
                self._file.write(gather.coordinates.astype(float).tobytes() + traces.tobytes())
                self._file.flush()
            except OSError as error:
                raise InputError(
                    f"the conditioned gathers of {self.name} cannot be kept here ({error.strerror}); free "
                    "some space, or set TMPDIR to another folder",
                    tempfile.gettempdir(),
                ) from None
            self._records[position] = (start, len(traces))
