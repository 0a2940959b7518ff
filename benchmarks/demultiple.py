"""Impedance errors on synthetic lines with multiples as strong as the primaries, before and after removal.

usage: python benchmarks/demultiple.py
"""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.signal import butter, sosfiltfilt

from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.conditioning.gathers import PP_CONDITIONING, PS_CONDITIONING
from raylith.core.methods.conditioning.settings import ConditioningSettings
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, SyntheticLine, generate
from raylith.core.synthetic.multiples import ormsby, with_multiples

RECIPES = (
    Recipe(seed=1, positions=60),
    Recipe(seed=2, positions=60, signal_to_noise=2, offsets=tuple(100.0 * count for count in range(1, 22))),
    Recipe(seed=3, positions=60, signal_to_noise=6, pp_frequency=40, ps_frequency=24, pp_phase=0.6),
    Recipe(seed=4, positions=60, signal_to_noise=4, pp_frequency=26, ps_frequency=17),
    Recipe(seed=5, positions=60, ps_phase=-0.5),
    Recipe(seed=6, positions=60, signal_to_noise=5, pp_frequency=34, ps_frequency=22),
)
LEVEL = {"wavelet": ormsby, "dip": 0.0}
"""Multiples that no averaging along the line weakens, with strong low frequencies."""
CASES = (*((recipe, {}) for recipe in RECIPES), *((recipe, LEVEL) for recipe in RECIPES[:2]))


def evaluate(line: SyntheticLine, folder: str, demultiple: bool) -> Evaluation:
    project = read_survey(write_synthetic(line, Path(tempfile.mkdtemp(dir=folder))))
    return Evaluation(project.changed(ConditioningSettings, demultiple=demultiple))


def errors(evaluation: Evaluation, line: SyntheticLine) -> np.ndarray:
    """The RMS of ln(result / truth) for Ip and Is, below 60 Hz and away from the window's ends."""
    model, truth = evaluation.get(ELASTIC).model, line.truth.model
    inside = truth.axis.between(model.axis.start, model.axis.end)
    ratios = [
        model.p_impedance / truth.p_impedance[:, inside],
        model.s_impedance / truth.s_impedance[:, inside],
    ]
    miss = sosfiltfilt(butter(4, 60, fs=1 / model.axis.step, output="sos"), np.log(ratios))
    return np.sqrt(np.mean(miss[..., 15:-15] ** 2, axis=(1, 2)))


def main() -> None:
    for recipe, kind in CASES:
        clean = generate(recipe)
        pp = with_multiples(clean.pp, recipe.pp_frequency, recipe.seed, **kind)
        ps = with_multiples(clean.ps, recipe.ps_frequency, recipe.seed + 100, **kind)
        spoilt = replace(clean, pp=pp, ps=ps)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            reference = errors(evaluate(clean, folder, False), clean)
            left, removed = (errors(evaluate(spoilt, folder, on), clean) / reference for on in (False, True))
            accounts = map(evaluate(clean, folder, True).get, (PP_CONDITIONING, PS_CONDITIONING))
            changes = [
                own["changed_rms_fraction"]
                for each in accounts
                for own in each.figures["conditioning"].values()
            ]
        print(
            f"seed {recipe.seed}{', level Ormsby' if kind else ''}: "
            f"clean Ip {reference[0]:.2%}, Is {reference[1]:.2%}; "
            f"with multiples {left[0]:.2f}x, {left[1]:.2f}x; removed {removed[0]:.2f}x, {removed[1]:.2f}x; "
            f"clean gathers change by {changes[0]:.1%} (PP), {changes[1]:.1%} (PS)",
            flush=True,
        )


if __name__ == "__main__":
    main()
