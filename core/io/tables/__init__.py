"""Text tables: one reader with column roles, and what each kind of table means."""

from .columns import PRESETS, TableKind
from .horizons import HorizonPoints, place_horizon, read_horizon_points
from .table import Table, TablePreview, preview_table
from .velocities import VelocityFunction, VelocityTable, read_velocities
from .wavelets import read_wavelet, read_wavelets
from .wells import read_checkshots, read_deviation, read_facies, read_tops

__all__ = [
    "PRESETS",
    "HorizonPoints",
    "Table",
    "TableKind",
    "TablePreview",
    "VelocityFunction",
    "VelocityTable",
    "place_horizon",
    "preview_table",
    "read_checkshots",
    "read_deviation",
    "read_facies",
    "read_horizon_points",
    "read_tops",
    "read_velocities",
    "read_wavelet",
    "read_wavelets",
]
