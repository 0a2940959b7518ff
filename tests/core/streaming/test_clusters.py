import errno
import io
import json
import os
import pickle
import socket
import sys
from multiprocessing.spawn import get_preparation_data
from types import SimpleNamespace

import cloudpickle
import psutil
import pytest
from distributed import LocalCluster

from raylith.app.cli import main
from raylith.core.errors import RaylithError
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.runs.streaming import dask_workers
from raylith.core.runs.streaming.code_identity import code_identity
from raylith.core.runs.streaming.workers import Cluster, main_script_hidden


def listening(process):
    return {each.laddr for each in process.net_connections() if each.status == psutil.CONN_LISTEN}


def test_a_local_cluster_keeps_to_loopback_and_outlives_a_worker(
    volume_survey, volume_results, tmp_path, assert_same_results
):
    this = psutil.Process()
    earlier, others, hosts, killed = listening(this), set(this.children()), set(), []

    def kill_a_worker(text):
        if "1 of 5" in text:
            workers = [child for child in set(this.children()) - others if listening(child)]
            hosts.update(address.ip for each in (this, *workers) for address in listening(each) - earlier)
            workers[0].kill()
            killed.append(len(workers))

    run(read_survey(volume_survey), tmp_path, Cluster(workers=2), kill_a_worker)

    assert killed == [2] and hosts == {"127.0.0.1"}
    assert_same_results(tmp_path, volume_results)
    assert listening(this) == earlier


def test_a_line_on_a_joined_cluster_equals_the_whole_line(make_line, tmp_path, assert_same_results, capsys):
    _, project = make_line(positions=70, wells=(0.4,))
    survey = project.survey.seismic[0].path.with_name("survey.toml")
    run(project, tmp_path / "whole")
    with dask_workers._local_cluster(1) as address:
        assert main(["run", str(survey), "--out", str(tmp_path / "shared"), "--scheduler", address]) == 0

    progress = capsys.readouterr().err
    assert "constant-p PS profiles: 0 of 3 blocks" in progress and "Joint inversion: 0 of " in progress
    assert_same_results(tmp_path / "shared", tmp_path / "whole")
    reports = [json.loads((tmp_path / name / "report.json").read_text()) for name in ("shared", "whole")]
    assert reports[0]["warnings"] == reports[1]["warnings"]


@pytest.fixture
def refusal(volume_survey, tmp_path, capsys):
    def message(*options):
        assert main(["run", str(volume_survey), "--out", str(tmp_path / "out"), *options]) == 2
        text = capsys.readouterr().err
        assert text.count("\n") == 1 and not (tmp_path / "out").exists()
        return text

    return message


def test_without_dask_the_extra_is_named(refusal, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "raylith[cluster]" in refusal("--workers", "2")


def test_bad_counts_and_addresses_are_refused(refusal, monkeypatch):
    assert "1 to" in refusal("--workers", "0")
    assert "empty" in refusal("--scheduler", "")
    assert "tcp://HOST:PORT" in refusal("--scheduler", "nonsense://127.0.0.1")
    monkeypatch.setattr(dask_workers, "_CONNECTING", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert f"no Dask scheduler answers at {address}" in refusal("--scheduler", address)


@pytest.fixture(scope="module")
def workers():
    with (
        LocalCluster(
            n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
        ) as own,
        dask_workers.dask_workers(Cluster(scheduler=own.scheduler_address)) as joined,
    ):
        yield joined


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), "its own disk .*No space left"),
        (ModuleNotFoundError("No module named 'raylith'"), "lacks Raylith"),
        (MemoryError(), "out of memory"),
    ],
)
def test_a_workers_failure_is_not_blamed_on_the_scheduler(workers, error, words):
    def fail(_):
        raise error

    with pytest.raises(RaylithError, match=words):
        list(workers.map(fail, [(0, None)]))


def test_a_scheduler_of_another_version_is_named(workers, monkeypatch):
    monkeypatch.setattr(dask_workers, "distributed", SimpleNamespace(__version__="2099.1"))
    with pytest.raises(RaylithError, match=r"has Dask 20.*, and this machine 2099\.1"):
        dask_workers._connect(workers._address)


def test_a_scheduler_needs_no_raylith():
    class WithoutRaylith(pickle.Unpickler):
        def find_class(self, module, name):
            assert not module.startswith("raylith")
            return super().find_class(module, name)

    entry = WithoutRaylith(io.BytesIO(cloudpickle.dumps(dask_workers._entry()))).load()
    assert entry((code_identity(), os.name), pickle.dumps(abs), pickle.dumps(-3)) == 3


def test_other_code_and_another_system_are_refused_before_anything_is_unpacked():
    with pytest.raises(RaylithError, match=r"install this one, 0\.1\.0\+other"):
        dask_workers._perform(("0.1.0+other", os.name), b"", b"")
    with pytest.raises(RaylithError, match="Windows"):
        dask_workers._perform((code_identity(), "nt" if os.name == "posix" else "posix"), b"", b"")


def test_workers_do_not_run_the_script_that_starts_them(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", SimpleNamespace(__spec__=None, __file__="script.py"))
    with main_script_hidden():
        assert "init_main_from_path" not in get_preparation_data("worker")
    assert "init_main_from_path" in get_preparation_data("worker")
