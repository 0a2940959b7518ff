"""The unit in which result files hold impedance."""

from dataclasses import dataclass, replace
from enum import Enum

from ...data import Quantity, Section
from ...data.units import IMPEDANCE, UNIT_CHOICES
from ...parameters import parameter
from ...project.project import Settings


class ImpedanceUnit(Enum):
    """As a text header spells it."""

    SI = "kg/m2/s"
    M_S_G_CM3 = "m/s*g/cm3"
    KM_S_G_CM3 = "km/s*g/cm3"
    FT_S_G_CM3 = "ft/s*g/cm3"

    @property
    def label(self) -> str:
        """As the window does."""
        return self.value.translate(str.maketrans("*23", "·²³"))

    @property
    def size(self) -> float:
        return UNIT_CHOICES["Impedance"][self.label]

    @classmethod
    def stated_in(cls, text_header: str) -> "ImpedanceUnit":
        """SI for a file that holds something else."""
        return next((unit for unit in cls if f" Unit: {unit.value}\n" in text_header), cls.SI)


@dataclass(frozen=True)
class ExportSettings(Settings, key="export"):
    impedance_unit: ImpedanceUnit = parameter(
        ImpedanceUnit.SI, "Impedance unit", "Of the impedances in SEG-Y results. The text header names it."
    )

    def as_written(self, section: Section) -> Section:
        unit = self.impedance_unit
        if unit is ImpedanceUnit.SI or section.quantity.display_label != IMPEDANCE.display_label:
            return section
        quantity = Quantity(section.quantity.name, unit.label)
        return replace(section, values=section.values / unit.size, quantity=quantity)
