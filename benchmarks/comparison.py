"""Raylith beside PyLops, like against like: the default path, with no window given.

usage: python benchmarks/comparison.py

PyLops ties no wells and builds no background, so it is given Raylith's tied times, wavelet and background. It
then gets the best of a grid of its settings, judged by the answer; Raylith gets one run. The synthetic lines
played no part in choosing any of Raylith's constants, and must stay so. The field wells did.

Errors and matches are as in accuracy.py.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from accuracy import DATA, FIELD_WINDOWS, generated_truth, match, score_line
from pylops.avo.poststack import PoststackInversion
from pylops.avo.prestack import PrestackInversion

from raylith.core.api import (
    BACKGROUND,
    ELASTIC,
    PP_PROFILES,
    PP_TIES,
    Evaluation,
    Flaws,
    ProfileSettings,
    Recipe,
    generate_line,
    read_survey,
    write_synthetic,
)
from raylith.core.data import ElasticModel, Floats, Mode
from raylith.core.gathers.profiles import constant_angle_profiles
from raylith.core.methods.conditioning.gathers import PP_GATHERS
from raylith.core.methods.profiles.stages import PP_RAYS, WINDOW, WINDOW_VELOCITY

UNSEEN = (
    Recipe(seed=901, positions=120, signal_to_noise=2, wells=(0.35,), pp_phase=-0.3, sand_change=0.5),
    Recipe(seed=902, positions=120, signal_to_noise=3, wells=(0.8,), ps_phase=0.3, sand_change=0.8),
    Recipe(seed=903, positions=120, signal_to_noise=1.5, wells=(0.2, 0.6), pp_frequency=27, sand_change=0.3),
)
_ANGLES = np.radians(np.linspace(4, 28, 9))
"""PyLops takes a muted sample for data, so its angles stop short of the mute."""
_NEIGHBOURS = 10


def prestack_inputs(evaluation: Evaluation) -> dict[str, Floats | float]:
    """The data, angles, wavelet and start of `PrestackInversion`, on the background's axis."""
    rays, window, start = evaluation.get(PP_RAYS), evaluation.get(WINDOW), evaluation.get(BACKGROUND).model
    ray_parameters, wavelet = (
        np.sin(_ANGLES) / evaluation.get(WINDOW_VELOCITY),
        evaluation.get(PP_TIES).common,
    )
    profiles = constant_angle_profiles(evaluation.get(PP_GATHERS), rays, ray_parameters, window).profiles
    peak = np.abs(wavelet.values).max()
    return {
        "data": np.array([each.section.values for each in profiles], float).transpose(2, 0, 1) / peak,
        "theta": np.degrees([each.angle for each in profiles]),
        "wav": wavelet.values / peak,
        "m0": np.log([start.p_velocity, start.s_velocity, start.density]).transpose(2, 0, 1).astype(float),
        "vsvp": float(np.mean(start.s_velocity / start.p_velocity)),
    }


def _prestack_trials(evaluation: Evaluation) -> Iterator[ElasticModel]:
    given, start = prestack_inputs(evaluation), evaluation.get(BACKGROUND).model
    for smoothing, damping in product((0.1, 0.5), (0.01, 0.05, 0.2)):
        found = PrestackInversion(**given, epsR=smoothing, damp=damping, iter_lim=100)
        p_velocity, s_velocity, density = np.exp(found).transpose(1, 2, 0)
        yield replace(start, p_velocity=p_velocity, s_velocity=s_velocity, density=density)


def compare_line(recipe: Recipe, folder: Path) -> dict[str, tuple[float, float]]:
    """The errors of Ip and Is by each method."""
    line = generate_line(recipe)
    project = read_survey(write_synthetic(line, folder)).changed(ProfileSettings, window=None)
    truth, seismic = generated_truth(line), [each for each in project.survey.seismic if each.mode is Mode.PP]
    on_pp = Evaluation(project.with_survey(replace(project.survey, seismic=tuple(seismic))))

    def errors(model: ElasticModel) -> tuple[float, float]:
        true = line.truth.model
        inside = true.axis.between(model.axis.start, model.axis.end)
        return (
            truth.error(model.p_impedance, true.p_impedance[:, inside], model.axis),
            truth.error(model.s_impedance, true.s_impedance[:, inside], model.axis),
        )

    joint = score_line(Evaluation(project), truth)
    return {
        "background": errors(on_pp.get(BACKGROUND).model),
        "PyLops, PP": tuple(np.min([errors(each) for each in _prestack_trials(on_pp)], axis=0)),
        "Raylith, PP": errors(on_pp.get(ELASTIC).model),
        "Raylith, PP + PS": (joint["ip_error_pct"], joint["is_error_pct"]),
        "its coverage": (joint["ip_coverage_pct"], joint["is_coverage_pct"]),
    }


def _poststack_trials(evaluation: Evaluation) -> Iterator[Floats]:
    """Ip at the well, from the nearest profile of the traces round it."""
    ties, start = evaluation.get(PP_TIES), np.log(evaluation.get(BACKGROUND).model.p_impedance)
    position, wavelet = ties.wells[0].position or 0, ties.wavelets[0].values
    first, peak = max(position - _NEIGHBOURS, 0), np.abs(wavelet).max()
    excess = max((len(wavelet) - start.shape[1] + 1) // 2, 0)  # PyLops needs it no longer than the trace.
    wavelet, near = wavelet[excess : len(wavelet) - excess], slice(first, position + _NEIGHBOURS + 1)
    traces = evaluation.get(PP_PROFILES).values[0, near] / peak
    for smoothing, damping in product((0.01, 0.1, 1), (0.01, 0.03, 0.1, 0.3)):
        # PyLops takes a contrast of ln Ip for the coefficient, which is half of that.
        found, _ = PoststackInversion(
            traces.T.squeeze().astype(float),
            wavelet / peak / 2,
            start[near].T.squeeze().astype(float),
            epsR=smoothing,
            damp=damping,
            iter_lim=100,
        )
        yield np.exp(found.reshape(len(found), -1)[:, position - first])


def compare_field(name: str) -> Iterator[tuple[tuple[float, float], dict[str, float]]]:
    """The matches over all that is logged, and over the window that Raylith chose for the tie."""
    evaluation = Evaluation(read_survey(DATA / name / "survey.toml").changed(ProfileSettings, window=None))
    model, start = evaluation.get(ELASTIC).model, evaluation.get(BACKGROUND).model
    (well,), (tie,) = evaluation.get(PP_TIES).wells, evaluation.get(PP_TIES).ties.values()
    inside, theirs = start.axis.between(model.axis.start, model.axis.end), list(_poststack_trials(evaluation))
    for window in (evaluation.get(WINDOW), tie.window):
        yield (
            window,
            {
                "background": match(start.p_impedance[well.position, inside], model.axis, well, window),
                "PyLops": max(match(each[inside], model.axis, well, window) for each in theirs),
                "Raylith": match(model.p_impedance[well.position], model.axis, well, window),
            },
        )


def main() -> None:
    for name in (name for name in FIELD_WINDOWS if (DATA / name).is_dir()):
        for (first, last), matches in compare_field(name):
            print(f"{name:10} {first:.3f}-{last:.3f} s", *(f" {key} {r:.2f}" for key, r in matches.items()))
    for (label, flaws), recipe in product((("clean", Flaws()), ("rough", Flaws.typical())), UNSEEN):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            scores = compare_line(replace(recipe, flaws=flaws), Path(folder))
        print(label, recipe.seed, *(f" {key} {a:.2f} {b:.2f}" for key, (a, b) in scores.items()), flush=True)


if __name__ == "__main__":
    main()
