import math
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Axis, Geometry, Quantity
from raylith.core.errors import Cancelled, InputError, Unavailable
from raylith.core.progress import Monitor, monitored
from raylith.core.reservoir.objects.bodies import Bodies, Shape
from raylith.core.reservoir.objects.grid import FaciesWell, Grid, match
from raylith.core.reservoir.objects.line import widen, zone_between
from raylith.core.reservoir.objects.search import anneal, withhold
from raylith.core.reservoir.objects.simulation import TOLERANCE, Model, frequencies, simulate

AXIS = np.arange(40) * 25.0
GRID = Grid.volume(AXIS, AXIS, 100.0, 120.0, 20)
LEVELS = 100.5 + np.arange(20)
MODEL = Model(0, (Bodies(1, 0.15, 300, 120, 3, 0.5), Bodies(2, 0.3, 400, 250, 4, 1.5)))
LINE = Grid(np.arange(200) * 25.0, np.zeros(200), np.full(200, 100.0), np.full(200, 120.0), 20)


def cells_of(*arguments, **options):
    return np.array([each.cells for each in simulate(*arguments, **options)])


def drill(grid, cells, count):
    columns = np.random.default_rng(1).permutation(grid.x.size)[:count]
    logs = cells.reshape(-1, grid.layers)
    return [FaciesWell(f"W{c}", grid.x.flat[c], grid.y.flat[c], LEVELS, logs[c]) for c in columns]


@pytest.mark.parametrize("shape", Shape)
@pytest.mark.parametrize("grid", [GRID, LINE], ids=["volume", "section"])
def test_wells_are_honoured_and_proportions_met(grid, shape):
    model = Model(0, tuple(replace(each, shape=shape) for each in MODEL.bodies))
    wells = drill(grid, cells_of(grid, model, seed=9)[0], 10)
    for cells in cells_of(grid, model, wells, count=4):
        assert match(cells, grid.known(wells)) == 1
        assert np.bincount(cells.ravel())[1:] / cells.size == pytest.approx([0.15, 0.3], abs=TOLERANCE + 1e-9)


def test_wells_are_honoured_where_they_contradict_the_model():
    wells = drill(GRID, np.random.default_rng(0).integers(-1, 3, GRID.shape), 200)
    assert match(cells_of(GRID, MODEL, wells), GRID.known(wells)) == 1


