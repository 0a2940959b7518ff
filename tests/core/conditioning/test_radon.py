from dataclasses import replace

import numpy as np
import pytest

from raylith.core.conditioning.curve_sums import CurveSums
from raylith.core.conditioning.moveout import Moveout, correct_moveout
from raylith.core.conditioning.radon import Curve, RadonOperator, curve_shape
from raylith.core.conditioning.separation import (
    Solver,
    Transform,
    enhance_diffractions,
    radon_stack,
    radon_transform,
    remove_multiples,
)
from raylith.core.conditioning.wavelet_curves import WaveletCurves, wavelet_parts
from raylith.core.data import Axis

IRREGULAR = np.sort(np.random.default_rng(0).uniform(50, 2400, 30))
AXIS = Axis(0.6, 0.004, 200)


def operator_for(curve):
    return RadonOperator(curve_shape(IRREGULAR, curve), np.linspace(-0.05, 0.25, 31), AXIS)


@pytest.mark.parametrize("curve", Curve)
def test_operators_pass_the_adjoint_test(curve):
    random, operator = np.random.default_rng(1), operator_for(curve)
    sums = CurveSums(operator, random.standard_normal((2, len(IRREGULAR))))
    traces, terms = (random.standard_normal(shape, np.float32) for shape in ((30, AXIS.count), sums.shape))
    for each, panel in ((operator, terms[0]), (sums, terms)):
        assert np.vdot(each.forward(panel), traces) == pytest.approx(
            np.vdot(panel, each.adjoint(traces)), abs=0.02
        )


@pytest.mark.parametrize("curve", Curve)
def test_a_point_of_the_panel_draws_its_curve(curve, events):
    operator = operator_for(curve)
    panel = np.zeros((31, operator.intercepts.count), np.float32)
    panel[25] = events.traces(operator.intercepts, [0.55])
    far = IRREGULAR[-1]
    shape = {
        Curve.LINEAR: IRREGULAR / far,
        Curve.PARABOLIC: (IRREGULAR / far) ** 2,
        Curve.HYPERBOLIC: (np.hypot(IRREGULAR / far, 1) - 1) / (2**0.5 - 1),
    }[curve]
    wanted = events.traces(AXIS, 0.55 + 0.2 * shape)
    assert events.miss(operator.forward(panel), wanted) < 1e-3
    assert events.miss(CurveSums(operator, np.ones((1, 30))).forward(panel[None]), wanted) < 0.02


def test_curves_with_a_wavelet_pass_the_adjoint_test():
    random, operator = np.random.default_rng(3), replace(operator_for(Curve.PARABOLIC), margin=12)
    count = operator.intercepts.count
    parts = wavelet_parts(np.fft.rfft(random.standard_normal((3, count))), count)
    sums = WaveletCurves(operator, random.standard_normal((2, len(IRREGULAR))), parts)
    traces, terms = (random.standard_normal(shape, np.float32) for shape in ((30, AXIS.count), sums.shape))
    assert np.vdot(sums.forward(terms), traces) == pytest.approx(
        np.vdot(terms, sums.adjoint(traces)), abs=0.02
    )


def test_skipping_empty_parts_changes_nothing():
    random, sums = np.random.default_rng(2), CurveSums(operator_for(Curve.PARABOLIC), np.ones((1, 30)))
    wanted = random.random(sums.shape) < 0.02
    terms, traces = random.standard_normal(sums.shape, np.float32) * wanted, random.standard_normal((30, 200))
    whole = sums.forward(terms), sums.adjoint(traces)[wanted]
    sums.restrict(wanted)
    np.testing.assert_allclose(sums.forward(terms), whole[0], atol=1e-4)
    np.testing.assert_allclose(sums.adjoint(traces)[wanted], whole[1], atol=1e-4)


