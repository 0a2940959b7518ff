import json
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Domain, Geometry, Mode, Section
from raylith.core.data.survey import HorizonSource
from raylith.core.errors import Cancelled, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.importing.survey_check import check_sources
from raylith.core.io.segy import write_section
from raylith.core.methods.background.stages import STRUCTURE
from raylith.core.methods.horizons.exports import export_horizon
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.methods.horizons.stages import HORIZONS, SURFACES
from raylith.core.methods.horizons.tracking import track_across
from raylith.core.methods.maps import stages as maps
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.survey.sources import PP_SEISMIC
from raylith.core.methods.survey.volume import GRID, VOLUME
from raylith.core.progress import Monitor, monitored
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.volume import cube
from raylith.core.volume.grid import Direction

CACHE = Cache()


def on(project, direction, number):
    return Evaluation(project.with_settings(LineSettings(direction, number)), CACHE)


def with_horizon(dome, kept=slice(None), by_place=False, lift=0.0):
    path = dome.path.with_name("top.txt")
    places = dome.place(dome.inlines, dome.crosslines) if by_place else (dome.inlines, dome.crosslines)
    times = 1000 * (1.25 + dome.relief(dome.inlines, dome.crosslines) + lift)
    heading = "X Y TWT(ms)" if by_place else "Inline Crossline TWT(ms)"
    np.savetxt(path, np.column_stack([*places, times])[kept], "%.3f", header=heading, comments="")
    return dome.project.with_survey(replace(dome.project.survey, horizons=(HorizonSource("Top", path),)))


def true_times(dome, geometry):
    return 1.25 + dome.relief(geometry.inlines, geometry.crosslines)


@pytest.mark.parametrize("by_place", [False, True])
def test_a_horizon_imports_onto_every_line(dome, by_place):
    line = on(with_horizon(dome, by_place=by_place), Direction.CROSSLINE, 112)
    expected = true_times(dome, line.get(PP_SEISMIC).geometry)
    np.testing.assert_allclose(line.get(HORIZONS)[0].times, expected, atol=1e-6)


def test_an_edit_stays_on_its_line_and_is_saved(dome, tmp_path):
    project = with_horizon(dome)
    line = on(project, Direction.INLINE, 30)
    (before,) = line.get(HORIZONS)
    after = replace(before, times=before.times + 0.01)
    edits = HorizonSettings().with_picks(before, after, line.get(PP_SEISMIC).geometry)
    save_project(line.request.project.with_settings(edits), tmp_path / "edited.raylith")
    edited = read_project(tmp_path / "edited.raylith")
    assert edited.get(LineSettings).number == 30
    crossing = on(edited, Direction.CROSSLINE, 112)
    geometry = crossing.get(PP_SEISMIC).geometry
    change = crossing.get(HORIZONS)[0].times - true_times(dome, geometry)
    np.testing.assert_allclose(change, 0.01 * (geometry.inlines == 30), atol=1e-6)


@pytest.mark.parametrize("layout", ["csv", "inline-crossline"])
def test_an_exported_horizon_holds_all_lines(dome, tmp_path, layout):
    evaluation, path = Evaluation(with_horizon(dome)), tmp_path / "exported.txt"
    export_horizon(evaluation, "Top", Domain.PP_TIME, path, layout)
    survey = replace(dome.project.survey, horizons=(HorizonSource("Top", path),))
    (again,) = Evaluation(dome.project.with_survey(survey)).get(SURFACES)
    np.testing.assert_allclose(again.times, evaluation.get(SURFACES)[0].times, atol=1e-5)


def test_the_import_check_describes_the_survey_and_refuses_a_horizon_that_misses_it(dome):
    survey = with_horizon(dome).survey
    assert "inlines 10 to 40" in check_sources(survey, survey.seismic, Cache()).summary[-1]
    survey.horizons[0].pp.write_text("Inline Crossline TWT(ms)\n900 900 1200\n901 900 1201\n")
    assert "no point falls" in str(check_sources(survey, survey.horizons, Cache()).error)


