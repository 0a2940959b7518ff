"""Measure the inversion's accuracy with default settings.

usage: python benchmarks/accuracy.py [--json]

Synthetic lines are generated here. The stored lines and the field surveys are looked for under
RAYLITH_FIELD_DATA (by default ../shared/data), and left out if they are not there. All PS data is synthetic.

Error is the RMS of ln(result/truth) below 60 Hz, away from the window's ends. Coverage is the share of those
samples whose unfiltered truth lies in the stated 90% interval. Match is the correlation of ln Ip with the
log at 8-45 Hz.
"""

import argparse
import json
import math
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.signal import butter, sosfiltfilt

from raylith.core.data import Axis, Floats, TimedWell
from raylith.core.data.units import MILLISECOND, PERCENT
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.inversion.result import Method
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.impedance.ray import RAY_IMPEDANCE
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.methods.inversion.settings import ElasticSettings, Modes
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.methods.wells.stages import WELLS
from raylith.core.physics.impedance import ray_impedance
from raylith.core.physics.reflection import Medium
from raylith.core.physics.upscaling import resample_log
from raylith.core.project.project import Project
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, SyntheticLine, generate

DATA = Path(os.environ.get("RAYLITH_FIELD_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
RECIPES = {
    "two wells": Recipe(seed=2, positions=120, pp_phase=0.2, ps_phase=-0.2),
    "gas well": Recipe(seed=3, positions=120, signal_to_noise=2, wells=(0.42,), pp_phase=-0.5, ps_phase=0.4),
    "dry well": Recipe(
        seed=4, positions=120, signal_to_noise=2, wells=(0.85,), pp_frequency=25, ps_frequency=16
    ),
    "noisy": Recipe(seed=5, positions=120, signal_to_noise=0.7, wells=(0.15, 0.5)),
    "quiet": Recipe(seed=6, positions=120, signal_to_noise=8, wells=(0.3,), pp_frequency=38, ps_frequency=24),
    "2 ms": Recipe(seed=21, positions=100, step=0.002, samples=400, wells=(0.3,)),
}
STORED_LINES = ("modelled_line", "deviated_line")
FIELD_WINDOWS = {"volve": (2.5, 2.74), "torosa": (2.5, 2.94), "penobscot": (2.02, 2.6)}
VARIANTS: dict[str, dict[str, Any]] = {
    "joint": {},
    "PP only": {"modes": Modes.PP},
    "PS only": {"modes": Modes.PS},
    "two-step": {"method": Method.TWO_STEP},
}

_EDGE = 160 * MILLISECOND
_HIGHEST_SCORED = 60.0
_MATCH_BAND = (8.0, 45.0)
_NINETY_PERCENT = 1.645
_LARGEST_SHIFT = 40


@dataclass(frozen=True, eq=False)
class Truth:
    """`rock` is (3, position, sample): Vp, Vs and density. `scored` is the first and last time that count."""

    rock: Floats
    axis: Axis
    scored: tuple[float, float]
    ps_time: Floats

    def on(self, axis: Axis) -> Medium:
        return Medium(*self.rock[..., self.axis.between(axis.start, axis.end)])

    def miss(self, result: Floats, true: Floats, axis: Axis) -> Floats:
        low_pass = butter(4, _HIGHEST_SCORED, fs=1 / axis.step, output="sos")
        return sosfiltfilt(low_pass, np.log(result / true))[:, axis.between(*self.scored)]

    def error(self, result: Floats, true: Floats, axis: Axis) -> float:
        return math.sqrt(np.mean(self.miss(result, true, axis) ** 2)) / PERCENT

    def coverage(self, result: Floats, true: Floats, deviation: Floats, axis: Axis) -> float:
        held = np.abs(np.log(result / true)) <= _NINETY_PERCENT * deviation
        return float(held[:, axis.between(*self.scored)].mean()) / PERCENT


def generated_truth(line: SyntheticLine) -> Truth:
    model, axis = line.truth.model, line.truth.model.axis
    rock = np.array([model.p_velocity, model.s_velocity, model.density])
    return Truth(rock, axis, (axis.start + _EDGE, axis.end - _EDGE), line.truth.ps_time)


def stored_truth(name: str) -> Truth:
    stored = np.load(DATA / name / "truth.npz")
    times, rock = stored["time_ms"] * MILLISECOND, np.array([stored["vp"], stored["vs"], stored["rho"]])
    axis = Axis(float(times[0]), float(times[1] - times[0]), len(times))
    return Truth(rock, axis, (1.56, 2.12), stored["ps_time_ms"] * MILLISECOND)


def modelled_lines(folder: Path) -> Iterator[tuple[str, Project, Truth]]:
    for name, recipe in RECIPES.items():
        line = generate(recipe)
        yield name, read_survey(write_synthetic(line, folder / name)), generated_truth(line)
    for name in (name for name in STORED_LINES if (DATA / name).is_dir()):
        yield name, read_survey(DATA / name / "survey.toml"), stored_truth(name)


def score_line(evaluation: Evaluation, truth: Truth) -> dict[str, float]:
    result, rays = evaluation.get(ELASTIC), evaluation.get(RAY_IMPEDANCE)
    model, axis, rock = result.model, result.model.axis, truth.on(result.model.axis)
    scores = {}
    for name, found, velocity, deviation in (
        ("ip", model.p_impedance, rock.p_velocity, result.deviation.p_impedance),
        ("is", model.s_impedance, rock.s_velocity, result.deviation.s_impedance),
    ):
        true = np.asarray(velocity * rock.density)
        scores[f"{name}_error_pct"] = truth.error(found, true, axis)
        scores[f"{name}_coverage_pct"] = truth.coverage(found, true, deviation.values, axis)
    farthest = ray_impedance(rock, rays.ray_parameters[-1], rays.nu)
    scores["tie"] = min(tie.correlation for tie in evaluation.get(PP_TIES).ties.values())
    return scores | {"far_ri_error_pct": truth.error(rays.sections[-1].values, farthest, axis)}


def match(trace: Floats, axis: Axis, well: TimedWell, window: tuple[float, float], shift: float = 0) -> float:
    log = resample_log(well.pp_time + shift, np.log(well.p_velocity * well.density), axis)
    band = butter(4, _MATCH_BAND, "bandpass", fs=1 / axis.step, output="sos")
    return float(np.corrcoef(sosfiltfilt(band, [np.log(trace), log])[:, axis.between(*window)])[0, 1])


def score_field(evaluation: Evaluation, window: tuple[float, float]) -> dict[str, float]:
    model, background = evaluation.get(ELASTIC).model, evaluation.get(BACKGROUND).model
    (tied,), (untied,) = evaluation.get(PP_TIES).wells, evaluation.get(WELLS)
    trace, shifts = model.p_impedance[tied.position], np.arange(-_LARGEST_SHIFT, _LARGEST_SHIFT + 1)
    tie = evaluation.get(PP_TIES).ties[tied.name]
    return {
        "tie": tie.correlation,
        "blind": tie.blind_correlation,
        "chance": tie.chance_correlation,
        "tied_from_s": tie.window[0],
        "tied_to_s": tie.window[1],
        "match": match(trace, model.axis, tied, window),
        "untied_match": max(match(trace, model.axis, untied, window, ms * MILLISECOND) for ms in shifts),
        "background_match": match(background.p_impedance[tied.position], background.axis, tied, window),
    }


def _variant(project: Project, name: str, cache: Cache) -> Evaluation:
    return Evaluation(project.changed(ElasticSettings, **VARIANTS[name]), cache)


def measure() -> Iterator[tuple[str, str, dict[str, float]]]:
    cache = Cache()
    with tempfile.TemporaryDirectory() as folder:
        for name, project, truth in modelled_lines(Path(folder)):
            for variant in VARIANTS:
                yield name, variant, score_line(_variant(project, variant, cache), truth)
    for name, window in FIELD_WINDOWS.items():
        if (DATA / name).is_dir():
            project = read_survey(DATA / name / "survey.toml")
            for variant in ("joint", "two-step"):
                yield name, variant, score_field(_variant(project, variant, cache), window)
            yield (
                name,
                "no window",
                score_field(Evaluation(project.changed(ProfileSettings, window=None)), window),
            )


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the inversion's accuracy with default settings.")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    as_json, results = parser.parse_args().json, {}
    for name, variant, scores in measure():
        results.setdefault(name, {})[variant] = {key: round(value, 3) for key, value in scores.items()}
        if not as_json:
            print(
                f"{name:14}{variant:10}",
                *(f"{key} {value:5.2f} " for key, value in scores.items()),
                flush=True,
            )
    if as_json:
        print(json.dumps(results, indent=1))


if __name__ == "__main__":
    main()
