"""How well the lines of the synthetic 3D demo agree: python benchmarks/lines.py [its survey.toml]

Each result is found on neighbouring inlines and on two crosslines. "Crossing" is the RMS difference where
they meet. Roughness is the RMS second difference, away from the fault, across the inlines and along them:
stripes make the first the larger. Last, a line through two wells is compared with the inlines, which are
what a volume run writes; the inlines' own noise is their second difference across lines over √6.
"""

import sys
import tempfile
from dataclasses import replace

import numpy as np

from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.methods.registration.warp import REGISTRATION
from raylith.core.methods.survey.settings import ArbitraryLine, ArbitraryLineSettings, LineSettings
from raylith.core.project.project import Project
from raylith.core.project_files.demo import write_demo
from raylith.core.project_files.survey_file import read_survey
from raylith.core.volume.grid import Direction

INLINES, CROSSLINES = range(112, 121), (1016, 1026)
RESULTS = {
    "background Ip (%)": lambda line: 100 * np.log(line.get(BACKGROUND).model.p_impedance),
    "PS time (ms)": lambda line: (
        1000 * line.get(REGISTRATION).ps_time.crop(*line.get(REGISTRATION).window).values
    ),
    "Is (%)": lambda line: 100 * np.log(line.get(ELASTIC).model.s_impedance),
    "Ip (%)": lambda line: 100 * np.log(line.get(ELASTIC).model.p_impedance),
}


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def compare(project: Project, cache: Cache) -> None:
    def line(direction: Direction, number: int) -> Evaluation:
        return Evaluation(project.with_settings(LineSettings(direction, number)), cache)

    for name, result in RESULTS.items():
        cube = np.array([result(line(Direction.INLINE, number)) for number in INLINES])
        rows = np.array(INLINES) - 101
        crossing = [result(line(Direction.CROSSLINE, n))[rows] - cube[:, n - 1001] for n in CROSSLINES]
        across, along = (rms(np.diff(cube[:, 4:32], 2, axis)) for axis in (0, 1))
        print(f"  {name}: crossing {rms(np.array(crossing)):.3f}, across {across:.3f}, along {along:.3f}")


def through_wells(project: Project, cache: Cache) -> None:
    wells = ArbitraryLine("Wells", wells=tuple(well.name for well in project.survey.wells[:2]))
    own = Evaluation(
        project.with_settings(ArbitraryLineSettings((wells,))).changed(LineSettings, arbitrary="Wells"), cache
    )
    bins = own.get(ELASTIC).model.geometry
    assert bins.inlines is not None and bins.crosslines is not None
    lines = {
        n: Evaluation(project.with_settings(LineSettings(number=n)), cache)
        for n in np.unique(bins.inlines).tolist()
    }
    for name, result in RESULTS.items():
        places = {n: line.get(ELASTIC).model.geometry for n, line in lines.items()}
        cube = {
            n: dict(zip(places[n].numbers.tolist(), result(line), strict=True)) for n, line in lines.items()
        }
        pairs = list(zip(bins.inlines.tolist(), bins.crosslines.tolist(), strict=True))
        inner = [
            [cube[n + k][x] for k in (-1, 0, 1)]
            for n, x in pairs
            if all(x in cube.get(n + k, ()) for k in (-1, 1))
        ]
        difference = rms(result(own) - np.array([cube[n][x] for n, x in pairs]))
        print(f"  {name}: difference {difference:.3f}, noise {rms(np.diff(inner, 2, axis=1)) / 6**0.5:.3f}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        project, cache = read_survey(sys.argv[1] if sys.argv[1:] else write_demo(folder, in_3d=True)), Cache()
        print("With horizons")
        compare(project, cache)
        print("Without")
        compare(project.with_survey(replace(project.survey, horizons=())), cache)
        print("Through the wells")
        through_wells(project, cache)


if __name__ == "__main__":
    main()
