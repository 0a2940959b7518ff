"""Opening a 3D file of gathers, and stepping through its lines: python benchmarks/stepping.py [inlines]

The file is written to a temporary folder, 27 MB an inline, so its traces come from the system's file cache.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from raylith.core.data import Axis, GatherBlock, Geometry, Integers, Mode, SeismicKind, SeismicLine
from raylith.core.data.survey import SeismicSource, Survey
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.segy import write_line
from raylith.core.methods.profiles.stages import PP_STACK
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.survey.volume import VOLUME
from raylith.core.project.project import Project
from raylith.core.volume.grid import Direction

CROSSLINES, FOLD, SAMPLES = 300, 40, 500


class Noise(SeismicLine):
    name, mode, kind, axis = "Synthetic noise", Mode.PP, SeismicKind.OFFSET_GATHERS, Axis(0.0, 0.004, SAMPLES)

    def __init__(self, inlines: int) -> None:
        rows, columns = np.divmod(np.arange(inlines * CROSSLINES), CROSSLINES)
        self.geometry = Geometry(1 + np.arange(rows.size), 25.0 * columns, 25.0 * rows, 1 + rows, 1 + columns)
        self._gather = np.random.default_rng(0).standard_normal((FOLD, SAMPLES), np.float32)

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        values = np.broadcast_to(self._gather, (len(positions), FOLD, SAMPLES))
        offsets = np.broadcast_to(100.0 * np.arange(1, FOLD + 1), values.shape[:2])
        return GatherBlock(values, np.ones(values.shape, bool), offsets, self.coordinate, self.axis)


def timed(title: str, work: Callable[[], object]) -> None:
    wall, processor = time.perf_counter(), time.process_time()
    work()
    print(
        f"{title}: {time.perf_counter() - wall:.2f} s ({time.process_time() - processor:.2f} s of processor)"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RAYLITH_HOME"], path = folder, Path(folder) / "gathers.sgy"
        write_line(Noise(int(sys.argv[1]) if sys.argv[1:] else 40), path)
        print(f"{path.stat().st_size / 1e9:.2f} GB; an inline has {CROSSLINES} gathers of {FOLD} × {SAMPLES}")
        project, cache = Project(Survey((SeismicSource(path, kind=Noise.kind),))), Cache()
        timed("Indexing", lambda: Evaluation(project).get(VOLUME))
        timed("Opening again", lambda: Evaluation(project, cache).get(VOLUME))
        timed("First line", lambda: Evaluation(project, cache).get(PP_STACK))
        for direction in Direction:
            for number in (1, 2, 3):
                line = Evaluation(project.with_settings(LineSettings(direction, number)), cache)
                timed(f"Stack of {direction.value.lower()} {number}", lambda line=line: line.get(PP_STACK))


if __name__ == "__main__":
    main()
