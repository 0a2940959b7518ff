"""Time and memory of `raylith run` on large synthetic gathers: python benchmarks/volume.py [--help]

The gathers have 96 traces of 6 s at 4 ms, of which 0.9 s are inverted. One modelled line is repeated with
other noise, as the inlines of a survey or end to end as a 2D line. The run is timed at three sizes, each
in a new process with no header index. Needs Linux or macOS.
"""

import argparse
import multiprocessing
import resource
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from math import ceil, inf
from os import environ
from pathlib import Path
from typing import Any

import numpy as np
import segyio

from raylith.core.data import Axis, GatherBlock, Geometry, Integers, Mode, SeismicLine
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.segy import write_line
from raylith.core.methods.profiles.stages import PP_STACK
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.survey.volume import GRID
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.synthetic import Recipe, generate
from raylith.core.synthetic.gathers import with_noise
from raylith.core.volume.grid import Direction

FOLD, SAMPLES, CROSSLINES = 96, 1500, 200
RECIPE = Recipe(positions=CROSSLINES, offsets=tuple(30.0 * (1 + np.arange(FOLD))), signal_to_noise=inf)
LINE_BYTES = CROSSLINES * FOLD * (240 + 4 * SAMPLES)
GIGABYTE, MOST_MEMORY, LONGEST_STEP = 1e9, 1.5e9, 1.0


class Repeated(SeismicLine):
    """A modelled line, to and fro, in a long record of noise."""

    def __init__(self, line: SeismicLine, geometry: Geometry, columns: Integers) -> None:
        self.name, self.mode, self.kind, self.geometry = line.name, line.mode, line.kind, geometry
        self.axis, self._columns = Axis(0.0, line.axis.step, SAMPLES, line.axis.domain), columns
        self._block, self._random = line.read(np.arange(CROSSLINES)), np.random.default_rng(0)
        level = np.full((2000, SAMPLES), self._block.values[self._block.live].std(), np.float32)
        self._noise = with_noise(level, RECIPE.pp_frequency, line.axis.step, 1.5, self._random) - level

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        block, columns = self._block, self._columns[positions]
        values = self._noise[self._random.integers(len(self._noise), size=(len(positions), FOLD))]
        first = self.axis.nearest(block.axis.start)
        modelled = values[..., first : first + block.axis.count]
        modelled[:] = (modelled + block.values[columns]) * block.live[columns]
        values[..., :first] *= block.live[columns, :, :1]
        values, axis = values[..., samples], self.axis.part(samples)
        return GatherBlock(values, values != 0, block.coordinates[columns], self.coordinate, axis)


