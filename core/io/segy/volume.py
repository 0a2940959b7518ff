"""A 3D file, from which any set of bins is read as a line."""

from dataclasses import dataclass, replace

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

    def line(self, geometry: Geometry, notes: Notes) -> SegyLine:
        """Only the headers of these bins are read. The file must have them all."""
        traces, owners = self.index.traces_of(geometry.keys)
        file = SegyFile(self.source.path, self.source.options, notes, traces)
        line = SegyLine(file, self.source, notes, Bins(self.scan, owners, self.index.starts))
        own = line.geometry
        line.geometry = replace(geometry, x=own.x, y=own.y, headers=own.headers)
        return line


def open_volume(source: SeismicSource) -> SegyVolume | None:
    """None for a 2D line, and for a 3D file of which the source names one line."""
    if source.options.inline is not None or source.options.crossline is not None:
        return None
    sample = sample_of(source.path, source.options)
    scan = scan_headers(sample, source.kind)
    if not scan.is_volume:
        return None
    layout = sample.layout
    return SegyVolume(source, scan, volume_index(sample, scan), layout.feet, layout.trace_size)
