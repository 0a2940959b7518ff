"""Damaged logs and deviated wells, from their files to impedance, against the synthetic truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import butter, sosfiltfilt

from raylith.core.api import ELASTIC, PP_TIES, Cache, Direction, Evaluation, LineSettings, read_survey
from raylith.core.data import Curve, WellLogs
from raylith.core.io.logs.write import write_las
from raylith.core.methods.quality.well_checks import WELL_CHECKS
from raylith.core.project_files.demo import demo_volume, write_synthetic
from raylith.core.synthetic import Recipe, generate


def errors(evaluation, truth, above=0.0):
    """RMS of ln(result/truth) for Ip and Is in percent, above a frequency, away from the window's ends."""
    model = evaluation.get(ELASTIC).model
    true, inside = (
        truth.take(truth.geometry.indices_of(model.geometry)),
        truth.axis.between(model.axis.start, model.axis.end),
    )
    misses = np.log(
        [model.p_impedance / true.p_impedance[:, inside], model.s_impedance / true.s_impedance[:, inside]]
    )
    if above:
        misses = sosfiltfilt(butter(4, above, "highpass", fs=1 / model.axis.step, output="sos"), misses)
    return 100 * np.sqrt(np.mean(misses[..., 15:-15] ** 2, axis=(1, 2)))


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    line = generate(
        Recipe(seed=3, positions=40, relief=40.0, throw=10.0, samples=200, wells=(0.45,), pp_phase=0.4)
    )
    project = read_survey(write_synthetic(line, tmp_path_factory.mktemp("sound")))
    project = project.with_survey(replace(project.survey, seismic=project.survey.seismic[:1]))
    return line, project, Evaluation(project)


def damaged(logs, damage):
    depth, values = logs.measured_depth, [curve.values.copy() for curve in logs.curves[:3]]
    part, caliper = (depth - depth[0]) / np.ptp(depth), np.full(len(depth), 8.5)
    if damage == "gaps":
        for log in values:
            log[(abs(part - 0.3) < 0.03) | (abs(part - 0.75) < 0.015)] = np.nan
    elif damage == "washouts":
        washed = np.any([abs(part - middle) < 0.012 for middle in (0.25, 0.38, 0.6, 0.7)], axis=0)
        values[2][washed] -= 350
        caliper[washed] += 4
    elif damage == "missing density":
        values[2][part < 0.4] = np.nan
    else:
        values[1][part < 0.45] = np.nan
    curves = (replace(curve, values=log) for curve, log in zip(logs.curves, values, strict=False))
    return WellLogs(depth, (*curves, Curve("CALI", caliper, "IN")))


@pytest.mark.parametrize("damage", ["gaps", "washouts", "missing density", "short shear log"])
def test_damaged_logs_give_nearly_the_clean_result(sound, tmp_path, damage):
    line, project, clean = sound
    write_las(damaged(line.wells[0].logs, damage), tmp_path / "damaged.las", "SYN-1")
    wells = (replace(project.survey.wells[0], logs=(tmp_path / "damaged.las",)),)
    evaluation = Evaluation(project.with_survey(replace(project.survey, wells=wells)))
    found, true = (each.get(PP_TIES) for each in (evaluation, clean))
    assert found.ties["SYN-1"].blind_correlation > 0.95
    assert found.ties["SYN-1"].shift == pytest.approx(true.ties["SYN-1"].shift, abs=0.0005)
    assert np.linalg.norm(found.common.values) == pytest.approx(np.linalg.norm(true.common.values), rel=0.05)
    # Below the seismic's band nothing can restore what the logs have lost.
    assert np.all(errors(evaluation, line.truth.model, 10) < 1.15 * errors(clean, line.truth.model, 10))
    (check,) = evaluation.get(WELL_CHECKS)
    assert not any(each.estimated for each in check.comparisons)


def test_the_deviated_well_of_the_3d_demo_is_followed(tmp_path):
    volume, cache = demo_volume(), Cache()
    project = read_survey(write_synthetic(volume, tmp_path))
    # Alone, so that no other well makes up for it.
    project = project.with_survey(replace(project.survey, wells=project.survey.wells[2:]))
    row = next(row for row, line in enumerate(volume.lines) if line.wells and line.wells[0].deviation)
    number = int(volume.pp.geometry.inlines[volume.wells[2].position])
    evaluation = Evaluation(project.with_settings(LineSettings(Direction.INLINE, number)), cache)
    tie = evaluation.get(PP_TIES).ties["SYN-3"]
    bins = tie.well.source.trajectory.bins[:, tie.well.stations_at(np.array(tie.window), tie.axis.domain)]
    assert np.all(np.ptp(bins, axis=1) > 5)
    assert min(tie.correlation, tie.blind_correlation) >= 0.95 and tie.largest_velocity_change == 0
    assert np.all(errors(evaluation, volume.lines[row].truth.model) < [1.6, 2.7])
