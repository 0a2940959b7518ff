import pickle

import numpy as np
import pytest

from raylith.core.data import Axis, Geometry, Section
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.methods.inversion.joint import JOINT_SETUP
from raylith.core.methods.inversion.nu import NU
from raylith.core.methods.lithology.facies import FACIES
from raylith.core.methods.profiles.stages import PP_PROFILES
from raylith.core.methods.reflectivity.stages import PP_STATISTICS
from raylith.core.methods.registration.converted import PS_PROFILES, PS_TIES
from raylith.core.methods.registration.warp import REGISTRATION
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.methods.weighted_stacks.stages import STACKS_IN_DEPTH, WEIGHTED_STACKS
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, generate_volume
from raylith.core.volume.grid import Direction
from raylith.core.volume.warps import smoothed_across

WITH_A_WELL, FAR_FROM_WELLS, CROSSING = (
    (Direction.INLINE, 101),
    (Direction.INLINE, 105),
    (Direction.CROSSLINE, 1011),
)


@pytest.fixture(scope="module")
def synthetic():
    recipe = Recipe(
        positions=30, spacing=50, samples=130, relief=40, throw=0, offsets=tuple(range(200, 2500, 300))
    )
    return generate_volume(recipe, 9, (0.0, 1.0))


@pytest.fixture(scope="module")
def on(synthetic, tmp_path_factory):
    project, cache = read_survey(write_synthetic(synthetic, tmp_path_factory.mktemp("volume"))), Cache()
    return lambda line: Evaluation(project.with_settings(LineSettings(*line)), cache)


def calibration_of(line):
    problem, classifier = line.get(JOINT_SETUP).problem, line.get(FACIES).classifier
    return [
        *(wavelet.values for ties in (PP_TIES, PS_TIES) for wavelet in line.get(ties).wavelets),
        *(each.ray_parameter for mode in (PP_PROFILES, PS_PROFILES) for each in line.get(mode).profiles),
        *(observed.noise for observed in problem.observed),
        *(
            line.get(PP_PROFILES).window,
            line.get(NU),
            line.get(PP_STATISTICS).cauchy_scale,
            classifier.priors,
        ),
        *(problem.prior.covariance, problem.prior.cutoff, problem.compaction, problem.error_scales),
    ]


def test_the_calibration_is_the_same_on_every_line(on):
    for other in (WITH_A_WELL, CROSSING):
        for found, expected in zip(
            calibration_of(on(other)), calibration_of(on(FAR_FROM_WELLS)), strict=True
        ):
            np.testing.assert_array_equal(found, expected)


def test_wells_are_tied_at_their_own_places_and_shown_only_nearby(on):
    ties = on(FAR_FROM_WELLS).get(PP_TIES)
    assert [well.position for well in ties.wells] == [None, None]
    assert min(tie.blind_correlation for tie in ties.ties.values()) > 0.9
    assert [well.position for well in on(WITH_A_WELL).get(PP_TIES).wells] == [12, None]


def test_lines_agree_where_they_cross(on):
    inline, crossline = on(FAR_FROM_WELLS), on(CROSSING)
    backgrounds = (
        line.get(BACKGROUND).model.s_impedance[row] for line, row in ((inline, 10), (crossline, 4))
    )
    np.testing.assert_allclose(*backgrounds, rtol=1e-6)
    warps = [line.get(REGISTRATION) for line in (inline, crossline)]
    first, second = (warp.ps_time.crop(*warp.window).values for warp in warps)
    assert np.std(first[10] - second[4]) < 0.0015


def test_a_line_without_a_well_recovers_the_truth(on, synthetic):
    line, truth = on(FAR_FROM_WELLS), synthetic.lines[4].truth
    model, warp = line.get(ELASTIC).model, line.get(REGISTRATION)
    inside = truth.model.axis.between(model.axis.start, model.axis.end)
    assert np.sqrt(np.mean(np.log(model.p_impedance / truth.model.p_impedance[:, inside]) ** 2)) < 0.05
    assert np.sqrt(np.mean((warp.ps_time.crop(*warp.window).values - truth.ps_time[:, inside]) ** 2)) < 0.003


def test_weighted_stacks_need_no_well_on_the_line(on, synthetic):
    line, truth = on(FAR_FROM_WELLS), synthetic.lines[4].truth.model
    found = line.get(WEIGHTED_STACKS).impedances[0]
    true = truth.p_impedance[:, truth.axis.between(found.axis.start, found.axis.end)]
    assert np.sqrt(np.mean(np.log(found.values / true) ** 2)) < 0.06
    assert line.get(WEIGHTED_STACKS).scalars == on(WITH_A_WELL).get(WEIGHTED_STACKS).scalars
    assert np.isfinite(line.get(STACKS_IN_DEPTH)[0].values).all()


def test_a_worker_needs_only_the_pickled_survey_results(on):
    first = on(WITH_A_WELL)
    first.get(FACIES)
    parcel = pickle.dumps(first.survey_results())
    assert len(parcel) < 5e6
    expected = on(FAR_FROM_WELLS)
    worker = Evaluation(expected.request, Cache(), shared=pickle.loads(parcel))
    np.testing.assert_array_equal(
        worker.get(ELASTIC).model.s_impedance, expected.get(ELASTIC).model.s_impedance
    )
    assert not {"calibration_line", "survey_beds", "pp_tie_search"} & set(worker.ran)


def test_smoothing_across_lines_keeps_dip_and_faults_and_damps_a_stripe():
    def line(times):
        return Section(np.array(times)[:, None], Axis(1.0, 0.004, 1), Geometry.regular(len(times)))

    own = line([2.01, 2.0, 2.0004, 2.5])
    found = smoothed_across(own, line([2.0, 2.0, 2.0]), line([2.02, 2.04, 2.0]))
    np.testing.assert_allclose(found[:, 0], [2.01, 2.0, 2.0002, 2.5], atol=2e-6)


def test_every_line_starts_from_the_compaction_that_was_fitted(on):
    line = on(FAR_FROM_WELLS)
    problem, background = line.get(JOINT_SETUP).problem, line.get(BACKGROUND)
    change = problem.compaction - background.compaction
    assert abs(change) > 1e-3
    start = problem.model(None, (background.model.axis.start, background.model.axis.end))
    shift = np.log(start.p_velocity / background.model.p_velocity)
    np.testing.assert_allclose(shift, change * background.burial[0], atol=2e-6)
