"""Measure what the corrections gain on flawed gathers.

usage: python benchmarks/corrections.py [--json] [--quick]

Each generated line is inverted without flaws, and with all of `Flaws.typical` at three sizes. Noise that is
smooth along the line, which nothing corrects, is also left out of one run. The rough line is looked for under
RAYLITH_FIELD_DATA. Errors and coverage are as in accuracy.py; PS time is the RMS error. All is synthetic.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from accuracy import DATA, Truth, generated_truth, score_line, stored_truth

from raylith.core.api import (
    REGISTRATION,
    CorrectionSettings,
    Evaluation,
    Flaws,
    Project,
    Recipe,
    generate_line,
    read_survey,
    write_synthetic,
)
from raylith.core.data.units import MILLISECOND

# No constant was chosen on these three.
RECIPES = {
    "one well": Recipe(
        seed=41, positions=120, signal_to_noise=2, wells=(0.3,), pp_phase=0.3, sand_change=0.7
    ),
    "two wells": Recipe(seed=42, positions=120, wells=(0.45, 0.85), ps_phase=-0.4, sand_change=0.4),
    "low band": Recipe(
        seed=43,
        positions=120,
        signal_to_noise=1.5,
        wells=(0.7,),
        pp_frequency=25,
        ps_frequency=16,
        sand_change=1,
    ),
}
FLAWS = {
    "none": Flaws(),
    "0.5": Flaws.typical(0.5),
    "1": Flaws.typical(),
    "1, random noise": replace(Flaws.typical(), smooth_noise=0.0),
    "1.5": Flaws.typical(1.5),
}
OFF = CorrectionSettings(moveout=False, statics=False, attenuation=False, time_gain=False, lateral_gain=False)


def score(project: Project, truth: Truth) -> dict[str, float]:
    evaluation = Evaluation(project)
    scores, warp = score_line(evaluation, truth), evaluation.get(REGISTRATION).ps_time.crop(*truth.scored)
    miss = warp.values - truth.ps_time[:, truth.axis.between(*truth.scored)]
    del scores["far_ri_error_pct"]
    return scores | {"ps_time_ms": float(np.sqrt(np.mean(miss**2))) / MILLISECOND}


def measure(folder: Path, quick: bool) -> Iterator[tuple[str, dict[str, float]]]:
    if (DATA / "rough_line").is_dir():
        project, truth = read_survey(DATA / "rough_line" / "survey.toml"), stored_truth("rough_line")
        yield "rough line", score(project, truth)
        yield "rough line, off", score(project.with_settings(OFF), truth)
    for name, recipe in () if quick else RECIPES.items():
        clean: dict[str, float] = {}
        for size, flaws in FLAWS.items():
            line = generate_line(replace(recipe, flaws=flaws))
            project, truth = read_survey(write_synthetic(line, folder / name / size)), generated_truth(line)
            for label, settings in (
                {"": CorrectionSettings()} | ({", off": OFF} if size in ("none", "1") else {})
            ).items():
                scores = score(project.with_settings(settings), truth)
                clean = clean or scores
                ratios = {
                    f"{key}_ratio": scores[f"{key}_error_pct"] / clean[f"{key}_error_pct"]
                    for key in ("ip", "is")
                }
                yield f"{name}, flaws {size}{label}", scores | ratios


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure what the corrections gain on flawed gathers.")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--quick", action="store_true", help="the rough line only")
    options, results = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as folder:
        for name, scores in measure(Path(folder), options.quick):
            results[name] = {key: round(value, 3) for key, value in scores.items()}
            if not options.json:
                print(f"{name:34}", *(f"{key} {value:5.2f} " for key, value in scores.items()), flush=True)
    if options.json:
        print(json.dumps(results, indent=1))


if __name__ == "__main__":
    main()
