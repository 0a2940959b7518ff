"""From a slider's move to its first picture, and to its full result.

`speed.py` runs this with each checkout's own `speed_window`, so that all are moved and timed alike.
"""

import time
from pathlib import Path

import numpy as np
from speed_window import SLIDERS, close, run_for, run_until, window_on_line

MOVES, RELEASES = 20, 3
_PAUSES = (0.0, 0.0, 0.03, 0.0, 0.2)
"""Seconds between a picture and the next move, so that some moves interrupt the full refinement."""


def measure(folder: Path) -> dict[str, float]:
    """Every move is to a new value, so nothing comes from the cache."""
    watcher = window_on_line(folder)
    window, pictures, results = watcher.parent(), {}, {}
    opening_stall, watcher.longest_gap = watcher.longest_gap, 0.0
    for name, field in SLIDERS.items():
        slider, times, refinements = window.parameters.control(*field).slider, [], []
        slider.setSliderDown(True)
        for move in range(MOVES):
            times.append(watcher.move(slider, slider.value() + 2))
            run_for(_PAUSES[move % len(_PAUSES)])
        for _ in range(RELEASES):
            slider.setSliderDown(True)
            begin = time.perf_counter()
            watcher.move(slider, slider.value() + 2)
            slider.setSliderDown(False)
            run_until(lambda: not window.workbench.busy)
            refinements.append(time.perf_counter() - begin)
            run_for(0.05)
        pictures[name], results[f"{name}_full_ms"] = (
            1000 * np.array(times),
            1000 * float(np.median(refinements)),
        )
    summary = {
        "first_picture_ms": float(np.median(list(pictures.values()))),
        "first_picture_p95_ms": float(max(np.percentile(each, 95) for each in pictures.values())),
        "slowest_full_ms": max(results.values()),
        "longest_gui_stall_ms": 1000 * watcher.longest_gap,
        "stall_while_opening_ms": 1000 * opening_stall,
    }
    close(watcher)
    return summary | results
