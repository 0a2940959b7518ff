"""Depths in the unit on screen."""

from ...core.data import Quantity
from .units import on_screen

_DEPTH = Quantity("Depth", "m")


def shown_depth() -> Quantity:
    return on_screen(_DEPTH)


def depth_text(metres: float, decimals: int = 0) -> str:
    depth = shown_depth()
    return f"{metres / depth.display_unit:.{decimals}f} {depth.display_label}"
