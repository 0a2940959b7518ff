"""Files that the first release wrote or read. They are never regenerated: a failure here is a broken promise.

`survey.raylith` is what that release made of `survey.toml`. `everything.raylith` adds every other group of
settings, with each field away from its default.
"""

import json
import shutil
from pathlib import Path

import pytest

from raylith.core.api import open_project, save_project

HERE = Path(__file__).parent


def differences(released, now, place=""):
    """Where a released value is lost or changed. Later releases may add fields."""
    if isinstance(released, dict) and isinstance(now, dict):
        for key, value in released.items():
            yield from differences(value, now.get(key, "<missing>"), f"{place}.{key}")
    elif isinstance(released, list) and isinstance(now, list) and len(released) == len(now):
        for index, pair in enumerate(zip(released, now, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif now != (pytest.approx(released, rel=1e-12, abs=0) if isinstance(released, float) else released):
        yield f"{place}: {released!r} became {now!r}"


@pytest.mark.parametrize(
    ("opened", "expected"), [("everything.raylith", "everything.raylith"), ("survey.toml", "survey.raylith")]
)
def test_a_released_file_opens_whole(opened, expected, tmp_path):
    project = open_project(shutil.copy(HERE / opened, tmp_path))
    save_project(project, tmp_path / "again.raylith")
    released, now = (json.loads(path.read_bytes()) for path in (HERE / expected, tmp_path / "again.raylith"))
    for part in ("survey", "settings"):
        assert list(differences(released[part], now[part], part)) == []
    assert now["settings"].keys() == released["settings"].keys()
    assert open_project(tmp_path / "again.raylith") == project
