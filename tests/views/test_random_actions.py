"""Seeded random actions on the real window, in a process of its own so that a crash at exit shows.

RAYLITH_RANDOM_ACTIONS=1000 gives each project that many actions, and waits longer for results.
RAYLITH_RANDOM_SEED takes another sequence.
"""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.opening import open_project
from raylith.core.project_files.project_file import save_project
from raylith.core.synthetic import Recipe, generate_volume

LONG = int(os.environ.get("RAYLITH_RANDOM_ACTIONS", 0))
SEED = os.environ.get("RAYLITH_RANDOM_SEED", "1")


def play(folder, actions, *files):
    actions, patience = (LONG, 5) if LONG else (actions, 0.3)
    arguments = (
        Path(__file__).parent / "random_user",
        folder / "user",
        SEED,
        actions,
        *files,
        "--patience",
        patience,
    )
    finished = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    assert f"{actions * len(files)} actions, 0 faults" in finished.stdout


def copied(survey, folder):
    return (
        shutil.copytree(survey.parent, folder / survey.parent.name, copy_function=shutil.copyfile)
        / survey.name
    )


def test_on_a_synthetic_line(small_survey, tmp_path):
    play(tmp_path, 130, copied(small_survey, tmp_path))


def test_on_an_empty_project_and_on_logs_alone(small_survey, tmp_path):
    project = open_project(copied(small_survey, tmp_path))
    logs = project.with_survey(replace(project.survey, seismic=(), horizons=()))
    save_project(logs, tmp_path / "logs.raylith")
    play(tmp_path, 60, "empty", tmp_path / "logs.raylith")


def test_on_a_synthetic_volume(tmp_path):
    recipe = Recipe(positions=20, spacing=50, samples=110, relief=25, throw=0, offsets=(300, 900, 1500, 2100))
    play(tmp_path, 40, write_synthetic(generate_volume(recipe, 5, (0.0, 1.0)), tmp_path / "volume"))


def test_on_field_data(field_data, tmp_path):
    names = ("volve", "torosa", "penobscot") if LONG else ("volve",)
    play(tmp_path, 60, *(copied(field_data / name / "survey.toml", tmp_path) for name in names))
