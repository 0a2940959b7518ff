import numpy as np

from raylith.core.data import Axis, Mode, TimedWell
from raylith.core.physics.reflection import Medium, zoeppritz
from raylith.core.physics.upscaling import resample_log, upscale, well_reflectivity

AXIS = Axis(1.0, 0.004, 100)
TIMES = np.arange(0.9, 1.5, 0.0001)


def test_the_seismic_band_passes_in_place_and_what_would_alias_does_not():
    kept = np.sin(2 * np.pi * 60 * TIMES)
    resampled = resample_log(TIMES, kept + np.sin(2 * np.pi * 220 * TIMES), AXIS)
    assert np.abs(resampled - np.sin(2 * np.pi * 60 * AXIS.values)).max() < 0.01


def test_one_interface_gives_its_exact_coefficient_at_its_own_time():
    upper, lower = Medium(2400, 980, 2200), Medium(2700, 1500, 2000)
    logs = (np.where(TIMES < 1.20145, above, below) for above, below in zip(upper, lower, strict=True))
    well = TimedWell(None, 0, TIMES, TIMES, TIMES, *logs, None)
    reflectivity = well_reflectivity(well, AXIS, 0.2e-3, Mode.PP)
    near = AXIS.between(1.15, 1.25)
    assert np.isclose(reflectivity.sum(), zoeppritz(upper, lower, 0.2e-3)[0], atol=0.003)
    assert np.isclose(np.average(AXIS.values[near], weights=reflectivity[near]), 1.2015, atol=2e-4)
    assert np.allclose(upscale(well, AXIS).p_velocity[[0, -1]], [2400, 2700])
