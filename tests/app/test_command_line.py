import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
import segyio

from raylith.app.cli import main
from raylith.app.display import qt_problem
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.project_files.project_file import read_project, save_project

REPOSITORY = Path(__file__).resolve().parents[2]
needs_qt = pytest.mark.skipif(bool(qt_problem()), reason="Qt cannot be loaded")


def raylith(*arguments, **environment):
    kept = {
        key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"
    }
    command = [sys.executable, "-m", "raylith.app", *map(str, arguments)]
    return subprocess.run(command, env=kept | environment, capture_output=True, text=True)


@pytest.fixture(scope="module")
def results(small_survey, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    finished = raylith("run", small_survey, "--out", folder)
    assert finished.returncode == 0, finished.stderr
    return folder


def test_a_run_without_a_display_recovers_the_model(results, small_line):
    truth = small_line.truth.model
    for name, expected, tolerance in (("ip", truth.p_impedance, 0.05), ("is", truth.s_impedance, 0.08)):
        with segyio.open(results / f"{name}.sgy", ignore_geometry=True) as file:
            assert file.attributes(21)[:].tolist() == truth.geometry.numbers.tolist()
            inside = truth.axis.between(file.samples[0] / 1000, file.samples[-1] / 1000)
            assert np.std(np.log(file.trace.raw[:] / expected[:, inside])) < tolerance


def test_the_report_lists_the_files_and_the_ties(results, small_project):
    report = json.loads((results / "report.json").read_text())
    assert set(report["files"]) == {path.name for path in results.glob("*.sgy")}
    assert {f"ri_p{p:.3f}.sgy" for p in report["parameters"]["ray_parameters_s_km"]} <= set(report["files"])
    for well in small_project.survey.wells:
        assert report["wells"][well.name]["tie"]["pp"]["correlation"] > 0.8
    assert read_project(results / "project.raylith") == small_project


def test_a_second_run_removes_stale_results_and_keeps_saved_work(
    results, small_survey, small_project, tmp_path
):
    shutil.copytree(small_survey.parent, tmp_path / "data")
    out = shutil.copytree(results, tmp_path / "out")
    edited = small_project.changed(ImpedanceSettings, nu=0.2)
    save_project(edited, out / "project.raylith")
    (out / "mine.sgy").write_text("the user's")

    assert main(["run", str(small_project.survey.seismic[0].path), "--out", str(out)]) == 0

    assert not (out / "ip.sgy").exists() and (out / "mine.sgy").exists()
    assert "well" in json.loads((out / "report.json").read_text())["missing"]["ip.sgy"]
    assert read_project(out / "project-earlier-1.raylith") == edited


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('[[wells]]\nname = "W"\nlogs = ["w.las"]\n[inversion]\nlamda = 0.1', "lambda"),
        ('[[seismic]]\npath = "gone.sgy"\nmode = "PP"\nkind = "stack"', "gone.sgy"),
        ("[[seismic", "survey.toml"),
    ],
)
def test_bad_input_gives_one_message_and_exit_code_2(text, expected, tmp_path, capsys):
    (tmp_path / "survey.toml").write_text(text)
    assert main(["run", str(tmp_path / "survey.toml"), "--out", str(tmp_path / "out")]) == 2
    message = capsys.readouterr().err
    assert expected in message and message.count("\n") == 1
    assert not (tmp_path / "out").exists()


def test_the_demo_is_written_and_inspected(tmp_path, capsys):
    assert main(["demo", str(tmp_path)]) == 0
    capsys.readouterr()
    assert main(["inspect", str(tmp_path / "pp_gathers.sgy"), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["kind"], facts["synthetic"], facts["interval_ms"]) == ("seismic", True, 4)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
@needs_qt
def test_without_a_display_the_window_says_what_to_do():
    finished = raylith()
    assert finished.returncode == 2
    assert "no display" in finished.stderr and "raylith run" in finished.stderr


def test_a_missing_qt_library_is_named_with_the_cure(tmp_path):
    (tmp_path / "PySide6.py").write_text("raise ImportError('libEGL.so.1: cannot open shared object file')")
    finished = raylith(PYTHONPATH=str(tmp_path))
    assert finished.returncode == 2
    assert "libEGL.so.1" in finished.stderr and "apt-get install" in finished.stderr


@needs_qt
def test_the_window_closes_during_work_with_exit_code_0(small_survey):
    script = f"""
import sys
from PySide6.QtCore import QTimer
from raylith.app.cli import main
from raylith.views.window.main_window import MainWindow
fill = MainWindow._fill_frame
MainWindow._fill_frame = lambda window: (fill(window), QTimer.singleShot(400, window.close))
sys.exit(main([{str(small_survey)!r}]))
"""
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=300)
    assert finished.returncode == 0 and "Traceback" not in finished.stderr


def test_every_module_is_packaged():
    setuptools = tomllib.loads((REPOSITORY / "pyproject.toml").read_text())["tool"]["setuptools"]
    assert set(setuptools["package-dir"]) == set(setuptools["packages"])
    for package, name in setuptools["package-dir"].items():
        folder, patterns = REPOSITORY / name, ["*.py", *setuptools["package-data"].get(package, [])]
        assert set(folder.rglob("*.py")) <= {path for pattern in patterns for path in folder.glob(pattern)}
