"""The form of converted-wave ray impedance."""

from dataclasses import dataclass

from ...parameters import DockGroup, parameter
from ...physics.converted_impedance import ConvertedForm
from ...project.project import Settings

__all__ = ["ConvertedForm", "ConvertedImpedanceSettings"]

_GROUP = DockGroup("Converted-wave impedance", ("Register", "Invert"), 80, folded=True)


@dataclass(frozen=True)
class ConvertedImpedanceSettings(Settings, key="converted_impedance", table="inversion", group=_GROUP):
    form: ConvertedForm = parameter(
        ConvertedForm.WITH_DENSITY,
        "CRI",
        "Lu's published CRI leaves out a density term that can be half of the PS reflection. With it, "
        "CRI from the logs agrees better with CRI from the seismic.",
        needs_ps=True,
        key="cri",
    )
