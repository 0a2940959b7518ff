"""Velocities that come as a SEG-Y section."""

from pathlib import Path

import numpy as np

from ...data.survey import Column, SegyOptions, SeismicSource
from ...errors import InputError
from ..notes import Notes
from ..tables import VelocityFunction, VelocityTable
from ..tables.velocities import FASTEST, SLOWEST
from ..unit_names import VELOCITIES, plain_unit
from .line import open_line

_MOST_FUNCTIONS = 500


def read_velocity_section(
    path: Path | str,
    kind: Column = Column.RMS_VELOCITY,
    unit: str | None = None,
    options: SegyOptions | None = None,
    notes: Notes | None = None,
) -> VelocityTable:
    """One function for each of up to 500 evenly spread positions, placed by trace number.

    SEG-Y does not say which velocity it holds, so `kind` does. Without `unit`, values below 20 are km/s,
    and others are m/s, or ft/s if the file's lengths are feet.
    """
    line = open_line(SeismicSource(Path(path), options=options or SegyOptions()), notes)
    count = len(line.geometry)
    positions = np.linspace(0, count - 1, min(count, _MOST_FUNCTIONS)).round().astype(int)
    block = line.read(positions)
    values, live = block.values[:, 0].astype(float), block.live[:, 0]
    unit = unit or ("km/s" if values.max() < 20 else "ft/s" if line.file.layout.feet else "m/s")
    if plain_unit(unit) not in VELOCITIES:
        raise InputError(f"{unit!r} is not a unit of velocity", path)
    values *= VELOCITIES[plain_unit(unit)]
    if not (live.any() and values[live].min() >= SLOWEST and values[live].max() <= FASTEST):
        raise InputError(f"read as {unit}, the samples are not velocities of rock", path)
    functions = (
        VelocityFunction({Column.TRACE: float(number)}, line.axis.values[alive], trace[alive])
        for number, trace, alive in zip(line.geometry.numbers[positions], values, live, strict=True)
        if alive.any()
    )
    return VelocityTable(kind, tuple(functions))
