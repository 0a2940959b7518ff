"""Light and dark colours for widgets and plots."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ...core.data.display import BLUE as BLUE
from ...core.data.display import GREEN as GREEN
from ...core.data.display import GREY as GREY
from ...core.data.display import ORANGE as ORANGE
from ...core.data.display import PURPLE as PURPLE
from ...core.data.display import RED as RED
from ...core.data.display import SERIES as SERIES
from ...core.data.display import SKY as SKY
from ...core.data.display import YELLOW as YELLOW

OUTLINE = "#101010"
"""For what is drawn over a section, whose colours are the same in both themes."""


@dataclass(frozen=True)
class Theme:
    """`paper` is the background of plots and fields, and `ink` what is drawn on it."""

    dark: bool
    window: str
    paper: str
    ink: str
    faint: str


LIGHT = Theme(False, "#f1f2f4", "#ffffff", "#1d2127", "#68707c")
DARK = Theme(True, "#2a2d33", "#1b1d21", "#e2e5ea", "#9aa2ae")


def current_theme() -> Theme:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def apply_theme(theme: Theme) -> None:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window).lighter(118 if theme.dark else 103), QColor(theme.window))
    colours = {
        theme.paper: (role.Base, role.ToolTipBase),
        theme.window: (role.AlternateBase,),
        theme.ink: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.faint: (role.PlaceholderText,),
        BLUE: (role.Highlight, role.Accent),
        SKY if theme.dark else "#0b5fa5": (role.Link,),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.HighlightedText, QColor("white"))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(GREY))
    QApplication.setPalette(palette)
    if theme.dark:
        # Fusion outlines these in a darkened window colour, which cannot be seen on a dark window.
        palette.setColor(role.Window, QColor(theme.faint))
    for name in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(palette, name)  # pyright: ignore[reportArgumentType]
