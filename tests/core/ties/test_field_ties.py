from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfiltfilt

from raylith.core.api import ELASTIC, ProfileSettings
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.profiles.stages import PP_PROFILES
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.methods.wells.stages import WELLS
from raylith.core.project_files.survey_file import read_survey


@pytest.mark.parametrize(("name", "least"), [("volve", 0.85), ("torosa", 0.86), ("penobscot", 0.65)])
def test_field_wells_tie_and_their_reversed_logs_do_not(field_data, tied, name, least):
    evaluation = Evaluation(read_survey(field_data / name / "survey.toml"))
    (tie,), profiles = evaluation.get(PP_TIES).ties.values(), evaluation.get(PP_PROFILES)
    assert tie.span == pytest.approx(profiles.window, abs=0.02)
    assert min(tie.correlation, tie.trace_correlation, tie.blind_correlation) >= least
    assert tie.largest_velocity_change <= 0.1
    assert tie.warnings == ()

    (well,) = evaluation.get(WELLS)
    mirrored = sum(tie.window) - well.pp_time
    logs = {
        log: np.interp(mirrored, well.pp_time, getattr(well, log))
        for log in ("p_velocity", "s_velocity", "density")
    }
    (reversed_tie,) = tied(profiles, [replace(well, **logs)]).ties.values()
    assert reversed_tie.blind_correlation < reversed_tie.chance_correlation
    assert "no better than chance" in reversed_tie.warnings[0]


def test_torosa_ties_with_no_window_and_reversed_logs_gain_nothing_from_the_choice(field_data, tied):
    project = read_survey(field_data / "torosa" / "survey.toml").changed(ProfileSettings, window=None)
    evaluation = Evaluation(project)
    (tie,), model = evaluation.get(PP_TIES).ties.values(), evaluation.get(ELASTIC).model
    assert tie.span[0] < 0.8 and tie.correlation >= 0.88 and tie.warnings == ()
    log = np.interp(
        model.axis.values,
        tie.well.pp_time,
        uniform_filter1d(np.log(tie.well.p_velocity * tie.well.density), 15),
    )
    band = sosfiltfilt(
        butter(4, (8, 45), "bandpass", fs=250, output="sos"), [np.log(model.p_impedance[0]), log]
    )
    assert np.corrcoef(band[:, model.axis.between(2.5, 2.94)])[0, 1] >= 0.92

    (well,), chosen = evaluation.get(WELLS), []
    for turn in (9 / 16, 10 / 16, 12 / 16):
        times = well.pp_time[0] + (well.pp_time[-1] - well.pp_time + turn * np.ptp(well.pp_time)) % np.ptp(
            well.pp_time
        )
        logs = {
            log: np.interp(times, well.pp_time, getattr(well, log))
            for log in ("p_velocity", "s_velocity", "density")
        }
        (unrelated,) = tied(evaluation.get(PP_PROFILES), [replace(well, **logs)]).ties.values()
        assert abs(unrelated.blind_correlation) < 0.2 and "no better than chance" in unrelated.warnings[0]
        chosen.append(unrelated.window != unrelated.span)
    assert any(chosen)


def test_the_deviated_line_is_tied_along_its_hole(field_data):
    evaluation = Evaluation(read_survey(field_data / "deviated_line" / "survey.toml"))
    tie = evaluation.get(PP_TIES).ties["W1"]
    assert tie.correlation >= 0.95 and tie.warnings == ()
    assert np.ptp(tie.well.positions_at(np.array(tie.window), tie.axis.domain)) > 40
