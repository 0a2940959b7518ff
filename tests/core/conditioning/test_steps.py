import gc
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from raylith.core.conditioning.flow import Flow, Preparation, conditioned_line
from raylith.core.conditioning.moveout import Moveout, correct_moveout, restore_moveout
from raylith.core.conditioning.stored_line import StoredLine
from raylith.core.conditioning.traces import band_passed, muted, super_gather, trim_statics
from raylith.core.conditioning.velocity_scan import pick_velocities, scan_velocities
from raylith.core.data import Axis, Mode, SeismicKind, VelocityModel
from raylith.core.data.survey import SeismicSource
from raylith.core.errors import Cancelled, InputError
from raylith.core.gathers.rays import trace_rays
from raylith.core.io.segy import open_line
from raylith.core.progress import Monitor, monitored

AXIS, OFFSETS = Axis(0.0, 0.004, 600), np.arange(100.0, 2401, 100)
PICKS = ((0.7, 2000.0), (1.2, 2300.0), (1.8, 2700.0))


@pytest.fixture(scope="module")
def recorded(events):
    return events.gather(
        sum(events.traces(AXIS, np.hypot(time, OFFSETS / v)) for time, v in PICKS), OFFSETS, AXIS
    )


def test_correction_flattens_and_its_inverse_restores(recorded, events):
    moveout = Moveout.hyperbolic(PICKS, AXIS, 2400)
    flat = correct_moveout(recorded, moveout)
    for time, _ in PICKS:
        sample = AXIS.nearest(time)
        np.testing.assert_allclose(flat.values[flat.live[:, sample], sample], 1, atol=0.02)
    restored = restore_moveout(flat, moveout)
    assert restored.live.mean() > 0.5
    assert events.miss(restored.values, recorded.values * restored.live) < 0.05


def test_stretch_mute_lies_where_time_has_grown_by_the_limit(recorded):
    flat = correct_moveout(recorded, Moveout.hyperbolic(((0, 2000.0),), AXIS, 2400), 1.3)
    np.testing.assert_allclose(
        AXIS.values[flat.live.argmax(axis=1)], OFFSETS / 2000 / (1.3**2 - 1) ** 0.5, atol=0.008
    )


@pytest.mark.parametrize(("mode", "upward"), [(Mode.PP, 2500.0), (Mode.PS, 1000.0)])
def test_moveout_along_rays_obeys_fermat(mode, upward):
    axis = Axis(1.0, 0.004, 50, mode.domain)
    model = VelocityModel(np.array([0, 4000.0]), np.array([2500.0]), np.array([1000.0]))
    depth, bounces = 1.1 / (1 / 2500 + 1 / upward), np.linspace(0, 1, 2001)[:, None] * OFFSETS
    least = np.min(np.hypot(bounces, depth) / 2500 + np.hypot(OFFSETS - bounces, depth) / upward, axis=0)
    found = Moveout.along_rays(trace_rays(model, axis, 3000, mode)).arrivals(OFFSETS)[:, 25]
    np.testing.assert_allclose(found, least, atol=5e-4)


def test_scan_finds_the_velocities_in_noise(recorded, events):
    noise = 0.1 * np.random.default_rng(0).standard_normal(recorded.values.shape)
    picks = pick_velocities(scan_velocities(events.gather(recorded.values + noise, OFFSETS, AXIS)))
    np.testing.assert_allclose(picks, PICKS, rtol=0.04)


def test_scanned_velocities_flatten_a_land_gather(field_data):
    gather = open_line(
        SeismicSource(field_data / "gathers" / "cdp700.su", kind=SeismicKind.OFFSET_GATHERS)
    ).gather(0)
    flat = correct_moveout(
        gather, Moveout.hyperbolic(pick_velocities(scan_velocities(gather)), gather.axis, 2100)
    )
    inside = gather.axis.between(1.0, 1.9)
    before, after = (
        np.sum(each.values[:, inside].sum(axis=0) ** 2) / np.sum(each.values[:, inside] ** 2)
        for each in (gather, flat)
    )
    assert after > 3 * before


