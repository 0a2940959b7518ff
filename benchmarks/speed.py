"""Speed of the reflectivity solver and of the live window, in one run of under a minute.

    python benchmarks/speed.py [--json]

Needs the `benchmarks` extra. Without a display the window is drawn offscreen.
"""

import argparse
import importlib
import json
import os
import sys
import tempfile
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    as_json = parser.parse_args().json
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RAYLITH_HOME"] = folder
        importlib.import_module("raylith.app")  # Sets up threads as the application does.
        import speed_solver
        import speed_window

        figures = speed_solver.measure() | speed_window.sliders(Path(folder)) | speed_window.start_up()
    figures = {name: round(value, 3) for name, value in figures.items()}
    print(json.dumps(figures, indent=1) if as_json else "\n".join(f"{k:36} {v}" for k, v in figures.items()))


if __name__ == "__main__":
    main()
