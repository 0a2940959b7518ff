import json
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import segyio

from raylith.core.data import Axis, Geometry, Section
from raylith.core.errors import Cancelled, InputError
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.impedance.converted import CONVERTED_IMPEDANCE
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.progress import Monitor, monitored
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.runs.streaming import part_files
from raylith.core.runs.streaming.journal import fingerprint, journal_in
from raylith.core.volume.grid import Direction


def bins(path):
    """Inline, crossline, X and Y of each position, as they are met."""
    with segyio.open(path, ignore_geometry=True) as file:
        return list(
            dict.fromkeys(zip(*(file.attributes(byte)[:] for byte in (189, 193, 181, 185)), strict=True))
        )


def report_of(folder):
    return json.loads((folder / "report.json").read_text())


@pytest.fixture(scope="module")
def shuffled(volume_survey, pp_only, tmp_path_factory):
    """PP sorted by descending crossline, with a dead first inline and a last inline of one bin."""
    project, path = pp_only(read_survey(volume_survey)), tmp_path_factory.mktemp("shuffled") / "pp.sgy"
    source = project.survey.seismic[0]
    content = source.path.read_bytes()
    records = np.frombuffer(content[3600:], np.uint8).reshape(-1, 240 + 4 * 120).copy()
    inlines, crosslines = (records[:, first : first + 4].copy().view(">i4")[:, 0] for first in (188, 192))
    records[inlines == inlines.min(), 240:] = 0
    order = np.lexsort((inlines, -crosslines))
    kept = (inlines < inlines.max()) | (crosslines == crosslines.max())
    path.write_bytes(content[:3600] + records[order[kept[order]]].tobytes())
    return project.with_survey(replace(project.survey, seismic=(replace(source, path=path),)))


@pytest.fixture(scope="module")
def interrupted(shuffled, tmp_path_factory):
    folder, lines = tmp_path_factory.mktemp("interrupted"), []
    stop = Monitor(cancelled=lambda: any("2 of 5" in line for line in lines))
    with pytest.MonkeyPatch.context() as patch, pytest.raises(Cancelled), monitored(stop):
        patch.setenv("RAYLITH_HOME", str(tmp_path_factory.mktemp("home")))
        run(shuffled, folder, tell=lines.append)
    assert "left" in lines[-1]
    return folder


def test_the_volume_holds_what_each_line_shows(volume_survey, volume_results, traces):
    project, report = read_survey(volume_survey), report_of(volume_results)
    assert {"ip.sgy", "is.sgy", "ps_time.sgy", "facies.sgy"} <= set(report["files"])
    assert set(report["files"]) == {path.name for path in volume_results.glob("*.sgy")}
    assert read_project(volume_results / "project.raylith") == project
    assert "those of inline 103" in (volume_results / "report.html").read_text()
    places = bins(volume_results / "is.sgy")
    assert places == bins(project.survey.seismic[0].path)

    shown = Evaluation(project.with_settings(LineSettings(Direction.INLINE, 104))).get(ELASTIC).model
    written = traces(volume_results / "is.sgy")[[place[0] == 104 for place in places]]
    np.testing.assert_allclose(written, shown.s_impedance, rtol=1e-5)


def test_cri_is_normalised_to_one_rock_on_all_lines(volume_survey):
    project, cache = read_survey(volume_survey), Cache()
    lines = (Evaluation(project.with_settings(LineSettings(number=n)), cache) for n in (101, 102))
    first, second = (line.get(CONVERTED_IMPEDANCE).reference for line in lines)
    assert first == second


def test_an_unfinished_run_shows_no_results(interrupted):
    assert [path.name for path in interrupted.iterdir()] == ["unfinished"]
    with pytest.raises((RuntimeError, OSError)):
        segyio.open(interrupted / "unfinished" / "ip.sgy.part", ignore_geometry=True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_cancelled_and_killed_runs_resume_to_the_same_results(
    shuffled, interrupted, tmp_path, assert_same_results, traces
):
    resumed, killed = shutil.copytree(interrupted, tmp_path / "resumed"), tmp_path / "killed"
    lines = []
    # A folder in a result's place fails as a file that is open on Windows does.
    (resumed / "ip_std.sgy").mkdir()
    with pytest.raises(InputError, match=r"ip_std\.sgy: .*close it there"):
        run(shuffled, resumed, tell=lines.append)
    assert any("resuming with 2 of 5" in line for line in lines)
    (resumed / "ip_std.sgy").rmdir()
    run(shuffled, resumed)
    assert report_of(resumed)["volume_run"]["resumed"] == 5
    assert bins(resumed / "ip.sgy") == bins(shuffled.survey.seismic[0].path)
    assert np.isfinite(traces(resumed / "ip.sgy")).all()

    save_project(shuffled, tmp_path / "project.raylith")
    script = (
        "import os, sys; from raylith.core.api import open_project, run;"
        "run(open_project(sys.argv[1]), sys.argv[2],"
        "tell=lambda text: '3 of' in text and os.kill(os.getpid(), 9))"
    )
    ended = subprocess.run([sys.executable, "-c", script, tmp_path / "project.raylith", killed], check=False)
    assert ended.returncode == -signal.SIGKILL and not (killed / "report.json").exists()
    run(shuffled, killed)
    assert report_of(killed)["volume_run"]["resumed"] >= 1
    assert_same_results(killed, resumed)


def test_another_project_does_not_resume(shuffled, interrupted, tmp_path):
    folder, lines = shutil.copytree(interrupted, tmp_path / "out"), []
    run(shuffled.changed(ImpedanceSettings, nu=0.2), folder, tell=lines.append)
    assert report_of(folder)["volume_run"]["resumed"] == 0 and "starts anew" in lines[0]


def test_changed_files_count_and_the_line_on_show_does_not(volume_survey, tmp_path):
    project = read_survey(shutil.copytree(volume_survey.parent, tmp_path / "data") / "survey.toml")
    before = fingerprint(project)
    assert fingerprint(project.with_settings(LineSettings(number=102))) == before
    with journal_in(tmp_path, project) as journal:
        os.utime(project.survey.wells[0].paths[0], (1, 1))
        with pytest.raises(InputError, match="changed during the run"):
            journal.require_unchanged()


def test_other_code_of_the_same_version_does_not_resume(volume_survey, monkeypatch):
    before = fingerprint(project := read_survey(volume_survey))
    monkeypatch.setattr("raylith.core.runs.streaming.journal.code_identity", lambda: "0.1.0+other")
    assert fingerprint(project) != before


def test_part_files_grow_in_steps_that_can_be_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(part_files, "_GROWTH", 4000)
    section = Section(np.ones((1, 40), np.float32), Axis(0, 0.004, 40), Geometry.regular(1))
    parts = part_files.PartFiles(tmp_path, {"ip.sgy": section}, (), 100)
    path = parts.paths["ip.sgy"]
    with (
        pytest.raises(Cancelled),
        monitored(Monitor(cancelled=lambda: path.exists() and path.stat().st_size > 0)),
    ):
        parts.begin()
    assert path.stat().st_size == 4000 and not parts.intact
    parts.begin()
    assert parts.intact


def test_two_runs_cannot_share_a_folder_and_a_damaged_journal_starts_anew(shuffled, tmp_path):
    (tmp_path / "unfinished").mkdir()
    (tmp_path / "unfinished" / "journal.sqlite").write_text("damaged" * 100)
    with journal_in(tmp_path, shuffled) as journal:
        assert not list(journal.done("survey"))
        with pytest.raises(InputError, match="another run"):
            run(shuffled, tmp_path)
