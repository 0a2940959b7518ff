"""Widgets: they draw state and turn gestures into controller calls."""

# pyqtgraph binds to whichever Qt is already imported.
import PySide6.QtWidgets  # noqa: F401
