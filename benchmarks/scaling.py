"""How time and memory grow with traces and samples, and that slider moves keep to the cache's budget.

    python benchmarks/scaling.py

Each size runs in a process of its own, from the SEG-Y of a synthetic PP + PS line to Ip, Is and facies.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import raylith.app  # noqa: F401  Sets up threads as the application does.

SIZES = {"base": (100, 80), "traces_x10": (1000, 80), "samples_x10": (100, 800)}
MOVES = 500


def _peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def _invert(folder: Path, name: str) -> dict[str, float]:
    """Memory is the peak of traced allocations, in a second pass, so that the libraries do not count."""
    import tracemalloc

    from raylith.core.api import FACIES, Evaluation, read_survey

    project = read_survey(folder / name / "survey.toml")
    Evaluation(read_survey(folder / "base" / "survey.toml")).get(FACIES)
    begin = time.perf_counter()
    Evaluation(project).get(FACIES)
    seconds = time.perf_counter() - begin
    tracemalloc.start()
    Evaluation(project).get(FACIES)
    return {"seconds": seconds, "peak_mb": tracemalloc.get_traced_memory()[1] / 2**20}


def _drag(folder: Path) -> dict[str, float]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import speed_window

    watcher = speed_window.window_on_line(folder)
    window, before = watcher.parent(), _peak_mb()
    slider = window.parameters.control(*speed_window.SLIDERS["lambda"]).slider
    other = window.parameters.control(*speed_window.SLIDERS["nu"]).slider
    for move in range(MOVES):
        watcher.move(slider if move % 2 else other, 20 + move // 2)
    speed_window.close(watcher)
    return {"growth_mb": _peak_mb() - before, "cache_budget_mb": window.workbench.live.cache.budget / 2**20}


def _in_new_process(folder: str, name: str) -> dict[str, float]:
    command, environment = [sys.executable, __file__, folder, name], os.environ | {"RAYLITH_HOME": folder}
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def main() -> None:
    from raylith.core.project_files.demo import write_synthetic
    from raylith.core.synthetic import Recipe, generate

    with tempfile.TemporaryDirectory() as folder:
        for name, (positions, samples) in SIZES.items():
            write_synthetic(
                generate(Recipe(positions=positions, samples=samples, start=0.7)), Path(folder) / name
            )
        figures = {name: _in_new_process(folder, name) for name in (*SIZES, "drag")}
    for name in ("traces_x10", "samples_x10"):
        figures[name] |= {
            f"{key}_ratio": value / figures["base"][key] for key, value in figures[name].items()
        }
    print(
        json.dumps(
            {name: {k: round(v, 2) for k, v in row.items()} for name, row in figures.items()}, indent=1
        )
    )


if __name__ == "__main__":
    if len(sys.argv) == 3:
        place, job = Path(sys.argv[1]), sys.argv[2]
        print(json.dumps(_drag(place) if job == "drag" else _invert(place, job)))
    else:
        main()
