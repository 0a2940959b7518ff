"""A kernel runs whatever the state of its cache."""

import runpy
import sys

import numba
import pytest

SOURCE = "from raylith.core.compiled import kernel\n@kernel()\ndef twice(x):\n    return 2 * x\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives the kernel as a new process would, and whether it came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "doubling.py").write_text(SOURCE)

    def from_cache():
        twice = runpy.run_module("doubling")["twice"]
        assert twice(21) == 42
        return bool(twice.stats.cache_hits)

    yield from_cache
    sys.modules.pop("doubling", None)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 60])
def test_a_damaged_cache_is_made_anew(start, tmp_path, ending, kept):
    assert not start()
    (file,) = tmp_path.glob(f"__pycache__/*.{ending}")
    file.write_bytes(file.read_bytes()[:kept])
    assert [start(), start()] == [False, True]


def test_with_nowhere_to_write_each_start_compiles(start, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    assert [start(), start()] == [False, False]
