"""A 3D file, from which any set of bins is read as a line."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...data import Geometry
from ...data.survey import SeismicSource
from ..notes import Notes
from .file import SegyFile
from .line import Bins, SegyLine
from .scan import HeaderScan, scan_headers
from .volume_index import VolumeIndex, sample_of, volume_index


@dataclass(frozen=True, eq=False)
class SegyVolume:
    """Holds only the index. `feet` says that the file's coordinates are in feet."""

    source: SeismicSource
    scan: HeaderScan
    index: VolumeIndex
    feet: bool
    trace_bytes: int
    text: str

    def line(self, geometry: Geometry, notes: Notes) -> SegyLine:
        """Only the headers of these bins are read. The file must have them all."""
        traces, owners = self.index.traces_of(geometry.keys)
        opening = partial(SegyFile, self.source.path, self.source.options, notes, mode=self.source.mode)
        file = opening(traces)
        if (others := file.other_components).any():
            # A bin that lacks the component keeps its other traces, which are masked.
            kept = ~others | ~np.isin(owners, owners[~others])
            file, owners = opening(traces[kept]), owners[kept]
        line = SegyLine(file, self.source, notes, Bins(self.scan, owners, self.index.starts))
        own = line.geometry
        line.geometry = replace(geometry, x=own.x, y=own.y, headers=own.headers, feet=own.feet)
        return line


def open_volume(source: SeismicSource) -> SegyVolume | None:
    """None for a 2D line, and for a 3D file of which the source names one line."""
    if source.options.inline is not None or source.options.crossline is not None:
        return None
    sample = sample_of(source.path, source.options, source.mode)
    scan = scan_headers(sample, source.kind)
    if not scan.is_volume:
        return None
    layout = sample.layout
    return SegyVolume(source, scan, volume_index(sample, scan), layout.feet, layout.trace_size, layout.text)
