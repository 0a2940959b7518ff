import json
from dataclasses import replace

import numpy as np
import pytest
import segyio

from raylith.core.data import Mode
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.runs.streaming import own_cores
from raylith.core.runs.streaming.blocks import BlockWork
from raylith.core.synthetic import Recipe, generate, generate_volume

SMALL = Recipe(samples=120, relief=50.0, throw=15.0, offsets=tuple(400.0 * count for count in range(1, 7)))


@pytest.fixture(scope="session")
def volume_survey(tmp_path_factory):
    """Five inlines of PP and PS, with a corner cut off."""
    volume = generate_volume(replace(SMALL, positions=24, spacing=100.0), 5, (0.5, 0.2))
    return write_synthetic(volume, tmp_path_factory.mktemp("volume"))


@pytest.fixture(scope="session")
def volume_results(volume_survey, tmp_path_factory):
    """Of a plain run, in which a helper does some of the blocks."""
    folder, here, compute = tmp_path_factory.mktemp("plain"), [], BlockWork.__call__
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RAYLITH_HOME", str(tmp_path_factory.mktemp("home")))
        patch.setattr(own_cores, "_ALONE", -1)
        patch.setattr(own_cores, "_helper_count", lambda: 1)
        patch.setattr(BlockWork, "__call__", lambda work, item: here.append(item) or compute(work, item))
        report = run(read_survey(volume_survey), folder)
    assert 0 < len(here) < report.figures["volume_run"]["blocks"]
    return folder


@pytest.fixture(scope="session")
def make_line(tmp_path_factory):
    def make(**changes):
        line = generate(replace(SMALL, **changes))
        return line, read_survey(write_synthetic(line, tmp_path_factory.mktemp("line")))

    return make


@pytest.fixture(scope="session")
def pp_only():
    """A project with its PP seismic and first well alone, which runs quickly."""

    def reduce(project):
        seismic = tuple(source for source in project.survey.seismic if source.mode is Mode.PP)
        return project.with_survey(replace(project.survey, seismic=seismic, wells=project.survey.wells[:1]))

    return reduce


@pytest.fixture(scope="session")
def traces():
    def read(path):
        with segyio.open(path, ignore_geometry=True) as file:
            return file.trace.raw[:]

    return read


@pytest.fixture(scope="session")
def assert_same_results(traces):
    def compare(folder, expected):
        names = json.loads((expected / "report.json").read_text())["files"]
        assert "ip.sgy" in names and json.loads((folder / "report.json").read_text())["files"] == names
        assert {path.name for path in folder.iterdir()} >= {*names, "report.html", "project.raylith"}
        assert not (folder / "unfinished").exists()
        for name in names:
            np.testing.assert_allclose(
                traces(folder / name), traces(expected / name), 1e-5, 1e-6, err_msg=name
            )

    return compare
