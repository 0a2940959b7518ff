"""Checks, before Qt starts, for what would otherwise make it abort the process."""

import ctypes
import importlib
import os
import sys
from pathlib import Path

from ..core.errors import RaylithError

_WITHOUT_WINDOW = "Without a window, use: raylith run SURVEY.toml --out DIR"
_INSTALL = (
    "On Debian or Ubuntu: sudo apt-get install libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 "
    "libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)


def qt_problem() -> str:
    """Why Qt cannot be loaded, and the cure. Empty if it can."""
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        return f"Qt cannot be loaded ({error}).\n{_INSTALL}"
    return ""


def require_display() -> None:
    """Raises `RaylithError`, with what to do, if no window can be opened."""
    if problem := qt_problem():
        raise RaylithError(f"{problem}\n{_WITHOUT_WINDOW}")
    from PySide6 import QtCore

    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if (
        sys.platform != "linux"
        or platform not in ("", "xcb")
        or (not platform and os.environ.get("WAYLAND_DISPLAY"))
    ):
        return
    if not os.environ.get("DISPLAY"):
        raise RaylithError(
            f"there is no display. Start Raylith on a desktop, or connect with ssh -X.\n{_WITHOUT_WINDOW}"
        )
    plugins = Path(QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.PluginsPath))
    try:
        ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
    except OSError as error:
        raise RaylithError(f"Qt lacks a system library ({error}).\n{_INSTALL}\n{_WITHOUT_WINDOW}") from None
    if not _x_server_answers():
        raise RaylithError(f"the display {os.environ['DISPLAY']} does not answer.\n{_WITHOUT_WINDOW}")


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    answers = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return answers
