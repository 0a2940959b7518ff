from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import Axis, Geometry, Mode, Role, Section, SeismicKind
from raylith.core.data.survey import HorizonSource, SeismicSource, Survey, WellSource
from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.segy import write_section
from raylith.core.methods.horizons.files import HORIZON_FILES
from raylith.core.methods.survey.inputs import INPUTS
from raylith.core.methods.survey.sources import PP_SEISMIC, PS_SEISMIC, WELL_FILES
from raylith.core.project.project import Project
from raylith.core.project_files.survey_file import read_survey


@pytest.fixture
def stack(tmp_path):
    """Each sample holds its trace number plus its time."""

    def write(name, numbers, start=1.0, description=(), inlines=None, **source):
        numbers, axis = np.array(numbers), Axis(start, 0.004, 10)
        geometry = Geometry(
            numbers, 25.0 * numbers, np.ones(len(numbers)), inlines, None if inlines is None else numbers
        )
        write_section(Section(numbers[:, None] + axis.values, axis, geometry), tmp_path / name, description)
        return SeismicSource(tmp_path / name, **source)

    return write


@pytest.fixture
def well(tmp_path):
    (tmp_path / "w.csv").write_text("MD (m),VP (m/s)\n1000,2000\n1200,2000\n")
    return WellSource("W", (tmp_path / "w.csv",))


def evaluate(*seismic, cache=None, **survey):
    return Evaluation(Project(Survey(seismic, **survey)), cache)


def test_pp_and_ps_share_their_overlap_in_pp_order(stack):
    run = evaluate(stack("ps.sgy", [3, 4, 5, 6], 2.0, mode=Mode.PS), stack("pp.sgy", [5, 4, 3, 2]))
    pp, ps = run.get(PP_SEISMIC), run.get(PS_SEISMIC)
    assert pp.geometry.numbers.tolist() == ps.geometry.numbers.tolist() == [5, 4, 3]
    assert (pp.gather(0).values[0, 0], ps.gather(0).values[0, 0]) == (6, 7)
    assert "3 of its 4 positions" in run.get(INPUTS).warnings[0]


def test_volumes_open_on_the_same_inline(stack):
    pp = stack("pp.sgy", [1, 2, 3] * 3, inlines=np.repeat([1, 2, 3], 3))
    ps = stack("ps.sgy", [1, 2, 3] * 3, inlines=np.repeat([2, 3, 4], 3), mode=Mode.PS)
    assert evaluate(pp, ps).get(PS_SEISMIC).geometry.inlines.tolist() == [2, 2, 2]


def test_angle_stacks_become_one_line(stack):
    far = stack("far.sgy", [1, 2], 1.008, kind=SeismicKind.ANGLE_STACK, angle=0.5)
    near = stack("near.sgy", [1, 2], kind=SeismicKind.ANGLE_STACK, angle=0.1)
    line = evaluate(far, near).get(PP_SEISMIC)
    block = line.read(np.array([1]), slice(1, 3))
    assert_array_equal(block.coordinates, [[0.1, 0.5]])
    assert_allclose(block.values[0], [[3.012, 3.016]] * 2)
    assert line.axis.count == 8


def test_files_that_do_not_belong_together(stack):
    with pytest.raises(InputError, match="share no position"):
        evaluate(stack("a.sgy", [1, 2]), stack("b.sgy", [8, 9], mode=Mode.PS)).get(PP_SEISMIC)
    with pytest.raises(InputError, match="only angle stacks"):
        evaluate(stack("a.sgy", [1, 2]), stack("b.sgy", [1, 2])).get(PP_SEISMIC)


@pytest.mark.parametrize(
    ("place", "position"),
    [
        ({"trace": 12}, 1),
        ({"x": 322, "y": 9}, 2),
        ({"trace": 99}, None),
        ({"x": 0, "y": 9000}, None),
        ({}, None),
    ],
)
def test_placing_a_well(stack, well, place, position):
    run = evaluate(stack("a.sgy", [11, 12, 13]), wells=(replace(well, **place),))
    assert run.get(WELL_FILES)[0].position == position
    assert any("not on the line" in warning for warning in run.get(INPUTS).warnings) == (position is None)


def test_wells_need_no_seismic(well):
    run = evaluate(wells=(well,))
    assert run.get(WELL_FILES)[0].position is None and run.get(HORIZON_FILES) == ()
    with pytest.raises(Unavailable):
        run.get(PP_SEISMIC)


def test_the_sonic_exposes_one_way_times_labelled_two_way(well, tmp_path):
    (tmp_path / "t.txt").write_text("MD TWT\n0 0\n2000 1000\n")
    run = evaluate(wells=(replace(well, time_depth=tmp_path / "t.txt"),))
    assert "2.00 times" in run.get(INPUTS).warnings[0]


def test_a_changed_or_vanished_file_is_noticed_and_the_rest_is_not_read_again(stack, well):
    source, cache = stack("a.sgy", [1]), Cache()
    evaluate(source, wells=(well,), cache=cache).get(WELL_FILES)
    well.logs[0].write_text("MD (m),VP (m/s)\n1000,2500\n")
    run = evaluate(source, wells=(well,), cache=cache)
    assert run.get(WELL_FILES)[0].logs.with_role(Role.VP).values[0] == 2500
    assert "seismic_files" not in run.ran
    source.path.unlink()
    with pytest.raises(InputError, match="no such file"):
        evaluate(source, cache=cache).get(PP_SEISMIC)


def test_the_report_gets_inputs_horizon_counts_and_the_synthetic_label(stack, tmp_path):
    (tmp_path / "h.txt").write_text("CDP TWT\n1 1010\n7 1020\n")
    run = evaluate(
        stack("a.sgy", [1, 2], description=["Synthetic line"]),
        horizons=(HorizonSource("H", tmp_path / "h.txt"),),
    )
    published = INPUTS.publish(run.get(INPUTS))
    seismic, horizon = published.figures["inputs"]
    assert seismic["synthetic"] and "synthetic" in published.warnings[0]
    assert (horizon["points_on_line"], horizon["points_off_line"]) == (1, 1)
    assert_allclose(run.get(HORIZON_FILES)[0].times, [1.01, np.nan])


@pytest.mark.parametrize(
    ("name", "positions", "position", "synthetic"),
    [
        ("volve", 1, 0, False),
        ("torosa", 1, 0, False),
        ("penobscot", 601, 177, False),
        ("modelled_line", 161, 70, True),
    ],
)
def test_field_surveys(field_data, name, positions, position, synthetic):
    run = Evaluation(read_survey(field_data / name / "survey.toml"))
    (well,) = run.get(WELL_FILES)
    assert (len(run.get(PP_SEISMIC).geometry), well.position, run.get(INPUTS).synthetic) == (
        positions,
        position,
        synthetic,
    )
    assert well.logs.with_role(Role.VP) and well.logs.with_role(Role.DENSITY)
