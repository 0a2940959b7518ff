"""Light and dark colours for widgets and plots."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

# Okabe and Ito's colours: distinct to colour-blind readers, and legible on both backgrounds.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#1f7fc4",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#d4c200",
)
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW)
GREY = "#8a8f98"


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
