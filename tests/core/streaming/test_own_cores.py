"""What goes wrong in a helper. The fixture `volume_results` is a run that one has helped."""

import multiprocessing
import os
import signal
from functools import partial
from operator import truediv

import pytest

from raylith.core.runs.streaming import own_cores


@pytest.fixture(autouse=True)
def one_helper_at_once(monkeypatch):
    monkeypatch.setattr(own_cores, "_ALONE", -1)
    monkeypatch.setattr(own_cores, "_helper_count", lambda: 1)
    yield
    assert not multiprocessing.active_children()


def test_the_blocks_of_a_helper_that_dies_are_done_here():
    results = own_cores.OwnCores().map(abs, ((number, -number) for number in range(9)))
    first = next(results)
    (helper,) = multiprocessing.active_children()
    os.kill(helper.pid, signal.SIGTERM)
    assert sorted([first, *results]) == [(number, number) for number in range(9)]


def test_a_helpers_error_is_the_runs():
    with pytest.raises(ZeroDivisionError):
        list(own_cores.OwnCores().map(partial(truediv, 1), [(0, 0)]))
