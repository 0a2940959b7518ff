"""Accuracy on gathers that share none of the inversion's assumptions: python benchmarks/full_waveform.py

Real logs, from RAYLITH_FIELD_DATA, are folded and faulted into a synthetic line with one well. Its PP and PS
gathers are modelled twice, with the same noise: as primaries under one wavelet, which is what the inversion
assumes, and as the whole elastic wavefield of a point source. Errors are measured as in accuracy.py.
"""

import tempfile
from dataclasses import replace

import numpy as np
from accuracy import DATA, Truth, score_line
from scipy.ndimage import median_filter

from raylith.core.api import (
    BACKGROUND,
    PP_TIES,
    PS_TIES,
    REGISTRATION,
    Evaluation,
    Medium,
    Recipe,
    read_logs,
    read_survey,
    write_synthetic,
)
from raylith.core.data import Floats, Role
from raylith.core.data.units import MILLISECOND
from raylith.core.synthetic import SyntheticLine
from raylith.core.synthetic.earth import LoggedEarth
from raylith.core.synthetic.full_waveform import full_waveform_gathers
from raylith.core.synthetic.gathers import primary_gathers
from raylith.core.synthetic.line import line_through

LINE = Recipe(
    positions=20,
    samples=160,
    pp_frequency=25,
    ps_frequency=17,
    relief=20,
    throw=10,
    wells=(0.3,),
    pp_phase=0.3,
    ps_phase=-0.3,
)
# Each record is centred on its logs, and reaches about 35° of incidence there.
WELLS = {
    "glitne/well_2.las": replace(LINE, start=1.6, offsets=tuple(140.0 * k for k in range(1, 17))),
    "volve/15_9-19.csv": replace(LINE, start=2.44, offsets=tuple(200.0 * k for k in range(1, 17))),
}
MODELLERS = {"primaries": primary_gathers, "full waveform": full_waveform_gathers}

_EDGE = 120 * MILLISECOND
_SPIKE_SAMPLES = 5


def logged_rock(name: str) -> tuple[Floats, Medium]:
    """Where all three logs exist, without their spikes."""
    logs = read_logs(DATA / name)
    curves = np.array([logs.with_role(role).values for role in (Role.VP, Role.VS, Role.DENSITY)])
    whole = np.isfinite(curves).all(axis=0) & (curves[0] > 1.3 * curves[1])
    return logs.measured_depth[whole], Medium(*median_filter(curves[:, whole], (1, _SPIKE_SAMPLES)))


def score(line: SyntheticLine) -> dict[str, float]:
    model, axis = line.truth.model, line.recipe.axis
    truth = Truth(
        np.array(Medium.of(model)), axis, (axis.start + _EDGE, axis.end - _EDGE), line.truth.ps_time
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        project = read_survey(write_synthetic(line, folder))
        # The generator's facies do not describe this rock.
        wells = tuple(replace(well, facies=None) for well in project.survey.wells)
        evaluation = Evaluation(replace(project, survey=replace(project.survey, wells=wells)))
        scores, background = score_line(evaluation, truth), evaluation.get(BACKGROUND).model
        ps_time = evaluation.get(REGISTRATION).ps_time.crop(*truth.scored).values
        for mode, stage in (("pp", PP_TIES), ("ps", PS_TIES)):
            (scores[f"{mode}_tie"],) = (tie.correlation for tie in evaluation.get(stage).ties.values())
    miss = ps_time - line.truth.ps_time[:, axis.between(*truth.scored)]
    scores["ps_time_error_ms"] = float(np.sqrt(np.mean(miss**2))) / MILLISECOND
    inside = axis.between(background.axis.start, background.axis.end)
    for name, own in (("ip", "p_impedance"), ("is", "s_impedance")):
        pair = getattr(background, own), getattr(model, own)[:, inside]
        scores[f"background_{name}_error_pct"] = truth.error(*pair, background.axis)
    return scores


def main() -> None:
    for name, recipe in WELLS.items():
        if not (DATA / name).is_file():
            print(f"{name} is not in {DATA}; set RAYLITH_FIELD_DATA")
            continue
        earth = LoggedEarth(recipe, *logged_rock(name))
        for kind, modeller in MODELLERS.items():
            scores = score(line_through(earth, recipe, modeller))
            print(
                f"{name:19}{kind:14}", *(f"{key} {value:.2f} " for key, value in scores.items()), flush=True
            )


if __name__ == "__main__":
    main()
