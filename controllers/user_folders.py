"""Where Raylith keeps its own files. RAYLITH_HOME, if set, holds them all."""

import os
from pathlib import Path

from platformdirs import user_data_path


def user_folder(name: str) -> Path:
    """The folder is not made here."""
    home = os.environ.get("RAYLITH_HOME")
    return (Path(home).absolute() if home else user_data_path("Raylith", appauthor=False)) / name
