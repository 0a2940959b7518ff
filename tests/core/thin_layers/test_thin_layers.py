import numpy as np
import pytest

from raylith.core.data import Axis, Geometry, Section
from raylith.core.data.units import FOOT
from raylith.core.errors import Unavailable
from raylith.core.thin_layers.layer_stack import LayerStack, layer_period, stack_response
from raylith.core.thin_layers.window_spectrum import spectral_peaks, window_spectrum

NOWAK = LayerStack.periodic((2 * FOOT, 34 * FOOT), (6250 * FOOT, 5000 * FOOT), 12)
FREQUENCIES = np.linspace(0, 125, 501)


def finite_differences(stack, frequency, duration):
    """Pressure above and below the stack on a staggered grid, and above it with no stack: (step, traces)."""
    cell = FOOT / 2
    step, room = 0.95 * cell / stack.velocity.max(), round(duration * stack.velocity.max() / 2 / cell) + 60
    counts = np.r_[room, np.rint(stack.thickness[1:-1] / cell), room].astype(int)
    velocity, density = (np.repeat(each, counts) for each in (stack.velocity, stack.density))
    velocity, density = (np.array([each, np.full_like(each, each[0])]) for each in (velocity, density))
    stiffness, lightness = (
        step / cell * density * velocity**2,
        2 * step / cell / (density[:, 1:] + density[:, :-1]),
    )
    phase = (np.pi * frequency * (np.arange(0, duration, step) - 1.5 / frequency)) ** 2
    pressure, flow, traces = np.zeros(velocity.shape), np.zeros((2, velocity.shape[1] + 1)), []
    for source in (1 - 2 * phase) * np.exp(-np.minimum(phase, 60)):
        flow[:, 1:-1] -= lightness * np.diff(pressure)
        pressure -= stiffness * np.diff(flow)
        pressure[:, room - 40] += source
        traces.append((pressure[0, room - 20], pressure[0, 20 - room], pressure[1, room - 20]))
    return step, np.transpose(traces)


def test_nowaks_stack_reflects_70_hertz():
    response = stack_response(NOWAK, FREQUENCIES)
    peak = spectral_peaks(FREQUENCIES, response.reflected)[0]
    assert peak == pytest.approx(70, abs=0.5)
    assert FREQUENCIES[response.transmitted.argmin()] == pytest.approx(70, abs=0.5)
    assert layer_period(peak, NOWAK.mean_velocity) == pytest.approx(36 * FOOT, rel=0.01)


def test_energy_is_conserved_by_logs_and_in_a_deep_stop_band(small_line):
    logged = LayerStack.of_well(small_line.truth.wells[0], 1.4, 2.4)
    for stack in (logged, LayerStack.periodic((10, 3), (6000, 1500), 2000)):
        response = stack_response(stack, FREQUENCIES)
        np.testing.assert_allclose(response.reflected + response.transmitted, 1, atol=1e-9)
    top, base = (logged.velocity * logged.density)[[0, -1]]
    assert stack_response(logged, np.zeros(1)).reflected[0] == pytest.approx(
        ((base - top) / (base + top)) ** 2
    )


def test_propagator_agrees_with_finite_differences():
    density = np.where(NOWAK.velocity > 1600, 2400.0, 2000.0)
    density[-1] = 2600
    stack = LayerStack(NOWAK.thickness, NOWAK.velocity, density)
    step, (above, below, incident) = finite_differences(stack, 60, 0.55)
    frequencies = np.fft.rfftfreq(2**15, step)
    band = (frequencies > 20) & (frequencies < 120)
    reflected, transmitted, source = (
        np.abs(np.fft.rfft([above - incident, below, incident], 2**15)[:, band]) ** 2
    )
    response = stack_response(stack, frequencies[band])
    print(np.abs(reflected / source - response.reflected).max())
    np.testing.assert_allclose(reflected / source, response.reflected, atol=0.02)
    np.testing.assert_allclose(transmitted / source * 2000 / 2600, response.transmitted, atol=0.02)
    coda = Section((above - incident)[None, ::20], Axis(0, 20 * step, len(above[::20])), Geometry.regular(1))
    assert window_spectrum(coda.crop(0.06, 0.19)).peaks[0] == pytest.approx(70, abs=1.5)


def test_moments_of_a_gaussian_pulse():
    axis = Axis(0, 0.002, 400)
    pulse = np.exp(-(((axis.values - 0.4) / 0.02) ** 2) / 2) * np.cos(2 * np.pi * 45 * axis.values)
    spectrum = window_spectrum(Section(pulse[None], axis, Geometry.regular(1)))
    assert (spectrum.mean_frequency, *spectrum.peaks) == pytest.approx((45, 45), abs=0.1)
    assert spectrum.bandwidth == pytest.approx(1 / (2 * np.pi * 0.02 * 2**0.5), rel=0.01)


@pytest.mark.parametrize(("count", "cause"), [(4, "taller"), (50, "no live")])
def test_windows_without_a_spectrum_say_why(count, cause):
    with pytest.raises(Unavailable, match=cause):
        window_spectrum(Section(np.zeros((2, count)), Axis(0, 0.004, count), Geometry.regular(2)))
