from dataclasses import replace
from pathlib import Path

import pytest

from raylith.core.data.survey import HorizonSource, Survey, WellSource
from raylith.core.errors import InputError
from raylith.core.importing.survey_edits import with_sources
from raylith.core.importing.survey_plan import plan_imports
from raylith.core.methods.ties.settings import TieSettings
from raylith.core.methods.wells.settings import LogSettings
from raylith.core.project.project import Project

FIRST, SECOND = WellSource("A", (Path("a.las"),)), WellSource("B", (Path("b.las"),))


@pytest.fixture
def edited():
    project = Project(Survey(wells=(FIRST, SECOND)))
    project = project.with_settings(LogSettings().edited("A", despike=True).edited("B", despike=True))
    return project.with_settings(TieSettings().edited("A", shift=0.008))


def test_edits_follow_a_well_to_its_new_name(edited):
    renamed = with_sources(edited, FIRST, [replace(FIRST, name="C")])
    assert [well.name for well in renamed.survey.wells] == ["C", "B"]
    assert renamed.get(LogSettings).of("C").despike
    assert renamed.get(TieSettings).of("C").shift == 0.008


def test_a_later_well_does_not_inherit_a_removed_ones_edits(edited):
    again = with_sources(with_sources(edited, FIRST, []), None, [FIRST])
    assert not again.get(LogSettings).of("A").despike
    assert again.get(LogSettings).of("B").despike


def test_two_wells_cannot_share_a_name(edited):
    with pytest.raises(InputError, match="already a well called B"):
        with_sources(edited, FIRST, [replace(FIRST, name="B")])


def test_a_ps_horizon_joins_its_pp_namesake_once():
    pp, ps = HorizonSource("top", pp=Path("pp")), HorizonSource("top", ps=Path("ps"))
    joined = with_sources(Project(Survey(horizons=(pp,))), None, [ps])
    assert joined.survey.horizons == (replace(pp, ps=ps.ps),)
    with pytest.raises(InputError, match="already a horizon"):
        with_sources(joined, None, [ps])


def test_a_folder_of_files_is_sorted_into_its_lines_wells_and_horizons(small_project):
    survey = small_project.survey
    plan = plan_imports(sorted(survey.paths, reverse=True), Survey())
    assert [(each.path, each.mode, each.kind) for each in plan.seismic] == [
        (each.path, each.mode, each.kind) for each in survey.seismic
    ]
    groups = {frozenset(part.path for part in proposal.parts) for proposal in plan.proposals}
    assert groups == {frozenset(source.paths) for source in (*survey.wells, *survey.horizons)}
