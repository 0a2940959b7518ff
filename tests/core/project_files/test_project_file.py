import json
import shutil
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from raylith.core.data.survey import SeismicSource, Survey
from raylith.core.errors import InputError
from raylith.core.methods.catalogue import settings_by_key
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.project.codec import decode, encode
from raylith.core.project.project import Project
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=2),
    max_leaves=5,
)


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege")
def test_data_beside_a_project_stays_beside_it_behind_links(tmp_path):
    for folder in ("share/deep/work", "store"):
        (tmp_path / folder).mkdir(parents=True)
    (link := tmp_path / "drive").symlink_to(tmp_path / "share/deep/work")
    (link / "big").symlink_to(tmp_path / "store")
    seismic = tuple(SeismicSource(link / name) for name in ("near.sgy", "big/far.sgy"))
    save_project(Project(Survey(seismic)), link / "a.raylith")
    saved = json.loads((link / "a.raylith").read_text())["survey"]["seismic"]
    assert [each["path"] for each in saved] == ["near.sgy", "big/far.sgy"]


def test_a_project_moves_with_its_data(small_survey, tmp_path):
    shutil.copytree(small_survey.parent, tmp_path / "old" / "data")

    def edited(root):
        project = read_survey(tmp_path / root / "data" / "survey.toml")
        return project.changed(ImpedanceSettings, nu=0.1).changed(
            ProfileSettings, ray_parameters=(5e-5, 1.2e-4)
        )

    save_project(edited("old"), tmp_path / "old" / "work.raylith")
    (tmp_path / "old").rename(tmp_path / "new")
    assert read_project(tmp_path / "new" / "work.raylith") == edited("new")


@pytest.mark.parametrize("key", sorted(settings_by_key()))
def test_all_settings_survive_saving(key, tmp_path):
    kind = settings_by_key()[key]
    assert decode(kind, json.loads(json.dumps(encode(kind(), tmp_path))), tmp_path, key) == kind()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 99}, "format version 99"),
        ({"settings": {"teleport": {}}}, "'teleport' is unknown"),
        ({"settings": {"impedance": {"nu": "big"}}}, "settings.impedance.nu"),
        ({"settings": {"impedance": {"nu": -7}}}, "ν must be"),
    ],
)
def test_what_cannot_be_read_whole_is_refused_with_its_place(change, message, tmp_path):
    path = tmp_path / "work.raylith"
    save_project(Project(), path)
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=message):
        read_project(path)


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


@settings(max_examples=300)
@given(st.data(), JSON)
def test_a_damaged_project_gives_a_project_or_our_error(small_project, tmp_path_factory, data, value):
    path = tmp_path_factory.getbasetemp() / "fuzzed.raylith"
    content = {"format": "raylith-project", "version": 1, "survey": encode(small_project.survey, path.parent)}
    content["settings"] = {key: encode(kind(), path.parent) for key, kind in settings_by_key().items()}
    spots = list(places(content))
    node, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    node[key] = value
    path.write_text(json.dumps(content))
    try:
        assert isinstance(hash(read_project(path)), int)
    except InputError as error:
        assert error.path == path


def test_the_previous_project_is_whole_after_a_kill_or_a_full_disk(tmp_path):
    pytest.importorskip("resource")
    path, before = tmp_path / "work.raylith", Project().changed(ImpedanceSettings, nu=0.1)
    save_project(before, path)
    start = f"""
import os, resource, signal
from raylith.core.project.project import Project
from raylith.core.project_files.project_file import save_project
save = lambda: save_project(Project(), {str(path)!r})
"""
    killed = start + "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)\nsave()"
    full = start + "resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40))\nsave()"

    assert subprocess.run([sys.executable, "-c", killed]).returncode == -9
    assert read_project(path) == before
    assert (
        "cannot be written"
        in subprocess.run([sys.executable, "-c", full], capture_output=True, text=True).stderr
    )
    assert read_project(path) == before