def test_band_pass_keeps_its_band_in_phase(events):
    waves = [np.cos(2 * np.pi * frequency * AXIS.values + 1) for frequency in (2, 30, 90)]
    found = band_passed(events.gather(sum(waves)[None], np.zeros(1), AXIS), (5, 10, 50, 60))
    np.testing.assert_allclose(found.values[0, 100:-100], waves[1][100:-100], atol=0.01)


def test_mutes_mask_what_lies_outside_their_lines(recorded):
    found = muted(recorded, ((0.0, 250.0),), ((1.0, 1000.0), (2.0, 2000.0)))
    assert OFFSETS[found.live[:, AXIS.nearest(1.552)]].tolist() == list(range(300, 1501, 100))
    assert not found.values[~found.live].any()


def test_super_gather_of_uneven_neighbours_lowers_the_noise(events):
    random = np.random.default_rng(1)

    def signal(offsets):
        return events.traces(AXIS, np.full(len(offsets), 1.0), 1 - offsets / 3000)

    centre, *others = (
        events.gather(signal(offsets) + 0.05 * random.standard_normal((len(offsets), 600)), offsets, AXIS)
        for offsets in (OFFSETS, OFFSETS + 20, OFFSETS[2:] - 30, OFFSETS)
    )
    errors = [events.miss(each.values, signal(OFFSETS)) for each in (centre, super_gather(centre, others))]
    assert errors[1] / errors[0] == pytest.approx(0.5, abs=0.03)


def test_trim_statics_line_traces_up_and_keep_a_change_of_polarity(events):
    shifts = np.random.default_rng(2).uniform(-0.005, 0.005, (2, len(OFFSETS)))
    shifts -= shifts.mean(axis=1, keepdims=True)

    def traces(upper, lower):
        reversing = events.traces(AXIS, 0.72 + upper, 1 - OFFSETS / 1200)
        return events.traces(AXIS, 0.66 + upper) + reversing + events.traces(AXIS, 1.6 + lower, -1)

    wanted, shifted = traces(*shifts * 0), traces(*shifts)
    found = trim_statics(events.gather(shifted, OFFSETS, AXIS), 0.008).values
    assert events.miss(found, wanted) < 0.35 * events.miss(shifted, wanted)
    assert events.miss(trim_statics(events.gather(wanted, OFFSETS, AXIS), 0.008).values, wanted) < 0.02


def test_stored_line_makes_each_gather_once_even_after_a_cancel(small_line):
    source, made = small_line.pp, []

    def make(position):
        made.append(position)
        return source.gather(position)

    line, everything = StoredLine(source, make, source.coordinate), np.arange(60)
    with monitored(Monitor(lambda: len(made) >= 10)), pytest.raises(Cancelled):
        line.read(everything)
    with ThreadPoolExecutor(3) as pool:
        blocks = list(pool.map(line.read, (everything, everything[::-1], everything), [slice(5, 90)] * 3))
    wanted = source.read(everything, slice(5, 90))
    assert sorted(made) == everything.tolist()
    np.testing.assert_array_equal(blocks[0].values, wanted.values)
    np.testing.assert_array_equal(blocks[1].live[::-1], wanted.live)
    assert blocks[0].axis == wanted.axis


def test_scratch_file_goes_with_its_line_and_stays_out_of_copies(small_line):
    line = conditioned_line(small_line.pp, Flow(Preparation(neighbours=1)))
    values, file = line.gather(3).values, line._file
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(line)).gather(3).values, values)
    del line
    gc.collect()
    assert file.closed


def test_a_scratch_folder_that_cannot_be_written_is_named(small_line, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match=r"gone.*TMPDIR"):
        conditioned_line(small_line.pp, Flow(Preparation(neighbours=1))).gather(0)
