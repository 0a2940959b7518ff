"""The line of a 3D survey to work on."""

from dataclasses import dataclass

from ...project.project import Settings
from ...volume.grid import Direction


@dataclass(frozen=True)
class LineSettings(Settings, key="line"):
    """The line of a 3D survey to work on: the nearest to `number` that has seismic, or else the middle one.

    `span` limits it to the traces from one number to another. `at_wells` asks instead for the calibration
    line, which strings together the traces round the wells.
    """

    direction: Direction = Direction.INLINE
    number: int | None = None
    span: tuple[int, int] | None = None
    at_wells: bool = False