def test_damped_solution_is_the_solution_of_the_normal_equations():
    operator, traces = operator_for(Curve.PARABOLIC), np.random.default_rng(3).standard_normal((30, 200))
    count, index = operator.intercepts.count, 40
    matrix = np.exp(-2j * np.pi * index / (count * AXIS.step) * operator.delays)
    data = np.fft.rfft(np.pad(traces, ((0, 0), (operator.lead, 0))), count)[:, index]
    wanted = np.linalg.solve(matrix.conj().T @ matrix + 0.1 * 31 * np.eye(31), matrix.conj().T @ data)
    found = np.fft.rfft(operator.solve(traces, False, 0.1, np.ones(30, bool)))[:, index]
    np.testing.assert_allclose(found, wanted, atol=2e-3)


@pytest.mark.parametrize("curve", Curve)
def test_weighting_keeps_near_and_far_amplitudes_better(curve, events):
    """Nowak 3.5: two flat events, one fading with offset, under three curved ones."""
    offsets = np.linspace(0, 2000, 48)
    shape = curve_shape(offsets, curve)
    primaries = events.traces(AXIS, np.full(48, 0.9), 1 - 0.6 * offsets / 2000) + events.traces(
        AXIS, np.full(48, 1.1)
    )
    multiples = sum(
        events.traces(AXIS, time + q * shape) for time, q in ((0.75, 0.2), (0.9, 0.12), (1.1, 0.09))
    )
    gather, errors = events.gather(primaries + multiples, offsets, AXIS), {}
    for solver in Solver:
        kept = remove_multiples(
            gather, radon_transform(gather, Transform(solver, curve)), ((0, 0.045),)
        ).values
        errors[solver] = np.array(
            [events.miss(kept[part], primaries[part]) for part in (slice(6), slice(-6, None))]
        )
    print(curve, errors)
    assert np.all(errors[Solver.WEIGHTED] < errors[Solver.DAMPED])
    assert np.all(errors[Solver.SPARSE] < 0.1)


@pytest.mark.parametrize("solver", Solver)
@pytest.mark.parametrize("curve", Curve)
def test_diffractions_match_as_well_as_nowaks(solver, curve, events):
    """Nowak's Table 2.1: a corrected shot gather with five scatterers between two reflections."""
    offsets, axis, velocity = np.linspace(-1000, 1000, 61), Axis(0.9, 0.004, 200), 2000.0
    reflections = sum(
        events.traces(axis, np.hypot(time, offsets / velocity), size)
        for time, size in ((1.0, 1.0), (1.125, -0.8))
    )
    scatterers = zip((-600, -350, 250, 450, 700), (1020, 1060, 1040, 1080, 1030), strict=True)
    diffractions = sum(
        events.traces(axis, (np.hypot(x, z) + np.hypot(offsets - x, z)) / velocity, 0.2)
        for x, z in scatterers
    )
    moveout = Moveout.hyperbolic(((0, velocity),), axis, 1000)
    gather, wanted = (
        correct_moveout(events.gather(each, offsets, axis), moveout)
        for each in (reflections + diffractions, diffractions)
    )
    found = enhance_diffractions(gather, radon_transform(gather, Transform(solver, curve)))
    print(solver, curve, events.match(found.values, wanted.values))
    assert events.match(gather.values, wanted.values) < 0.3
    assert events.match(found.values, wanted.values) >= (0.85 if solver is Solver.DAMPED else 0.92)


def test_radon_stack_gives_the_zero_offset_trace_without_velocities(events):
    """Nowak 4.2. The zero-offset trace itself is not in the gather."""
    offsets, axis = np.arange(50.0, 1601, 25), Axis(0.6, 0.004, 250)
    layers = ((0.8, 1900, 1.0), (0.875, 1950, -0.7), (1.075, 2100, 0.8), (1.125, 2150, -0.6))

    def recorded(places):
        return sum(
            events.traces(axis, np.hypot(time, places / velocity), size) for time, velocity, size in layers
        )

    gather, wanted = events.gather(recorded(offsets), offsets, axis), recorded(np.zeros(1))[0]
    flat = correct_moveout(gather, Moveout.hyperbolic(tuple(layer[:2] for layer in layers), axis, 1600))
    ordinary = events.match(flat.values.sum(axis=0) / np.maximum(flat.live.sum(axis=0), 1), wanted)
    print(events.match(radon_stack(gather), wanted), ordinary)
    assert events.match(radon_stack(gather), wanted) > max(0.99, ordinary)
