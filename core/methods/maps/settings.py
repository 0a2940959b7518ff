"""The volume run that the map shows."""

from dataclasses import dataclass
from pathlib import Path

from ...project.project import Settings


@dataclass(frozen=True)
class MapSettings(Settings, key="maps"):
    """`results` is the folder of the volume run whose results the map shows."""

    results: Path | None = None
