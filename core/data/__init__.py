"""Frozen data types around numpy arrays. Each carries its axis and domain; all values are SI."""

from .arrays import Flags, Floats, Integers, Numbers
from .axis import Axis, Domain, Mode
from .elastic import Background, ElasticModel
from .fault import Fault
from .geometry import Geometry
from .horizon import Horizon
from .profiles import ProfileSet
from .section import Profile, Section
from .seismic import Coordinate, Gather, GatherBlock, MemoryLine, SeismicKind, SeismicLine
from .timed_well import TimedWell, UpscaledLogs, VelocityModel
from .trust import Flaw, LogTrust
from .units import Quantity, Scale
from .wavelet import Wavelet
from .well import (
    Anchor,
    Checkshots,
    Curve,
    DepthKind,
    Deviation,
    FaciesInterval,
    Role,
    Top,
    Trajectory,
    Well,
    WellLogs,
)

__all__ = [
    "Anchor",
    "Axis",
    "Background",
    "Checkshots",
    "Coordinate",
    "Curve",
    "DepthKind",
    "Deviation",
    "Domain",
    "ElasticModel",
    "FaciesInterval",
    "Fault",
    "Flags",
    "Flaw",
    "Floats",
    "Gather",
    "GatherBlock",
    "Geometry",
    "Horizon",
    "Integers",
    "LogTrust",
    "MemoryLine",
    "Mode",
    "Numbers",
    "Profile",
    "ProfileSet",
    "Quantity",
    "Role",
    "Scale",
    "Section",
    "SeismicKind",
    "SeismicLine",
    "TimedWell",
    "Top",
    "Trajectory",
    "UpscaledLogs",
    "VelocityModel",
    "Wavelet",
    "Well",
    "WellLogs",
]
