from dataclasses import replace

import pytest

from raylith.core.graph.evaluation import Evaluation


@pytest.fixture
def evaluate(shared_cache):
    return lambda project, given=None: Evaluation(project, shared_cache, given)


@pytest.fixture(scope="session")
def pp_project(small_project):
    """The small line without its PS data, which is quicker to invert again."""
    survey = small_project.survey
    seismic = tuple(source for source in survey.seismic if source.mode.value == "PP")
    horizons = tuple(replace(horizon, ps=None) for horizon in survey.horizons)
    return small_project.with_survey(replace(survey, seismic=seismic, horizons=horizons))
