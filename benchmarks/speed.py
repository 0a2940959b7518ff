"""Speed of the default inversion beside PyLops, and of the window and a run beside an earlier commit.

    python benchmarks/speed.py [--json] [--beside COMMIT] [PART ...]

Needs Linux and the `benchmarks` extra. Without a display the window is drawn offscreen. All parts take some
minutes.
"""

import argparse
import importlib
import json
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

from processes import HERE, checked_out, python, raylith

_REPEATS = 5
_WINDOW = """
import json, pathlib, sys, raylith.app
sys.path.append(sys.argv[2])
import speed_sliders, speed_window
print(json.dumps({}))
"""


def _by_turns(
    measure: Callable[[Path], dict[str, float]], earlier: Path | None, repeats: int = _REPEATS
) -> dict[str, float]:
    """Medians. The checkouts take turns, since a machine's speed drifts."""
    checkouts = [HERE, earlier] if earlier else [HERE]
    rounds = [[measure(checkout) for checkout in checkouts] for _ in range(repeats)]
    figures = {}
    for name in rounds[0][0]:
        figures[name] = median(each[0][name] for each in rounds)
        if earlier and name in rounds[0][1]:
            figures[f"{name}_earlier"] = median(each[1][name] for each in rounds)
            figures[f"{name}_times_sooner"] = figures[f"{name}_earlier"] / figures[name]
    return figures


def _parts(folder: Path, commit: str | None) -> dict[str, Callable[[], dict[str, float]]]:
    importlib.import_module("raylith.app")  # Sets up threads as the application does.
    import speed_deconvolution
    import speed_inversion

    earlier = checked_out(commit, folder / "earlier") if commit else None
    survey = speed_inversion.modelled_line(folder)[0]

    def run(checkout: Path) -> dict[str, float]:
        with tempfile.TemporaryDirectory(dir=folder) as results:
            finished = raylith("run", survey, "--out", results, checkout=checkout)
        return {"clock_s": finished.clock, "processor_s": finished.processor}

    def window(call: str) -> Callable[[Path], dict[str, float]]:
        def measure(checkout: Path) -> dict[str, float]:
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                return json.loads(
                    python(_WINDOW.format(call), scratch, HERE / "benchmarks", checkout=checkout).output
                )

        return measure

    _by_turns(run, earlier, 1)  # Compiles the kernels.
    return {
        "prestack": lambda: speed_inversion.prestack(folder),
        "synthetic_stack": lambda: speed_inversion.synthetic_stack(folder),
        "field_stack": lambda: speed_inversion.field_stack(folder),
        "deconvolution": speed_deconvolution.measure,
        "run": lambda: _by_turns(run, earlier),
        "start_up": lambda: _by_turns(window("speed_window.start_up()"), earlier),
        "sliders": lambda: _by_turns(window("speed_sliders.measure(pathlib.Path(sys.argv[1]))"), earlier, 2),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help="as the table names them; by default all")
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--beside", metavar="COMMIT", help="also time the window and a run at this commit")
    options, results = parser.parse_args(), {}
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RAYLITH_HOME"] = folder
        parts = _parts(Path(folder), options.beside)
        if unknown := set(options.parts) - set(parts):
            parser.error(f"no part is named {', '.join(unknown)}; they are {', '.join(parts)}")
        for part in options.parts or parts:
            results[part] = {name: round(value, 3) for name, value in parts[part]().items()}
            if not options.json:
                print(
                    part,
                    *(f"  {name:44} {value}" for name, value in results[part].items()),
                    sep="\n",
                    flush=True,
                )
    if options.json:
        print(json.dumps(results, indent=1))


if __name__ == "__main__":
    main()