@pytest.mark.parametrize(("azimuth", "lags"), [(0, (8, 4, 4)), (90, (4, 8, 4))])
def test_boxes_have_the_covariance_of_a_boolean_model(azimuth, lags):
    """Two points a share s of a box apart are both outside with the probability (1 − p)^(1 + s)."""
    model = Model(0, (Bodies(1, 0.4, 200, 100, 4, math.radians(azimuth), spread=0, azimuth_spread=0),))
    outside = cells_of(GRID, model, count=20) == 0
    for axis, size in enumerate(lags, 1):
        along = np.moveaxis(outside, axis, 0)
        for lag in (size // 2, size):
            assert np.mean(along[lag:] & along[:-lag]) == pytest.approx(0.6 ** (1 + lag / size), abs=0.012)
    assert outside[:, [0, -1]].mean() == pytest.approx(0.6, abs=0.03)


def test_azimuth_runs_clockwise_from_north():
    sand = cells_of(GRID, Model(0, (Bodies(1, 0.2, 400, 60, 3, math.radians(45)),)))[0] == 1
    assert np.mean(sand[4:, 4:] & sand[:-4, :-4]) > 2 * np.mean(sand[4:, :-4] & sand[:-4, 4:])


def test_many_realisations_give_back_the_seismic_probabilities():
    first = np.broadcast_to(np.linspace(0.02, 0.6, 200)[:, None], LINE.shape)
    second = 0.6 * first[::-1]
    wanted = np.array([1 - first - second, first, second])
    model = Model(0, (Bodies(1, first.mean(), 150, 150, 2), Bodies(2, second.mean(), 150, 150, 2)))
    found = frequencies(simulate(LINE, model, (), wanted, 30), 3)
    assert found.reshape(3, 5, -1).mean(axis=2) == pytest.approx(
        wanted.reshape(3, 5, -1).mean(axis=2), abs=0.04
    )


def test_bodies_keep_to_a_sharp_seismic_anomaly():
    gas = np.zeros(LINE.shape)
    gas[60:140, 5:10] = 1
    cells = cells_of(LINE, Model(0, (Bodies(1, gas.mean(), 800, 400, 4),)), (), np.array([1 - gas, gas]), 5)
    assert (cells[:, gas == 1] == 1).mean() > 0.85


def test_a_seed_repeats_whatever_the_count():
    first, again, other = (
        cells_of(LINE, MODEL, count=count, seed=seed) for count, seed in ((4, 1), (2, 1), (1, 2))
    )
    assert np.array_equal(first[:2], again)
    assert not np.array_equal(first[0], first[1])
    assert not np.array_equal(first[0], other[0])


def test_a_log_is_blocked_between_the_horizons_of_its_own_column():
    grid = Grid.volume([0, 50], [0], np.array([[10, 20]]), np.array([[14, 28]]), 4)
    levels = np.arange(0.05, 26, 0.1)
    well = FaciesWell("A", 45, 3, levels, ((levels > 21.6) & (levels < 24.4)).astype(int))
    assert grid.known([well]).tolist() == [[[-1] * 4, [0, 1, 0, -1]]]


def test_the_search_finds_larger_bodies_and_matches_wells_that_it_never_saw():
    wells = drill(GRID, cells_of(GRID, MODEL, seed=5)[0], 90)
    blind, (used, withheld) = GRID.known(wells[:30]), withhold(wells[30:])
    start = Model(
        0, tuple(replace(each, length=70, width=70, thickness=1, azimuth=0) for each in MODEL.bodies)
    )
    search = anneal(GRID, start, used, withheld, iterations=2)
    before, after = (match(cells_of(GRID, model, used, count=6), blind) for model in (start, search.model))
    assert after > before + 0.1
    assert all(each.length * each.width > 4 * 70**2 and each.thickness > 1.5 for each in search.model.bodies)
    assert search.matches.shape[0] == 3
    assert not set(search.withheld) & {well.name for well in used}


def test_the_search_repeats_and_can_be_cancelled():
    used, withheld = withhold(drill(LINE, cells_of(LINE, MODEL)[0], 9))
    first, again = (anneal(LINE, MODEL, used, withheld, iterations=1, seed=3) for _ in range(2))
    assert first.models == again.models
    assert [each.azimuth for each in first.models[-1].bodies] == [0.5, 1.5]
    with monitored(Monitor(cancelled=lambda: True)), pytest.raises(Cancelled):
        anneal(LINE, MODEL, used, withheld)
    with pytest.raises(Unavailable, match="Too few wells"):
        withhold(used[:3])


def test_a_zone_follows_its_horizons_and_its_swath_holds_the_line():
    top = 1 + 0.002 * np.arange(50.0)
    top[7] = np.nan
    zone = zone_between(top, top + 0.04, Geometry.regular(50), Axis(0.0005, 0.002, 1000))
    model = Model(0, (Bodies(1, 0.3, 300, 200, 0.008),))
    (made,) = simulate(zone.grid, model)
    section = zone.section(made.cells, "", Quantity(""))
    assert not section.live[7].any()
    assert section.values[section.live].tolist() == made.cells.ravel().tolist()
    assert section.axis.values[section.live[30]][0] == pytest.approx(top[30], abs=0.001)
    (volume,) = widen(zone, model, (), [made], 0).cells
    assert np.array_equal(volume[20, [0, -1]], made.cells[[0, -1]])
    assert np.mean(volume[21] == volume[20]) > 0.9
    assert volume.mean() == pytest.approx(0.3, abs=0.02)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Bodies(1, 0.2, 0, 1, 1), "above 0"),
        (lambda: Model(1, MODEL.bodies), "code of its own"),
        (lambda: Model(0, (Bodies(1, 0.6, 1, 1, 1), Bodies(2, 0.6, 1, 1, 1))), "100%"),
        (lambda: Grid.volume(AXIS, AXIS, 2.0, 1.0, 5), "base below"),
        (lambda: Grid.volume(AXIS, AXIS, np.nan, 1.0, 5), "gaps"),
        (lambda: simulate(GRID, MODEL, [FaciesWell("A", 5e3, 0, LEVELS, np.zeros(20))]), "well A.*outside"),
        (lambda: simulate(GRID, MODEL, [FaciesWell("A", 0, 0, LEVELS, np.full(20, 7))]), "facies 7"),
        (lambda: simulate(GRID, MODEL, (), np.zeros((3, 2, 2, 2))), "shape"),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
