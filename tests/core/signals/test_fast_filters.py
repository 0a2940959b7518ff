"""The compiled transforms and running filters, each against scipy."""

import numpy as np
import pytest
from scipy import fft, ndimage

from raylith.core.compiled.lanes import one_by_one, side_by_side
from raylith.core.signals import smoothing
from raylith.core.signals.transforms import Cosines, filter_in_turn, whole_spectra

LENGTHS = [2, 3, 25, 64, 90, 360]


@pytest.mark.parametrize("count", LENGTHS)
def test_cosines_are_scipys_turned_at_each_frequency(count):
    random = np.random.default_rng(count)
    values, vectors = random.normal(size=(3, 21, count)), np.linalg.qr(random.normal(size=(count, 3, 3)))[0]
    cosines = Cosines(vectors)

    def coefficients(traces):
        return np.einsum("fij,ixf->jxf", vectors, fft.dct(traces, norm="ortho"))

    spectra, steps = side_by_side(coefficients(values)), np.diff(values)
    for found, expected in (
        (cosines.coefficients(side_by_side(values)), coefficients(values)),
        (cosines.traces(spectra), values),
        (cosines.traces(spectra, differenced=True), steps),
        (cosines.coefficients(side_by_side(steps)), coefficients(-np.diff(steps, prepend=0, append=0))),
    ):
        np.testing.assert_allclose(one_by_one(found, 21), expected, atol=1e-5)


@pytest.mark.parametrize("count", LENGTHS)
def test_filters_in_turn_are_circular_convolutions_with_a_weight_between(count):
    random = np.random.default_rng(count)
    (values, weight), spectra = (
        random.normal(size=(2, 3, 21, count)),
        fft.rfft(random.normal(size=(2, 3, count))),
    )
    once = fft.irfft(fft.rfft(values) * spectra[0, :, None], count)
    expected, traces = fft.irfft(fft.rfft(once * weight) * spectra[1, :, None], count), side_by_side(values)
    filter_in_turn(traces, whole_spectra(spectra, count), side_by_side(weight))
    np.testing.assert_allclose(one_by_one(traces, 21), expected, atol=1e-5 * count)


def test_a_length_that_cannot_be_transformed_is_refused():
    with pytest.raises(ValueError, match="prime factor"):
        Cosines(np.tile(np.eye(3), (14, 1, 1)))


@pytest.mark.parametrize("mode", ["reflect", "mirror", "nearest", "constant"])
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_running_filters_are_scipys_also_where_the_window_outreaches_the_series(mode, axis):
    real, imaginary = np.random.default_rng(0).normal(size=(2, 3, 37, 70))
    for values in (real, real.astype(np.float32), (real + 1j * imaginary).astype(np.complex64), real[:1, :1]):
        for name, size in (("gaussian_filter1d", 2.3), ("uniform_filter1d", 4), ("correlate1d", [1, 2, 4])):
            found, expected = (
                getattr(own, name)(values, size, axis, mode=mode) for own in (smoothing, ndimage)
            )
            assert found.dtype == expected.dtype
            np.testing.assert_allclose(found, expected, atol=1e-5)
    values = real.astype(np.float32)
    expected = ndimage.median_filter(values, 5, mode=mode, axes=axis % 3)
    np.testing.assert_array_equal(smoothing.median_filter1d(values, 5, axis, mode), expected)
