import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from raylith.app.display import qt_problem

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

REPOSITORY = Path(__file__).resolve().parents[1]
SLOWEST = ("test_journeys", "test_random_actions", "test_tuning", "test_fresh_start")
QT_PROBLEM = qt_problem()
collect_ignore = ["views", "controllers"] if QT_PROBLEM else []


def pytest_addoption(pluginmanager):
    """Without Qt's system libraries the engine's tests still run, and the summary says what to install."""
    if QT_PROBLEM and os.environ.get("CI"):
        raise pytest.UsageError(QT_PROBLEM)
    if QT_PROBLEM:
        pluginmanager.set_blocked("pytest-qt")


def pytest_collection_modifyitems(items):
    """The slowest come first, so that the workers have only quick tests to share out at the end."""
    items.sort(key=lambda item: (item.path.stem not in SLOWEST, not item.nodeid.startswith("tests/views")))


def pytest_collection_finish():
    """Each window's test ends with a collection, which need not go through all that has been imported."""
    gc.freeze()


def pytest_terminal_summary(terminalreporter):
    if QT_PROBLEM:
        terminalreporter.write_line(f"The window's tests did not run: {QT_PROBLEM}", yellow=True)


@pytest.fixture(scope="session")
def field_data():
    folder = Path(os.environ.get("RAYLITH_FIELD_DATA", REPOSITORY.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no field data at {folder}; set RAYLITH_FIELD_DATA")
    return folder


@pytest.fixture(scope="session")
def small_line():
    """A synthetic PP + PS line with its truth, small enough for many tests."""
    from raylith.core.synthetic import Recipe, generate

    return generate(Recipe(positions=60))


@pytest.fixture(scope="session")
def small_survey(small_line, tmp_path_factory):
    """The path of `small_line`'s survey.toml. Tests must leave its folder as it is."""
    from raylith.core.project_files.demo import write_synthetic

    return write_synthetic(small_line, tmp_path_factory.mktemp("small_line"))


@pytest.fixture(scope="session")
def small_project(small_survey):
    from raylith.core.project_files.survey_file import read_survey

    return read_survey(small_survey)


@pytest.fixture(scope="session")
def shared_cache():
    """Saves tests that only look at results from computing them again."""
    from raylith.core.graph.cache import Cache

    return Cache()


@pytest.fixture(autouse=True)
def private_user_folders(tmp_path_factory, monkeypatch):
    """Keeps recent files, layouts, autosaves and logs out of the user's own folders."""
    monkeypatch.setenv("RAYLITH_HOME", str(tmp_path_factory.mktemp("home")))
