"""Measure the facies with default settings: python benchmarks/lithology.py [gas] [calibration] [wells]

gas: generated lines whose only well is in the water leg, with one scenario of `name`, `facies` and `fluid`.
calibration: accuracy and mean confidence on the shared synthetic lines, with and without the neighbours.
wells: the Johan Sverdrup wells, each predicted from the other three.

The shared data are looked for under RAYLITH_FIELD_DATA, and left out if they are not there.
"""

import sys
import tempfile
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from accuracy import DATA

from raylith.core.api import (
    CLASSIFIER,
    FACIES,
    LOG_FIT,
    Cache,
    Evaluation,
    FaciesLogSettings,
    FaciesSettings,
    Project,
    Recipe,
    Scenario,
    ScenarioSettings,
    generate_line,
    read_survey,
    write_synthetic,
)
from raylith.core.data import Floats
from raylith.core.synthetic import rocks

DRY_WELL = Recipe(positions=120, spacing=40.0, signal_to_noise=2, wells=(0.85,))
OTHER_ROCK = {
    "_QUARTZ_BULK": 33e9,
    "_QUARTZ_SHEAR": 38e9,
    "_BRINE_BULK": 2.3e9,
    "_BRINE_DENSITY": 1080.0,
    "_GAS_BULK": 0.15e9,
    "_GAS_DENSITY": 280.0,
}
"""Far from a scenario's defaults, and on the side that makes the gas fainter."""
GAS_LINES = {
    "usual": (replace(DRY_WELL, seed=11), {}),
    "thin gas, noisier": (replace(DRY_WELL, seed=12, gas_column=30.0, signal_to_noise=1), {}),
    "other minerals and fluids": (replace(DRY_WELL, seed=13), OTHER_ROCK),
    "no gas": (replace(DRY_WELL, seed=14, gas_column=0.0), {}),
    "no gas, other minerals and fluids, noisier": (
        replace(DRY_WELL, seed=15, gas_column=0.0, signal_to_noise=1),
        OTHER_ROCK,
    ),
}
GAS = "gas sand"
_EDGE = 0.1


def score(evaluation: Evaluation, true: np.ndarray, times: Floats, window: tuple[float, float]) -> str:
    """`true` holds the name of each sample's facies, at `times`."""
    result = evaluation.get(FACIES)
    likeliest, confidence = (
        s.crop(*window) for s in (result.prediction.most_probable, result.prediction.confidence)
    )
    found = np.array(result.names)[likeliest.values.astype(int)]
    true = true[:, np.abs(times - likeliest.axis.values[:, None]).argmin(axis=1)]
    marked, gas = found == GAS, true == GAS
    text = f"accuracy {np.mean(found == true):.3f}, mean confidence {confidence.values.mean():.3f}"
    if gas.any():
        return f"{text}, gas F1 {2 * np.sum(marked & gas) / (marked.sum() + gas.sum()):.2f}"
    return f"{text}, marked as gas: {marked.sum() / np.sum(true != 'shale'):.2%} of the sand"


def gas() -> None:
    for name, (recipe, constants) in GAS_LINES.items():
        with patch.dict(vars(rocks), constants):
            line = generate_line(recipe)
        assert all(bed.name != GAS for bed in line.wells[0].facies)
        with tempfile.TemporaryDirectory() as folder:
            project = read_survey(write_synthetic(line, folder))
            evaluation = Evaluation(project.with_settings(ScenarioSettings((Scenario(GAS, "brine sand"),))))
            true, axis = np.array(rocks.FACIES)[line.truth.facies], recipe.axis
            print(f"{name}: {score(evaluation, true, axis.values, (axis.start + _EDGE, axis.end - _EDGE))}")


def calibration() -> None:
    for name in ("modelled_line", "rough_line"):
        if (DATA / name).is_dir():
            project, cache = read_survey(DATA / name / "survey.toml"), Cache()
            truth = np.load(DATA / name / "truth.npz")
            true, times = truth["facies_names"][truth["facies"]], truth["time_ms"] / 1000
            for label, neighbours in (("", True), (", without neighbours", False)):
                evaluation = Evaluation(project.changed(FaciesSettings, neighbours=neighbours), cache)
                print(f"{name}{label}: {score(evaluation, true, times, (1.56, 2.12))}")


def wells() -> None:
    if not (DATA / "sverdrup").is_dir():
        return
    project, cache = read_survey(DATA / "sverdrup" / "survey.toml"), Cache()
    cases: dict[str, Project] = {
        "sverdrup": project,
        "plain Gaussian": project.changed(FaciesSettings, heavy_tails=False, depth_trends=False),
        "shale merged with marl": project.changed(FaciesLogSettings, merged=(("marl", "shale"),)),
    }
    for name, each in cases.items():
        found = Evaluation(each, cache).get(CLASSIFIER).validation
        rows = ", ".join(f"{well.accuracy:.2f}" for well in found.wells)
        print(
            f"{name}: {rows}; mean {found.accuracy:.3f}, guess {found.guess:.2f}, "
            f"confidence {found.confidence:.2f}"
        )
    print("sverdrup, porosity:", Evaluation(project, cache).get(LOG_FIT).verdict)


if __name__ == "__main__":
    for part in (gas, calibration, wells):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
