import gc
import weakref
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pytest

from raylith.core.errors import Cancelled, InputError, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Request, Scope
from raylith.core.graph.stage import Stage, preview_of
from raylith.core.methods.catalogue import all_layers, all_stages
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.progress import Monitor, map_blocks, monitored
from raylith.core.project.project import Project
from raylith.core.runs.report import gather_report

COUNT = Stage("count", "", lambda inputs: inputs.fields(ReflectivitySettings).iterations)
SCALED = Stage(
    "scaled", "", lambda inputs: inputs.get(COUNT) * (inputs.fields(ReflectivitySettings).cauchy_scale or 1)
)


def failing(error):
    def compute(_):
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


def test_a_stage_depends_only_on_what_it_asked_for_on_the_way_that_it_took():
    either = Stage("either", "", lambda inputs: inputs.get(SCALED if inputs.cursor else COUNT))
    cache, scaled = Cache(), Project().changed(ReflectivitySettings, cauchy_scale=0.5)
    history = []
    for request in (Request(Project()), Request(scaled), Request(scaled, cursor=1), Request(scaled)):
        evaluation = Evaluation(request, cache)
        history.append((evaluation.get(either), evaluation.ran))
    assert history == [(1, ["count", "either"]), (1, []), (0.5, ["scaled", "either"]), (1, [])]


def test_a_result_that_comes_out_the_same_reruns_nothing_downstream():
    source = Stage("source", "", lambda _: np.zeros(3))
    handed_on = Stage("handed on", "", lambda inputs: (inputs.get(COUNT), inputs.get(source))[1])
    plain = Stage("plain", "", lambda inputs: inputs.get(COUNT) > 0)
    last = Stage("last", "", lambda inputs: inputs.get(handed_on) + inputs.get(plain))
    first = Evaluation(Project())
    later = Evaluation(Project().changed(ReflectivitySettings, iterations=4), first.cache)
    assert first.get(last) is later.get(last)
    assert later.ran == ["count", "handed on", "plain"]


def test_a_varied_request_is_followed_through_later_edits():
    def with_two(request):
        return Request(request.project.changed(ReflectivitySettings, iterations=2))

    stage, cache = Stage("varied", "", lambda inputs: inputs.varied(SCALED, with_two)), Cache()
    for scale in (0.5, 0.25, 0.5):
        assert (
            Evaluation(Project().changed(ReflectivitySettings, cauchy_scale=scale), cache).get(stage)
            == 2 * scale
        )


def test_maybe_passes_over_missing_data_but_not_over_bad_input():
    def tolerant(error):
        source = failing(error)
        return Stage("tolerant", "", lambda inputs: [inputs.maybe(source)])

    assert Evaluation(Project()).get(tolerant(Unavailable("no PS"))) == [None]
    with pytest.raises(InputError, match=r"a\.las: line 3: bad"):
        Evaluation(Project()).get(tolerant(InputError("bad", "a.las", "line 3")))


def test_a_limited_scope_marks_all_that_follows_as_a_preview():
    rough, exact = (Stage(name, "", lambda inputs: inputs.get(SCALED)) for name in ("rough", "exact"))
    preview_of(rough)(lambda inputs: inputs.get(COUNT))
    preview_of(exact)(lambda _: None)
    after = Stage("after", "", lambda inputs: [inputs.get(rough)])
    part = Stage("part", "", lambda inputs: inputs.in_scope(np.arange(5) * 10))
    quick = Evaluation(Request(Project(), Scope((1, 3), quick=True)))
    full = Evaluation(Project(), quick.cache)
    assert quick.outcome(after).preview and "scaled" not in quick.ran
    assert [quick.outcome(stage).preview for stage in (part, exact, COUNT)] == [True, False, False]
    assert [full.outcome(stage).preview for stage in (after, part, exact)] == [False, False, False]
    assert quick.get(part).tolist() == [10, 30] and len(full.get(part)) == 5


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
    stage = Stage("long", "", lambda _: map_blocks(done.append, 1000, 1))
    with monitored(Monitor(cancelled=lambda: len(done) >= 5)), pytest.raises(Cancelled):
        Evaluation(Project(), cache).get(stage)
    assert 5 <= len(done) < 100
    assert Evaluation(Project(), cache).cached(stage) is None


def test_stage_names_and_layer_keys_are_unique(small_project, shared_cache):
    evaluation = Evaluation(small_project, shared_cache)
    gather_report(evaluation)
    stages = {*all_stages(), *evaluation.outcomes}
    for names in ([stage.name for stage in stages], [layer.key for layer in all_layers()]):
        assert sorted(names) == sorted(set(names))


def test_a_cancelled_block_leaves_no_arrays_to_the_cycle_collector():
    arrays = []

    def work(_):
        array = np.ones(1)
        arrays.append(weakref.ref(array))
        raise Cancelled

    gc.disable()
    try:
        with suppress(Cancelled):
            map_blocks(work, 4, 1)
        assert arrays and not any(each() is not None for each in arrays)
    finally:
        gc.enable()
