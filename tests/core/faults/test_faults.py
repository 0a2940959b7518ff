from dataclasses import replace

import numpy as np
import pytest

from raylith.core.api import (
    FAULTS,
    HORIZONS,
    PP_STACK,
    Evaluation,
    FaultSettings,
    NamedFault,
    Stick,
    export_faults,
    import_faults,
    read_survey,
)
from raylith.core.data import Axis, Domain, Fault, Geometry, Horizon, MemoryLine, Section, SeismicKind
from raylith.core.data.survey import SeismicSource, Survey
from raylith.core.errors import InputError
from raylith.core.horizons.edits import HorizonEdit
from raylith.core.horizons.picking import interpolate
from raylith.core.horizons.snapping import Event
from raylith.core.horizons.tracking import track
from raylith.core.io.segy import write_line
from raylith.core.methods.background.stages import STRUCTURE
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.methods.horizons.tracking import track_across
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.survey.volume import GRID
from raylith.core.project.project import Project
from raylith.core.volume.faults import continued_by
from raylith.core.volume.grid import Direction

AXIS = Axis(1.0, 0.004, 150)
PP = Domain.PP_TIME


def beds(delay):
    times, strengths = np.random.default_rng(2).uniform([[0.95], [-1]], [[1.65], [1]], (2, 40))
    squares = (np.pi * 30 * ((AXIS.values - delay)[..., None] - [*times, 1.3])) ** 2
    return ((1 - 2 * squares) * np.exp(-squares)) @ [*strengths, 4]


def plane(inlines, times):
    """The crossline of an oblique, dipping fault."""
    return 210.3 + 0.4 * (inlines - 100) + 8 * (times - 1)


def faulted_survey(folder, throw):
    inlines, crosslines = (each.ravel() for each in np.mgrid[100:124, 200:236])
    values = beds(throw * (crosslines[:, None] > plane(inlines[:, None], AXIS.values)))
    geometry = Geometry(
        1 + np.arange(len(values)), 5e5 + 25.0 * crosslines, 6e6 + 25.0 * inlines, inlines, crosslines
    )
    write_line(MemoryLine(values[:, None], [0], AXIS, geometry, SeismicKind.STACK), folder / "cube.sgy")
    times = np.array([1.0, 1.6])
    sticks = tuple(
        Stick.through(plane(inline, times), times, np.full(2, inline)) for inline in (123, 100, 108)
    )
    return Project(Survey((SeismicSource(folder / "cube.sgy"),))).with_settings(
        FaultSettings((NamedFault("=F", sticks),))
    )


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    return faulted_survey(tmp_path_factory.mktemp("faulted"), 0.02)


def test_tracking_and_interpolation_stop_at_a_fault_that_the_seismic_hides():
    section, empty = Section(beds(np.zeros((40, 1))), AXIS, Geometry.regular(40)), np.full(40, np.nan)
    fault = Fault("", np.array([14.5, 26.5]), np.array([1.0, 1.6]))
    tracked = track(section, Horizon("", PP, empty), [(5, 1.3)], Event.PEAK, faults=[fault])
    assert np.flatnonzero(np.isfinite(tracked.times)).tolist() == list(range(21))
    seeds = Horizon("", PP, np.where(np.isin(np.arange(40), [0, 10, 30, 39]), 1.3, np.nan))
    assert np.flatnonzero(np.isnan(interpolate(seeds, faults=[fault]).times)).tolist() == list(range(11, 30))
    above = replace(fault, times=np.array([0.6, 1.2]))
    assert np.isfinite(interpolate(seeds, faults=[above]).times).all()


def test_sticks_make_a_surface_that_cuts_other_lines(survey):
    (on_inline,) = Evaluation(survey.with_settings(LineSettings(Direction.INLINE, 115))).get(FAULTS)
    np.testing.assert_allclose(200 + on_inline.positions, plane(115, on_inline.times), atol=0.01)
    (on_crossline,) = Evaluation(survey.with_settings(LineSettings(Direction.CROSSLINE, 218))).get(FAULTS)
    np.testing.assert_allclose(plane(100 + on_crossline.positions, on_crossline.times), 218, atol=0.01)
    assert not Evaluation(survey.with_settings(LineSettings(Direction.CROSSLINE, 230))).get(FAULTS)


