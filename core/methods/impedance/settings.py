"""The form of converted-wave ray impedance."""

from dataclasses import dataclass

from ...physics.converted_impedance import ConvertedForm
from ...project.project import Settings

__all__ = ["ConvertedForm", "ConvertedImpedanceSettings"]


@dataclass(frozen=True)
class ConvertedImpedanceSettings(Settings, key="converted_impedance"):
    form: ConvertedForm = ConvertedForm.WITH_DENSITY
