"""The unit in which depths are shown. Like the theme, it is the application's, and panels redraw for it."""

from PySide6.QtWidgets import QApplication

from ...core.data import Quantity
from ...core.data.units import FOOT

_IN_FEET = "depths_in_feet"
_METRES, _FEET = Quantity("Depth", "m"), Quantity("Depth", "ft", FOOT)


def shown_depth() -> Quantity:
    application = QApplication.instance()
    return _FEET if application and application.property(_IN_FEET) else _METRES


def show_depths_in_feet(feet: bool) -> None:
    if application := QApplication.instance():
        application.setProperty(_IN_FEET, feet)


def depth_text(metres: float, decimals: int = 0) -> str:
    depth = shown_depth()
    return f"{metres / depth.display_unit:.{decimals}f} {depth.display_label}"