def test_a_stick_joins_the_fault_that_it_lines_up_with(survey):
    faults, grid, times = survey.get(FaultSettings).faults, Evaluation(survey).get(GRID), np.array([1.1, 1.4])
    near, far = (Stick.through(plane(112, times) + aside, times, np.full(2, 112)) for aside in (0, -14))
    assert (continued_by(near, faults, grid), continued_by(far, faults, grid)) == (faults[0], None)


def test_a_surface_gathers_the_throw_into_one_step(survey):
    def misses(project):
        structure = Evaluation(project.with_settings(LineSettings(Direction.INLINE, 115))).get(STRUCTURE)
        beyond = np.arange(200, 236)[:, None] - plane(115, 1.31)
        ages = structure.age_at(1.3 + 0.02 * (beyond > 0))
        return np.ptp(ages[np.abs(beyond) > 0.3])

    assert misses(survey) < 0.003 < misses(survey.with_settings(FaultSettings()))


@pytest.mark.parametrize(("direction", "number"), [(Direction.INLINE, 110), (Direction.CROSSLINE, 203)])
def test_tracking_over_the_survey_keeps_to_its_block(tmp_path, direction, number):
    seed = HorizonEdit("Top", numbers=(110_000_203,), times=(1.3,), confidences=(1.0,))
    project = faulted_survey(tmp_path, 0.0).with_settings(HorizonSettings((seed,)))
    tracked = track_across(Evaluation(project.with_settings(LineSettings(direction, number))), "Top", PP)
    beyond, picked = (
        tracked.geometry.crosslines - plane(tracked.geometry.inlines, 1.3),
        np.isfinite(tracked.after.times),
    )
    assert picked[beyond < -0.1].mean() > 0.95 and not picked[beyond > 0.1].any()


def test_sticks_go_out_and_come_back(survey, tmp_path):
    export_faults(Evaluation(survey), tmp_path / "faults.csv")
    assert (
        import_faults(Evaluation(survey), tmp_path / "faults.csv").value == survey.get(FaultSettings).faults
    )


@pytest.mark.parametrize(
    "row",
    [
        "INLINE- {inline} {crossline} {x} {y} {time} Main {stick}",
        '"Main" {x} {y} {time} {stick} {node}',
        "Main {inline} {crossline} {time}",
    ],
)
def test_other_layouts_are_read(survey, tmp_path, row):
    corners = [
        (101, 211, 1100.5, 1, 0),
        (101, 213, 1400.5, 1, 1),
        (105, 212, 1150.5, 2, 0),
        (105, 215, 1500.5, 2, 1),
    ]
    rows = [
        row.format(inline=i, crossline=c, x=5e5 + 25 * c, y=6e6 + 25 * i, time=t, stick=s, node=n)
        for i, c, t, s, n in corners
    ]
    (tmp_path / "sticks.txt").write_text("\n".join(rows))
    sticks = Stick((211, 213), (1.1005, 1.4005), (101, 101)), Stick((212, 215), (1.1505, 1.5005), (105, 105))
    assert import_faults(Evaluation(survey), tmp_path / "sticks.txt").value == (NamedFault("Main", sticks),)


def test_a_survey_file_lists_faults_and_switches_horizons_off(tmp_path):
    line = MemoryLine(
        beds(np.zeros((20, 1)))[:, None], [0], AXIS, Geometry.regular(20, 101), SeismicKind.STACK
    )
    write_line(line, tmp_path / "line.sgy")
    (tmp_path / "main.txt").write_text("CDP TWT(ms)\n105.5 1100\n110 1500\n")
    (tmp_path / "top.txt").write_text("CDP TWT(ms)\n101 1300\n102 1300\n")
    (tmp_path / "survey.toml").write_text(
        '[[seismic]]\npath = "line.sgy"\n[[faults]]\npath = "main.txt"\n'
        '[[horizons]]\nname = "top"\npp = "top.txt"\nbackground = false\n'
    )
    evaluation = Evaluation(project := read_survey(tmp_path / "survey.toml"))
    ((fault,), (horizon,)) = evaluation.get(FAULTS), evaluation.get(HORIZONS)
    assert (fault.name, fault.positions.tolist(), horizon.guides) == ("main", [4.5, 9], False)
    (tmp_path / "main.txt").write_text("CDP TWT(ms)\n905 1100\n910 1500\n")
    with pytest.raises(InputError, match=r"main\.txt.*no fault stick"):
        Evaluation(project).get(FAULTS)
    assert Evaluation(project).get(PP_STACK).values.any()
