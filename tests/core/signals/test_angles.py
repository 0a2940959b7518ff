import numpy as np

from raylith.core.signals.angles import phase_of


def test_the_phase_is_numpys():
    random = np.random.default_rng(0)
    values = random.normal(size=(7, 301, 2)) @ [1, 1j] * 10.0 ** random.uniform(-20, 20, (7, 1))
    values[0, :5] = 0, 1, -1, 1j, -1j
    np.testing.assert_allclose(phase_of(values), np.angle(values), atol=1e-5)