def test_tracking_spreads_from_one_line_over_the_survey(dome):
    line = on(with_horizon(dome, dome.inlines == 12), Direction.INLINE, 12)
    one = track_across(line, "Top", Domain.PP_TIME, 14)
    assert set(one.geometry.inlines[np.isfinite(one.after.times)]) == {12, 14}
    tracked = track_across(line, "Top", Domain.PP_TIME)
    (surface,) = Evaluation(tracked.kept_in(line.request.project)).get(SURFACES)
    assert np.isfinite(surface.times).sum() > 0.98 * len(dome.values)
    assert np.nanmax(np.abs(surface.times - true_times(dome, tracked.geometry))) < 0.001
    with pytest.raises(Cancelled), monitored(Monitor(lambda: True)):
        track_across(line, "Top", Domain.PP_TIME)
    with pytest.raises(Unavailable, match="Pick a horizon"):
        track_across(line, "Other", Domain.PP_TIME)


def age_of_the_bed(dome, project, lift=0.0):
    ages = []
    for line in (on(project, Direction.INLINE, 26), on(project, Direction.CROSSLINE, 108)):
        geometry = line.get(PP_SEISMIC).geometry
        times = true_times(dome, geometry) + lift * (geometry.crosslines - 100)
        ages.extend(line.get(STRUCTURE).age_at(times[:, None])[:, 0])
    return np.array(ages)


def test_the_structure_follows_a_bed_without_horizons(dome):
    assert np.std(age_of_the_bed(dome, dome.project)) < 0.001


def test_a_sparse_horizon_bends_the_structure_within_its_reflection(dome):
    tilt = 0.0004
    project = with_horizon(dome, dome.inlines % 8 == 2, lift=tilt * (dome.crosslines - 100))
    assert np.std(age_of_the_bed(dome, project, tilt)) < 0.001 < np.std(age_of_the_bed(dome, project)) / 2


def test_a_patch_on_another_cycle_leaves_the_structure_alone(dome):
    project = with_horizon(dome, lift=0.033 * ((dome.crosslines > 121) & (dome.inlines > 20)))
    assert np.std(age_of_the_bed(dome, project)) < 0.001


def test_maps_of_a_horizon_and_of_the_seismic(dome):
    evaluation = Evaluation(with_horizon(dome))
    present = evaluation.get(GRID).present
    times = evaluation.get(maps.map_stage(maps.HORIZON_TIME, "Top", None)).values
    np.testing.assert_allclose(times[present], true_times(dome, dome), atol=1e-6)
    assert np.isnan(times[~present]).all()
    peak = evaluation.get(maps.map_stage(maps.AMPLITUDE, "Top", None)).values
    assert np.mean(peak[present]) == pytest.approx(0.95, abs=0.05)
    level = evaluation.get(maps.map_stage(maps.AMPLITUDE, None, 1.2)).values
    np.testing.assert_allclose(level[present], dome.values[:, 50], atol=1e-6)


def test_a_large_survey_is_thinned_for_its_maps(dome, monkeypatch):
    monkeypatch.setattr(cube, "_MOST_SAMPLES", 20_000)
    evaluation = Evaluation(dome.project)
    level = evaluation.get(maps.map_stage(maps.AMPLITUDE, None, 1.2))
    assert "one in 2" in level.note
    line = evaluation.get(VOLUME).line(Mode.PP, evaluation.get(GRID).geometry((np.array([4]), np.array([6]))))
    assert level.values[4, 6] == level.values[3, 5] == line.gather(0).values[0, 50]


def test_facies_and_net_pay_come_from_a_finished_run(dome, tmp_path):
    net_pay, folder = maps.map_stage(maps.NET_PAY, None, None), tmp_path / "run"
    with pytest.raises(Unavailable, match="Run on the volume"):
        Evaluation(dome.project).get(net_pay)
    thickness, samples = dome.crosslines - 100, np.arange(dome.axis.count)
    facies = ((samples >= 50) & (samples < 50 + thickness[:, None])).astype(float)
    places = dome.place(dome.inlines, dome.crosslines)
    geometry = Geometry(1 + np.arange(len(facies)), *places, dome.inlines, dome.crosslines)
    folder.mkdir()
    write_section(Section(facies, dome.axis, geometry), folder / "facies.sgy")
    project = dome.project.changed(maps.MapSettings, results=folder)
    with pytest.raises(Unavailable, match="no finished run"):
        Evaluation(project).get(net_pay)
    (folder / "report.json").write_text(json.dumps({"facies": {"names": ["shale", "gas sand"]}}))
    evaluation = Evaluation(project)
    present = evaluation.get(GRID).present
    np.testing.assert_allclose(evaluation.get(net_pay).values[present], 0.004 * thickness)
    level = evaluation.get(maps.map_stage(maps.FACIES, None, 1.22))
    np.testing.assert_array_equal(level.values[present], facies[:, 55])
    assert level.categories == ("shale", "gas sand")
