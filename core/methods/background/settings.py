"""The settings of the low-frequency model."""

from dataclasses import dataclass

from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings

_GROUP = DockGroup("Background model", ("Invert", "QC"), 70, folded=True)


@dataclass(frozen=True)
class BackgroundSettings(Settings, key="background", group=_GROUP):
    """`cutoff` is in Hz; by default it is where the seismic's band starts."""

    cutoff: float | None = parameter(
        None,
        "Cut-off",
        "The wells give what lies below this frequency, and the seismic what lies above. A higher cut-off "
        "puts more of the wells into the result, also where they do not apply.",
        unit=Unit.HERTZ,
        valid=Range(1, 30),
        logarithmic=True,
    )
    compaction: float | None = parameter(
        None,
        "Compaction share",
        "The share of the logs' trend that depends on burial and stays at its time. The rest follows the "
        "beds. Left to its estimate it is a half, which the joint method corrects from PS travel times.",
        valid=Range(0, 1),
    )
    use_horizons: bool = parameter(
        True, "Follow the horizons", "Switch off to follow the seismic's dip alone."
    )
