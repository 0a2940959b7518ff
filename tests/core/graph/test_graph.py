from dataclasses import dataclass

import numpy as np
import pytest

from raylith.core.errors import Cancelled, InputError, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Request, Scope
from raylith.core.graph.stage import QUICK, Choose, Maybe, Stage, setting
from raylith.core.methods.catalogue import all_layers, all_stages
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.progress import Monitor, map_blocks, monitored
from raylith.core.project.project import Project

COUNT = Stage("count", "", lambda count: count, (setting(ReflectivitySettings, "iterations"),))
SCALED = Stage(
    "scaled",
    "",
    lambda count, scale: count * (scale or 1),
    (COUNT, setting(ReflectivitySettings, "cauchy_scale")),
)


def failing(error):
    def compute():
        raise error

    return Stage("failing", "", compute)


def test_a_change_reruns_only_what_lies_downstream_and_going_back_reruns_nothing():
    cache, first = Cache(), Project()
    second = first.changed(ReflectivitySettings, cauchy_scale=0.5)
    third = second.changed(ReflectivitySettings, iterations=4)
    history = []
    for project in (first, second, third, first):
        evaluation = Evaluation(project, cache)
        history.append((evaluation.get(SCALED), evaluation.ran))
    assert history == [(1, ["count", "scaled"]), (0.5, ["scaled"]), (2, ["count", "scaled"]), (1, [])]


def test_maybe_passes_over_missing_data_but_not_over_bad_input():
    evaluation = Evaluation(Project())
    assert evaluation.get(Stage("a", "", lambda value: [value], (Maybe(failing(Unavailable("no PS"))),))) == [
        None
    ]
    with pytest.raises(InputError, match=r"a\.las: line 3: bad"):
        evaluation.get(Stage("b", "", list, (Maybe(failing(InputError("bad", "a.las", "line 3"))),)))


def test_a_limited_scope_marks_all_that_follows_as_a_preview():
    rough = Stage("rough", "", lambda quick: quick, (QUICK,))
    after = Stage("after", "", lambda value: value, (rough,))
    chosen = Stage(
        "chosen",
        "",
        abs,
        (Choose(lambda request: COUNT if request.scope.quick else SCALED, (COUNT, SCALED)),),
    )
    quick, full = Evaluation(Request(Project(), Scope(quick=True))), Evaluation(Project())
    assert [quick.outcome(stage).preview for stage in (after, chosen, COUNT)] == [True, True, False]
    assert [full.outcome(stage).preview for stage in (after, chosen)] == [False, False]
    assert "scaled" not in quick.ran


def test_the_cache_keeps_to_its_budget_and_counts_a_shared_array_once():
    @dataclass
    class Result:
        values: np.ndarray

    cache, shared = Cache(budget=3_500_000), np.zeros(125_000)
    for index in range(10):
        cache.put(index, (Result(np.zeros(125_000)), shared[:10]))
        cache.get(0)
        assert cache.size <= cache.budget
    assert [key for key in range(10) if cache.get(key)] == [0, 9]


def test_cancelled_work_stops_between_blocks_and_is_not_cached():
    done, cache = [], Cache()
    stage = Stage("long", "", lambda: map_blocks(done.append, 1000, 1))
    with monitored(Monitor(cancelled=lambda: len(done) >= 5)), pytest.raises(Cancelled):
        Evaluation(Project(), cache).get(stage)
    assert 5 <= len(done) < 100
    assert Evaluation(Project(), cache).cached(stage) is None


def test_stage_names_and_layer_keys_are_unique():
    for names in ([stage.name for stage in all_stages()], [layer.key for layer in all_layers()]):
        assert sorted(names) == sorted(set(names))
