"""The units on screen. Like the theme, they are the application's, and panels redraw for them."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtWidgets import QApplication

from ...core.data import Quantity
from ...core.data.units import UNIT_CHOICES

_PROPERTY = "unit_of_{}"
_MEASURES = {next(iter(choices)): measure for measure, choices in UNIT_CHOICES.items()}


def choose_unit(measure: str, label: str) -> None:
    """Both as in `UNIT_CHOICES`. An unknown label means the usual unit."""
    if application := QApplication.instance():
        application.setProperty(_PROPERTY.format(measure), label)


def chosen_unit(measure: str) -> str:
    application, choices = QApplication.instance(), UNIT_CHOICES[measure]
    label = application and application.property(_PROPERTY.format(measure))
    return label if label in choices else next(iter(choices))


def chosen_units() -> Mapping[str, str]:
    return {measure: chosen_unit(measure) for measure in UNIT_CHOICES}


def on_screen(quantity: Quantity) -> Quantity:
    """In the unit that the user has chosen for its measure, if there is a choice."""
    if (measure := _MEASURES.get(quantity.display_label)) is None:
        return quantity
    label = chosen_unit(measure)
    return replace(quantity, display_label=label, display_unit=UNIT_CHOICES[measure][label])


def value_text(value: float, quantity: Quantity, digits: int = 5) -> str:
    """An SI value with its unit, and no exponent for a large one."""
    shown = on_screen(quantity)
    number = float(f"{value / shown.display_unit:.{digits}g}")
    return f"{number:.12g} {shown.display_label}".strip()
