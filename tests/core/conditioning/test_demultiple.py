from dataclasses import replace

import numpy as np
import pytest

from raylith.core.conditioning.flow import Finish, Flow, conditioned_line
from raylith.core.conditioning.separation import Solver, Transform, radon_transform, remove_multiples
from raylith.core.data import Axis, Coordinate, Geometry, MemoryLine, SeismicKind
from raylith.core.data.survey import SeismicSource
from raylith.core.io.segy import open_line
from raylith.core.synthetic.multiples import ormsby, with_multiples

DEMULTIPLE = Flow(finish=Finish(demultiple=True))
AXIS, OFFSETS = Axis(1.4, 0.004, 250), np.arange(100.0, 2101, 100)
SHAPE = (OFFSETS / OFFSETS[-1]) ** 2


def kept(gather, solver=Solver.SPARSE):
    return remove_multiples(gather, radon_transform(gather, Transform(solver))).values


@pytest.fixture(scope="module")
def primaries(events):
    """With a change of polarity, and a rise with offset."""
    curves = ((1.45, 1 - 0.3 * SHAPE), (1.7, 0.6 - 1.3 * SHAPE), (1.95, -0.4 - SHAPE), (2.3, 1 + 0 * SHAPE))
    return sum(events.traces(AXIS, np.full(21, time), amplitudes) for time, amplitudes in curves)


@pytest.mark.parametrize(("mode", "frequency"), [("pp", 30), ("ps", 20)])
def test_multiples_go_from_a_noisy_line_and_a_clean_one_stays(small_line, mode, frequency, events):
    line, positions = getattr(small_line, mode), np.arange(20, 28)
    clean, spoilt = line.read(positions).values, with_multiples(line, frequency)
    assert events.miss(spoilt.read(positions).values, clean) > 0.8
    found = conditioned_line(spoilt, DEMULTIPLE).read(positions).values
    assert events.miss(found.mean(axis=0), clean.mean(axis=0)) < 0.2
    assert events.miss(conditioned_line(line, DEMULTIPLE).read(positions).values, clean) < 0.03


@pytest.mark.parametrize(
    "curves",
    [((1.7, 0.06), (1.93, 0.1)), ((1.6, 0.2), (1.95, 0.28)), ((1.3, 0.2), (2.27, 0.2))],
    ids=["little moveout", "aliased", "cut off by the ends"],
)
def test_hard_multiples_go_from_21_offsets(curves, primaries, events):
    multiples = sum(events.traces(AXIS, time + moveout * SHAPE, frequency=35) for time, moveout in curves)
    found = kept(events.gather(primaries + multiples, OFFSETS, AXIS))
    print(events.miss(found, primaries))
    assert events.miss(found, primaries) < 0.08


@pytest.mark.parametrize("phase", [0, 1.0])
def test_the_low_frequencies_of_multiples_go_from_few_offsets(phase, events):
    """They have under half a period of moveout below 8 Hz, so only the wavelet can place them."""
    offsets = np.arange(200.0, 2001, 200)
    shape = (offsets / offsets[-1]) ** 2
    flat = sum(events.traces(AXIS, np.full(10, time), shape**0.5, 20) for time in (1.6, 1.85, 2.1))
    curves = ((1.55, 0.06), (1.72, 0.05), (1.9, 0.06), (2.12, 0.055))
    multiples = sum(events.traces(AXIS, time + moveout * shape, frequency=20) for time, moveout in curves)
    multiples = np.fft.irfft(np.fft.rfft(multiples) * np.exp(1j * phase))
    left = kept(events.gather(flat + multiples, offsets, AXIS)) - flat
    before, after = (np.linalg.norm(np.fft.rfft(each.mean(axis=0))[:9]) for each in (multiples, left))
    assert after < 0.06 * before


def test_multiples_with_a_flat_spectrum_lose_their_low_frequencies(primaries, events):
    curves = ((1.55, 0.06, 1), (1.72, 0.11, -1), (1.9, 0.08, 1), (2.12, 0.07, -1))
    multiples = sum(sign * ormsby(30 * (AXIS.values - time - q * SHAPE[:, None])) for time, q, sign in curves)
    multiples /= multiples.max()
    left = kept(events.gather(primaries + multiples, OFFSETS, AXIS)) - primaries
    before, after = (np.linalg.norm(np.fft.rfft(each.mean(axis=0))[5:13]) for each in (multiples, left))
    assert after < 0.1 * before


