from dataclasses import replace

import numpy as np
import pytest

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
