"""For items that paint themselves."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem

P = ParamSpec("P")


def guarded(paint: Callable[P, None]) -> Callable[P, None]:
    """Report an exception as any other. One that passed up through Qt's painting would end the process."""

    @wraps(paint)
    def safely(*arguments: P.args, **options: P.kwargs) -> None:
        try:
            paint(*arguments, **options)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)

    return safely


def paint_in_pixels(item: QGraphicsItem, painter: QPainter) -> None:
    """Have the painter take the canvas's pixels for coordinates. An exported picture keeps its scale."""
    painter.setTransform(item.sceneTransform().inverted()[0], True)
