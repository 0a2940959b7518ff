import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from raylith.core.data.survey import SegyOptions, SeismicSource, Survey, WellSource
from raylith.core.errors import InputError
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.notes import Notes
from raylith.core.io.segy import volume_index
from raylith.core.io.volumes import bin_of_well
from raylith.core.methods.profiles.stages import PP_STACK
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.survey.sources import PP_SEISMIC
from raylith.core.methods.survey.volume import VOLUME, at_wells
from raylith.core.project_files.opening import open_project
from raylith.core.volume.grid import Direction


def stack_on(project, *line):
    return Evaluation(project.with_settings(LineSettings(*line))).get(PP_STACK)


def kept_indices():
    return list((Path(os.environ["RAYLITH_HOME"]) / "index").iterdir())


@pytest.mark.parametrize("by_crossline", [False, True])
def test_any_line_holds_its_own_traces(make_dome, monkeypatch, by_crossline):
    monkeypatch.setattr(volume_index, "_TRACES_AT_ONCE", 100)
    dome = make_dome(by_crossline=by_crossline)
    for line, wanted in (
        ((Direction.INLINE, 12), dome.inlines == 12),
        ((Direction.CROSSLINE, 101), dome.crosslines == 101),
        ((Direction.INLINE, 30, (110, 114)), (dome.inlines == 30) & (np.abs(dome.crosslines - 112) <= 2)),
    ):
        stack = stack_on(dome.project, *line)
        np.testing.assert_allclose(stack.values, dome.values[wanted], atol=1e-6)
        assert stack.geometry.inlines.tolist() == dome.inlines[wanted].tolist()
        assert stack.geometry.label == line[0].other.value


def test_a_missing_line_gives_way_to_the_nearest(dome):
    assert 24 not in Evaluation(dome.project).get(VOLUME).grid.numbers(Direction.INLINE)
    assert stack_on(dome.project, Direction.INLINE, 24).geometry.inlines[0] == 22
    assert stack_on(dome.project, Direction.INLINE, 999).geometry.inlines[0] == 40
    with pytest.raises(InputError, match="no trace"):
        stack_on(dome.project, Direction.INLINE, 12, (1, 2))


def test_the_index_is_kept_until_the_file_changes(dome, monkeypatch):
    passes, read = [], volume_index._read_headers
    monkeypatch.setattr(volume_index, "_read_headers", lambda *given: passes.append(1) or read(*given))
    for _ in range(2):
        Evaluation(dome.project).get(VOLUME)
    assert len(passes) == 1
    assert list(dome.path.parent.iterdir()) == [dome.path]
    os.utime(dome.path, ns=(1, 1))
    Evaluation(dome.project).get(VOLUME)
    assert len(passes) == 2


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped"])
def test_a_damaged_index_is_rebuilt(dome, damage):
    before = stack_on(dome.project).values
    (kept,) = kept_indices()
    sound = kept.read_bytes()
    flipped = sound[:500] + bytes([sound[500] ^ 1]) + sound[501:]
    kept.write_bytes({"empty": b"", "cut": sound[:-40], "flipped": flipped}[damage])
    np.testing.assert_array_equal(stack_on(dome.project).values, before)
    assert kept.read_bytes()[:1000][100:] == sound[100:1000]


def test_a_survey_opens_where_no_index_can_be_written(dome, monkeypatch):
    monkeypatch.setenv("RAYLITH_HOME", str(dome.path))
    assert len(stack_on(dome.project).geometry) == 30


def test_a_source_that_names_a_line_is_a_2d_line(dome):
    survey = Survey((SeismicSource(dome.path, options=SegyOptions(inline=12)),))
    evaluation = Evaluation(replace(dome.project, survey=survey))
    assert evaluation.maybe(VOLUME) is None
    assert (
        evaluation.get(at_wells(PP_SEISMIC)) is evaluation.get(PP_SEISMIC) and not evaluation.survey_results()
    )
    assert not evaluation.get(PP_STACK).geometry.in_volume


def test_wells_are_placed_by_x_and_y(dome):
    volume, notes = Evaluation(dome.project).get(VOLUME), Notes()
    x, y = dome.place(30.4, 117.3)
    assert bin_of_well(WellSource("In", (), x=x, y=y), volume, notes) == (10, 17)
    assert not notes.warnings
    assert bin_of_well(WellSource("Out", (), x=x + 9000, y=y), volume, notes) is None
    assert "Out is not in the survey" in notes.warnings[0]


def test_the_f3_crop_is_a_survey(field_data):
    segyio = pytest.importorskip("segyio")
    path = field_data / "formats" / "segy" / "f3.sgy"
    project = open_project(path)
    np.testing.assert_allclose(Evaluation(project).get(VOLUME).grid.bin_size, 25, rtol=0.01)
    with segyio.open(path) as file:
        np.testing.assert_array_equal(stack_on(project, Direction.CROSSLINE, 880).values, file.xline[880])
