import json

import numpy as np
import pytest
import segyio

from raylith.core.errors import Cancelled
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.progress import Monitor, monitored
from raylith.core.runs import run as runs
from raylith.core.runs.streaming import long_line, survey_run


def test_a_long_line_goes_in_stretches_with_no_seam(make_line, pp_only, tmp_path, monkeypatch, traces):
    line, project = make_line(positions=260, spacing=12.5)
    project = pp_only(project)
    monkeypatch.setattr(runs, "LINE_SAMPLES", 10_000)
    monkeypatch.setattr(survey_run, "STRETCH_SAMPLES", 220 * 120)
    monkeypatch.setattr(long_line, "_PIECE", 70)

    runs.run(project, tmp_path)

    assert json.loads((tmp_path / "report.json").read_text())["volume_run"]["blocks"] == 3
    with segyio.open(tmp_path / "ip.sgy", ignore_geometry=True) as file:
        assert file.attributes(21)[:].tolist() == line.pp.geometry.numbers.tolist()
    whole, found = Evaluation(project).get(ELASTIC).model, np.log(traces(tmp_path / "ip.sgy"))
    truth = np.log(line.truth.model.p_impedance[:, line.pp.axis.between(whole.axis.start, whole.axis.end)])
    assert np.std(found - truth) < 1.1 * np.std(np.log(whole.p_impedance) - truth)
    steps, own = (np.std(np.diff(each, axis=0), axis=1) for each in (found, np.log(whole.p_impedance)))
    assert (steps[[85, 172]] < 1.2 * own[[85, 172]]).all()


def test_large_gathers_of_a_short_line_are_not_read_twice(
    make_line, pp_only, tmp_path, monkeypatch, assert_same_results
):
    project, lines = pp_only(make_line(positions=70)[1]), []
    runs.run(project, tmp_path / "plain")
    monkeypatch.setattr(runs, "_FEW_BYTES", 0)
    with pytest.raises(Cancelled), monitored(Monitor(lambda: any("2 of 3" in line for line in lines))):
        runs.run(project, tmp_path / "out", tell=lines.append)
    lines.clear()

    runs.run(project, tmp_path / "out", tell=lines.append)

    assert "resuming with 2 of 3" in lines[1]
    assert_same_results(tmp_path / "out", tmp_path / "plain")