def test_primaries_that_are_not_quite_flat_stay(events):
    values = sum(
        events.traces(AXIS, time + q * SHAPE, 1 - SHAPE / 2)
        for time, q in ((1.6, 0.012), (1.9, -0.015), (2.1, 0.006))
    )
    assert events.miss(kept(events.gather(values, OFFSETS, AXIS)), values) < 0.05


@pytest.mark.parametrize("solver", [Solver.SPARSE, Solver.WEIGHTED])
def test_mutes_and_dead_traces_are_not_data(solver, primaries, events):
    live = (AXIS.values > 1.3 + 0.5 * SHAPE[:, None]) & (np.arange(21) % 7 != 3)[:, None]
    gather = events.gather(primaries + events.traces(AXIS, 1.9 + 0.15 * SHAPE), OFFSETS, AXIS, live)
    found = kept(gather, solver)
    print(events.miss(found, primaries * live))
    assert not found[~live].any()
    assert events.miss(found, primaries * live) < (0.06 if solver is Solver.SPARSE else 0.25)


@pytest.mark.parametrize("size", [1e-12, 1e12])
def test_units_of_amplitude_and_angle_do_not_matter(size, primaries, events):
    gather = events.gather(primaries + events.traces(AXIS, 1.7 + 0.1 * SHAPE), OFFSETS, AXIS)
    other = replace(
        gather,
        values=gather.values * np.float32(size),
        coordinates=OFFSETS / 3000,
        coordinate=Coordinate.ANGLE,
    )
    assert events.miss(kept(other) / size, kept(gather)) < 0.01


@pytest.mark.parametrize("solver", Solver)
def test_gathers_without_enough_traces_pass_unchanged(solver, primaries):
    values = np.stack([primaries, primaries * np.nan, primaries * 0])
    values[0, 4:] = np.nan
    line = MemoryLine(values, OFFSETS, AXIS, Geometry.regular(3), SeismicKind.OFFSET_GATHERS)
    flow = Flow(transform=Transform(solver), finish=Finish(demultiple=True, trim=0.008))
    found, wanted = (each.read(np.arange(3)) for each in (conditioned_line(line, flow), line))
    np.testing.assert_array_equal(found.values, wanted.values)
    np.testing.assert_array_equal(found.live, wanted.live)


def test_gulf_of_mexico_loses_its_curved_events_and_keeps_its_flat_ones(field_data):
    source = SeismicSource(field_data / "gathers" / "gom_cdp_nmo.su", kind=SeismicKind.OFFSET_GATHERS)
    line = open_line(source)
    before, after = line.gather(0), conditioned_line(line, DEMULTIPLE).gather(0)
    shape = (before.coordinates / before.coordinates[-1]) ** 2

    def sums(gather, moveouts, first, last):
        """Plain sums along parabolas, which owe nothing to the transform under test."""
        times = gather.axis.values[gather.axis.between(first, last)]
        return np.array(
            [
                sum(
                    np.interp(times + q * part, gather.axis.values, trace)
                    for part, trace in zip(shape, gather.values, strict=True)
                )
                for q in moveouts
            ]
        )

    curved = [np.sum(sums(each, np.arange(0.3, 0.8, 0.02), 3.7, 6.2) ** 2) for each in (before, after)]
    print("curved", 10 * np.log10(curved[1] / curved[0]))
    assert 10 * np.log10(curved[1] / curved[0]) < -10
    for first, last, least in ((1.8, 3.6, 0.98), (3.7, 6.2, 0.7)):
        flat_before, flat_after = (sums(each, [0], first, last)[0] for each in (before, after))
        correlation = np.corrcoef(flat_before, flat_after)[0, 1]
        print(
            correlation,
            flat_after.std() / flat_before.std(),
            flat_after @ flat_before / (flat_after @ flat_after),
        )
        assert correlation > least
        assert flat_after @ flat_before / (flat_after @ flat_after) == pytest.approx(1, abs=0.1)
