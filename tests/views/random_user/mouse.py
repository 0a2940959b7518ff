"""The user's mouse: where it may go on a plot, and the events of a click or a drag."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from raylith.views.window.workspaces import forget_the_mouse

Button, Modifier = Qt.MouseButton, Qt.KeyboardModifier


def _mouse(widget, kind, point, button=Button.NoButton, held=Button.NoButton, keys=Modifier.NoModifier):
    QApplication.sendEvent(widget, QMouseEvent(kind, point, widget.mapToGlobal(point), button, held, keys))


def move_the_mouse_away(user):
    """As on its way to a button or a menu. Workspaces also change by key, with the mouse where it was."""
    for window in (user.window, user.window.area):
        forget_the_mouse(window)


def stroke(user, widget, points, button=Button.LeftButton, keys=Modifier.NoModifier, double=False):
    """Results arrive in the midst of a drag, and now and then an undo."""
    _mouse(widget, QEvent.Type.MouseMove, points[0])
    for press in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)[: 1 + double]:
        _mouse(widget, press, points[0], button, button, keys)
        for point in points[1:]:
            _mouse(widget, QEvent.Type.MouseMove, point, held=button, keys=keys)
            user.pause()
            if user.dice.random() < 0.03 and not user.dialog:
                user.window.menus.menu("Edit").actions()[0].trigger()
        _mouse(widget, QEvent.Type.MouseButtonRelease, points[-1], button, keys=keys)


def places(user, canvas, count):
    """The first lies in a plot, and the others may stray beyond it."""
    plot = user.one_of([each for each in canvas.plots if each.isVisible()])
    area = plot.box.sceneBoundingRect() if plot else canvas.sceneRect()
    shares = [
        (user.dice.uniform(-stray, 1 + stray), user.dice.uniform(-stray, 1 + stray))
        for stray in (0, *[0.1] * (count - 1))
    ]
    return [QPointF(area.left() + x * area.width(), area.top() + y * area.height()) for x, y in shares]
