import json
from dataclasses import replace

import numpy as np
import pytest

from raylith.app.cli import main
from raylith.core.data import Axis, Domain, Section
from raylith.core.data.survey import Column, Survey, VelocitySource
from raylith.core.errors import InputError
from raylith.core.gathers.velocities import rms_velocities
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.segy import write_section
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.profiles.stages import PP_PROFILES, WINDOW
from raylith.core.methods.velocities.stages import VELOCITY, VELOCITY_CHECK
from raylith.core.project.project import Project
from raylith.core.project_files.project_file import read_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.report import gather_report


@pytest.fixture(scope="module")
def with_wells(small_project, shared_cache):
    return Evaluation(small_project, shared_cache)


def write_picks(path, model, domain):
    times = model.vertical_time(domain)[1:]
    picks = np.arange(0.15, times[-1], 0.15)
    rows = zip(picks * 1000, np.interp(picks, times, rms_velocities(model, domain)), strict=True)
    path.write_text(
        "TWT (ms);Vrms (m/s)\n" + "".join(f"{time:.0f};{velocity:.0f}\n" for time, velocity in rows)
    )
    return path


def check_of(source, seismic=()):
    return Evaluation(Project(Survey(seismic, velocities=source))).get(VELOCITY_CHECK)


def test_a_line_with_no_well_runs_to_relative_ray_impedance(with_wells, small_project, tmp_path):
    seismic, (first, last) = small_project.survey.seismic[0], with_wells.get(WINDOW)
    write_picks(tmp_path / "rms.csv", with_wells.get(VELOCITY), Domain.PP_TIME)
    survey = tmp_path / "survey.toml"
    survey.write_text(
        f"[[seismic]]\npath = '{seismic.path}'\nkind = '{seismic.kind.value}'\n[velocities]\npp = 'rms.csv'\n"
        f"[inversion]\nwindow_ms = [{first * 1000}, {last * 1000}]\n"
    )
    assert main(["run", str(survey), "--out", str(tmp_path / "out")]) == 0
    report = json.loads((tmp_path / "out" / "report.json").read_text())
    assert len([name for name in report["files"] if name.startswith("relative_ri_p")]) == 3
    assert report["velocities"]["vp_from"] == "RMS velocities"
    assert not report["profiles"]["stacked_for_want_of_velocities"]
    project = read_project(tmp_path / "out" / "project.raylith")
    assert project == read_survey(survey)

    expected = with_wells.get(PP_PROFILES).profiles
    same_rays = project.changed(
        ProfileSettings, ray_parameters=tuple(each.ray_parameter for each in expected)
    )
    for found, wanted in zip(Evaluation(same_rays).get(PP_PROFILES).profiles, expected, strict=True):
        assert np.corrcoef(found.section.values.ravel(), wanted.section.values.ravel())[0, 1] > 0.99


def test_gathers_with_nothing_to_trace_rays_through_say_that_they_were_stacked(small_project, shared_cache):
    report = gather_report(Evaluation(Project(Survey(small_project.survey.seismic[:1])), shared_cache))
    assert report.figures["parameters"]["ray_parameters_s_km"] == [0]
    assert any("stacked and inverted at p = 0" in warning for warning in report.warnings)


def test_ps_stacking_velocities_give_ps_times(with_wells, tmp_path):
    model = with_wells.get(VELOCITY)
    files = [
        write_picks(tmp_path / f"{domain.name}.csv", model, domain)
        for domain in (Domain.PP_TIME, Domain.PS_TIME)
    ]
    found = check_of(VelocitySource(*files)).model
    times = [
        np.interp(1.2, *map(each.vertical_time, (Domain.PP_TIME, Domain.PS_TIME))) for each in (found, model)
    ]
    assert times[0] == pytest.approx(times[1], rel=0.01)


def test_a_segy_section_holds_interval_velocities(small_line, tmp_path):
    axis, geometry = Axis(0.0, 0.008, 250), small_line.pp.geometry
    values = np.tile(np.where(axis.values < 1, 2000, 3000).astype(np.float32), (len(geometry), 1))
    write_section(Section(values, axis, geometry), tmp_path / "v.sgy")
    model = check_of(VelocitySource(tmp_path / "v.sgy", kind=Column.INTERVAL_VELOCITY)).model
    assert np.interp([0.5, 1.9], model.vertical_time(Domain.PP_TIME), model.depth) == pytest.approx(
        [500, 2350], abs=5
    )
    assert "taken as RMS" in " ".join(check_of(VelocitySource(tmp_path / "v.sgy")).notes.warnings)


def test_only_functions_near_the_line_are_used(small_project, small_line, tmp_path):
    number = small_line.pp.geometry.numbers[5]
    (tmp_path / "v.txt").write_text(f"CDP TWT Vrms\n{number} 2000 2100\n{number + 5000} 2000 4000\n")
    check = check_of(VelocitySource(tmp_path / "v.txt"), small_project.survey.seismic)
    assert check.model.p_velocity == pytest.approx(2100)


def test_the_wanted_column_is_taken_and_another_is_never_relabelled(tmp_path):
    both, interval = tmp_path / "both.txt", tmp_path / "interval.txt"
    both.write_text("TWT Vrms Vint\n1000 2000 2000\n2000 2550 3000\n")
    interval.write_text("TWT Vint\n1000 2000\n2000 3000\n")
    source = VelocitySource(both, kind=Column.INTERVAL_VELOCITY)
    assert check_of(source).picks[:, 1].tolist() == [2000, 3000]
    with pytest.raises(InputError, match="holds vint, but vps is wanted"):
        check_of(replace(source, ps=interval))


def test_interval_velocities_given_as_rms_are_refused(tmp_path):
    rows = "".join(f"{1000 + 100 * index} {4000 - 1500 * (index > 0)}\n" for index in range(8))
    (tmp_path / "v.txt").write_text(rows)
    with pytest.raises(InputError, match='kind = "interval"'):
        check_of(VelocitySource(tmp_path / "v.txt"))
