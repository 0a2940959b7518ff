"""What Raylith remembers between runs, apart from projects: recent files, layout and theme."""

from pathlib import Path

from PySide6.QtCore import QSettings

from .user_folders import user_folder

_MOST_RECENT = 10


def preferences() -> QSettings:
    return QSettings(str(user_folder("preferences.ini")), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    """The newest first."""
    stored = preferences().value("recent")
    names = [stored] if isinstance(stored, str) else stored if isinstance(stored, list) else []
    return [Path(name) for name in names if isinstance(name, str) and name]


def remember_file(path: Path) -> None:
    others = [each for each in recent_files() if each != path]
    preferences().setValue("recent", [str(each) for each in [path, *others][:_MOST_RECENT]])