def write_survey(folder: Path, lines: int, as_line: bool, modes: list[Mode]) -> float:
    """Returns the size of the gathers in bytes."""
    line = generate(RECIPE)
    project = read_survey(write_synthetic(line, folder))
    numbers, spacing = np.arange(lines * CROSSLINES), RECIPE.spacing
    rows, columns = np.divmod(numbers, CROSSLINES)
    geometry = Geometry(1 + numbers, 4e5 + spacing * columns, 6e6 + spacing * rows, 1 + rows, 1 + columns)
    if as_line:
        geometry = Geometry(1 + numbers, 4e5 + spacing * numbers, np.full(len(numbers), 6e6))
        columns = np.where(rows % 2, CROSSLINES - 1 - columns, columns)
    seismic = tuple(source for source in project.survey.seismic if source.mode in modes)
    for source in seismic:
        write_line(Repeated(line.pp if source.mode is Mode.PP else line.ps, geometry, columns), source.path)
    places = (lines // 4 * 2 * CROSSLINES + (well.position or 0) for well in line.wells)
    wells = tuple(
        replace(well, trace=None, x=float(geometry.x[place]), y=float(geometry.y[place]))
        for well, place in zip(project.survey.wells, places, strict=True)
    )
    survey = replace(project.survey, seismic=seismic, wells=wells, horizons=())
    save_project(project.with_survey(survey), folder / "survey.raylith")
    return sum(source.path.stat().st_size for source in seismic)


def time_run(folder: Path) -> tuple[float, float, float, int]:
    """Seconds on the clock and of all processes, the peak memory of any in bytes, and the samples a trace."""
    began, used = time.perf_counter(), time.process_time()
    run(read_project(folder / "survey.raylith"), folder / "results")
    clock, used = time.perf_counter() - began, time.process_time() - used
    own, helpers = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    peak = max(own.ru_maxrss, helpers.ru_maxrss) * (1 if sys.platform == "darwin" else 1024)
    with segyio.open(folder / "results" / "ip.sgy", ignore_geometry=True) as file:
        return clock, used + helpers.ru_utime + helpers.ru_stime, peak, len(file.samples)


def time_steps(folder: Path) -> dict[str, list[float]]:
    """Median seconds, of clock and processor, to read and stack a line of the indexed survey, each way."""
    project, cache, found = read_project(folder / "survey.raylith"), Cache(), {}
    grid = Evaluation(project, cache).get(GRID)
    for direction in Direction:
        times = []
        for number in grid.numbers(direction)[:5].tolist():
            began, used = time.perf_counter(), time.process_time()
            Evaluation(project.with_settings(LineSettings(direction, number)), cache).get(PP_STACK)
            times.append((time.perf_counter() - began, time.process_time() - used))
        found[direction.value.lower()] = np.median(times, axis=0).tolist()
    return found


def apart(function: Callable[..., Any], *arguments: Any) -> Any:
    """In a process of its own, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gigabytes", type=float, default=4.3, help="the largest size")
    parser.add_argument("--ps", action="store_true", help="PP and PS, in place of PP alone")
    parser.add_argument("--line", action="store_true", help="one long 2D line, in place of a 3D survey")
    options = parser.parse_args()
    modes, rows, steps = list(Mode) if options.ps else [Mode.PP], [], {}
    if shutil.disk_usage(tempfile.gettempdir()).free < 1.5 * options.gigabytes * GIGABYTE:
        sys.exit(f"{tempfile.gettempdir()} has too little room; set TMPDIR")
    for share in (0.125, 0.375, 1.0):
        lines = max(ceil(share * options.gigabytes * GIGABYTE / LINE_BYTES / len(modes)), 2)
        with tempfile.TemporaryDirectory(prefix="raylith-benchmark-") as name:
            environ["RAYLITH_HOME"] = name
            size = apart(write_survey, Path(name), lines, options.line, modes) / GIGABYTE
            clock, used, peak, samples = apart(time_run, Path(name))
            steps = apart(time_steps, Path(name)) if share == 1 and not options.line else {}
        rows.append((size, clock, used, peak))
        times = f"{clock:.0f} s ({used:.0f} s of processor)"
        print(
            f"{size:.2f} GB, {lines * CROSSLINES} gathers: {times}, peak {peak / GIGABYTE:.2f} GB", flush=True
        )
    sizes, clocks, processor, peaks = np.array(rows).T
    for label, times in (("clock", clocks), ("processor", processor)):
        (slope, start), each = np.polyfit(sizes, times, 1), np.diff(times) / np.diff(sizes)
        print(f"{label}: {start:.0f} s + {slope:.1f} s/GB (from size to size {each.round(1)} s/GB)")
        print(f"  estimate for 1 TB of such gathers: {slope * 1000 / 3600:.1f} h")
    rate = lines * CROSSLINES / clocks[-1]
    print(f"throughput at full size: {rate:.0f} positions and {rate * samples:.0f} inverted samples a second")
    for direction, (clock, used) in steps.items():
        print(f"step to the next {direction}: {clock:.2f} s ({used:.2f} s of processor)")
    return int(peaks.max() > MOST_MEMORY or any(clock > LONGEST_STEP for clock, _ in steps.values()))


if __name__ == "__main__":
    sys.exit(main())
