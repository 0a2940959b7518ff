"""The icon, mnemonic aliases and demo parameters, and the way to the manual."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parent

ICON = _FOLDER / "icon.svg"
MANUAL = _FOLDER.parent / "docs"
"""It lies beside this package, both in a checkout and once installed."""
