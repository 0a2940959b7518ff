"""Each warning is provoked, and absent from the healthy project."""

import re
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Role
from raylith.core.graph.request import Outcome
from raylith.core.inversion.result import Method
from raylith.core.methods.impedance.ray import RAY_IMPEDANCE
from raylith.core.methods.inversion.settings import ElasticSettings
from raylith.core.methods.inversion.uncertainty import UNCERTAINTY
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.quality.blind_wells import BLIND_WELLS
from raylith.core.methods.quality.data_fit import DATA_FIT
from raylith.core.methods.quality.well_checks import WELL_CHECKS
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.survey.sources import WELL_FILES
from raylith.core.methods.ties.settings import TieSettings
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.methods.wells.stages import PREPARED_WELLS
from raylith.core.runs.report import gather_report


def warned(evaluation, *stages):
    return "\n".join(text for stage in stages for text in stage.publish(evaluation.get(stage)).warnings)


def with_curves(evaluate, project, label, change):
    wells = tuple(
        replace(well, logs=replace(well.logs, curves=tuple(change(well, well.logs.curves))))
        for well in evaluate(project).get(WELL_FILES)
    )
    return evaluate(project, {WELL_FILES: Outcome(label, wells)})


def test_a_healthy_project_is_only_called_synthetic(evaluate, small_project):
    (warning,) = gather_report(evaluate(small_project)).warnings
    assert "synthetic" in warning


def test_a_poor_tie_and_the_poor_match_that_follows(evaluate, pp_project):
    mistied = pp_project.with_settings(TieSettings().edited("SYN-2", shift=0.09))
    text = warned(evaluate(mistied), PP_TIES, WELL_CHECKS, BLIND_WELLS)
    assert "Well SYN-2, PP: the tie is" in text
    assert "Well SYN-2: inverted Ip matches the log poorly" in text
    assert "Well SYN-2, blind: two standard deviations hold only" in text
    assert "SYN-1, PP: the tie" not in text


@pytest.mark.parametrize("method", Method)
def test_a_ray_parameter_near_critical(evaluate, pp_project, method):
    wide = pp_project.changed(ProfileSettings, ray_parameters=(5e-5, 1.5e-4, 2.6e-4))
    text = warned(evaluate(wide.changed(ElasticSettings, method=method)), RAY_IMPEDANCE)
    assert re.search(r"p = 0.260 s/km \(\d\d°\) is near the critical angle", text)
    assert "0.150" not in text


def test_a_result_that_comes_mostly_from_the_prior(evaluate, pp_project):
    text = warned(evaluate(pp_project.changed(ReflectivitySettings, prewhitening=1e4)), UNCERTAINTY, DATA_FIT)
    assert "Ip comes mostly from the prior" in text
    assert "The result explains only" in text
    held = pp_project.changed(ElasticSettings, method=Method.TWO_STEP, prior_weight=30.0)
    assert "Is comes mostly from the prior" in warned(evaluate(held), UNCERTAINTY)


def test_events_left_in_the_residual(evaluate, pp_project):
    damped = pp_project.changed(ReflectivitySettings, prewhitening=12.0)
    assert "in coherent events" in warned(evaluate(damped), DATA_FIT)


def test_an_estimated_vs_is_never_taken_for_a_check(evaluate, pp_project):
    evaluation = with_curves(
        evaluate,
        pp_project,
        "no shear",
        lambda _, curves: (each for each in curves if each.role is not Role.VS),
    )
    text = warned(evaluation, PREPARED_WELLS, WELL_CHECKS)
    assert "Well SYN-1: Vs is estimated" in text
    assert "No well in the window has a measured Vs" in text
    assert [each.title for each in evaluation.get(WELL_CHECKS)[0].comparisons[:2]] == [
        "Ip",
        "Is (log estimated)",
    ]


def test_a_result_no_nearer_the_log_than_the_background(evaluate, pp_project):
    check = evaluate(pp_project).get(WELL_CHECKS)[0]
    each = check.comparisons[0]
    biased = replace(each, inverted=each.log.match(1.2 * each.inverted.values, check.axis.step))
    (text,) = WELL_CHECKS.publish((replace(check, comparisons=(biased,)),)).warnings
    assert "no nearer the log than the background alone" in text
    assert biased.inverted.error == pytest.approx(np.log(1.2), abs=0.01)
