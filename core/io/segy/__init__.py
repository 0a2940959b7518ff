"""SEG-Y (revisions 0 to 2) and Seismic Unix files."""

from .file import SegyFile
from .line import SegyLine, open_line
from .scan import HeaderScan, scan_headers
from .velocities import read_velocity_section
from .volume import open_volume
from .volume_index import sample_of
from .write import section_header, section_traces, write_line, write_section

__all__ = [
    "HeaderScan",
    "SegyFile",
    "SegyLine",
    "open_line",
    "open_volume",
    "read_velocity_section",
    "sample_of",
    "scan_headers",
    "section_header",
    "section_traces",
    "write_line",
    "write_section",
]
